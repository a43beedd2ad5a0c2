"""The three kinds of panel that every picture is made of."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from tracer.core.drawing import Model, Path
from tracer.core.function import Function
from tracer.core.numbers import Points, Span
from tracer.plot.model.axes import Range


class Symbol(StrEnum):
    KNOWN = "●"
    NEW = "◆"
    AID = "○"
    WRONG = "×"
    MINIMUM = "▼"
    MAXIMUM = "▲"
    ANSWER = "★"


def kind_role(kind: str) -> str:
    return f"kind-{kind}"


class Mark(NamedTuple):
    x: float
    y: float
    label: str
    role: str = "point"
    symbol: Symbol = Symbol.KNOWN


@dataclass(frozen=True)
class Graph:
    """A function's curve, and what lies on it."""

    f: Function
    span: Range
    marks: Sequence[Mark] = ()
    name: str = "f"
    key: Mapping[Symbol, str] = field(default_factory=dict)  # what the symbols stand for
    needed: Sequence[float] = ()  # heights that must be in view
    wanted: Sequence[float] = ()  # and those that should be, unless they are far off
    margin: float = 0.0  # what f does in this share at either side does not set the heights
    models: Sequence[Model] = ()
    bracket: Span | None = None
    bracket_before: Span | None = None
    has_zero_line: bool = False
    has_diagonal: bool = False  # y = x
    path: Path = ()
    path_role: str = ""
    is_crowded: bool = False  # a mark is labelled only if it stands apart

    @classmethod
    def marked(cls, f: Function, span: Range, marks: Sequence[Mark] = ()) -> "Graph":
        return cls(f, span, marks, needed=[mark.y for mark in marks if span.holds(mark.x)])


class Bar(NamedTuple):
    """Where a step left the search."""

    label: str
    estimate: float
    bracket: Span | None
    bracket_before: Span | None = None
    names: Points = ()


@dataclass(frozen=True)
class Bars:
    span: Range
    variable: str
    bars: Sequence[Bar]
    counts: str = ""  # what the bars' labels are


class Series(NamedTuple):
    label: str
    points: Sequence[tuple[float, float]]
    role: str = "curve"


@dataclass(frozen=True)
class Lines:
    """Figures plotted against a count."""

    title: str
    x_name: str
    y_name: str
    series: Sequence[Series]
    is_log: bool = False
    marks: Sequence[Mark] = ()


Panel = Graph | Bars | Lines


@dataclass(frozen=True, eq=False)
class Picture:
    """Panels, one under another. Graphs and bars over the same span share their x axis."""

    panels: Sequence[Panel]
    formula: str = ""
    latex: str = ""  # the formula, typeset
    caption: str = ""
