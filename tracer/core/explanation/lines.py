"""Turns a step's events into lines of text.

The sentence for a decision is generated from the recorded event, so the two always agree.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from tracer.core.events import Cut, CutReason, Events, Note, Rename, Spare, Worked
from tracer.core.explanation.arithmetic import Working, write_out
from tracer.core.numbers import Digits
from tracer.core.objective import Objective
from tracer.core.value import Check

STOP = "Stop?"


class Line(NamedTuple):
    """One line of an explanation: a sentence, a calculation, a check or a warning."""

    text: str
    numbers: str = ""
    holds: bool | None = None
    caution: bool = False
    working: Working | None = None
    concludes: bool = False  # it states the result of the step

    @property
    def mark(self) -> str:
        return {True: "✓", False: "✗", None: "!" if self.caution else ""}[self.holds]

    def __str__(self) -> str:
        text = f"{self.text}: {self.numbers}" if self.numbers else self.text
        return f"{self.mark} {text}".lstrip()


def render(events: Events, f: Objective, points: Sequence[tuple[str, float]] = ()) -> list[Line]:
    """The lines that explain `events`. `points` are the step's named points."""
    words, names = f.task.words, {name for name, _ in points}
    compared = [item.numbers for item in events if isinstance(item, Check)]
    digits = Digits(_numbers_in(events), [x for _, x in points], compared)
    working = iter(
        write_out([item for item in events if isinstance(item, Worked)], f, digits, names)
    )
    lines: list[Line] = []
    is_weak = False
    for item in events:
        match item:
            case Check():
                text, numbers = wording_of(item, words), _compared(item, digits)
                lines.append(Line(text, numbers, item.holds, concludes=item.label == STOP))
                if weakness := f.weakness(item):
                    caution, is_weak = Line(weakness.value, caution=True), True
                    lines += [] if caution in lines else [caution]
            case Worked():
                line = next(working)
                lines.append(Line(line.text, working=line))
            case Note():
                shown = [v if isinstance(v, str) else digits.write(v) for v in item.values]
                lines.append(Line(item.wording.format(*shown, **words)))
            case Cut():
                lines.append(Line(_cut(item, is_weak, words), concludes=True))
            case Rename():
                moves_a_point = any(name in names for name, _ in item.moves)
                lines.append(Line(_renamed(item, words), concludes=moves_a_point))
            case Spare():
                lines.append(Line(f"{item.source} stays inside, and is a probe again next time."))
    return lines


def wording_of(check: Check, words: Mapping[str, str]) -> str:
    """The label and the formula of a check, without its numbers."""
    label = check.label.format(**words)
    return f"{label}{' ' if label == STOP else ', '}{check.formula}" if label else check.formula


def _numbers_in(events: Events) -> list[float]:
    numbers: list[float] = []
    for item in events:
        if isinstance(item, Check):
            numbers += item.numbers
        elif isinstance(item, Note):
            numbers += [value for value in item.values if not isinstance(value, str)]
    return numbers


def _compared(check: Check, digits: Digits) -> str:
    first, *rest = (digits.write(number) for number in check.numbers)
    return first + "".join(f" {r} {n}" for r, n in zip(check.relations, rest, strict=True))


def _cut(cut: Cut, is_weak: bool, words: Mapping[str, str]) -> str:
    reason = CutReason.RULE if is_weak else cut.reason
    sentence = reason.format(cut=cut.side, kept=cut.side.other, to=cut.to, **words)
    return f"{sentence}: {cut.end} ← {cut.to}."


def _renamed(rename: Rename, words: Mapping[str, str]) -> str:
    """The sentence for a Rename.

    The assignments are simultaneous but are read from left to right, so a source that was already
    assigned is marked as "old".
    """
    moves, changed = [], set()
    for name, source in rename.moves:
        if name != source:
            moves.append(f"{name} ← {'old ' * (source in changed)}{source}")
            changed.add(name)
    return rename.reason.format(**words) + (f": {', '.join(moves)}." if moves else ".")


def as_text(lines: Iterable[Line]) -> str:
    return "\n".join(map(str, lines))
