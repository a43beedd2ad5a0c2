"""Runs and scenarios as frames to step through, for a web page."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from tracer.core.trace import Trace
from tracer.engine.columns import Rows
from tracer.export.document import (
    Block,
    Frame,
    Heading,
    Illustration,
    Paragraph,
    Part,
    Report,
)
from tracer.export.scenarios import Plots, report_of
from tracer.export.traces import outcome, problem_paragraph, step_blocks, table_blocks, trace_report
from tracer.pictures.panels import Picture
from tracer.pictures.step import pictured, step_panels, whole_range
from tracer.scenario.perform import Act

FIRST_DRAWN, LAST_DRAWN = 50, 10
MOST_DRAWN = FIRST_DRAWN + LAST_DRAWN


def replay(acts: Sequence[Act], plots: Plots) -> list[Part]:
    return [
        _run(act, act.subject)
        if isinstance(act.subject, Trace)
        else _study(act, plots(act.subject))
        for act in acts
    ]


def run_page(trace: Trace, rows: Rows | None) -> Report:
    """Printed, it has the working too, unless the run is long."""
    report = trace_report(trace, len(trace.steps) <= MOST_DRAWN, rows)
    return replace(report, replay=lambda: [_run(Act(trace, rows=rows), trace)])


def _narration(act: Act, position: int) -> list[Block]:
    return [Paragraph(cue.text, quoted=True) for cue in act.cues.get(position, ()) if cue.text]


def _question(act: Act, position: int) -> str:
    return " ".join(cue.ask for cue in act.cues.get(position, ()) if cue.ask)


def _study(act: Act, plots: Sequence[Block]) -> Part:
    """One frame, after those of its questions."""
    positions, (statement, *found) = sorted(act.cues), report_of(act.subject).blocks()
    asked = [Frame("Question", [], question=q) for at in positions if (q := _question(act, at))]
    said = [block for at in positions for block in _narration(act, at)]
    return Part([statement], [*asked, Frame("Results", [*said, *found, *plots])])


def _run(act: Act, trace: Trace) -> Part:
    count, opening = len(trace.steps), list[Block]([problem_paragraph(trace.problem)])
    drawn = {*range(min(FIRST_DRAWN, count)), *range(max(count - LAST_DRAWN, 0), count), *act.cues}
    drawn |= {at - 1 for at in act.cues if at and _question(act, at)}
    if len(drawn) < count:
        narrated = ", and those with narration" * (len(drawn) > MOST_DRAWN)
        opening.append(
            Paragraph(
                f"This run has {count - 1:,} steps after its start. The first {FIRST_DRAWN} and "
                f"the last {LAST_DRAWN} are drawn{narrated}; CSV and JSON have them all."
            )
        )
    positions = sorted(drawn)
    table = table_blocks(trace, act.rows, [trace.steps[at] for at in positions])
    return Part(opening, list(_frames(act, trace, positions)), table)


def _frames(act: Act, trace: Trace, positions: Sequence[int]) -> Iterator[Frame]:
    """A question is put with the step before the one that answers it."""
    whole, last, follow = whole_range(trace), len(trace.steps) - 1, True
    if question := _question(act, 0):
        yield Frame("Question", [], question=question)
    for row, at in enumerate(positions):
        for cue in act.cues.get(at, ()):
            follow = cue.zoom != "all" if cue.zoom else follow
        step = trace.steps[at]
        heading, working = step_blocks(trace, step, 3)
        ending: list[Block] = [Heading("The end", 3), outcome(trace)] if at == last else []
        blocks = [*ending, heading, *_narration(act, at), working]
        picture = Picture(step_panels(pictured(trace, at), whole, follow))
        chart = Illustration(picture, f"The chart of step {at}")
        yield Frame(f"Step {at}", blocks, chart, row, _question(act, at + 1))
