"""What a step has to say: notes, and the checks that the method branched on."""

import operator
from collections.abc import Callable
from typing import NamedTuple

OPPOSITE_SIGNS = "and"

RELATIONS: dict[str, Callable[[float, float], bool]] = {
    "<": operator.lt,
    "≤": operator.le,
    ">": operator.gt,
    "≥": operator.ge,
    "=": operator.eq,
    "≠": operator.ne,
    # Signs, never a product: a product underflows.
    OPPOSITE_SIGNS: lambda p, q: p < 0 < q or q < 0 < p,
}


class Note(NamedTuple):
    """A sentence. `{0}` stands for a value, and `{lower}` for a word that depends on the goal."""

    wording: str
    values: tuple[float | str, ...] = ()


class Advice(Note):
    """What to try next. It is dropped if the answer turns out to be right after all."""


class Check(NamedTuple):
    """A condition with its numbers. A method branches on it, so it cannot drift from the code."""

    wording: str
    numbers: tuple[float, ...]
    relations: tuple[str, ...]
    holds: bool
    at: tuple[float, ...] = ()  # where the numbers were taken, if they are values of f

    def __bool__(self) -> bool:
        return self.holds


Story = tuple[Note | Check, ...]


_new = tuple.__new__  # twice as fast as the constructors, and every step makes several


def note(wording: str, *values: float | str) -> Note:
    return _new(Note, (wording, values))


def check(
    wording: str, left: float, relation: str, right: float, at: tuple[float, ...] = ()
) -> Check:
    return _new(Check, (wording, (left, right), (relation,), RELATIONS[relation](left, right), at))


def failed(wording: str, left: float, relation: str, right: float) -> tuple[Check, ...]:
    """A guard that is worth showing only when it fails: the check then, and else nothing."""
    return () if RELATIONS[relation](left, right) else (check(wording, left, relation, right),)


def between(
    wording: str, low: float, value: float, high: float, relations: tuple[str, str] = ("<", "<")
) -> Check:
    holds = RELATIONS[relations[0]](low, value) and RELATIONS[relations[1]](value, high)
    return _new(Check, (wording, (low, value, high), relations, holds, ()))
