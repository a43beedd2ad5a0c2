"""The figures that a student needs to work a step: read off the step's own calculation."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from tracer.core.events import Worked
from tracer.core.numbers import ALL_DIGITS, Digits, Points, digits_to_resolve, pretty
from tracer.core.state_schema import Role
from tracer.core.step import Step
from tracer.core.value import Check, Sample, Value


class Givens:
    def __init__(self, step: Step) -> None:
        self._step = step
        xs = sorted({x for _, x in step.move.points})
        gap = min((right - left for left, right in pairwise(xs)), default=0.0)
        keyed = [n.working.digits for n in step.lines() if n.working and not n.working.is_sample]
        self.digits = min(max([digits_to_resolve(step.x, gap) + 1, *keyed]), ALL_DIGITS)
        self._values = Digits(step.f.peek(x) for x in xs)

    def figure(self, value: Value) -> str:
        apart = self._values.needed(value.number) if isinstance(value, Sample) else 0
        return f"{value.name} = {pretty(value.number, max(self.digits, apart))}"

    def before(self) -> list[str]:
        """The state that the step sets out from, with the values of f that it uses."""
        step, schema = self._step, self._step.problem.method.schema
        used = {(sample.name, sample.at.number): sample for sample in _samples(step)}
        facts: list[str] = []
        for name, x in known_points(step):
            # After a cut the same name stands for another point, so the number must agree too.
            samples = [v for v in used.values() if v.at.name == name and v.at.is_at(x)]
            samples.sort(key=lambda sample: sample.order)
            if not samples and step.f.known(x) is not None:
                samples = [step.f.sample(Value(x, name), step.f.order)]
            facts.append(", ".join(map(self.figure, (Value(x, name), *samples))))
        earlier = step.previous.state if step.previous else {}
        first = {line.name: line.number for line in reversed(step.worked) if line.is_carried}
        for name in schema.with_role(Role.LENGTH, Role.COUNTER):
            value = Value(earlier[name] if name in earlier else first[name], name)
            facts.append(f"{self.figure(value)}, {schema.quantities[name].meaning}")
        for name, setting in step.problem.own_settings.items():
            if not isinstance(setting, str):
                facts.append(self.figure(Value(setting, name)))
            elif name in step.problem.options:
                facts.append(f"{name} = {setting}")
        return facts

    def further(self, lines: Sequence[Worked]) -> list[str]:
        """What else `lines` take in. Told any sooner, it would give away the kind of step."""
        step = self._step
        told = {*step.problem.method.schema.quantities, *step.problem.method.options}
        told |= {line.name for line in step.worked if not isinstance(line.expression, Sample)}
        leaves = (leaf for line in lines for leaf in line.expression.leaves() if leaf.name)
        new = (
            leaf
            for leaf in leaves
            if (
                leaf.at.name in step.new_points
                if isinstance(leaf, Sample)
                else leaf.name not in told
            )
        )
        return list(dict.fromkeys(map(self.figure, new)))

    def of_new_points(self) -> list[str]:
        """The new points, with the values taken there."""
        step, facts = self._step, list[str]()
        for name, x in step.new_points.items():
            samples = [v for v in _samples(step) if v.at.name == name and v.at.is_at(x)]
            facts += map(self.figure, (Value(x, name), *samples))
        return list(dict.fromkeys(facts))

    def of_unnamed(self, checks: Iterable[Check]) -> list[str]:
        """The values that `checks` take at points outside the legend, such as those of a grid."""
        named = dict(self._step.move.points)
        sides = (side for check in checks if check.at for side in check.sides)
        return [self.figure(v) for v in sides if isinstance(v, Sample) and v.at.name not in named]

    def of_checks(self, checks: Iterable[Check]) -> list[str]:
        leaves = (leaf for check in checks for side in check.sides for leaf in side.leaves())
        return list(dict.fromkeys(self.figure(leaf) for leaf in leaves if leaf.name))


def known_points(step: Step) -> Points:
    """The points that `step` sets out from, under the names that it uses."""
    return tuple(point for point in step.move.points if point[0] not in step.new_points)


def _leaves(item: object) -> list[Value]:
    if isinstance(item, Worked):
        return list(item.expression.leaves())
    sides = item.sides if isinstance(item, Check) else ()
    return [leaf for side in sides for leaf in side.leaves()]


def _samples(step: Step) -> list[Sample]:
    return [leaf for item in step.move.events for leaf in _leaves(item) if isinstance(leaf, Sample)]
