"""The warnings that go with a run. Each gives its evidence, and what to try."""

import math
from collections.abc import Iterator
from itertools import islice

from tracer.core.goal import Goal
from tracer.core.numbers import Digits, pretty
from tracer.core.status import Code, Status
from tracer.core.text import counted, listed
from tracer.core.trace import Caution
from tracer.engine.evidence import CLOSE_LOOKS, WELL_BEYOND, Evidence
from tracer.engine.truth import Shape


def for_run(seen: Evidence, status: Status) -> Iterator[Caution]:
    if status in (Status.UNDEFINED, Status.POLE, Status.DIVERGED, Status.WRONG_KIND):
        return
    flat = _flat(seen, status)
    rounding = None if flat or status is Status.NO_BRACKET else _rounding(seen, status)
    messages = {Code.FLAT: flat, Code.ROUNDING: rounding}
    if status.answered:
        messages = {
            Code.NOT_GLOBAL: _not_global(seen, flat),
            Code.SEVERAL: _several(seen),
            **messages,
        }
        messages[Code.INEXACT] = None if rounding or flat else _inexact(seen)
    yield from (Caution(code, message) for code, message in messages.items() if message)


def _not_global(seen: Evidence, flat: str | None) -> str | None:
    problem, terrain, truth = seen.problem, seen.terrain, seen.truth
    best = None if problem.goal is Goal.ROOT else seen.best_in_survey
    if best is None or best.miss(seen.x) <= seen.allowed:
        return None
    words = problem.goal.words
    if best.shape is Shape.POLE:
        return (
            f"f {words['falls']} without bound near {seen.point(best.x)}, so the interval has no "
            f"{words['lowest']} point. Try one that leaves it out."
        )
    found = truth.x if truth and truth.shape is not Shape.POLE else seen.x
    on_plateau = truth is not None and not seen.is_near and flat
    here = seen.x if on_plateau else found
    margin = 2 * (terrain.margin(here) + terrain.margin(best.x))
    if not terrain.height(best.x) < terrain.height(here) - margin:
        return None
    values = problem.function(best.x), seen.last.fx
    better, worse = (Digits(values, compared=[values]).write(value) for value in values)
    place = seen.point(best.x)
    is_hole = math.isnan(problem.function(float(place.replace("−", "-"))))
    there = f"f just beside {place}" if is_hole else f"f({place})"
    cause = "The method only finds a local one"
    if on_plateau:
        cause = "Ties led the method away"
    elif best.shape is Shape.END and best.x not in seen.last.f.visited and not problem.order:
        cause = "The method never evaluated that end"
    return (
        f"{there} = {better} is {words['lower']} than f({pretty(seen.x)}) = "
        f"{worse} at the answer. {cause}; try an interval close around {place}."
    )


def _several(seen: Evidence) -> str | None:
    survey, goal = seen.survey, seen.problem.goal
    if survey is None:
        return None
    if goal is Goal.ROOT:
        found, plural = list(islice(survey.roots(CLOSE_LOOKS), 4)), "roots"
    else:
        turns = survey.best_first(goal.sign, with_ends=False)
        looks = map(survey.optimum, turns[: 2 * CLOSE_LOOKS] if len(turns) > 1 else [])
        optima = (truth.x for truth in looks if truth.shape is not Shape.POLE)
        found, plural = list(islice(optima, 4)), goal.words["minima"]
    if len(found) < 2:
        return None
    places = listed([seen.point(x) for x in sorted(found)])
    return (
        f"The interval holds {plural} at {places}{', at least' if len(found) == 4 else ''}. A run "
        "finds one of them; narrow the interval to choose."
    )


def _flat(seen: Evidence, status: Status) -> str | None:
    f, slope = seen.last.f, seen.problem.function.derivative()
    advice = "Try an interval or a start where f is not level."
    for step, check in seen.blind_checks(ties_only=True):
        (p, q), level = sorted(check.at), check.numbers[0]
        far = q - p > max(0.05 * seen.terrain.scale(p), seen.allowed)
        if not f.order and (far or (slope and slope(p) == 0 == slope(q))):
            return (
                f"f is level at {pretty(level)} from {pretty(p)} to {pretty(q)}, so in step "
                f"{step.index} a tie, not f, decided the way. {advice}"
            )
    if status.answered and seen.truth and seen.truth.shape is Shape.PLATEAU and seen.is_near:
        if seen.problem.goal is Goal.ROOT:
            cause = (
                "Either f is level at 0, or it is only too small to compute and this is no root."
            )
            return f"The computed f is 0 all around here. {cause} {root_pointer(seen) or advice}"
        return (
            f"The computed f is level at {pretty(seen.problem.function(seen.truth.x))} around "
            f"here, so this point is no better than its neighbours. {advice}"
        )
    return None


def root_pointer(seen: Evidence) -> str | None:
    root = next(seen.survey.roots(CLOSE_LOOKS), None) if seen.survey else None
    return None if root is None else f"A survey finds a root at {seen.point(root)}."


def _rounding(seen: Evidence, status: Status) -> str | None:
    truth, allowed = seen.truth, seen.allowed
    if truth is None or seen.miss == math.inf or truth.shape is Shape.PLATEAU:
        return None
    blurred = truth.blur > (allowed if seen.miss > allowed else WELL_BEYOND * allowed)
    astray = seen.miss > WELL_BEYOND * allowed
    blind = seen.first_blind_step if blurred or astray else None
    compares = seen.problem.goal is not Goal.ROOT and any(c.at for c in seen.last.checks)
    unresolved = truth.doubt > (
        WELL_BEYOND * allowed if truth.doubt > math.ulp(truth.x) else allowed
    )
    if seen.problem.function.derivative() is None and not compares:
        unresolved &= seen.problem.goal is Goal.ROOT
    stuck = status is not Status.MAX_ITERATIONS and blurred and not status.answered
    if not (blind or unresolved or stuck or (astray and seen.is_within_rounding)):
        return None
    spread = max(truth.doubt, abs(seen.x - truth.x), truth.blur if blind else 0.0)
    if blind and blind.bracket_before:  # until then, the bracket held the answer
        spread = min(spread, blind.bracket_before[1] - blind.bracket_before[0])
    reached = (step for step in seen.steps if abs(step.x - truth.x) <= spread)
    step = blind or next(reached, seen.last)
    return (
        f"tol = {pretty(seen.problem.tol)} is finer than floating point lets this method see here. "
        f"From step {step.index} on, rounding decided. {_digits_that_hold(seen.x, spread)} "
        f"Try a larger tol{', or a method that uses f′' if blind and compares else ''}."
    )


def _digits_that_hold(x: float, spread: float) -> str:
    if abs(x) < 0.1:
        digits = f"{counted(max(math.floor(-math.log10(spread)), 0), 'digit')} after the point"
    else:
        digits = counted(max(math.floor(math.log10(abs(x) / spread)), 0), "digit")
    return f"Trust x to about ±{pretty(spread, 1)}, or {digits}."


def _inexact(seen: Evidence) -> str | None:
    if seen.miss <= WELL_BEYOND * seen.allowed:
        return None
    problem, truth = seen.problem, seen.truth
    if truth is None or seen.miss == math.inf or truth.shape is Shape.PLATEAU:
        finding = f"there is no {seen.noun} near {pretty(seen.x)}"
        advice = "Try another start, or a method that keeps a bracket."
    else:
        error = pretty(abs(seen.x - truth.x), 2)
        finding = f"the {seen.noun} is at {seen.point(truth.x)}, which is {error} away"
        lost = seen.miss > 0.3 * seen.scale
        advice = (
            "Try a start or an interval nearer to it."
            if lost
            else "Try a smaller tol, or another stop rule or method."
        )
    cause = seen.rule.caveat
    if seen.last.f.derivatives_used and problem.task.exact_derivative(1) is None:
        cause += " Central differences also shift the answer; a smaller h shifts it less."
    return " ".join(f"The stop rule was met, but {finding}. {cause} {advice}".split())
