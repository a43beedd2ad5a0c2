"""Finds why a call was wrong, by making common mistakes until one gives the program's point.

If none does, the cause is marked as a guess.
"""

import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from tracer.core.explanation.lines import Line
from tracer.core.goal import PRIMES
from tracer.core.method import Family
from tracer.core.numbers import Span, digits_to_resolve, pretty
from tracer.core.step import Step
from tracer.core.text import printable
from tracer.grading import tolerance
from tracer.grading.edits import Cause
from tracer.grading.programs.calls import Call, Recording
from tracer.grading.programs.follow import Fault, Followed, spacing_in
from tracer.grading.programs.identify import name_of
from tracer.grading.replay import ReplayState
from tracer.grading.slips import lines_for, slips
from tracer.grading.tables.explain import deciding_lines

_WRONG_SIDE = "the wrong side was kept"
IN_A_FORMULA = (Cause.SIGN, Cause.MISSING_FACTOR, Cause.DEGREES, Cause.LOG_BASE)
_RECENT = 8  # earlier points that a stale variable may still hold
_SOON = 4  # a wrong constant shows within this many iterations


class LikelyCause(NamedTuple):
    """The likely cause of a wrong call."""

    text: str
    decision: Sequence[Line] = ()  # the correct decision, if the program kept the wrong side
    is_a_guess: bool = False  # it fits any point, so it is no evidence


def working(followed: Followed, fault: Fault) -> list[Line]:
    """The lines that compute the correct point, if it is a new point."""
    for step in (fault.turn.step, *reversed(followed.opening)):
        names = [name for name, x in step.new_points.items() if x == fault.right]
        if names or followed.turns:
            return lines_for(step, *names[:1])
    return []


class Causes:
    """Tests the possible causes of one fault."""

    def __init__(self, followed: Followed, fault: Fault, recording: Recording) -> None:
        self._followed, self._fault, self._recording = followed, fault, recording
        self._problem, self._step = followed.problem, fault.turn.step
        self._last = followed.turns[-1] if followed.turns else None
        self._x = fault.telling.x
        calls = followed.run.calls
        self._earlier = list(dict.fromkeys(c.x for c in calls[: calls.index(fault.telling)]))

    def likeliest(self) -> LikelyCause:
        """The cause that best explains the wrong call, or a guess if none reproduces it."""
        wrong_side = self._wrong_side()
        decision = deciding_lines(self._last.step) if wrong_side and self._last else []
        if stale := next(self._stale_values(), ""):
            return LikelyCause(f"{_WRONG_SIDE}, for {stale}" if wrong_side else stale, decision)
        finders = (self._stuck, self._named_slope, self._slips, self._stale_points)
        exact = next((cause for finder in finders for cause in finder()), "")
        if wrong_side and not (exact and self._holds_bracket(self._fault.turn.before.bracket)):
            is_plain = not exact or self._holds_bracket(wrong_side)
            return LikelyCause(
                _WRONG_SIDE if is_plain else f"{_WRONG_SIDE}; or else {exact}", decision
            )
        if exact:
            return LikelyCause(exact)
        guesses = (*self._slope(), *self._constant(), "a slip in the formula for the new point")
        return LikelyCause(guesses[0], is_a_guess=True)

    def _holds_bracket(self, bracket: Span | None) -> bool:
        """Whether the program's variables had both these ends at the call."""
        held = self._fault.telling.variables.values()
        return bracket is not None and all(tolerance.is_among(end, held) for end in bracket)

    def _is_theirs(self, x: float, step: Step | None = None) -> bool:
        reach = tolerance.call_reach(spacing_in(step or self._step))
        return tolerance.is_call_at(self._x, x, reach, self._fault.telling.unit)

    def _leads_there(self, replayed: ReplayState, turns: int) -> bool:
        """Whether `turns` iterations from the state `replayed` reach the program's point."""
        step = replayed.advance(self._problem)
        if step and turns > 1:
            return self._leads_there(ReplayState.after(step), turns - 1)
        return bool(step) and any(self._is_theirs(x, step) for x in _probes(step))

    def _wrong_side(self) -> Span | None:
        """The bracket from keeping the wrong side in the last iteration, if it gives the point."""
        last = self._last
        if last is None or self._fault.is_stuck:
            return None
        steps = (other.advance(self._problem) for other in last.before.wrong_sides(last.step))
        turned = (step for step in steps if step and step.bracket != last.step.bracket)
        return next((s.bracket for s in turned if self._leads_there(ReplayState.after(s), 1)), None)

    def _stale_values(self) -> Iterator[str]:
        """Yields a cause for each variable that holds f at an old point and explains the call."""
        order, curve = self._problem.order, self._problem.task.curve(self._problem.order)
        moments = [(self._fault.turn.before, self._fault.telling, 1)]
        if self._last:
            moments.append((self._last.before, self._last.calls[-1], 2))
        for replayed, call, turns in moments:
            for point, value in _named_pairs(call):
                x, y = call.variables[point], call.variables[value]
                olds = (old for old in self._earlier if math.isclose(curve(old), y, rel_tol=1e-9))
                old = next(olds, None)
                if old is None or x == call.x or math.isclose(curve(x), y, rel_tol=1e-9):
                    continue
                if self._leads_there(replayed.with_value(order, x, y), turns):
                    name = PRIMES[order]
                    yield printable(
                        f"a stale value: {value} still holds {name}({pretty(old, 5)}) = "
                        f"{pretty(y, 5)}, although {point} has moved to {pretty(x, 5)}, where "
                        f"{name} is {pretty(curve(x), 5)}"
                    )

    def _stuck(self) -> Iterator[str]:
        if self._fault.is_stuck:
            yield "the loop comes back to the same points, so one of them is never moved on"

    def _stale_points(self) -> Iterator[str]:
        before, schema = self._fault.turn.before, self._problem.method.schema
        for name, x in before.state.items() if self._last else ():
            for old in self._earlier[-_RECENT:] + self._earlier[:2] if name in schema.drawn else ():
                if old != x and self._leads_there(before.moved({x: old}), 1):
                    meaning = schema.quantities[name].meaning
                    yield f"a stale point: {pretty(old)} was used for {meaning}, not {pretty(x)}"

    def _slips(self) -> Iterator[str]:
        for name in self._step.new_points:
            found = slips(self._step, name, self._fault.turn.before)
            theirs = (s for s in found if s.cause in IN_A_FORMULA and self._is_theirs(s.value))
            yield from (
                f"{s.cause.in_words}. {s.sentence(pretty(self._x, 5))[:-1]}" for s in theirs
            )

    def _implied_slope(self) -> tuple[float, float, float] | None:
        """For a tangent step: its starting x, the correct slope, and the slope the program used."""
        model = self._step.move.model
        if not (model and len(model.slopes) == 1) or model.xs[0] == self._x:
            return None
        return model.xs[0], model.slopes[0], model.ys[0] / (model.xs[0] - self._x)

    def _named_slope(self) -> Iterator[str]:
        if implied := self._implied_slope():
            x, right, theirs = implied
            for callee, calls in self._recording.functions:
                if any(
                    c.x == x and math.isclose(c.value, theirs, rel_tol=1e-6) for c in calls[:99]
                ):
                    name, digits = name_of(callee, self._recording), _digits(right, theirs)
                    yield (
                        f"a wrong derivative. {name} gives {pretty(theirs, digits)} at "
                        f"{pretty(x)}, but {self._true_slope(x, right, digits)}"
                    )

    def _slope(self) -> Iterator[str]:
        if implied := self._implied_slope():
            x, right, theirs = implied
            digits = _digits(right, theirs)
            yield (
                f"a wrong derivative, or a slip in the step. It goes as if the slope were "
                f"{pretty(theirs, digits)}, but {self._true_slope(x, right, digits)}"
            )

    def _true_slope(self, x: float, slope: float, digits: int) -> str:
        return f"{PRIMES[self._problem.order + 1]}({pretty(x)}) = {pretty(slope, digits)}"

    def _constant(self) -> Iterator[str]:
        bracket, method = self._step.bracket_before, self._problem.method
        if not bracket or not (method.family is Family.COMPARING or method.is_steady):
            return
        a, b = bracket
        theirs, right = ((x - a) / (b - a) for x in (self._x, self._fault.right))
        digits = max(_digits(right, theirs) - 2, 3)
        stands = (
            f"the point stands at {pretty(theirs, digits)} of the way across "
            f"[{pretty(a, 5)}, {pretty(b, 5)}], not {pretty(right, digits)}"
        )
        is_plausible = 0 < theirs < 1 and len(self._followed.turns) < _SOON
        yield f"a wrong constant: {stands}" if is_plausible else f"a slip in the formula: {stands}"


def _digits(right: float, theirs: float) -> int:
    return digits_to_resolve(right, abs(right - theirs))


def _probes(step: Step | None) -> list[float]:
    return [*step.new_points.values(), step.x if step.u is None else step.u] if step else []


def _named_pairs(call: Call) -> Iterator[tuple[str, str]]:
    """Variables that are named as a point and its value: c and fc, x1 and f1, left and y_left."""
    for value in call.variables:
        if named := re.fullmatch(r"(self\.)?[fy]_?(\w*)", value, re.I):
            owner, stem = named[1] or "", named[2]
            points = (f"{owner}{start}{stem}" for start in ("", "x", "x_", "p"))
            yield from ((point, value) for point in points if point in call.variables)
