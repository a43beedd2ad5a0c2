"""Draws the chart of one step as text."""

import re
from collections import defaultdict

from tracer.core.ascii_fallback import is_ascii_only, shown
from tracer.core.goal import PRIMES, G
from tracer.core.numbers import pretty
from tracer.core.step import Step
from tracer.plot.model.axes import Range
from tracer.plot.model.panels import Bar, kind_role
from tracer.plot.model.step import bar_after, own_graph, view_of, working_graph
from tracer.plot.terminal.graph import graph_rows, number_line
from tracer.plot.terminal.plot_area import GUTTER
from tracer.plot.terminal.rows import Grid, Piece, Row, as_text, box, length, piece


def legend(step: Step) -> Row:
    """One row that explains the lines and symbols in the step's chart."""
    line, is_map = "." if is_ascii_only() else "─", step.problem.method.iterated
    row = [piece(f"{line} {PRIMES[G if is_map else step.f.order]}", "curve")]
    if is_map:
        row += [piece(f"  {line} y = x", "dim"), piece(f"  {line} steps", kind_role(step.kind))]
    if names := dict.fromkeys(model.name for model in step.move.models):
        row.append(piece(f"  ┄ {', '.join(names)}", "model"))
    if step.rejected:
        row.append(piece("  × rejected", "bad"))
    return row


def framed_chart(step: Step, whole: Range, follow: bool, width: int, height: int) -> list[Row]:
    return box(step_chart(step, whole, follow, width - 2, height - 2), width, height, legend(step))


def step_chart(step: Step, whole: Range, follow: bool, width: int, height: int) -> list[Row]:
    """The chart of a step: the graph, the x axis, the bracket bar and the zoom indicator.

    If the method works on f′ and there is room, a graph of f goes on top.
    """
    problem = step.problem
    span = view_of(step, whole, follow)
    below = number_line(span, problem.function.variable, width)
    if step.previous:  # say that the points on the curve have their names from before the step
        label = "before".rjust(GUTTER - 2)
        below[0] = [Piece(label + as_text(below[0])[len(label) :], "dim")]
    below += [*_bar_rows(bar_after(step, span), span, width), _overview(span, whole, width)]
    room = height - len(below)
    own: list[Row] = []
    if problem.order and room >= 7:
        own = graph_rows(own_graph(step, span), width, room * 2 // 5 - 1, is_named=True)
        own.append([Piece(" " * GUTTER + "╌" * (width - GUTTER), "frame")])
    graph = working_graph(step, span)
    return [*own, *graph_rows(graph, width, room - len(own), graph.name != "f"), *below]


def _bar_rows(bar: Bar, span: Range, width: int) -> list[Row]:
    """Two rows: the bracket bar, and the names of its points below it."""
    cells = width - GUTTER
    grid = Grid(width, 2)
    grid.put(0, 0, bar.label.rjust(GUTTER - 2), "dim")
    for bracket, char, role in ((bar.bracket_before, "░", "cut"), (bar.bracket, "━", "curve")):
        if bracket:
            left, right = (span.cell(end, cells) for end in bracket)
            grid.put(0, GUTTER + left, char * (right - left + 1), role)
    by_column: dict[int, list[str]] = defaultdict(list)
    for name, x in bar.names:
        by_column[GUTTER + span.cell(x, cells)].append(name)
    labels = [(column, shown(",".join(names))) for column, names in by_column.items()]
    free = 0
    for n, (column, label) in enumerate(labels):
        still_to_come = sum(len(later) + 1 for _, later in labels[n:]) - 1
        start = min(max(column - len(label) // 2, free), width - still_to_come)
        grid.put(0, column, "┃", "point")
        grid.put(1, start, label, "point bold")
        free = start + len(label) + 1
    return grid.rows()


def _overview(span: Range, whole: Range, width: int) -> Row:
    """A row that shows the zoom factor, and where the view `span` lies in `whole`."""
    zoom = whole.size / span.size
    factor = re.sub(r"e\+0?", "e", pretty(zoom, 1 if zoom > 999 else 3 if zoom > 99 else 2))
    label = piece((f"×{factor}" if zoom >= 1.5 else "all").rjust(GUTTER - 1) + " ", "dim")
    cells = width - length([label])
    left, right = (whole.cell(end, cells) for end in span)
    parts = (
        ("─" * left, "frame"),
        ("█" * (right - left + 1), "dim"),
        ("─" * (cells - right - 1), "frame"),
    )
    return [label, *(Piece(text, role, "zoom") for text, role in parts)]
