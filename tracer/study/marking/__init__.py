"""Marks an iteration table as a teacher would."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from tracer.core.errors import InputError
from tracer.core.problem import Problem
from tracer.core.text import counted, listed, quoted
from tracer.study.marking.diagnosis import explain, neighbours, right_text
from tracer.study.marking.headings import INDEX, KIND, Quantity, meanings
from tracer.study.marking.judge import Judge, Slip, opening_steps
from tracer.study.marking.layouts import Layout, layouts
from tracer.study.marking.table import StudentTable, read_table

_MOST_MISTAKES = 20  # past this many, there is no use in counting


class Mistake(NamedTuple):
    row: int
    column: str
    written: str
    right: str


@dataclass(frozen=True)
class Marks:
    problem: Problem
    reading: str  # how the table was understood
    mistakes: list[Mistake]
    diagnosis: str


def mark(text: str, problem: Problem, columns: Sequence[str] | None = None) -> Marks:
    table = read_table(text, problem.method, columns)
    layout, slips = _best_reading(table, problem)
    mistakes = [
        Mistake(entry.row, table.headings[entry.column], entry.text, right_text(slip))
        for slip in slips
        for entry, _ in slip.wrong[:1]
    ]
    reading, rows = _reading(table, problem, layout), len(table.positions)
    if not mistakes:
        verdict = f"Correct, to the digits written: {counted(rows, 'row')} and no mistake."
        if unmarked := [quoted(heading) for heading in _unmarked(table, problem) if heading]:
            verdict += f" That leaves out {listed(unmarked)}."
        return Marks(problem, reading, [], verdict)
    first, (working, cause) = mistakes[0], explain(slips[0])
    lines = [
        f"Row {first.row}, column {first.column}: {first.written} should be {first.right}.",
        working,
    ]
    if instead := _worked_instead(text, columns, table, problem):
        return Marks(
            problem,
            reading,
            [first],
            "\n".join([*lines, f"The whole table agrees with {instead}."]),
        )
    lines.append(f"Likely cause: {cause}.")
    if len(mistakes) > 1:
        least = "at least " if len(mistakes) == _MOST_MISTAKES else ""
        lines.append(
            f"Judging each row from the one before, there are {least}{len(mistakes)} mistakes."
        )
    elif first.row < rows:
        lines.append("It is the only mistake: the later rows follow on correctly.")
    if len(_unmarked(table, problem)) > len(table.headings) / 2:
        lines.append(
            f"But most columns are not {problem.method.name}'s. Is -m the method you used?"
        )
    return Marks(problem, reading, mistakes, "\n".join(lines))


def _names(quantities: Sequence[Quantity | None]) -> set[str]:
    return {
        KIND if quantity.name == INDEX else quantity.name for quantity in quantities if quantity
    }


def _judges(table: StudentTable, problem: Problem) -> Iterator[tuple[Layout, Judge]]:
    quantities, opening = meanings(table.headings, problem.method), opening_steps(problem)
    as_worked = [
        step.showing(state=dict(step.move.points)) if step.move.is_walking else step
        for step in opening
    ]
    for layout in layouts(_names(quantities), problem.method.legend, len(opening) - 1):
        steps = as_worked if layout.has_start_row else opening
        yield layout, Judge(problem, steps, layout.by_iteration(table, quantities))


def _best_reading(table: StudentTable, problem: Problem) -> tuple[Layout, list[Slip]]:
    """The layout with the fewest mistakes. All advance together, so that bad ones cost little."""
    running = [(layout, judge.slips(), list[Slip]()) for layout, judge in _judges(table, problem)]
    finished: list[tuple[Layout, list[Slip]]] = []
    while running:
        layout, slips, found = running.pop(0)
        slip = next(slips, None) if len(found) < _MOST_MISTAKES else None
        if slip is None and not found:
            return layout, []
        if slip is None:
            finished.append((layout, sorted(found, key=lambda slip: slip.wrong[0][0])))
        elif not finished or len(found) < min(_badness(others)[0] for _, others in finished):
            running.append((layout, slips, [*found, slip]))
    return min(finished, key=lambda reading: _badness(reading[1]))


def _badness(slips: list[Slip]) -> tuple[int, int, int]:
    first = slips[0].wrong[0][0]
    # Rows read out of step fail at once and then seem to follow on; a real slip is a few cells.
    return (
        len(slips) + (len(slips[0].wrong) > 1 and first.row == 1),
        sum(len(s.wrong) for s in slips),
        -first.row,
    )


def _worked_instead(
    text: str, columns: Sequence[str] | None, table: StudentTable, problem: Problem
) -> str | None:
    """How the problem would have to differ for the whole table to be right."""
    tables = {problem.method: table}
    for neighbour, how in neighbours(problem, _probe_gap(table, problem)):
        method = neighbour.method
        try:
            theirs = tables[method] = tables.get(method) or read_table(text, method, columns)
        except InputError:
            continue
        reads_as_much = len(theirs.entries) >= len(table.entries)
        if reads_as_much and any(judge.finds_no_slip() for _, judge in _judges(theirs, neighbour)):
            return how
    return None


def _probe_gap(table: StudentTable, problem: Problem) -> float | None:
    quantities = meanings(table.headings, problem.method)
    probes = [
        e.value for e in table.entries if quantities[e.column] in (Quantity("p"), Quantity("q"))
    ]
    return round(abs(probes[1] - probes[0]), 12) if len(probes) > 1 else None


def _unmarked(table: StudentTable, problem: Problem) -> list[str]:
    read = {entry.column for entry in table.entries}
    quantities = enumerate(meanings(table.headings, problem.method))
    return [table.headings[i] for i, q in quantities if i not in read and q != Quantity(INDEX)]


def _reading(table: StudentTable, problem: Problem, layout: Layout) -> str:
    pairs = zip(table.headings, meanings(table.headings, problem.method), strict=True)
    unmarked = _unmarked(table, problem)
    read = [
        (h, layout.quantity(q)) for h, q in pairs if q and q.name != INDEX and h not in unmarked
    ]
    columns = ", ".join(
        heading if heading == str(q) else f"{heading} as {q}" for heading, q in read
    )
    parts = [f"Read the columns {columns}.", layout.describe({q.name for _, q in read})]
    if ignored := [quoted(heading) for heading in unmarked if heading]:
        parts.append(f"Not marked: {listed(ignored)} (--columns can name them).")
    if table.skipped:
        parts.append(f"Passed over as text: line {listed([str(n) for n in table.skipped[:10]])}.")
    return " ".join(parts)
