"""Scenarios as reports: the list, a handout, and the findings of `verify`."""

from collections.abc import Callable, Mapping, Sequence
from itertools import groupby
from typing import Any

from tracer.core.text import counted
from tracer.core.trace import Trace
from tracer.export.comparisons import comparison_report
from tracer.export.document import Block, Cell, Heading, Paragraph, Report, Table
from tracer.export.extrema import extrema_report
from tracer.export.traces import outcome, problem_paragraph, step_blocks, trace_report, trace_table
from tracer.scenario.model import Cue, Scenario
from tracer.scenario.perform import Act, Subject
from tracer.scenario.verify import Finding
from tracer.study.compare import Comparison

Plots = Callable[[Comparison], Sequence[Block]]


def report_of(subject: Subject) -> Report:
    if isinstance(subject, Trace):
        return trace_report(subject)
    return (
        comparison_report(subject) if isinstance(subject, Comparison) else extrema_report(subject)
    )


def list_report(scenarios: Sequence[Scenario]) -> Report:
    def table(some: Sequence[Scenario]) -> Table:
        return Table(["name", "title"], [[Cell(s.name), Cell(s.title)] for s in some])

    def blocks() -> list[Block]:
        groups = groupby(scenarios, lambda scenario: scenario.group)
        listed = [b for group, some in groups for b in (Heading(group, 2), table(list(some)))]
        return [*listed, Paragraph("To open one: tracer play NAME")]

    entries = [{"name": s.name, "title": s.title, "group": s.group} for s in scenarios]
    return Report(blocks, lambda: {"scenarios": entries}, lambda: table(scenarios))


def handout(scenario: Scenario, acts: Sequence[Act], plots: Plots) -> Report:
    def blocks() -> list[Block]:
        out: list[Block] = [Heading(scenario.title)]
        for n, act in enumerate(acts, 1):
            out += [Heading(f"Part {n} of {len(acts)}", 2)] if len(acts) > 1 else []
            out += _act_blocks(act, scenario.explain, plots)
        return out

    def data() -> dict[str, Any]:
        first, *rest = map(_act_data, acts)
        return {**first, "title": scenario.title, "then": rest}

    def table() -> Table:
        return next(b for b in report_of(acts[0].subject).blocks() if isinstance(b, Table))

    return Report(blocks, data, table)


def _said(cues: Sequence[Cue], asked: bool) -> list[Block]:
    texts = (
        [f"Question: {cue.ask}" if cue.ask else "" for cue in cues]
        if asked
        else [c.text for c in cues]
    )
    return [Paragraph(text, quoted=True) for text in texts if text]


def _act_blocks(act: Act, explain: bool, plots: Plots) -> list[Block]:
    subject = act.subject
    if not isinstance(subject, Trace):
        cues = [cue for position in sorted(act.cues) for cue in act.cues[position]]
        figures = plots(subject) if isinstance(subject, Comparison) else []
        return [*_said(cues, True), *report_of(subject).blocks(), *figures, *_said(cues, False)]
    out: list[Block] = [problem_paragraph(subject.problem)]
    for step in subject.steps:
        here = act.cues.get(step.index, ())
        if here or explain:
            heading, explanation = step_blocks(step, 3)
            out += [*_said(here, True), heading, *_said(here, False)]
            out += [explanation] if explain else []
    return [*out, trace_table(subject), outcome(subject)]


def _act_data(act: Act) -> dict[str, Any]:
    notes = [
        {"step": position, "text": cue.text, "ask": cue.ask}
        for position in sorted(act.cues)
        for cue in act.cues[position]
    ]
    return {**report_of(act.subject).data(), "notes": notes}


def verify_report(results: Mapping[str, Sequence[Finding]]) -> Report:
    """In full for one scenario; for several, only what does not hold is spelt out."""
    failed = [name for name, found in results.items() if not all(f.holds for f in found)]

    def blocks() -> list[Block]:
        rows = []
        for name, found in results.items():
            shown = [f for f in found if len(results) == 1 or not f.holds]
            rows += [["ok" if f.holds else "FAIL", name, f.what, f.expected, f.came] for f in shown]
            rows += [] if shown else [["ok", name, counted(len(found), "expectation"), "", ""]]
        table = Table(
            ["result", "scenario", "what", "expected", "came"], [[*map(Cell, r)] for r in rows]
        )
        good = len(results) - len(failed)
        return [table, Paragraph(f"{good} of {counted(len(results), 'scenario')} as expected.")]

    entries = [
        {"name": name, "ok": name not in failed, "findings": [f._asdict() for f in found]}
        for name, found in results.items()
    ]
    return Report(blocks, lambda: {"ok": not failed, "scenarios": entries})
