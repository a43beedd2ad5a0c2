"""What is known of a program's run, before any of it is judged."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from types import MappingProxyType
from typing import NamedTuple

from tracer.core.text import printable

LIBRARY = -1  # the lap of a call that a library made


class CallSite(NamedTuple):
    file: str
    line: int


class Callee(NamedTuple):
    name: str
    place: CallSite


class Call(NamedTuple):
    """Of a function at a single number."""

    x: float
    value: float  # NaN if it is not known
    number: int = 0  # among the calls of that function, from 1
    place: CallSite | None = None
    site: int = 0  # tells the calls on one line apart
    laps: Mapping[int, int] = MappingProxyType({})  # of each loop that it is in, outermost first
    variables: Mapping[str, float] = MappingProxyType({})  # the caller's
    span: tuple[int, int] = (0, 0)  # its turn among all calls, and that of the last call inside it
    unit: float = 0.0  # of the last place of x, if x was printed


@dataclass(frozen=True)
class ProgramSource:
    path: str
    text: str
    cells: Sequence[int] = ()  # of a notebook: the line on which each code cell begins

    def where(self, place: CallSite | None) -> str:
        if place is None:
            return ""
        if place.file != self.path:
            return f"line {place.line} of {printable(Path(place.file).name)}"
        begun = [first for first in self.cells if first <= place.line]
        if begun:
            return f"code cell {len(begun)}, line {place.line - begun[-1] + 1}"
        return f"line {place.line}"


class Failure(NamedTuple):
    message: str
    is_a_fault: bool = True  # a wait for input is none of the method's
    is_cut_off: bool = False


@dataclass(frozen=True)
class Recording:
    source: ProgramSource
    # The calls of each function, once for each of its arguments and of its results.
    functions: Sequence[tuple[Callee, Sequence[Call]]] = ()
    points: Sequence[Call] | None = None  # in their place, calls that are known to be f's
    failure: Failure | None = None
    texts: Mapping[str, str] = field(default_factory=dict)  # of the program's other files

    def lines_of(self, file: str) -> list[str]:
        text = self.source.text if file == self.source.path else self.texts.get(file, "")
        return text.split("\n")
