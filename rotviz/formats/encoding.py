"""Bytes from a pipe or a file, as text."""

import codecs

from rotviz.formats.paste import MAX_CHARACTERS

# A character takes four bytes at most, so a text cut off here is still too long and is refused as such.
MAX_BYTES = 4 * (MAX_CHARACTERS + 2)


def decode(data: bytes) -> str:
    """UTF-8, or the UTF-16 and Windows-1252 that PowerShell and spreadsheets write."""
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return data.decode("utf-32", errors="replace")
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", errors="replace")
    if data.count(0) > len(data) // 3:
        return data.decode("utf-16-le" if data[0] else "utf-16-be", errors="replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")
