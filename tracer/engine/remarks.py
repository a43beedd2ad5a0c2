"""What a verdict adds for the method, or for how the problem was put: N iterations, or no goal."""

from collections.abc import Iterator

from tracer.core.numbers import digits_to_resolve, pretty
from tracer.core.status import Status
from tracer.core.stop import CHANGE
from tracer.core.wording import render
from tracer.engine.evidence import Evidence
from tracer.engine.truth import Shape, root_near


def remarks(seen: Evidence, status: Status) -> Iterator[str]:
    problem = seen.problem
    if problem.method.remark and (root := _root_in_question(seen, status)) is not None:
        notes = tuple(problem.method.remark(problem.task, root))
        yield from (line.text for line in render(notes, seen.last.f))
    if problem.method.is_line_search and status is Status.DONE and seen.last.move.ending:
        yield from _optimum_beside(seen)
        return
    is_early = status is Status.DONE or (status.answered and problem.stop_rule is CHANGE)
    if is_early and not problem.method.finds_zeros:
        yield _best_point(seen)
    if status is Status.DONE:
        yield from _progress(seen)
        yield _true_error(seen)
    if problem.is_goal_assumed:
        yield f"No goal was given, so this sought a {seen.noun}. To solve f = 0, add --goal root."


def _root_in_question(seen: Evidence, status: Status) -> float | None:
    """The root that the run came to; or else the one that is nearest to its start."""
    truth = seen.truth if status.answered else root_near(seen.terrain, seen.steps[0].x)
    if truth is None or truth.shape is not Shape.REGULAR:
        return None
    return 0.0 if abs(truth.x) <= truth.doubt else truth.x


def _optimum_beside(seen: Evidence) -> Iterator[str]:
    if seen.truth and seen.truth.shape is Shape.REGULAR:
        yield f"For comparison, a separate check puts a {seen.noun} at {seen.point(seen.truth.x)}."


def _best_point(seen: Evidence) -> str:
    f, sign = seen.last.f, seen.problem.goal.sign
    # Central differences evaluate f beside the method's own points; those are no candidates.
    points = {x for step in seen.steps for _, x in step.move.points if f.known(x) is not None}
    best = min(sorted(points) or [seen.x], key=lambda x: sign * f.peek(x))
    return f"The best point evaluated is {pretty(best)}, where f = {pretty(f.peek(best))}."


def _progress(seen: Evidence) -> Iterator[str]:
    last = seen.last
    if last.bracket:
        digits = digits_to_resolve(last.x, last.width or 0.0, 7)
        yield f"The bracket is [{', '.join(pretty(end, digits) for end in last.bracket)}]."
    elif last.change is not None:
        yield f"The last change was {pretty(last.change, 4)}."


def _true_error(seen: Evidence) -> str:
    truth = seen.truth
    if truth is None or truth.shape not in (Shape.REGULAR, Shape.END):
        return f"A separate check finds no single {seen.noun} near this point."
    error = abs(seen.x - truth.x)
    size = pretty(error, 3) if error > 10 * truth.doubt else f"under {pretty(20 * truth.doubt, 1)}"
    return f"A separate check puts the {seen.noun} at {seen.point(truth.x)}: the error is {size}."
