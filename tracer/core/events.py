"""What a step has to say, as data: sentences, lines of working, checks and decisions."""

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from tracer.core.value import Check, Value


class Note(NamedTuple):
    """A sentence. `{0}` stands for a value, and `{lower}` for a word that depends on the goal."""

    wording: str
    values: tuple[float | str, ...] = ()


class Advice(Note):
    """What to try next. It is dropped if the answer turns out to be right after all."""


def note(wording: str, *values: Value | float | str) -> Note:
    return Note(wording, tuple([v.number if isinstance(v, Value) else v for v in values]))


@dataclass(slots=True)
class Worked:
    """A quantity that the step computed."""

    name: str
    expression: Value  # for a value of f, the Sample: its arithmetic is found only when shown
    number: float
    is_carried: bool = False  # it replaces the quantity of that name in the state


class Side(StrEnum):
    LEFT = "left"
    RIGHT = "right"

    @property
    def other(self) -> "Side":
        return Side.RIGHT if self is Side.LEFT else Side.LEFT


class CutReason(StrEnum):
    """What a cut rests on, as its sentence."""

    UNIMODAL = "So a unimodal f has no {minimum} {cut} of {to}. Cut there"
    TRIPLE = "So a {minimum} lies {kept} of {to}. Cut there"
    SIGN = "So the sign change is {kept} of {to}. Cut there"
    FIRST_SIGN = "The scan goes no further than {to}. Cut there"
    RULE = "So the rule keeps the part {kept} of {to}"


@dataclass(slots=True)
class Cut:
    """The end on `side` moves in to the point `to`."""

    end: str
    to: str
    side: Side
    reason: CutReason


@dataclass(slots=True)
class Rename:
    """Each (name, source) takes the number that its source had before any of them moved."""

    reason: str
    moves: tuple[tuple[str, str], ...]


@dataclass(slots=True)
class Spare:
    """The probe `source` is carried on as `name`."""

    name: str
    source: str


class Rejected(NamedTuple):
    """A candidate that was turned down, and the check that it failed."""

    x: float
    check: Check


Event = Note | Check | Worked | Cut | Rename | Spare
Events = tuple[Event, ...]
