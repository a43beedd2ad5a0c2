"""The problems that a student may have worked, in the place of the one that they named."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from tracer import methods
from tracer.core.errors import InputError
from tracer.core.problem import Problem
from tracer.core.quantity import Role
from tracer.engine.pose import Request, pose, read_goal, written
from tracer.formula import Formula, read_number
from tracer.study.marking.replay import TrueRun
from tracer.study.working import DEGREES


def left_open(request: Request) -> list[Problem]:
    """The problems that `request` allows, if it names no method or no goal; the default first."""
    request = replace(request, formula=request.function)
    names: list[str | None] = [request.method]
    # Root finders first: with a tiny gap, rounding lets dichotomy explain any halving.
    by_kind = sorted(methods.CATALOGUE.values(), key=lambda method: not method.finds_zeros)
    names += [method.name for method in by_kind] if request.method is None else []
    has_goal = read_goal(request.goal, request.function)
    problems, refusals = list[Problem](), list[InputError]()
    for name in names:
        method = methods.find(name) if name else None
        for goal in (request.goal, *(method.goals if method and not has_goal else ())):
            try:
                problem = pose(_with_room_for_a_gap(replace(request, method=name, goal=goal)))
            except InputError as error:
                refusals.append(error)
            else:
                problems += [] if problem in problems else [problem]
    if not problems:
        raise refusals[0]
    return problems


def _with_room_for_a_gap(request: Request) -> Request:
    """Marking does not ask when a run stops, so a gap need not be under a tol that nobody set."""
    options = methods.find(request.method).own_options if request.method else ()
    gaps = [request.options[o.name] for o in options if o.times_tol and o.name in request.options]
    if request.tol is not None or not gaps:
        return request
    with suppress(InputError):
        pose(request)
        return request
    return replace(request, tol=2 * abs(read_number(gaps[0], "options")) or None)


def neighbours(problem: Problem, gap: float | None) -> Iterator[tuple[Problem, str]]:
    """Problems that differ in one way, each with how. `gap` is between the first two probes."""
    request, function, method = Request.of(problem), problem.function, problem.method
    changes = list(_other_plans(problem))
    for goal in method.goals:
        text = f"--goal {goal}: a {goal.noun} was sought where a {problem.goal.noun} was asked"
        changes.append((replace(request, goal=goal), text))
    if isinstance(function, Formula) and (degrees := function.in_degrees()):
        changes.append((replace(request, formula=degrees), DEGREES))
    for option in method.options.values():
        values: list[float | str] = [*option.choices, *option.usual]
        for value in () if option.name == "stop" else values:
            changed = replace(request, options={**problem.options, option.name: value})
            if value != problem.task.settings[option.name]:
                changes.append((changed, f"--set {option.name}={written(value)}"))
        if option.times_tol and gap:  # with a tolerance that such a gap can reach
            changed = replace(request, options={option.name: gap}, tol=max(problem.tol, 2 * gap))
            changes.append((changed, f"--set {option.name}={written(gap)}"))
    for another in sorted(methods.CATALOGUE.values(), key=lambda other: not other.finds_zeros):
        theirs, name = request.for_method(another), f"-m {another.name} ({another.title})"
        changes.append((theirs, name))
        if another.default_goal is not problem.goal:
            seeks = f"{name}, which seeks a {another.default_goal.noun}"
            changes.append((replace(theirs, goal=None), seeks))
    for changed, how in changes:
        with suppress(InputError):
            if (neighbour := pose(changed)) != problem:
                yield neighbour, how


def _other_plans(problem: Problem) -> Iterator[tuple[Request, str]]:
    """For a method that counts down an index set by tol: a tolerance for each other index."""
    start = TrueRun(problem).opening_step(0)
    for name in problem.method.legend.with_role(Role.COUNTER):
        own = start.move.state.get(name)
        seen = {own}
        for n in range(2, 40) if own else ():
            tol = float(f"{(start.width or 1) / 1.3**n:.2g}")
            index = TrueRun(replace(problem, tol=tol)).opening_step(0).move.state.get(name)
            if index is not None and index not in seen:
                seen.add(index)
                counts = f"starts at {name} = {index}, not {own}"
                text = f"--tol {written(tol)}: its {problem.method.title} index {counts}"
                yield replace(Request.of(problem), tol=tol), text
