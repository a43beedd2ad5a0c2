"""The figures that a student needs to work a step: read off the step's own calculation."""

from collections.abc import Iterable
from itertools import pairwise

from tracer.core.numbers import ALL_DIGITS, Digits, Points, digits_to_resolve, pretty
from tracer.core.step import Step
from tracer.core.story import Rename, Worked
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
        """The state that the step sets out from, then whatever else its calculation takes in."""
        step, legend = self._step, self._step.problem.method.legend
        points, inputs = known_points(step), _inputs(step)
        facts: list[str] = []
        for name, x in points:
            samples = [v for v in inputs.values() if isinstance(v, Sample) and v.at.name == name]
            if not samples and step.f.known(x) is not None:
                samples = [step.f.sample(Value(x, name), step.f.order)]
            facts.append(", ".join(map(self.figure, (Value(x, name), *samples))))
        earlier = step.previous.state if step.previous else {}
        state = {name: x for name, x in earlier.items() if name in legend.carried}
        for name in state.keys() - dict(points).keys() - set(legend.spares):
            inputs[name] = Value(state[name], name)
        for name, value in sorted(inputs.items()):
            if not isinstance(value, Sample) and name not in dict(points):
                meaning = f", {legend.quantities[name].meaning}" if name in state else ""
                facts.append(self.figure(value) + meaning)
        return facts

    def of_new_points(self) -> list[str]:
        """The new points, with the values taken there."""
        step, facts = self._step, list[str]()
        for name, x in step.new_points.items():
            samples = [v for v in _samples(step) if v.at.name == name and v.at.is_at(x)]
            facts += map(self.figure, (Value(x, name), *samples))
        return list(dict.fromkeys(facts))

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
    return [leaf for item in step.move.story for leaf in _leaves(item) if isinstance(leaf, Sample)]


def _inputs(step: Step) -> dict[str, Value]:
    """The named figures that the step uses before it has computed them."""
    inputs: dict[str, Value] = {}
    computed: set[str] = set()
    for item in step.move.story:
        for leaf in _leaves(item):
            if leaf.name and (isinstance(leaf, Sample) or leaf.name not in computed):
                inputs.setdefault(leaf.name, leaf)
        if isinstance(item, Worked):
            computed.add(item.name)
        elif isinstance(item, Rename):
            computed.update(name for name, _ in item.moves)
    return inputs
