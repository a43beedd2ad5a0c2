"""Turns a story into sentences, with the goal's words and enough digits."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from enum import StrEnum
from typing import NamedTuple, Protocol

from tracer.core.numbers import Digits
from tracer.core.story import Check, Story

_OPPOSITES = (
    ("minimum", "maximum"),
    ("minima", "maxima"),
    ("lower", "higher"),
    ("lowest", "highest"),
    ("downhill", "uphill"),
    ("falls", "rises"),
    ("below", "above"),
    ("downward", "upward"),
)
FOR_MINIMUM = {word: word for pair in _OPPOSITES for word in pair}
FOR_MAXIMUM = dict(_OPPOSITES) | {high: low for low, high in _OPPOSITES}


class Doubt(StrEnum):
    """Why a comparison of values says less than it seems to."""

    TIE = "A tie: the rule, not f, decides the way."
    ROUNDING = "Rounding decided this: the difference is within the rounding error."


class Context(Protocol):
    @property
    def words(self) -> Mapping[str, str]: ...

    def doubt(self, check: Check) -> Doubt | None: ...


class Line(NamedTuple):
    """A sentence; or a check, with its numbers and its truth; or a caution."""

    text: str
    numbers: str = ""
    holds: bool | None = None
    caution: bool = False

    @property
    def mark(self) -> str:
        return {True: "✓", False: "✗", None: "!" if self.caution else ""}[self.holds]

    def __str__(self) -> str:
        text = f"{self.text}: {self.numbers}" if self.numbers else self.text
        return f"{self.mark} {text}".lstrip()


def render(story: Story, context: Context, points: Sequence[float] = ()) -> list[Line]:
    numbers: list[float] = []
    for item in story:
        values = item.numbers if isinstance(item, Check) else item.values
        numbers += [value for value in values if not isinstance(value, str)]
    digits = Digits(numbers, points)
    words = {**context.words, "cannot_be": "cannot be"}
    lines = []
    for item in story:
        if isinstance(item, Check):
            lines.append(Line(item.wording.format(**words), _compared(item, digits), item.holds))
            if doubt := context.doubt(item):
                caution = Line(doubt.value, caution=True)
                lines += [] if caution in lines else [caution]
                words["cannot_be"] = "is taken not to be"
        else:
            shown = [v if isinstance(v, str) else digits.write(v) for v in item.values]
            lines.append(Line(item.wording.format(*shown, **words)))
    return lines


def _compared(check: Check, digits: Digits) -> str:
    first, *rest = (digits.write(number, check.numbers) for number in check.numbers)
    return first + "".join(f" {r} {n}" for r, n in zip(check.relations, rest, strict=True))


def as_text(lines: Iterable[Line]) -> str:
    return "\n".join(map(str, lines))
