"""Judges a table one iteration at a time, each from the student's own figures before it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from tracer.core.problem import Problem
from tracer.core.step import Step
from tracer.core.value import Value
from tracer.engine.driver import drive
from tracer.study.marking.headings import KIND, Quantity
from tracer.study.marking.layouts import Cells
from tracer.study.marking.replay import Standing
from tracer.study.marking.table import Entry

_SHORT_RATIO = 5e-5  # of the width: the most that 0.618 for the golden ratio can move a probe


class Slip(NamedTuple):
    """The wrong cells of one iteration, which count as one mistake."""

    wrong: Cells
    step: Step | None  # what should have come; None if the method cannot go on
    before: Standing | None
    mistaken: Step | None = None  # a misstep that explains the cells better
    miscount: Standing | None = None


def expected(step: Step, quantity: Quantity) -> float | None:
    if quantity.name in ("width", "ratio", "lower", "upper"):
        value: float | None = getattr(step, quantity.name)
    else:
        value = step.after(quantity.name)
    if value is None or quantity.order is None:
        return value
    return step.problem.task.curve(quantity.order)(value)


def opening_steps(problem: Problem) -> list[Step]:
    """The steps before the first iteration. Each of several starts counts as one."""
    steps = []
    for step in drive(problem):
        if step.is_iteration:
            break
        steps.append(step)
    start = steps[-1]
    others = problem.first_points[:-1] if problem.method.needs.starts > 1 else ()
    return [*(start.showing(estimate=Value(x), state={}, points=()) for x in others), *steps]


class Judge:
    def __init__(self, problem: Problem, opening: Sequence[Step], groups: dict[int, Cells]) -> None:
        self._problem, self._opening, self._groups = problem, opening, groups
        cells = [cell for group in groups.values() for cell in group]
        self._value_unit = min((e.unit for e, q in cells if q.order is not None), default=0.0)
        self._place_unit = min(
            (e.unit for e, q in cells if q in map(Quantity, problem.method.legend.ends)),
            default=0.0,
        )

    def finds_no_slip(self) -> bool:
        return not any(self.slips(explained=False))

    def slips(self, explained: bool = True) -> Iterator[Slip]:
        start = self._opening[-1]
        for at in sorted(at for at in self._groups if at <= 0):
            step = self._opening[at - 1]
            if wrong := self._wrong(step, self._groups[at]):
                yield Slip(wrong, step, None)
        exact: Standing | None = Standing.after(start)
        assert exact
        own = self._after(exact, start, self._groups.get(0, []))
        for at in range(1, max(self._groups, default=0) + 1):
            cells = self._groups.get(at, [])
            standings = [*own, *([exact] if exact and exact not in own else [])]
            true_step = exact and exact.advance(self._problem)
            if true_step and exact and not self._wrong(true_step, cells):
                own = self._after(exact, true_step, cells)
            elif found := self._agreeing(standings, cells):
                own = self._after(*found, cells)
            elif cells:
                slip, own = self._blame(standings if explained else [], cells)
                yield slip
            exact = Standing.after(true_step) if true_step else None

    def _agreeing(self, standings: list[Standing], cells: Cells) -> tuple[Standing, Step] | None:
        """A standing from which the cells follow, once rounding is allowed for."""
        for standing in standings:
            step = standing.advance(self._problem)
            if step is None:
                continue
            others = [
                s
                for r in standing.roundings(step, self._value_unit)
                if (s := r.advance(self._problem))
            ]
            branches = {(other.kind, other.move.taken): other for other in (*others, step)}
            alike = [
                other
                for other in others
                if (other.kind, other.move.taken) == (step.kind, step.move.taken)
            ]
            spread = [self._spread(step, alike, entry, quantity) for entry, quantity in cells]
            for branch in sorted(branches.values(), key=lambda branch: branch is not step):
                if not self._wrong(branch, cells, spread):
                    return standing, branch
        return None

    def _spread(self, step: Step, alike: list[Step], entry: Entry, quantity: Quantity) -> float:
        """How far the rounding of earlier figures can move this one."""
        value = expected(step, quantity)
        if value is None:
            return 0.0
        moves = [expected(other, quantity) for other in alike]
        spread = sum(abs(move - value) for move in moves if move is not None) / 2
        width = step.bracket_before[1] - step.bracket_before[0] if step.bracket_before else 0.0
        if quantity.name == "ratio":
            return spread + 3 * self._place_unit / (width or math.inf)
        if quantity.order is None:
            spread += _SHORT_RATIO * width + (self._place_unit if quantity.name == "width" else 0)
        if step.move.ending and quantity.name == "q":  # books let a plan's last probes coincide
            return spread + value - (step.after("p") or value)
        # A formula that is badly conditioned must not excuse everything.
        return min(spread, max(5 * entry.unit, 0.02 * max(width, abs(value - step.x))))

    def _wrong(self, step: Step, cells: Cells, spread: Sequence[float] = ()) -> Cells:
        points = {q.name: entry for entry, q in cells if q.order is None}
        return [
            (entry, quantity)
            for n, (entry, quantity) in enumerate(cells)
            if not self._is_right(step, entry, quantity, spread[n] if spread else 0.0, points)
        ]

    def _is_right(
        self, step: Step, entry: Entry, quantity: Quantity, spread: float, points: dict[str, Entry]
    ) -> bool:
        if quantity.name == KIND:
            named = [
                kind
                for kind in self._problem.method.kinds
                if kind.startswith(entry.text[:3].lower())
            ]
            return not (named and step.is_iteration) or step.kind in named
        value = expected(step, quantity)
        if value is None:
            return quantity.name == "ratio" and not step.is_iteration  # often filled in as 1
        right = [value, 1 / value] if quantity.name == "ratio" and value else [value]
        if quantity.order is not None:
            curve, at = (
                self._problem.task.curve(quantity.order),
                expected(step, Quantity(quantity.name)),
            )
            assert at is not None
            right += [believed] if abs(believed := step.f.peek(at, quantity.order)) < 1e99 else []
            if point := points.get(quantity.name):  # f of the student's own, rounded, point
                right += [curve(point.value + side * point.unit / 2) for side in (-1, 0, 1)]
                if min(right[-3:]) <= entry.value <= max(right[-3:]):
                    return True
        return any(entry.agrees_with(v, spread) for v in right)

    def _blame(self, standings: list[Standing], cells: Cells) -> tuple[Slip, list[Standing]]:
        """The reading of these cells with the fewest faults, and where it leaves the student."""
        readings = []
        for standing in standings:
            step = standing.advance(self._problem)
            if step is None:
                continue
            spread = [self._spread(step, [], entry, quantity) for entry, quantity in cells]
            wrong = self._wrong(step, cells, spread)
            readings.append((len(wrong), Slip(wrong, step, standing), standing, step))
            for other in (*standing.miscounts(), *standing.wrong_turns(step)):
                if mistaken := other.advance(self._problem):
                    miscount = other if other.state != standing.state else None
                    slip = Slip(wrong, step, standing, mistaken, miscount)
                    # A sign that was misjudged may go on being believed.
                    then = other if self._problem.method.finds_zeros else standing
                    readings.append(
                        (len(self._wrong(mistaken, cells, spread)), slip, then, mistaken)
                    )
        if not readings:
            return Slip(cells, None, None), []
        _, slip, standing, step = min(readings, key=lambda r: (r[0], len(r[1].wrong)))
        onward = (
            self._after(s, step, cells, slip.wrong) for s in (slip.before or standing, standing)
        )
        return slip, [standing for standings in onward for standing in standings]

    def _after(
        self, before: Standing, step: Step, cells: Cells, wrong: Cells | None = None
    ) -> list[Standing]:
        """Where the student may go on from: the figures as written, or as they should be."""
        unrounded = replace(before, state=step.move.state, bracket=step.bracket)
        written: dict[float, float] = {}
        blur = {x: before.blur[x] for x in step.move.state.values() if x in before.blur}
        # Where a figure stands twice, its place in the state is the one that is carried on.
        for entry, quantity in sorted(cells, key=lambda cell: cell[1].name in step.move.state):
            is_point = quantity.order is None and quantity.name not in (KIND, "width", "ratio")
            if is_point and (value := expected(step, quantity)) is not None:
                written[value] = entry.value
                if entry.value != value:  # an exact figure hides no digits
                    blur[entry.value] = min(entry.unit, 0.01) / 2
        as_written = replace(unrounded.moved(written), blur=blur, drift=Standing.drift)
        for entry, quantity in wrong or ():
            at = expected(step, Quantity(quantity.name))
            if quantity.order is not None and at is not None:
                as_written = as_written.believing(quantity.order, written.get(at, at), entry.value)
        return [as_written, replace(as_written, drift=1.0), unrounded]
