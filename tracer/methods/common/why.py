"""Helpers for the methods' `why` functions, which explain a finished run to the student."""

import math
from collections.abc import Iterator

from tracer.core.events import Note, note
from tracer.core.finished_run import FinishedRun
from tracer.core.numbers import iterations_to_shrink, pretty

_ERRORS_SHOWN = 5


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


def errors(run: FinishedRun) -> Iterator[Note]:
    """Yields a note that lists the run's last few errors, except those as small as rounding."""
    found = [error for error in run.errors if error > 1e-14 * abs(run.truth or 0.0)]
    shown = list(dict.fromkeys(pretty(error, 2) for error in found))[-_ERRORS_SHOWN:]
    if len(shown) > 1:
        yield note("In this run the error fell like this: {0}.", ", ".join(shown))


def order(run: FinishedRun, recurrence: str, equation: str, p: str) -> Iterator[Note]:
    """Yields notes that explain the order of convergence `p`, then the errors of this run.

    `recurrence` gives the new error from the earlier ones, and `equation` is the equation for p
    that follows from it.
    """
    text = (
        "An error is a distance from the true answer. Close to it, new error ≈ C·{0}, for some "
        "constant C."
    )
    yield note(text, recurrence)
    text = (
        "Order p means new error ≈ constant·(last error)^p: each step multiplies the number of "
        "correct digits by about p. Here {0}p = {1}."
    )
    yield note(text, f"{equation}, so " if equation else "", p)
    yield from errors(run)


def safeguard_count(run: FinishedRun) -> Note:
    """Returns a note on how many iterations rejected a candidate point."""
    refused = sum(move.rejected is not None for move in run.iterations)
    text = "In this run the checks turned a candidate down in {0} of the {1} iterations."
    return note(text, str(refused), str(len(run.iterations)))
