"""Finds the calculations in a step that lead to a quantity, and tries common mistakes in them."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from tracer.core.events import Rename, Worked
from tracer.core.explanation.lines import Line
from tracer.core.numbers import R
from tracer.core.step import Step
from tracer.core.value import ADD, SUBTRACT, Sample, Value
from tracer.formula.program import Program

DEGREES = "a calculator set to degrees; the formula is in radians"


class Slip(NamedTuple):
    """A common mistake: the wrong value that it gives, and its description."""

    value: float
    cause: str


def chain(step: Step, name: str) -> list[Worked]:
    """The calculations that `name` depends on, ending with its own. Values of f count as given."""
    wanted, lines = {name}, list[Worked]()
    for item in reversed(step.move.events):
        if isinstance(item, Worked) and item.name in wanted:
            if item.name == name or not isinstance(item.expression, Sample):
                lines.append(item)
                wanted = wanted - {item.name} | {leaf.name for leaf in item.expression.leaves()}
            if isinstance(item.expression, Sample) and item.name == name:
                break
        elif isinstance(item, Rename) and lines:
            sources = dict(item.moves)
            wanted = {sources.get(known, known) for known in wanted}
    return lines[::-1]


def lines_for(step: Step, *names: str) -> list[Line]:
    """The lines of the step's explanation that compute `names`."""
    needed = {id(line) for name in names for line in chain(step, name)}
    shown = (line for line in step.recorded_lines() if line.working)
    return [line for line, item in zip(shown, step.worked, strict=False) if id(item) in needed]


def slips(step: Step, name: str) -> Iterator[Slip]:
    """Yields the value that `name` would have after each common mistake, the most likely first."""
    lines = chain(step, name)
    for spoil in (_other_section, _other_sign, _difference_for_sum, _without_two):
        for line in lines:
            for wrong, cause in _variants(line.expression, spoil):
                value = _redone(step, lines, {id(line): wrong}, lambda leaf: leaf.number)
                yield Slip(value, cause.format(f"{line.name} = {line.expression.formula.text}"))
    in_degrees = _redone(step, lines, {}, lambda leaf: _in_degrees(step, leaf))
    yield Slip(in_degrees, DEGREES)
    yield Slip(-lines[-1].number, "the sign of the result")


def _in_degrees(step: Step, leaf: Value) -> float:
    if not isinstance(leaf, Sample):
        return leaf.number
    curve = step.f.task.curve(leaf.order)
    degrees = curve.in_degrees() if isinstance(curve, Program) else None
    return degrees(leaf.at.number) if degrees else leaf.number


def _redone(
    step: Step, lines: list[Worked], changed: dict[int, Value], given: Callable[[Value], float]
) -> float:
    """Computes `lines` again, and returns the value of the last.

    `changed` has replacement expressions, by the `id` of the line. `given` supplies the inputs.
    """
    known: dict[str, float] = {}

    def number_of(leaf: Value) -> float:
        return known[leaf.name] if leaf.name in known else given(leaf)

    for item in step.move.events:
        if isinstance(item, Rename):
            known.update({name: known[source] for name, source in item.moves if source in known})
        elif isinstance(item, Worked) and any(item is line for line in lines):
            expression = changed.get(id(item), item.expression)
            known[item.name] = expression.redone(number_of)
            if item is lines[-1]:
                break
    return known[lines[-1].name]


Spoiler = Callable[[Value], tuple[Value, str] | None]


def _variants(value: Value, spoil: Spoiler) -> Iterator[tuple[Value, str]]:
    """Yields `value` with a mistake made in one part at a time, and the mistake's description.

    Only the expression is changed. Its number is out of date, so the caller must compute it again.
    """
    if spoilt := spoil(value):
        yield spoilt
    for i, arg in enumerate(value.args):
        for wrong, cause in _variants(arg, spoil):
            args = (*value.args[:i], wrong, *value.args[i + 1 :])
            yield Value(value.number, op=value.op, args=args), cause


def _other_section(value: Value) -> tuple[Value, str] | None:
    return (Value(1 - R), "0.618 was used for r = 0.382, in {}") if value == Value(R, "r") else None


def _other_sign(value: Value) -> tuple[Value, str] | None:
    if value.op not in (ADD, SUBTRACT):
        return None
    return Value(value.number, op=SUBTRACT if value.op == ADD else ADD, args=value.args), (
        "a wrong sign in {}"
    )


def _difference_for_sum(value: Value) -> tuple[Value, str] | None:
    """A difference written instead of a sum, as in (b − a)/2 for the midpoint."""
    if value.op != ADD or any(arg.args for arg in value.args):
        return None
    wrong = Value(value.number, op=SUBTRACT, args=value.args[::-1])
    return wrong, f"{wrong.formula.text} was used for {value.formula.text}, in {{}}"


def _without_two(value: Value) -> tuple[Value, str] | None:
    return (Value(1), "the 2 was left out of {}") if value == Value(2) else None
