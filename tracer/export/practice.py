"""Worksheets, printed quizzes and marks as reports."""

import shlex
from collections.abc import Sequence
from typing import Any

from tracer.core.trace import Trace
from tracer.engine.columns import INDEX, KIND, WIDTH, Column, method_columns
from tracer.export.document import Block, Cell, Heading, Listing, Paragraph, Report, Table
from tracer.export.traces import cell_of, outcome, problem_paragraph, step_data
from tracer.study.exercises import Exercise
from tracer.study.marking import Marks
from tracer.study.questions import givens, questions
from tracer.study.working import worked

_HAND_DIGITS = 5


def worksheet_report(exercises: Sequence[Exercise], seed: int, part: str) -> Report:
    """`part` is sheet, key or both."""
    method = exercises[0].trace.problem.method
    title = f"{method.title} (seed {seed})"

    def blocks() -> list[Block]:
        sheet: list[Block] = [Heading(f"Worksheet: {title}"), Paragraph(method.rule)]
        rule = method.stops[0].text
        layout = "Row 0 is the start; each later row shows the points after its iteration."
        sheet.append(Paragraph(f"Stop when {rule}. {layout} Work to four places, in radians."))
        key: list[Block] = [Heading(f"Key: {title}", new_page=part == "both")]
        for n, exercise in enumerate(exercises, 1):
            opening: list[Block] = [
                Heading(f"Problem {n}", 2),
                problem_paragraph(exercise.trace.problem),
            ]
            sheet += [*opening, _blank_table(exercise.trace)]
            key += [*opening, *_key(exercise)]
        return {"sheet": sheet, "key": key, "both": [*sheet, *key]}[part]

    def data() -> dict[str, Any]:
        problems = [
            {
                "arguments": e.arguments,
                "steps": [step_data(e.trace, step) for step in e.trace.steps],
            }
            for e in exercises
        ]
        return {"method": method.name, "seed": seed, "problems": problems}

    def table() -> Table:
        tables = [
            _blank_table(e.trace) if part == "sheet" else _full_table(e.trace) for e in exercises
        ]
        rows = [[Cell(str(n), n), *row] for n, one in enumerate(tables, 1) for row in one.rows]
        return Table(["problem", *tables[0].headings], rows)

    return Report(blocks, data, table, whole_document=True)


def _columns(trace: Trace) -> list[Column]:
    problem = trace.problem
    kind = [KIND] if len(problem.method.kinds) > 1 else []
    return [INDEX, *kind, *method_columns(problem), *([WIDTH] if trace.steps[-1].bracket else [])]


def _blank_table(trace: Trace) -> Table:
    columns = _columns(trace)
    # The same for every problem, so that the rows do not tell when to stop.
    rows = range(8 if KIND in columns else 6)
    blank = [[Cell(str(k), k), *[Cell()] * (len(columns) - 1)] for k in rows]
    return Table([column.heading for column in columns], blank, ruled=True)


def _full_table(trace: Trace) -> Table:
    columns = [column._replace(digits=None) for column in _columns(trace)]
    rows = [[cell_of(column, step, _HAND_DIGITS) for column in columns] for step in trace.steps]
    return Table([column.heading for column in columns], rows)


def _key(exercise: Exercise) -> list[Block]:
    trace = exercise.trace
    blocks: list[Block] = [_full_table(trace)]
    for before, step in zip(trace.steps, trace.steps[1:], strict=False):
        working = [worked(step, name, before, _HAND_DIGITS) or "" for name, _ in step.working]
        blocks.append(
            Paragraph("\n".join([f"Step {step.index}. {step.title}", *working, step.explanation]))
        )
    return [*blocks, outcome(trace), Listing([f"tracer run {shlex.join(exercise.arguments)}"])]


def quiz_report(traces: Sequence[Trace]) -> Report:
    """A quiz on paper. Each step restates where things stand, so cover the ones below."""
    asked = [
        (n, trace, step.index, question)
        for n, trace in enumerate(traces, 1)
        for step in trace.steps
        for question in questions(trace, step.index)
    ]
    answers = Table(
        ["question", "problem", "step", "answer"],
        [
            [*(Cell(str(v), v) for v in (i, n, k)), Cell(q.answer)]
            for i, (n, _, k, q) in enumerate(asked, 1)
        ],
    )

    def blocks() -> list[Block]:
        out: list[Block] = [
            Heading("Quiz"),
            Paragraph("Cover what lies below the question in hand."),
        ]
        place = (0, 0)
        for i, (n, trace, k, question) in enumerate(asked, 1):
            if n != place[0]:
                out += [Heading(f"Problem {n}", 2), problem_paragraph(trace.problem)]
            if (n, k) != place:
                out.append(Paragraph(f"Before step {k}: {'; '.join(givens(trace, k))}."))
            place = (n, k)
            choices = f" ({' / '.join(question.choices)})" if question.choices else ""
            out.append(Paragraph(f"Q{i}. {question.prompt}{choices}"))
        return [*out, Heading("Answers", new_page=True), answers]

    entries = [
        {"problem": n, "step": k, "prompt": q.prompt, "choices": q.choices, "answer": q.answer}
        for n, _, k, q in asked
    ]
    return Report(blocks, lambda: {"questions": entries}, whole_document=True)


def marks_report(marks: Marks) -> Report:
    headings = ["row", "column", "written", "right"]
    rows = [
        [Cell(str(m.row), m.row), *map(Cell, (m.column, m.written, m.right))]
        for m in marks.mistakes
    ]

    def blocks() -> list[Block]:
        said = [
            problem_paragraph(marks.problem),
            Paragraph(marks.reading),
            Paragraph(marks.diagnosis),
        ]
        return [*said, Table(headings, rows)] if len(rows) > 1 else [*said]

    data = {
        "correct": not marks.mistakes,
        "first_wrong_row": marks.mistakes[0].row if marks.mistakes else None,
        "diagnosis": marks.diagnosis,
        "reading": marks.reading,
        "mistakes": [mistake._asdict() for mistake in marks.mistakes],
    }
    return Report(blocks, lambda: data, lambda: Table(headings, rows))
