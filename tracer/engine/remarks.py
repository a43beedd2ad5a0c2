"""What a verdict adds because of how the problem was put: N iterations, per cent, or no goal."""

from collections.abc import Iterator

from tracer.core.numbers import digits_to_resolve, pretty
from tracer.core.status import Status
from tracer.core.stop import CHANGE
from tracer.engine.evidence import Evidence
from tracer.engine.truth import Shape


def remarks(seen: Evidence, status: Status) -> Iterator[str]:
    problem = seen.problem
    is_early = status is Status.DONE or (status.answered and problem.stop_rule is CHANGE)
    if is_early and not problem.method.finds_zeros:
        yield _best_point(seen)
    if status is Status.DONE:
        yield from _progress(seen)
        yield _true_error(seen)
    if problem.is_goal_assumed:
        yield f"No goal was given, so this sought a {seen.noun}. To solve f = 0, add --goal root."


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
