"""Limits far above real use. Each is checked before the work that it guards."""

from rotviz.core.errors import NotARotationError

MAX_CHARACTERS = 100_000  # of a pasted text, or of one labelled line
MAX_FILE_BYTES = 4_000_000_000
MAX_DOCUMENT_BYTES = 100_000_000  # of a workbook or one JSON document, which cannot be read in pieces
MAX_LINE_CHARACTERS = 4_000_000
MAX_COLUMNS = 10_000
MAX_CELLS = 250_000_000
MAX_TRACKS = 256


def check_limit(found: int, limit: int, whole: str, parts: str) -> None:
    if found > limit:
        raise NotARotationError("too-large", f"{whole} may have at most {limit:,} {parts}.")


def check_size(rows: int, columns: int) -> None:
    check_limit(columns, MAX_COLUMNS, "A log", "columns")
    check_limit(rows * columns, MAX_CELLS, "A log", "cells")
