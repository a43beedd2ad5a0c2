"""The warnings that go with a run. Each gives its evidence, and what to try."""

import math
from collections.abc import Iterator
from decimal import ROUND_CEILING, Context
from itertools import islice

from tracer.core.goal import Goal
from tracer.core.numbers import Digits, pretty
from tracer.core.status import Code, Status
from tracer.core.text import counted, listed
from tracer.core.trace import Caution
from tracer.engine.evidence import CLOSE_LOOKS, WELL_BEYOND, Evidence
from tracer.engine.pointers import roots_found
from tracer.engine.truth import WIDE, Shape, Truth, is_on_plateau

_BROKE_DOWN = (Status.UNDEFINED, Status.POLE, Status.DIVERGED, Status.WRONG_KIND)
_LEAVE_PLATEAU = "Try an interval or a start where f is not level."
_LOST = 0.3  # of the scale: so far off that a smaller tol is not the cure


def for_run(seen: Evidence, status: Status) -> Iterator[Caution]:
    yield from (Caution(Code.READING, reading) for reading in seen.problem.function.readings)
    if unsolved := _equation_not_solved(seen):
        yield Caution(Code.READING, unsolved)
    if status in _BROKE_DOWN or (status is Status.DONE and seen.problem.method.is_line_search):
        return
    tie = _tie_on_plateau(seen)
    messages: dict[Code, str | None] = {}
    if status.answered:
        messages[Code.NOT_GLOBAL] = _bottomless(seen) or _better_point(seen, status, bool(tie))
        messages[Code.SEVERAL] = _several(seen)
    messages[Code.FLAT] = flat = tie or (_answer_on_plateau(seen) if status.answered else None)
    if not flat and status not in (Status.NO_BRACKET, Status.DONE):
        messages[Code.ROUNDING] = _rounding(seen, status)
    if status.answered and status is not Status.DONE:
        explained = flat or messages[Code.ROUNDING]
        messages[Code.INEXACT] = inexact = None if explained else _inexact(seen)
        messages[Code.COARSE] = _tol_spans_interval(seen) or (
            None if explained or inexact else _no_right_digit(seen)
        )
    yield from (Caution(code, message) for code, message in messages.items() if message)


def _equation_not_solved(seen: Evidence) -> str | None:
    function = seen.problem.function
    if not function.is_equation or seen.problem.goal is Goal.ROOT:
        return None
    return (
        f"The formula is an equation, but a {seen.noun} was asked for, so this sought one of "
        f"{function.text}. To solve the equation, use --goal root."
    )


def _best_elsewhere(seen: Evidence) -> Truth | None:
    best = None if seen.problem.goal is Goal.ROOT else seen.best_in_survey
    return best if best and best.miss(seen.x) > seen.allowed else None


def _bottomless(seen: Evidence) -> str | None:
    best, words = _best_elsewhere(seen), seen.problem.goal.words
    if best is None or best.shape is not Shape.POLE:
        return None
    return (
        f"f {words['falls']} without bound near {seen.point(best.x)}, so the interval has no "
        f"{words['lowest']} point. Try one that leaves it out."
    )


def _better_point(seen: Evidence, status: Status, tied: bool) -> str | None:
    problem, terrain, truth, best = seen.problem, seen.terrain, seen.truth, _best_elsewhere(seen)
    if best is None:
        return None
    early, bracket = status is Status.DONE, seen.last.bracket
    if early and bracket and bracket[0] <= best.x <= bracket[1]:
        return None  # the run could still get there
    led_away = tied and truth is not None and not seen.is_near and not (early and not bracket)
    here = truth.x if truth and truth.shape is not Shape.POLE and not led_away else seen.x
    margin = 2 * (terrain.margin(here) + terrain.margin(best.x))
    if not terrain.height(best.x) < terrain.height(here) - margin:
        return None
    values = problem.function(best.x), seen.last.fx
    better, worse = (Digits(values, compared=[values]).write(value) for value in values)
    place = seen.point(best.x)
    on_place = problem.function(float(place.replace("−", "-")))
    is_beside = math.isnan(on_place) or (terrain.is_jump(best.x) and on_place != values[0])
    there = f"f just beside {place}" if is_beside else f"f({place})"
    cause = "The method only finds a local one"
    if led_away:
        cause = "Ties led the method away"
    elif best.shape is Shape.END and best.x not in seen.last.f.visited and not problem.order:
        cause = "The method never evaluated that end"
    return (
        f"{there} = {better} is {problem.goal.words['lower']} than f({pretty(seen.x)}) = "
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


def _tie_on_plateau(seen: Evidence) -> str | None:
    if seen.last.f.order:
        return None
    slope = seen.problem.function.derivative()
    for step, check in seen.blind_checks(ties_only=True):
        (p, q), level = sorted(check.at), check.numbers[0]
        far = q - p > max(WIDE * seen.terrain.scale(p), seen.allowed)
        if far or (slope and slope(p) == 0 == slope(q) and is_on_plateau(seen.terrain, p)):
            ends = Digits((p, q), compared=[(p, q)])
            return (
                f"The computed f is level at {pretty(level)} from {ends.write(p)} to "
                f"{ends.write(q)}, so in step {step.index} a tie, not f, decided the way. "
                f"{_LEAVE_PLATEAU}"
            )
    return None


def _answer_on_plateau(seen: Evidence) -> str | None:
    if not (seen.truth and seen.truth.shape is Shape.PLATEAU and seen.is_near):
        return None
    if seen.problem.goal is Goal.ROOT:
        return (
            "The computed f is 0 all around here. Either f is level at 0, or it is only too small "
            f"to compute and this is no root. {roots_found(seen, seen.survey) or _LEAVE_PLATEAU}"
        )
    return (
        f"The computed f is level at {pretty(seen.problem.function(seen.truth.x))} around "
        f"here, so this point is no better than its neighbours. {_LEAVE_PLATEAU}"
    )


def _rounding(seen: Evidence, status: Status) -> str | None:
    truth = seen.truth
    if truth is None or seen.miss == math.inf or truth.shape is Shape.PLATEAU:
        return None
    finding = _blind_comparison(seen, truth) or _blurred_answer(seen, truth, status)
    tol = pretty(seen.problem.tol)
    return (
        finding and f"tol = {tol} is finer than floating point lets this method see here. {finding}"
    )


def _is_blurred(seen: Evidence, truth: Truth) -> bool:
    return truth.blur > seen.allowed * (1 if seen.miss > seen.allowed else WELL_BEYOND)


def _compares_values(seen: Evidence) -> bool:
    return seen.problem.goal is not Goal.ROOT and any(check.at for check in seen.last.checks)


def _blind_comparison(seen: Evidence, truth: Truth) -> str | None:
    matters = _is_blurred(seen, truth) or seen.miss > WELL_BEYOND * seen.allowed
    step = seen.first_blind_step if matters else None
    if step is None:
        return None
    spread = max(truth.doubt, truth.blur)
    if step.bracket_before:  # until then, the bracket held the answer
        spread = min(spread, step.bracket_before[1] - step.bracket_before[0])
    return (
        f"From step {step.index} on, rounding decided some comparisons. "
        f"{_digits_that_hold(seen.x, max(spread, abs(seen.x - truth.x)))} "
        f"Try a larger tol{', or a method that uses f′' if _compares_values(seen) else ''}."
    )


def _blurred_answer(seen: Evidence, truth: Truth, status: Status) -> str | None:
    allowed, problem = seen.allowed, seen.problem
    astray = seen.miss > WELL_BEYOND * allowed
    if not seen.is_near and seen.is_plainly_off:
        return None
    unresolved = truth.doubt > allowed * (WELL_BEYOND if truth.doubt > math.ulp(truth.x) else 1)
    if problem.function.derivative() is None and not _compares_values(seen):
        unresolved &= problem.goal is Goal.ROOT
    stuck = status is not Status.MAX_ITERATIONS and not status.answered and _is_blurred(seen, truth)
    if not (unresolved or stuck or (astray and seen.is_within_rounding)):
        return None
    spread = max(truth.doubt, abs(seen.x - truth.x))
    step = next((step for step in seen.steps if abs(step.x - truth.x) <= spread), seen.last)
    return (
        f"From step {step.index} on, rounding hides any further gain. "
        f"{_digits_that_hold(seen.x, spread)} Try a larger tol."
    )


def _digits_that_hold(x: float, spread: float) -> str:
    if abs(x) < 0.1:
        digits = f"{counted(max(math.floor(-math.log10(spread)), 0), 'digit')} after the point"
    else:
        digits = counted(max(math.floor(math.log10(abs(x) / spread)), 0), "digit")
    bound = float(Context(1, ROUND_CEILING).create_decimal(repr(spread)))
    return f"Trust x to about ±{pretty(bound, 1)}, or {digits}."


def _inexact(seen: Evidence) -> str | None:
    if seen.miss <= WELL_BEYOND * seen.allowed:
        return None
    problem, truth = seen.problem, seen.truth
    if truth is None or seen.miss == math.inf or truth.shape is Shape.PLATEAU:
        finding = f"there is no {seen.noun} near {pretty(seen.x)}"
        advice = "Try another start, or a method that keeps a bracket."
    else:
        error = pretty(abs(seen.x - truth.x), 2)
        finding = f"the {seen.noun} is at {seen.point(truth.x, truth.doubt)}, which is {error} away"
        lost = seen.miss > _LOST * seen.scale
        advice = (
            "Try a start or an interval nearer to it."
            if lost
            else "Try a smaller tol, or another stop rule or method."
        )
    met = any(seen.last.stop)
    cause = seen.rule.caveat if met else ""
    if seen.last.f.derivatives_used and problem.task.exact_derivative(1) is None:
        cause += " Central differences can also shift the answer; a smaller h shifts it less."
    stop = "The stop rule was met" if met else "The method stopped"
    return " ".join(f"{stop}, but {finding}. {cause} {advice}".split())


def _tol_spans_interval(seen: Evidence) -> str | None:
    ends, tol = seen.problem.ends, seen.problem.tol
    if ends is None or (width := ends[1] - ends[0]) > seen.allowed:
        return None
    return (
        f"tol = {pretty(tol)} allows an error of {pretty(seen.allowed, 2)}, and the interval is "
        f"only {pretty(width, 2)} wide, so any point of it would do. {_finer_tol(seen, width)}"
    )


def _no_right_digit(seen: Evidence) -> str | None:
    truth = seen.truth
    if truth is None or truth.miss(0.0) <= max(truth.doubt, seen.terrain.finest(0.0)):
        return None  # an answer at 0 has no leading digit to get right
    if seen.miss <= abs(truth.x) / 10 or pretty(seen.x, 1) == pretty(truth.x, 1):
        return None
    return (
        f"tol = {pretty(seen.problem.tol)} is too coarse for an answer of this size: the "
        f"{seen.noun} is at {pretty(truth.x, 3)}, so x = {pretty(seen.x, 3)} is not right even to "
        f"one digit. {_finer_tol(seen, abs(truth.x))}"
    )


def _finer_tol(seen: Evidence, size: float) -> str:
    """Advises a tol that allows an error of about a ten-thousandth of `size`."""
    share = math.log10(size) + math.log10(seen.problem.tol) - math.log10(seen.allowed)
    return f"Try tol = {pretty(10.0 ** max(math.floor(share) - 4, -300))}."
