"""The one loop that runs every method: it counts, caps, and names the ending."""

import math
from collections.abc import Generator
from types import MappingProxyType

from tracer import methods
from tracer.core.numbers import EPS
from tracer.core.objective import Objective
from tracer.core.problem import Problem
from tracer.core.status import Status
from tracer.core.step import Ending, Halt, Kind, Step
from tracer.core.story import Advice, Check, note
from tracer.core.text import counted

_FROM_METHOD = Step._fields.index("index")  # the fields before this one are the method's
_STATE = Step._fields.index("state")
_PATIENCE = 4  # iterations that a bracket may go without shrinking
_FAR = 1e12  # times the size of the start

_RULE_MET = Ending(Status.CONVERGED, (note("The stop rule is met."),))


def drive(problem: Problem) -> Generator[Step, None, Ending]:
    """Yields each step as it is taken, and returns why the run ended."""
    f = Objective(problem)
    rule, watch = problem.method.stop_rule(problem), _Watch(f)
    source = methods.run(f)
    previous: Step | None = None
    index = iteration = 0
    while True:
        try:
            step = next(source)
        except Halt as halt:
            if previous is None:
                yield _failed_start(f)
            return watch.explain(halt.ending)
        is_iteration = step.is_iteration
        iteration += is_iteration
        ending: Ending | None = step.ending
        stop: tuple[Check, ...] = ()
        if problem.method.finds_zeros and f.known(step.x) == 0:
            ending = Ending(Status.CONVERGED, (note("{f} is exactly 0 at {0}.", step.x),))
        elif is_iteration or not (ending or Kind.WALK in (step.kind, *step.taken)):
            try:
                stop = rule.test(f, step, previous or step)
            except Halt as halt:
                ending = halt.ending
            ending = _RULE_MET if any(stop) else ending
        before = previous.bracket if previous else None
        rest = (index, iteration, f.evaluations, f.derivative_evaluations, before, stop, f)
        previous = _completed(step, rest)
        yield previous
        index += 1
        if ending := ending or watch.trouble(previous):
            return ending
        if iteration >= problem.max_iter:
            text = "The stop rule is not met after {0}. If x is closing in, raise max-iter."
            return Ending(Status.MAX_ITERATIONS, (note(text, counted(iteration, "iteration")),))


def _completed(step: Step, rest: tuple[object, ...]) -> Step:
    """`step` with its state frozen and the driver's fields filled in. `_replace` is slower."""
    fields: list[object] = [*step[:_FROM_METHOD], *rest]
    fields[_STATE] = MappingProxyType(step.state)
    return tuple.__new__(Step, fields)


def _failed_start(f: Objective) -> Step:
    points = tuple(("·", x) for x in f.problem.first_points)
    story = (note("The method cannot start: a value that it needs is missing."),)
    ends, evaluations = f.problem.ends, f.evaluations
    x = f.visited[-1] if f.visited else points[0][1]
    return Step(Kind.START, "Start", x, {}, story, points, ends, evaluations=evaluations, f=f)


class _Watch:
    """Notices a run that is going nowhere."""

    def __init__(self, f: Objective) -> None:
        self._f = f
        self._seen: dict[tuple[float, ...], int] = {}
        self._xs: list[float] = []
        self._idle = 0
        self._resolution = 0.0

    def trouble(self, step: Step) -> Ending | None:
        if bracket := step.bracket:
            return self._bracketed(step, bracket[0], bracket[1])
        return None if step.kind == Kind.WALK else self._open(step)

    def _bracketed(self, step: Step, lower: float, upper: float) -> Ending | None:
        self._resolution = self._resolution or EPS * (upper - lower)
        self._idle = self._idle + 1 if step.bracket == step.bracket_before else 0
        if self._idle >= _PATIENCE:
            text = "The bracket no longer shrinks, so the stop rule cannot be met."
        elif upper - lower <= 2 * math.ulp(step.x):
            text = "The ends are neighbours in floating point: the bracket can shrink no more."
        elif upper - lower < self._resolution and self._is_blind_at_tol(lower, upper):
            text = "In floating point {f} does not change over a distance of tol here."
        else:
            return None
        return Ending(Status.STALLED, (note(text),))

    def _is_blind_at_tol(self, lower: float, upper: float) -> bool:
        """Near 0 floats are so dense that a hopeless search would run on to the cap."""
        f = self._f
        self._resolution = math.ulp(0.0)  # look once only
        return lower <= 0 <= upper and f.peek(0.0) == f.peek(f.tol) == f.peek(-f.tol)

    def _open(self, step: Step) -> Ending | None:
        self._xs.append(step.x)
        first = self._seen.setdefault(tuple(step.state.values()), step.index)
        period = step.index - first
        if period == 1:
            return Ending(Status.STALLED, (note("The estimate no longer moves from {0}.", step.x),))
        if period:
            text = (
                "Step {0} is back where step {1} was, at {2}, so these {3} steps repeat for ever."
            )
            story = note(text, str(step.index), str(first), step.x, str(period))
            return Ending(Status.CYCLE, (story, Advice("Try another start.")))
        if self._is_running_away(_FAR):
            before, now = (abs(self._f.peek(x)) for x in self._xs[-2:])
            if now >= before or abs(step.x) > 1e150:
                return self._diverged()
        return None

    def explain(self, ending: Ending) -> Ending:
        """A run that breaks down while running away has diverged."""
        stuck = ending.status in (Status.STALLED, Status.UNDEFINED)
        return self._diverged() if stuck and self._is_running_away(1e3) else ending

    def _is_running_away(self, factor: float) -> bool:
        sizes = [abs(x) for x in self._xs[-4:]]
        growing = len(sizes) == 4 and sizes[0] < sizes[1] < sizes[2] < sizes[3]
        far = growing and sizes[3] > factor * max(abs(self._xs[0]), 1)
        return far and sizes[3] > 1.2 * sizes[2] and self._f.problem.ends is None

    def _diverged(self) -> Ending:
        text = "The estimates run away: {0}, {1}, {2}. Start nearer the answer, or use a bracket."
        return Ending(Status.DIVERGED, (note(text, *self._xs[-3:]),))
