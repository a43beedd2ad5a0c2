"""What is printed, before it has a format."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from pathlib import PurePath
from typing import TYPE_CHECKING, Any, NamedTuple

from tracer.core.errors import InputError
from tracer.core.explanation.lines import Line, as_text
from tracer.core.numbers import plain
from tracer.core.text import listed, quoted

if TYPE_CHECKING:
    from tracer.plot.model.panels import Picture


class Format(StrEnum):
    TABLE = "table"
    JSON = "json"
    CSV = "csv"
    MARKDOWN = "markdown"
    LATEX = "latex"
    HTML = "html"


SUFFIXES = {
    Format.TABLE: ".txt",
    Format.CSV: ".csv",
    Format.MARKDOWN: ".md",
    Format.LATEX: ".tex",
    Format.JSON: ".json",
    Format.HTML: ".html",
}
FIGURE_SUFFIXES = (".png", ".svg", ".pdf")


def figure_kind(path: PurePath) -> str:
    if path.suffix.lower() not in FIGURE_SUFFIXES:
        endings = listed(FIGURE_SUFFIXES, "or")
        raise InputError(f"Cannot write {quoted(path.name)}: a figure's name ends in {endings}.")
    return path.suffix[1:].lower()


class TableEntry(NamedTuple):
    text: str = ""
    value: float | None = None  # in full, if the cell holds a number


def number(value: float | None, digits: int = 7) -> TableEntry:
    if value is None:
        return TableEntry()
    if isinstance(value, int):
        return TableEntry(str(value), value)
    return TableEntry(plain(value, digits), value if math.isfinite(value) else None)


@dataclass(frozen=True)
class Table:
    headings: Sequence[str]
    rows: Sequence[Sequence[TableEntry]]
    ruled: bool = False  # to be filled in by hand

    def is_numeric(self, column: int) -> bool:
        return any(row[column].value is not None for row in self.rows)


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 1
    new_page: bool = False


@dataclass(frozen=True)
class Paragraph:
    text: str
    latex: str = ""  # mathematics that stands, in LaTeX, for `text`'s first `replaces` characters
    replaces: int = 0
    quoted: bool = False


@dataclass(frozen=True)
class Listing:
    """Lines whose layout must be kept: pseudocode, or a plot drawn in text."""

    lines: Sequence[str]
    is_plot: bool = False


@dataclass(frozen=True)
class Explanation:
    """Sentences, checks and lines of working, one to a line."""

    lines: Sequence[Line]

    @property
    def paragraph(self) -> Paragraph:
        return Paragraph(as_text(self.lines))


@dataclass(frozen=True)
class Illustration:
    picture: "Picture"
    about: str  # for a reader who cannot see it
    link: str = ""  # its file, once it has one


Block = Heading | Paragraph | Table | Listing | Explanation | Illustration


class Frame(NamedTuple):
    """What a web page shows between two keys."""

    label: str
    blocks: Sequence[Block]
    chart: Illustration | None = None
    row: int | None = None  # of its part's table
    question: str = ""  # which the next frame answers


class Part(NamedTuple):
    opening: Sequence[Block]
    frames: Sequence[Frame]
    table: Sequence[Block] = ()


@dataclass(frozen=True)
class Report:
    """One result in all its forms, each built only if it is asked for."""

    blocks: Callable[[], Sequence[Block]]
    data: Callable[[], Any]
    table: Callable[[], Table] | None = None  # for CSV; by default the first table
    whole_document: bool = False  # LaTeX with a preamble, rather than a piece to paste
    replay: Callable[[], Sequence[Part]] = list  # what a web page steps through

    def main_table(self) -> Table:
        tables = (
            [self.table()] if self.table else [b for b in self.blocks() if isinstance(b, Table)]
        )
        if not tables:
            raise InputError("This has no table to write as CSV. Choose another format.")
        return tables[0]
