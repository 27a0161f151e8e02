"""Excel workbooks, through openpyxl. Each sheet is read as the text that it would be saved as."""

import datetime
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

from rotviz.core.errors import NotARotationError
from rotviz.extras import import_extra
from rotviz.formats.interpret.table import Table
from rotviz.formats.limits import MAX_DOCUMENT_BYTES, MAX_FILE_BYTES, check_limit
from rotviz.formats.spelling import plain_text
from rotviz.formats.tables.source import Piece, Source
from rotviz.formats.tables.text import read_lines

_ROWS_AT_ONCE = 2_000


def read_workbook(source: Source) -> list[Table]:
    check_limit(source.size, MAX_DOCUMENT_BYTES, "A workbook", "bytes")
    with zipfile.ZipFile(source.path) as archive:
        check_limit(
            sum(entry.file_size for entry in archive.infolist()), MAX_FILE_BYTES, "An unpacked log", "bytes"
        )
        if "xl/workbook.xml" not in archive.namelist():
            raise NotARotationError(
                "unreadable", "This archive is no .xlsx workbook. Unpack it, or save it as CSV."
            )
    openpyxl = import_extra("openpyxl", "Reading a workbook", "openpyxl")
    tables = []
    with source.binary() as file, warnings.catch_warnings(action="ignore"):
        sheets = openpyxl.load_workbook(file, read_only=True, data_only=True).worksheets
        for sheet in sheets:
            # Some writers state a wrong size, and openpyxl would stop there.
            stated_rows = sheet.max_row or 0
            sheet.reset_dimensions()
            try:
                found = read_lines(_pieces(sheet, stated_rows, source))
            except NotARotationError as error:
                if error.cause != "no-numbers":
                    raise
            else:
                name = sheet.title if len(sheets) > 1 else ""
                tables += [
                    replace(each, title=f"{name} {each.title}".strip(), line_word="row") for each in found
                ]
    return tables


def _pieces(sheet: Any, stated_rows: int, source: Source) -> Iterator[Piece]:
    rows, line = sheet.iter_rows(values_only=True), 1
    while lines := [plain_text("\t".join(map(_text, row))) for row in islice(rows, _ROWS_AT_ONCE)]:
        source.report(line / max(stated_rows, line + len(lines)))
        yield Piece(line, lines)
        line += len(lines)


def _text(value: Any) -> str:
    if isinstance(value, datetime.datetime | datetime.time):
        return value.isoformat()
    return "" if value is None else " ".join(str(value).split())
