"""Splits a student's table into cells, however it was saved, and reads the numbers."""

import csv
import math
import re
import unicodedata
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

_NUMBER = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d{1,3})?")
_FRACTION = re.compile(r"([-+]?\d{1,15})/([1-9]\d{0,14})")
_BLANKS = {
    "",
    "-",
    "--",
    "---",
    "...",
    "none",
    "null",
    "nan",
    "n/a",
    "na",
    "undefined",
    "inf",
    "-inf",
}
_LATEX_RULES = r"\\\\|\\(?:hline|toprule|midrule|bottomrule)"


class Line(NamedTuple):
    number: int  # in the file
    cells: list[str]
    spans: list[tuple[int, int]]  # of the cells, where spaces separate them

    @property
    def figures(self) -> int:
        return sum(read_number(cell) is not None for cell in self.cells)

    @property
    def is_figures(self) -> bool:
        return self.figures > sum(not is_blank(cell) for cell in self.cells) / 2


@lru_cache(maxsize=4096)
def _plain(text: str) -> str:
    text = re.sub("[−–—‒]", "-", unicodedata.normalize("NFKC", text)).lower().replace("е", "e")
    text = re.sub(r"[\s$*`{}'\"\u200b\ufeff]|^=|\\(?=-)", "", text).replace(",", ".")
    return re.sub(r"(?:[×·x]|\\cdot|\\times)10\^?|(?<=\d)d(?=[-+]\d)", "e", text)


def is_blank(text: str) -> bool:
    return _plain(text) in _BLANKS


def read_number(text: str) -> Decimal | None:
    """The number with the digits that were written, or None."""
    plain = _plain(text)
    if fraction := _FRACTION.fullmatch(plain):
        return Decimal(f"{int(fraction[1]) / int(fraction[2]):.9e}")
    two_numbers = re.search(r"\d\s+[-\d]", text)
    if two_numbers or not _NUMBER.fullmatch(plain) or not math.isfinite(float(plain)):
        return None
    return Decimal(plain)


def split_lines(text: str) -> list[Line]:
    """The lines that hold anything, split in whichever way yields the most numbers."""
    lines = [re.sub(_LATEX_RULES, "", line) for line in text.split("\n")]
    lines = [re.sub("[│┃║]", "|", line) for line in lines]
    numbered = [(n, line) for n, line in enumerate(lines, 1) if re.search(r"[^\W_]", line)]

    def score(mark: str) -> int:
        split = (_split(n, line, mark) for n, line in numbered[:200])
        return sum(line.figures for line in split if line.is_figures)

    mark = max(("|", "\t", ";", "&", " ", ","), key=score)
    return [_split(n, line, mark) for n, line in numbered]


def _split(number: int, line: str, mark: str) -> Line:
    if mark == " ":
        # Keep together what belongs together: b - a, f (x), [0.1, 0.2].
        words = list(re.finditer(r"(?:[a-z] [-−] [a-z]\b|f'* \(|[^\s\[\]])+", line.expandtabs()))
        return Line(
            number, [word[0].strip(",;") for word in words], [word.span() for word in words]
        )
    if mark == "|":
        line = line.strip().removeprefix("|").removesuffix("|")
    try:
        cells = next(csv.reader([line], delimiter=mark, skipinitialspace=True))
    except csv.Error:
        cells = line.split(mark)
    return Line(number, [cell.strip() for cell in cells], [])


def under(heading: Line, line: Line) -> list[str] | None:
    """The cells of a line with gaps, each put under the heading that it stands below."""
    cells = [""] * len(heading.cells)
    for cell, (left, right) in zip(line.cells, line.spans, strict=True):
        overlaps = [min(right, end) - max(left, start) for start, end in heading.spans]
        column = overlaps.index(max(overlaps))
        if cells[column] or overlaps[column] <= 0:
            return None
        cells[column] = cell
    return cells
