"""Reading a small versioned file into a record, with every fault put into words."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import msgspec
from msgspec.inspect import CollectionType, LiteralType, StructType, Type, UnionType, type_info

from rotviz.core.errors import NotARotationError
from rotviz.formats.encoding import decode
from rotviz.model.regular_file import read_regular_file

MAX_BYTES = 1_000_000

_Record = TypeVar("_Record")


class FileError(NotARotationError):
    """Says why a document or lesson cannot be opened. The file is never touched."""

    def __init__(self, message: str) -> None:
        super().__init__("unreadable", message)


def load_record(
    path: Path, parse: Callable[[str], Any], kind: type[_Record], what: str, newest: int = 1
) -> _Record:
    return parse_record(read_text(path, what), path, parse, kind, what, newest)


def read_text(path: Path, what: str) -> str:
    try:
        data = read_regular_file(path, MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        raise FileError(f"{path.name} cannot be read: {getattr(error, 'strerror', error)}.") from None
    if len(data) > MAX_BYTES:
        raise FileError(f"{path.name} is over {MAX_BYTES // 10**6} MB, which no {what} is.")
    try:
        return decode(data)
    except ValueError as error:
        raise refusal(path, what, error) from None


def parse_record(
    text: str, path: Path, parse: Callable[[str], Any], kind: type[_Record], what: str, newest: int = 1
) -> _Record:
    try:
        content = parse(text)
        version = content.get("version") if isinstance(content, dict) else None
        if not (isinstance(version, int) and version > newest):
            return msgspec.convert(content, kind)
    except msgspec.ValidationError as error:
        raise refusal(path, what, _in_plain_words(str(error), kind)) from None
    except ValueError as error:
        raise refusal(path, what, error) from None
    except RecursionError:
        raise refusal(path, what, "it nests too deeply") from None
    raise FileError(
        f"{path.name} is from a newer rotviz (format {version}, not {newest}). Update to open it."
    )


def _in_plain_words(message: str, kind: type) -> str:
    """Reword msgspec's error: count steps from 1, and list the right words or keys."""
    place = _types_at(kind, re.findall(r"\.([\w-]+)", message.partition(" - at `$")[2]))
    if message.startswith("Invalid enum value"):
        words = [str(word) for each in place if isinstance(each, LiteralType) for word in each.values]
        message = f"{message.replace('Invalid enum value', 'Unknown word')}. Write one of {', '.join(words)}"
    elif message.startswith("Object contains unknown field"):
        keys = dict.fromkeys(
            field.encode_name for each in place if isinstance(each, StructType) for field in each.fields
        )
        message = f"{message.replace('Object contains ', '')}. The keys there are {', '.join(keys)}"
    if step := re.search(r"steps\[(\d+)\]\.?", message):
        return f"step {int(step[1]) + 1}: {message.replace(step[0], '').replace(' - at `$.`', '')}"
    return message


def _types_at(kind: type, keys: list[str]) -> list[Type]:
    """Return what a file may hold at the end of that path, with lists and alternatives opened up."""

    def list_leaves(each: Type) -> list[Type]:
        if isinstance(each, UnionType):
            return [leaf for option in each.types for leaf in list_leaves(option)]
        return list_leaves(each.item_type) if isinstance(each, CollectionType) else [each]

    found = [type_info(kind)]
    for key in keys:
        fields = [field for each in found if isinstance(each, StructType) for field in each.fields]
        found = [leaf for field in fields if field.encode_name == key for leaf in list_leaves(field.type)]
    return found


def refusal(path: Path, what: str, cause: object) -> FileError:
    reason = str(cause).replace("$.", "").rstrip(".")
    return FileError(f"{path.name} has a mistake in it, is damaged, or is no rotviz {what}: {reason}.")
