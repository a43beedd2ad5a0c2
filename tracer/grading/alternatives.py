"""Lists other problems that a student may have solved instead of the one that they named."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import combinations

from tracer import methods
from tracer.core.errors import InputError
from tracer.core.problem import Problem
from tracer.core.state_schema import Role
from tracer.engine.request import Request, read_goal, written
from tracer.engine.validate import validate
from tracer.formula import read_number
from tracer.grading.edits import Cause
from tracer.grading.replay import TrueRun


def left_open(request: Request) -> list[Problem]:
    """The valid problems for each method and goal that `request` leaves open, the default first.

    Raises the first `InputError` if none is valid.
    """
    request = replace(request, formula=request.function)
    names: list[str | None] = [request.method]
    # Root finders come first. After rounding, dichotomy with a tiny gap looks like bisection.
    by_kind = sorted(methods.CATALOGUE.values(), key=lambda method: not method.finds_zeros)
    names += [method.name for method in by_kind] if request.method is None else []
    has_goal = read_goal(request.goal, request.function)
    problems, refusals = list[Problem](), list[InputError]()
    for name in names:
        method = methods.find(name) if name else None
        for goal in (request.goal, *(method.goals if method and not has_goal else ())):
            try:
                problem = validate(_with_room_for_a_gap(replace(request, method=name, goal=goal)))
            except InputError as error:
                refusals.append(error)
            else:
                problems += [] if problem in problems else [problem]
    if not problems:
        raise refusals[0]
    return problems


def _with_room_for_a_gap(request: Request) -> Request:
    """Sets tol to twice the gap between probes, if no tol was given and the request is invalid.

    Marking does not check when a run stops, so the default tol must not rule out a gap.
    """
    options = methods.find(request.method).own_options if request.method else ()
    gaps = [request.options[o.name] for o in options if o.times_tol and o.name in request.options]
    if request.tol is not None or not gaps:
        return request
    with suppress(InputError):
        validate(request)
        return request
    return replace(request, tol=2 * abs(read_number(gaps[0], "options")) or None)


def unsaid_settings(
    request: Request, problem: Problem, seen: Sequence[float]
) -> Iterator[tuple[Problem, str]]:
    """Yields `problem` with other values of the settings that `request` did not give.

    Each comes with the command-line flags that would set it. `seen` holds the first numbers in the
    student's table.
    """
    posed = Request.of(problem)
    changes = [*_other_starts(posed, problem), *_gaps(posed, problem, seen)]
    if request.tol is None and not problem.iterations:
        plans = (plan for plan, _ in other_plans(problem))
        changes += [(plan, f"--tol {written(plan.tol or 0)}") for plan in plans]
    for changed, flags in changes:
        with suppress(InputError):
            yield validate(changed), flags


def _other_starts(request: Request, problem: Problem) -> Iterator[tuple[Request, str]]:
    """Yields requests with starting points instead of the interval, for a method with no bracket.

    The student may have used the interval only to choose a start, and not as a limit.
    """
    if problem.method.schema.ends or not problem.ends or not problem.method.needs.starts:
        return
    own = problem.first_points
    others = [] if problem.starts else [own[::-1]] if own[1:] else [(end,) for end in problem.ends]
    for starts in (own, *others):
        flags = " ".join(f"--start {written(start)}" for start in starts)
        yield replace(request, interval=None, bracket=None, start=starts), flags


def _gaps(
    request: Request, problem: Problem, seen: Sequence[float]
) -> Iterator[tuple[Request, str]]:
    """Yields a request for each gap between two `seen` numbers symmetric about the midpoint."""
    a, b = problem.interval or (0.0, 0.0)
    pairs = combinations(sorted({x for x in seen if a < x < b}), 2)
    gaps = [float(f"{q - p:.9g}") for p, q in pairs if abs(p + q - a - b) < (q - p) / 1000]
    for option in problem.method.own_options:
        for gap in gaps if option.times_tol and option.name not in problem.options else ():
            options, tol = {**problem.options, option.name: gap}, max(problem.tol, 2 * gap)
            yield replace(request, options=options, tol=tol), f"--set {option.name}={written(gap)}"


def neighbours(problem: Problem, gap: float | None) -> Iterator[tuple[Problem, str]]:
    """Yields the valid problems that differ from `problem` in one way, each with a description.

    `gap` is the distance between the student's first two probes.
    """
    request, method = Request.of(problem), problem.method
    changes = list(other_plans(problem))
    for goal in method.goals:
        text = f"--goal {goal}: a {goal.noun} was sought where a {problem.goal.noun} was asked"
        changes.append((replace(request, goal=goal), text))
    for option in method.options.values():
        values: list[float | str] = [*option.choices, *option.usual]
        for value in () if option.name == "stop" else values:
            changed = replace(request, options={**problem.options, option.name: value})
            if value != problem.task.settings[option.name]:
                changes.append((changed, f"--set {option.name}={written(value)}"))
        if option.times_tol and gap:  # tol is raised so that this gap is valid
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
            if (neighbour := validate(changed)) != problem:
                yield neighbour, how


def other_plans(problem: Problem, finest: float = 3e-5) -> Iterator[tuple[Request, str]]:
    """Yields a request and a description for each other starting index, as in Fibonacci search.

    This is for methods that count down an index that tol sets. `finest` is the smallest tol to try,
    as a fraction of the bracket's width.
    """
    start = TrueRun(problem).opening_step(0)
    for name in problem.method.schema.with_role(Role.COUNTER):
        own = start.move.state.get(name)
        seen = {own}
        for n in range(2, round(-math.log(finest, 1.3))) if own else ():
            tol = float(f"{(start.width or 1) / 1.3**n:.2g}")
            index = TrueRun(replace(problem, tol=tol)).opening_step(0).move.state.get(name)
            if index is not None and index not in seen:
                seen.add(index)
                counts = f"starts at {name} = {index}, not {own}"
                text = f"--tol {written(tol)}: its {problem.method.title} index {counts}"
                yield replace(Request.of(problem), tol=tol), text


def cause_of_difference(asked: Problem, solved: Problem) -> Cause:
    """The kind of mistake that it is, to have solved a neighbouring problem."""
    if solved.method.name != asked.method.name:
        return Cause.OTHER_METHOD
    if solved.goal is not asked.goal:
        return Cause.WRONG_SIDE
    changed = (
        value for name, value in solved.options.items() if asked.task.settings[name] != value
    )
    return (
        Cause.OTHER_METHOD
        if any(isinstance(value, str) for value in changed)
        else Cause.WRONG_CONSTANT
    )
