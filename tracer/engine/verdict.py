"""Judges a finished run. It never alters the steps, and its evaluations are not counted."""

import math
from collections.abc import Sequence

from tracer.core.ending import Ending
from tracer.core.goal import Goal
from tracer.core.numbers import digits_to_resolve, pretty
from tracer.core.status import Status
from tracer.core.step import Step
from tracer.core.story import Advice
from tracer.core.trace import Result
from tracer.core.wording import Line, render
from tracer.engine import cautions, pointers
from tracer.engine.evidence import WELL_BEYOND, Evidence
from tracer.engine.remarks import remarks
from tracer.engine.terrain import Slope, Terrain
from tracer.engine.truth import Shape, root_near, slope_of

_STUCK = (Status.STALLED, Status.CYCLE)


def judge(steps: Sequence[Step], ending: Ending) -> Result:
    seen = Evidence(steps)
    status, findings = _status(seen, ending)
    if ending.status is Status.DONE and status.answered:
        status = Status.DONE
    findings += remarks(seen, status)
    story = ending.story
    if status != ending.status or pointers.is_hopeless(seen, status):
        story = tuple(item for item in story if not isinstance(item, Advice))
    last, truth = steps[-1], seen.truth
    sharp = truth and truth.shape in (Shape.REGULAR, Shape.END) and truth.doubt < 1e-12 * seen.scale
    known = sharp and (status.answered or status is Status.MAX_ITERATIONS)
    known = known and not seen.problem.method.is_line_search  # it has no error to measure
    return Result(
        status=status,
        x=last.x,
        fx=last.fx,
        iterations=last.iteration,
        evaluations=last.f.evaluations,
        derivative_evaluations=last.f.derivative_evaluations,
        warnings=tuple(cautions.for_run(seen, status)),
        reasons=(*render(story, last.f), *map(Line, findings)),
        truth=truth.x if truth and known else None,
    )


def _status(seen: Evidence, ending: Ending) -> tuple[Status, list[str]]:
    status = ending.status
    if status in (Status.NO_BRACKET, Status.DIVERGED):
        return status, pointers.where_to_look(seen, status)
    if broken := _pole(seen, ending):
        return Status.POLE, [broken]
    if status is Status.UNDEFINED:
        return status, pointers.where_defined(seen, ending.at)
    if not math.isfinite(seen.last.fx):
        return Status.UNDEFINED, [f"But f has no finite value at {pretty(seen.x)}."]
    findings = []
    seeks_a_point = not seen.problem.method.is_line_search
    if status in _STUCK and seeks_a_point and seen.is_as_close_as_possible:
        findings.append(
            f"A separate check shows that x is a {seen.noun} all the same, as nearly as tol or "
            "rounding allows."
        )
    elif status is Status.CONVERGED and (wrong := _wrong_kind(seen)):
        return Status.WRONG_KIND, [wrong]
    elif not status.answered:
        return status, pointers.where_to_look(seen, status)
    on_end = seen.truth and seen.truth.shape is Shape.END and seen.is_near
    if on_end:
        findings.append(
            f"The end {pretty(seen.nearest_end)} is a local {seen.noun}: f gets worse going inward."
        )
    elif seen.truth and seen.truth.shape is Shape.JUMP and seen.is_near:
        findings.append(
            f"{seen.jump(seen.truth.x)}. The {seen.problem.goal.words['lowest']} values near x are "
            "on one side of that jump, and f may only approach their limit."
        )
    return Status.BOUNDARY if on_end else Status.CONVERGED, [*findings, _answer(seen)]


def _answer(seen: Evidence) -> str:
    x = pretty(seen.x, digits_to_resolve(seen.x, seen.problem.tol, 7))
    variable = seen.problem.function.variable
    height = "where the formula is" if variable == "f" else "f ="
    return f"Answer: {variable} = {x}, {height} {pretty(seen.last.fx)}."


def _pole(seen: Evidence, ending: Ending) -> str | None:
    """The message for a search that closed in on a pole, or on a jump across zero."""
    problem, bracket = seen.problem, seen.last.bracket
    if ending.at is not None:  # it landed on the very point
        inside = bracket and bracket[0] < ending.at < bracket[1]
        if not (problem.method.finds_zeros and inside):
            return None
        terrain = seen.terrain
        at, shape = ending.at, Shape.POLE if terrain.is_pole(ending.at) else Shape.REGULAR
        if shape is Shape.REGULAR and problem.goal is Goal.ROOT and terrain.is_jump(at):
            shape = Shape.JUMP
    elif problem.order and not seen.is_near and bracket:
        turn = root_near(seen.terrain.of(slope_of(problem.function, seen.scale)), seen.x)
        if not turn or not seen.terrain.is_pole(turn.x):
            return None
        at, shape = turn.x, Shape.POLE
    elif seen.truth:
        at, shape = seen.truth.x, seen.truth.shape
    else:
        return None
    if (
        not (bracket and bracket[0] <= at <= bracket[1])
        and abs(at - seen.x) > WELL_BEYOND * seen.allowed
    ):
        return None
    advice = "Try an interval that leaves it out."
    if shape is Shape.POLE:
        return f"f is unbounded near {seen.point(at)}: that is a pole, not a {seen.noun}. {advice}"
    if shape is Shape.JUMP and problem.goal is Goal.ROOT:
        return f"{seen.jump(at)}: the sign changes, but not by crossing zero. {advice}"
    return None


def _wrong_kind(seen: Evidence) -> str | None:
    """The message for a run that settled on a stationary point of another kind."""
    problem, x = seen.problem, seen.x
    # With a coarse tol, a method that follows f′ can be near an optimum and yet on its opposite.
    if problem.goal is Goal.ROOT or (seen.is_near and not seen.last.f.derivatives_used):
        return None
    if seen.miss <= seen.terrain.finest(x):
        return None
    free = Terrain(problem.function, problem.goal.sign, None, problem.tol)
    slope = slope_of(problem.function, seen.scale)
    turn = root_near(free.of(slope), x)
    if not turn or turn.shape is Shape.PLATEAU or turn.miss(x) >= seen.miss:
        return None
    if turn.miss(x) > WELL_BEYOND * seen.allowed and not abs(slope(x)) <= problem.tol:
        return None
    sides = [edge.slope for edge in free.edges(turn.x)]
    words = problem.goal.words
    smooth = not (free.is_jump(turn.x) or free.of(slope).is_jump(turn.x))
    if sides == [Slope.DOWN, Slope.DOWN]:
        found = f"a {words['maximum']}: f is {words['lower']} on both sides"
    elif Slope.DOWN in sides and Slope.UP in sides:
        kind = "an inflection" if smooth else "a jump" if free.is_jump(turn.x) else "a kink"
        found = f"{kind}: f is {words['lower']} on one side and {words['higher']} on the other"
    else:
        return None
    nearest = seen.truth and seen.truth.shape is Shape.REGULAR
    advice = f"Try near {seen.point(seen.truth.x)}." if seen.truth and nearest else "Try elsewhere."
    sign = "A zero slope" if smooth else "A change in the slope"
    return f"But {seen.point(turn.x)} is {found}. {sign} does not make a {seen.noun}. {advice}"
