"""Extra sentences for a verdict, which depend on the method or on how the run was requested."""

from collections.abc import Iterator

from tracer.analysis.evidence import Evidence
from tracer.analysis.reference_solution import Shape, root_near
from tracer.core.explanation.lines import render
from tracer.core.numbers import digits_to_resolve, pretty
from tracer.core.status import Status
from tracer.core.stop_rules import CHANGE


def remarks(facts: Evidence, status: Status) -> Iterator[str]:
    """Yields the method's own remarks, and notes on a run that stopped early or had no goal."""
    problem = facts.problem
    if problem.method.remark and (root := _root_in_question(facts, status)) is not None:
        notes = tuple(problem.method.remark(problem.task, root))
        yield from (line.text for line in render(notes, facts.last.f))
    if problem.method.is_line_search and status is Status.DONE and facts.last.move.ending:
        yield from _optimum_beside(facts)
        return
    is_early = status is Status.DONE or (status.answered and problem.stop_rule is CHANGE)
    if is_early and not problem.method.finds_zeros:
        yield _best_point(facts)
    if status is Status.DONE:
        yield from _progress(facts)
        yield _true_error(facts)
    if problem.is_goal_assumed:
        yield (
            f"No goal was given, so the method looked for a {facts.noun}. To solve f = 0, add "
            "--goal root."
        )


def _root_in_question(facts: Evidence, status: Status) -> float | None:
    """The root that the run reached or, if it failed, the root nearest to its start."""
    reference = facts.reference if status.answered else root_near(facts.local, facts.steps[0].x)
    if reference is None or reference.shape is not Shape.REGULAR:
        return None
    return 0.0 if abs(reference.x) <= reference.uncertainty else reference.x


def _optimum_beside(facts: Evidence) -> Iterator[str]:
    if facts.reference and facts.reference.shape is Shape.REGULAR:
        place = facts.point(facts.reference.x)
        yield f"For comparison, a separate check finds a {facts.noun} at {place}."


def _best_point(facts: Evidence) -> str:
    f, sign = facts.last.f, facts.problem.goal.sign
    # Central differences also evaluate f beside the method's points. Ignore those evaluations.
    points = {x for step in facts.steps for _, x in step.move.points if f.known(x) is not None}
    best = min(sorted(points) or [facts.x], key=lambda x: sign * f.peek(x))
    return f"The best point evaluated is {pretty(best)}, where f = {pretty(f.peek(best))}."


def _progress(facts: Evidence) -> Iterator[str]:
    last = facts.last
    if last.bracket:
        digits = digits_to_resolve(last.x, last.width or 0.0, 7)
        yield f"The bracket is [{', '.join(pretty(end, digits) for end in last.bracket)}]."
    elif last.change is not None:
        yield f"The last change was {pretty(last.change, 4)}."


def _true_error(facts: Evidence) -> str:
    reference = facts.reference
    if reference is None or reference.shape not in (Shape.REGULAR, Shape.END):
        return f"A separate check finds no single {facts.noun} near this point."
    error = abs(facts.x - reference.x)
    size = (
        pretty(error, 3)
        if error > 10 * reference.uncertainty
        else f"less than {pretty(20 * reference.uncertainty, 1)}"
    )
    place = facts.point(reference.x)
    return f"A separate check finds the {facts.noun} at {place}, so the error is {size}."
