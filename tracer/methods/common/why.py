"""Helpers for the methods' `why` functions, which explain a finished run to the student."""

import math
from collections.abc import Iterator
from itertools import pairwise, takewhile

from tracer.core.events import Note, note
from tracer.core.finished_run import FinishedRun
from tracer.core.goal import Goal
from tracer.core.numbers import iterations_to_shrink, pretty

_ERRORS_SHOWN = 5
_ROUNDING = 1e-14  # an error under this share of the answer is only rounding
_STEADY = 1.25  # ratios of errors that differ by less than this factor count as constant


def brief(value: float) -> str:
    """Formats a number to four significant digits."""
    return pretty(value, 4)


def iterations_needed(run: FinishedRun, ratio: float, written: str) -> Iterator[Note]:
    """Yields a note on how many iterations reach tol, if each multiplies the width by `ratio`.

    `written` is the ratio as it is shown, such as "2/3".
    """
    width, tol = run.width, run.task.tol
    if width is None or width <= tol:
        return
    exact = (math.log(tol) - math.log(width)) / math.log(ratio)
    w, t, base = pretty(width, 5), pretty(tol), f"({written})" if "/" in written else written
    yield note(
        f"After n iterations the width is {w}·{base}ⁿ. That is at most tol = {t} once n ≥ "
        f"ln({t}/{w})/ln({written}) = {exact:.2f}, so from n = "
        f"{iterations_to_shrink(width, tol, ratio)}."
    )


def errors(run: FinishedRun, order: float | None = None) -> Iterator[Note]:
    """Yields notes on what this run's error did, and whether that fits a theoretical `order`."""
    rounding = _ROUNDING * abs(run.truth or 0.0)
    last = list(takewhile(lambda error: error > rounding, run.errors))[-_ERRORS_SHOWN:]
    if len(last) > 1:
        text = "In this run the error, the distance from the true answer, ended like this: {0}."
        yield note(text, ", ".join(pretty(error, 2) for error in last))
    if not run.is_answered:
        yield note(
            "This run did not converge, so the theory for a run near the answer does not apply."
        )
        return
    ratios = [after / before for before, after in pairwise(last)][-3:]
    if len(ratios) < 2:
        yield note("This run is too short to show how fast the error falls.")
        return
    text = "Each of the last errors divided by the one before gives {0}. {1}"
    yield note(text, ", ".join(pretty(ratio, 2) for ratio in ratios), _speed(ratios, order))


def _speed(ratios: list[float], order: float | None) -> str:
    """Says what kind of convergence the last `ratios` of successive errors show."""
    if max(ratios) >= 1:
        return "So the error did not fall at every step, and this run shows no order."
    if max(ratios) < _STEADY * min(ratios):
        linear = "That is nearly constant, so this run converged linearly (order 1)"
        return (
            f"{linear}: the theory above does not apply to it."
            if order and order > 1
            else f"{linear}."
        )
    if (
        all(after < before for before, after in pairwise(ratios))
        and ratios[-1] < ratios[0] / _STEADY**2
    ):
        faster = "That is falling, so this run ended faster than linearly"
        return f"{faster}, as the theory says." if order and order > 1 else f"{faster}."
    return "That is irregular, so this run does not show the order clearly."


def order(run: FinishedRun, recurrence: str, equation: str, p: str) -> Iterator[Note]:
    """Yields notes that explain the order of convergence `p`, then what this run did.

    `recurrence` gives the new error from the earlier ones, and `equation` is the equation for p
    that follows from it.
    """
    where = "a point where {f} crosses zero with a slope that is not 0"
    if run.task.goal is not Goal.ROOT and not run.task.order:
        where = "a smooth {minimum} where f″ is not 0"
    yield note(f"In theory, near {where}, new error ≈ C·{{0}}, for some constant C.", recurrence)
    text = (
        "So the order is p = {0}{1}. Order p means that each step multiplies the number of "
        "correct digits by about p."
    )
    yield note(text, p, f", because {equation}" if equation else "")
    yield from errors(run, float(p))


def safeguard_count(run: FinishedRun) -> Note:
    """Returns a note on how many iterations rejected a candidate point."""
    refused = sum(move.rejected is not None for move in run.iterations)
    text = "In this run the checks rejected the interpolated point in {0} of the {1} iterations."
    return note(text, str(refused), str(len(run.iterations)))
