"""Marks an iteration table as a teacher would, in four stages: read, match, judge, explain."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from tracer.core.errors import InputError
from tracer.core.problem import Problem
from tracer.core.text import counted, listed, quoted
from tracer.engine.request import Request
from tracer.engine.run import run
from tracer.grading.alternatives import cause_of_difference, left_open, neighbours, unsaid_settings
from tracer.grading.edits import Cause
from tracer.grading.tables.causes import MOST_LATER, cause_of
from tracer.grading.tables.explain import how_read, right_text, working
from tracer.grading.tables.headings import is_counter
from tracer.grading.tables.judge import WrongIteration, judge
from tracer.grading.tables.match import HEAD, Matcher
from tracer.grading.tables.quantities import ColumnQuantity
from tracer.grading.tables.read import StudentTable, read

_MOST_MISTAKES = 20  # counting stops here
_PROBLEMS_JUDGED = 4  # only this many of the best-fitting problems are judged
_CLEARLY_BETTER = 0.9  # about one mistake fewer


class Mistake(NamedTuple):
    """The first wrong cell of an iteration: its position, what is written, and what is correct."""

    row: int
    column: str
    written: str
    right: str


@dataclass(frozen=True)
class Marks:
    """The result of marking a table."""

    problem: Problem
    reading: str  # how the table was understood
    mistakes: list[Mistake]
    diagnosis: str
    unmarked: list[str]  # the columns of numbers that could not be identified
    iteration: int | None = None  # of the first mistake
    cause: Cause | None = None


def mark(text: str, request: Request, columns: Sequence[str] | None = None) -> Marks:
    """Marks the table in `text` against the problem in `request`.

    `columns` replaces its headings. Raises `InputError` if the table cannot be read, or if too few
    columns can be identified.
    """
    sheet, problems = read(text, columns), left_open(request)
    with np.errstate(all="ignore"):
        matcher, settings = _with_settings(sheet, request, problems)
        matcher = _with_errors(matcher)
        _refuse_unread(matcher)
        slips = judge(matcher.run, sheet, matcher.reading, sheet.rows)
        first = sorted(islice(slips, _MOST_MISTAKES), key=lambda slip: slip.wrong[0][0])
        marks = _marks(matcher, first)
    taken = _what_was_taken(request, problems[0], matcher.problem, settings)
    return replace(marks, diagnosis=f"{marks.diagnosis}\n{taken}".strip())


def _with_settings(
    sheet: StudentTable, request: Request, problems: list[Problem]
) -> tuple[Matcher, str]:
    """Matches the table with the default settings, or with others that fit clearly better.

    Returns the matcher, and the flags for any settings that differ from the defaults.
    """
    usual = _followed(sheet, problems)
    if usual.explains_all:
        return usual, ""
    seen = [figure.value for column in sheet.columns for figure in column.figures[:2]]
    others = [found for problem in problems for found in unsaid_settings(request, problem, seen)]
    best = _followed(sheet, [problem for problem, _ in others]) if others else usual
    if best.score <= usual.score or best.cost > usual.cost - _CLEARLY_BETTER:
        return usual, ""
    return best, next(flags for problem, flags in others if problem is best.problem)


def _followed(sheet: StudentTable, problems: list[Problem]) -> Matcher:
    """The matcher of the problem whose run the table follows best."""
    matchers = sorted((Matcher(sheet, p) for p in problems), key=lambda m: -round(m.score, 6))
    close = [m for m in matchers[:_PROBLEMS_JUDGED] if m.score >= 0.9 * matchers[0].score]
    if not close[1:] or close[0].explains_all:
        return close[0]
    return min(close, key=lambda matcher: round(matcher.cost, 6))


def _with_errors(matcher: Matcher) -> Matcher:
    """Matches again with the true error as a possible column, unless all is already explained.

    This is done last because it needs a whole run, to find the true answer.
    """
    if matcher.explains_all:
        return matcher
    truth = run(replace(matcher.problem, iterations=None, max_iter=100)).result.truth
    return matcher if truth is None else Matcher(matcher.sheet, matcher.problem, truth)


def _refuse_unread(matcher: Matcher) -> None:
    places, method = matcher.reading.places, matcher.problem.method
    if flaw := next(filter(None, (matcher.sheet.columns[n].flaw for n in places)), None):
        raise InputError(flaw)
    is_named = any(matcher.hints[n].name for n in places)
    if not places or (not is_named and len(matcher.unplaced) >= len(places)):
        names = ",".join(field.name for field in method.columns if field.order is None)
        raise InputError(
            f"Too few of the table's figures are those of {method.name} on this problem. Check the "
            f"formula and the interval; or name the columns, as in --columns k,{names}."
        )


def _what_was_taken(request: Request, default: Problem, taken: Problem, settings: str) -> str:
    method = f"-m {taken.method.name}" if request.method is None else ""
    is_unsaid = taken.goal is not default.goal or default.is_goal_assumed
    goal = f"--goal {taken.goal}" if is_unsaid else ""
    flags = " ".join(filter(None, (method, goal, settings)))
    return flags and f"Marked as {flags}, which you left open and the table follows best."


def _marks(matcher: Matcher, slips: list[WrongIteration]) -> Marks:
    """Builds the marks from the wrong iterations, with a diagnosis of the first."""
    sheet, unplaced = matcher.sheet, matcher.unplaced
    unmarked = list(dict.fromkeys(sheet.columns[n].label for n in unplaced))
    mistakes = [
        Mistake(figure.row, sheet.columns[figure.column].label, figure.text, right_text(slip))
        for slip in slips
        for figure, _ in slip.wrong[:1]
    ]
    marks = Marks(
        matcher.problem, how_read(sheet, matcher.reading, unmarked), mistakes, "", unmarked
    )
    if not mistakes:
        return replace(marks, diagnosis=_no_mistake(matcher, unmarked))
    first, (finding, again) = mistakes[0], cause_of(slips)
    cell = f"{_row_name(sheet, first.row)}, column {first.column}"
    lines = [f"{cell}: {first.written} should be {first.right}.", working(slips[0])]
    cause = finding and finding.cause
    runs_through = len(again) == min(len(mistakes) - 1, MOST_LATER) > 0

    if first.row <= HEAD and (instead := _worked_instead(matcher, slips[0])):
        lines.append(f"The whole table agrees with {instead[0]}.")
        mistakes, cause = [first], instead[1]
    else:
        lines.append(
            str(finding or "No usual slip gives that number, or it has too few digits to tell.")
        )
        if runs_through:
            lines.append("The same slip runs through the later rows, so it is counted once.")
            mistakes = [first]
        else:
            rows = f"row{'s' * (len(again) > 1)} {listed([str(row) for row in again])}"
            lines += [f"The same slip is in {rows}."] * bool(again) + _the_rest(
                mistakes, sheet.rows
            )
    diagnosis, iteration = "\n".join(lines), slips[0].iteration
    return replace(marks, mistakes=mistakes, diagnosis=diagnosis, iteration=iteration, cause=cause)


def _row_name(sheet: StudentTable, row: int) -> str:
    """The row's name for a message, with the table's own index if that is different."""
    for column in filter(is_counter, sheet.columns):
        for figure in column.figures:
            if figure.row == row and figure.value != row:
                return f"Row {row} ({column.label} = {figure.text})"
    return f"Row {row}"


def _no_mistake(matcher: Matcher, unmarked: list[str]) -> str:
    rows = counted(matcher.sheet.rows, "row")
    if not unmarked:
        return f"Correct, to the digits written: {rows} and no mistake."
    columns = matcher.sheet.columns
    checked = listed(list(dict.fromkeys(quoted(columns[n].label) for n in matcher.reading.places)))
    return (
        f"Only partly checked. In {rows}, there is no mistake under {checked}. The figures under "
        f"{listed([*map(quoted, unmarked)])} are none that this run has: they may be wrong, or "
        "something else."
    )


def _the_rest(mistakes: list[Mistake], rows: int) -> list[str]:
    if len(mistakes) > 1:
        least = "at least " if len(mistakes) == _MOST_MISTAKES else ""
        return [f"Judging each row from the one before, there are {least}{len(mistakes)} mistakes."]
    is_last = mistakes[0].row == rows
    return [] if is_last else ["It is the only mistake: the later rows follow on correctly."]


def _worked_instead(own: Matcher, slip: WrongIteration) -> tuple[str, Cause] | None:
    """Describes a change to the problem that would make the whole table right, if there is one."""
    sheet, errors = own.sheet, sum(bool(p.quantity.truth) for p in own.reading.places.values())
    for neighbour, how in neighbours(own.problem, _probe_gap(own)):
        other = Matcher(sheet, neighbour)
        if other.named < own.named or not other.has(slip.wrong[0][0], slip.iteration):
            continue
        reading = other.fits[0].first_reading
        reads_as_much = len(reading.places) >= len(own.reading.places) - errors
        if reads_as_much and not any(judge(other.run, sheet, reading, sheet.rows)):
            return how, cause_of_difference(own.problem, neighbour)
    return None


def _probe_gap(matcher: Matcher) -> float | None:
    places = matcher.reading.places.items()
    probes = [
        n for n, place in places if place.quantity in (ColumnQuantity("p"), ColumnQuantity("q"))
    ]
    first = [matcher.sheet.columns[n].figures[0].value for n in probes]
    return round(abs(first[1] - first[0]), 12) if len(first) > 1 else None
