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
from rotviz.formats.logs.limits import MAX_DOCUMENT_BYTES, MAX_FILE_BYTES, check_limit
from rotviz.formats.logs.source import Piece, Source
from rotviz.formats.logs.table import Table
from rotviz.formats.logs.text import read_lines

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
            try:
                table = read_lines(_pieces(sheet, source))
            except NotARotationError as error:
                if error.cause != "no-numbers":
                    raise
            else:
                tables.append(replace(table, title=sheet.title if len(sheets) > 1 else "", line_word="row"))
    return tables


def _pieces(sheet: Any, source: Source) -> Iterator[Piece]:
    rows, line = sheet.iter_rows(values_only=True), 1
    while lines := ["\t".join(map(_text, row)) for row in islice(rows, _ROWS_AT_ONCE)]:
        source.report(line / max(sheet.max_row or 0, line + len(lines)))
        yield Piece(line, lines)
        line += len(lines)


def _text(value: Any) -> str:
    if isinstance(value, datetime.datetime | datetime.time):
        return value.isoformat()
    return "" if value is None else " ".join(str(value).split())
