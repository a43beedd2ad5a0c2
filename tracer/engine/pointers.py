"""What to tell the user of a run that found nothing: what is there, and what would help."""

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from itertools import pairwise

from tracer.core.goal import Goal
from tracer.core.numbers import ALL_DIGITS, Span, pretty
from tracer.core.status import Status
from tracer.core.text import listed
from tracer.engine.evidence import CLOSE_LOOKS, Evidence
from tracer.engine.survey import POINTS, Survey
from tracer.engine.truth import Shape

_AROUND_START = 100  # times its size: how far a survey looks when there is no interval
_MOST_NAMED = 3
_TREND = 20  # the steps over which progress is measured
_TOO_MANY = 100_000  # further iterations


def is_hopeless(seen: Evidence, status: Status) -> bool:
    """Whether a run that reached the cap gives no reason to think that a higher one would help."""
    if status is not Status.MAX_ITERATIONS:
        return False
    truth = seen.truth
    if truth is None or seen.miss == math.inf:
        return not seen.last.bracket
    if seen.last.iteration < _TREND or seen.is_near:
        return False
    recent = seen.steps[-_TREND:]
    errors = [abs(step.x - truth.x) for step in recent]
    widths = [step.bracket[1] - step.bracket[0] for step in recent if step.bracket]
    return not (_closes_in(errors, seen.allowed) or _closes_in(widths, seen.allowed))


def _closes_in(distances: list[float], allowed: float) -> bool:
    if len(distances) < 2 or any(after > before for before, after in pairwise(distances)):
        return False
    gain = (math.log(distances[0]) - math.log(distances[-1])) / len(distances)
    return math.log(distances[-1]) - math.log(allowed) < _TOO_MANY * gain


def where_to_look(seen: Evidence, status: Status) -> list[str]:
    found = _roots_and_breaks(seen) if seen.problem.goal is Goal.ROOT else _best_point(seen)
    if is_hopeless(seen, status):
        found.append(f"The last steps show little or no progress toward a {seen.noun}.")
    return found


def _roots_and_breaks(seen: Evidence) -> list[str]:
    survey = seen.survey or _survey_around_start(seen)
    a, b = (pretty(end, 12) for end in survey.ends)
    found = roots_found(seen, survey) or f"A survey from {a} to {b} finds no root."
    breaks = [
        f"f changes sign across a pole at {seen.point(truth.x)}."
        if truth.shape is Shape.POLE
        else f"{seen.jump(truth.x)}."
        for truth in survey.breaks(CLOSE_LOOKS)[:_MOST_NAMED]
    ]
    zeros = survey.xs[survey.ys == 0].tolist()
    if zeros and found.endswith("no root."):
        found = (
            f"A survey from {a} to {b} finds no root that stands alone. The computed f is 0 around "
            f"{pretty(zeros[len(zeros) // 2])}, where it is level or too small to compute."
        )
    return [found, *breaks]


def _survey_around_start(seen: Evidence) -> Survey:
    size = min(max(1.0, *map(abs, seen.problem.first_points)), 1e300)
    reach = float(f"{_AROUND_START * size:.0e}")
    return Survey(seen.problem.function, (-reach, reach), seen.problem.tol)


def roots_found(seen: Evidence, survey: Survey | None) -> str | None:
    """Names the roots nearest to where the run ended."""
    roots = set(survey.roots(CLOSE_LOOKS)) if survey else set()
    truth = seen.truth
    if truth and truth.shape is Shape.REGULAR and all(truth.miss(x) > seen.allowed for x in roots):
        roots.add(truth.x)  # the close look sees between the survey's points, and beyond them
    nearest = sorted(roots, key=lambda x: abs(x - seen.x))[:_MOST_NAMED]
    places = list(dict.fromkeys(seen.point(x) for x in sorted(nearest)))
    if not places:
        return None
    others = ", among others" if len(roots) > _MOST_NAMED else ""
    return f"A survey finds {'roots' if places[1:] else 'a root'} at {listed(places)}{others}."


def _best_point(seen: Evidence) -> list[str]:
    best = seen.best_in_survey if seen.problem.ends else None
    if best is None or best.shape is Shape.PLATEAU:
        return []
    words, place = seen.problem.goal.words, seen.point(best.x)
    if best.shape is Shape.POLE:
        return [f"f {words['falls']} without bound near {place}."]
    where = {Shape.END: "on the end", Shape.JUMP: "beside the jump at"}.get(best.shape, "at")
    return [f"The {words['lowest']} point that a survey finds is {where} {place}."]


def where_defined(seen: Evidence, failed_at: float | None) -> list[str]:
    survey, hint = seen.survey, seen.problem.function.domain_hint
    advice = "Try another start or interval, or a method that does not need this value."
    if survey and not survey.stretches:
        advice = "A survey finds no finite value of f on the interval. Check the formula."
    elif survey and not survey.finite.all() and (span := _widest_sound_part(survey, failed_at)):
        slack = (span[1] - span[0]) / POINTS
        a, b = _inward(span[0], ROUND_CEILING, slack), _inward(span[1], ROUND_FLOOR, slack)
        advice = f"A survey finds values of f from {a} to {b}; try an interval in there."
    return [advice, hint] if hint else [advice]


def _widest_sound_part(survey: Survey, failed_at: float | None) -> Span | None:
    """It keeps a grid point clear of each gap, as f′ often fails on the very edge."""
    xs, parts = survey.xs.tolist(), []
    cuts = [truth.x for truth in survey.breaks(CLOSE_LOOKS) if truth.shape is Shape.POLE]
    cuts += [] if failed_at is None else [failed_at]
    for first, last in survey.stretches:
        if last - first > 2:
            a, b = xs[first + (first > 0)], xs[last - (last < len(xs) - 1)]
            clear = (b - a) / POINTS
            for cut in sorted(cut for cut in cuts if a <= cut <= b):
                parts.append((a, cut - clear))
                a = cut + clear
            parts.append((a, b))
    return max(((a, b) for a, b in parts if a < b), key=lambda p: p[1] - p[0], default=None)


def _inward(end: float, rounding: str, slack: float) -> str:
    """`end` in few digits, moved by at most `slack`, and only in the given direction."""
    for digits in range(4, ALL_DIGITS):
        rounded = float(Context(digits, rounding).create_decimal(repr(end)))
        if abs(rounded - end) <= slack:
            return pretty(rounded, digits)
    return pretty(end, ALL_DIGITS)
