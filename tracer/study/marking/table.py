"""A student's table: its headings, and its rows of numbers with the precision they were given."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from tracer.core.errors import InputError
from tracer.core.method import Method
from tracer.core.text import quoted
from tracer.study.marking.cells import Line, is_blank, read_number, split_lines, under
from tracer.study.marking.headings import INDEX, KIND, Quantity, meanings

MOST_ROWS = 2000


class Entry(NamedTuple):
    row: int  # among the data rows, from 1
    column: int
    text: str
    value: float
    unit: float  # of the column's last place
    slack: float  # how far off it may be, and still be right to the digits written

    def agrees_with(self, right: float, spread: float) -> bool:
        """Whether this is `right`, rounded or cut short, give or take `spread`."""
        error = abs(self.value - right) - spread - 1e-12 * abs(right)
        return error <= self.slack or (abs(self.value) < abs(right) and error < 0.99 * self.unit)


@dataclass(frozen=True)
class StudentTable:
    headings: list[str]
    entries: list[Entry]
    positions: list[int]  # of each row in the run; they skip where the student's count does
    skipped: list[int]  # lines among or after the rows that hold no figures


def read_table(text: str, method: Method, columns: Sequence[str] | None) -> StudentTable:
    lines = split_lines(text)
    first = next((i for i, line in enumerate(lines) if line.is_figures), None)
    if first is None:
        raise InputError("The table has no rows of numbers.")
    heading = None if columns else _heading(lines, method)
    body = [line for line in lines if line.number > heading.number] if heading else lines[first:]
    headings = list(columns or (heading.cells if heading else ()))
    quantities = meanings(headings, method)
    if not _marked(quantities):
        raise InputError(f"No column of this table is one that {method.name} has. {_how(method)}")
    rows = [line for line in body if _is_row(line, len(headings))]
    if not rows or len(rows) > MOST_ROWS:
        raise InputError(f"The table has {len(rows):,} rows; the limit is from 1 to {MOST_ROWS:,}.")
    grid = [
        _cells(line, heading or (lines[first - 1] if first else None), len(headings))
        for line in rows
    ]
    entries: list[Entry] = []
    for column, quantity in enumerate(quantities):
        texts = [cells[column] for cells in grid]
        if quantity and quantity.name in (INDEX, KIND):
            words = ((n, text) for n, text in enumerate(texts, 1) if text[:1].isalpha())
            entries += [Entry(n, column, text, 0.0, 0.0, 0.0) for n, text in words]
        elif quantity:
            entries += _entries(column, texts, rows, headings[column])
    if not any(entry.unit for entry in entries):
        raise InputError(f"The columns that can be marked are empty. {_how(method)}")
    counter = quantities.index(Quantity(INDEX)) if Quantity(INDEX) in quantities else None
    counts = [] if counter is None else [read_number(cells[counter]) for cells in grid]
    skipped = [line.number for line in body if line not in rows]
    return StudentTable(headings, sorted(entries), _positions(counts, len(rows)), skipped)


def _how(method: Method) -> str:
    names = ",".join(field.name for field in method.columns if field.order is None)
    return f"Name the columns with --columns, as in --columns k,{names} (- skips one)."


def _is_row(line: Line, columns: int) -> bool:
    """Anything that begins with a number is a row, so that a typing slip cannot hide one."""
    filled = [cell for cell in line.cells if not is_blank(cell)]
    if line.figures < min(2, columns) and len(filled) < max(columns - 1, 2):
        return False
    return read_number(filled[0]) is not None or line.is_figures


def _marked(quantities: Sequence[Quantity | None]) -> int:
    return sum(q is not None and q.name not in (INDEX, KIND) for q in quantities)


def _heading(lines: list[Line], method: Method) -> Line:
    """The line above some figures that has the most headings we know."""
    last = max(i for i, line in enumerate(lines) if line.is_figures)
    candidates = [line for line in lines[:last][:50] if not line.is_figures]

    def known(line: Line) -> int:
        return 2 * _marked(meanings(line.cells, method)) - len(line.cells) // 4

    best = max(candidates, key=known, default=None)
    if best is None or not _marked(meanings(best.cells, method)):
        raise InputError(f"Cannot tell what the table's columns are. {_how(method)}")
    return best


def _cells(line: Line, heading: Line | None, count: int) -> list[str]:
    cells = line.cells
    if line.spans and heading and len(cells) < count == len(heading.cells):
        cells = under(heading, line) or cells
    if any(not is_blank(cell) for cell in cells[count:]):
        raise InputError(
            f"Line {line.number} has {len(cells)} cells under {count} headings. If its numbers "
            f"have decimal commas, separate the cells with semicolons."
        )
    return [*cells, *[""] * count][:count]


def _entries(column: int, texts: list[str], rows: list[Line], heading: str) -> list[Entry]:
    if not any(read_number(text) is not None for text in texts):
        return []  # signs, or words
    numbers: dict[int, Decimal] = {}
    for n, (text, line) in enumerate(zip(texts, rows, strict=True), 1):
        if (number := read_number(text)) is not None:
            numbers[n] = number
        elif not is_blank(text):
            where = f"Line {line.number}, column {quoted(heading)}"
            raise InputError(
                f"{where}: {quoted(text)} is not a number. Correct it, or leave it blank."
            )
    places = {n: int(number.as_tuple().exponent) for n, number in numbers.items()}
    finest = min(places.values(), default=0)
    digits = max((len(number.as_tuple().digits) for number in numbers.values()), default=0)
    entries = []
    for n, number in numbers.items():
        # Spreadsheets drop trailing zeros, so the column tells the precision better than the cell.
        place = min(
            places[n], max(finest, number.adjusted() - digits + 1 if number else finest), -1
        )
        unit = max(10.0**place, 1e-300)
        # Hand work may miss the third or a later place by one; the first two must be rounded right.
        slack = max(unit if place < -2 else unit / 2, 10.0 ** places[n] / 2 if places[n] < 0 else 0)
        entries.append(Entry(n, column, texts[n - 1], float(number), unit, slack))
    return entries


def _positions(counts: list[Decimal | None], rows: int) -> list[int]:
    whole = [int(n) for n in counts if n is not None and 0 <= n <= MOST_ROWS and n % 1 == 0]
    if len(whole) == rows and all(p < q for p, q in pairwise(whole)):
        return [n - min(whole[0], 1) for n in whole]
    return list(range(rows))
