"""Reads the cells of an .xlsx workbook as tab-separated text."""

import csv
import io
import warnings
import zipfile

from openpyxl import load_workbook

from tracer.core.errors import InputError

_MOST_UNPACKED = 30_000_000
_MOST_ROWS, _MOST_COLUMNS = 2500, 60  # above the limits in `read`, so that it can report them


def sheet_text(data: bytes, name: str) -> str:
    """The active sheet as text. If it has almost no numbers, the sheet with the most is used."""
    try:
        sheets = _sheets(data)
    except Exception:  # a damaged file can raise nearly anything
        cause = f"{name} cannot be read as an .xlsx workbook. Save it as .xlsx or as CSV."
        raise InputError(cause) from None
    rows = sheets[0] if _numbers(sheets[0]) > 3 else max(sheets, key=_numbers)
    if not _numbers(rows):
        raise InputError(
            f"{name} holds no numbers. If it has formulas, open and save it in a spreadsheet, "
            "which stores their values."
        )
    used = [n for n in range(_MOST_COLUMNS) if any(row[n] is not None for row in rows)]
    out = io.StringIO()
    writer = csv.writer(out, delimiter="\t", lineterminator="\n")
    writer.writerows([_text(row[n]) for n in used] for row in rows)
    return out.getvalue()


def _sheets(data: bytes) -> list[list[tuple[object, ...]]]:
    if (
        sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist())
        > _MOST_UNPACKED
    ):
        raise ValueError
    with warnings.catch_warnings(action="ignore"):  # they are about styles and extensions
        book = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        sheets = sorted(book.worksheets, key=lambda sheet: sheet is not book.active)
        limits = {"max_row": _MOST_ROWS, "max_col": _MOST_COLUMNS}
        return [list(sheet.iter_rows(values_only=True, **limits)) for sheet in sheets]


def _numbers(rows: list[tuple[object, ...]]) -> int:
    return sum(
        cell is not None and str(cell).lstrip(" -−")[:1].isdigit() for row in rows for cell in row
    )


def _text(cell: object) -> str:
    """A cell as text. Numbers keep ten digits, as later ones depend on the order of operations."""
    return "" if cell is None else f"{cell:.10g}" if isinstance(cell, float) else str(cell)
