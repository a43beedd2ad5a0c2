"""The picture of one step: the curve, the model, the points, and the bracket before and after."""

import re
from collections import defaultdict
from collections.abc import Callable

import numpy as np

from tracer import methods
from tracer.charts.axes import Range, ticks
from tracer.charts.curve import Curve, finished, number_line
from tracer.charts.plot import GUTTER, Mark, Plot
from tracer.charts.raster import dots_along
from tracer.charts.rows import Grid, Piece, Row, as_text, box, length, piece
from tracer.core.glyphs import is_ascii_only, shown
from tracer.core.goal import PRIMES, G
from tracer.core.model import Model
from tracer.core.numbers import pretty
from tracer.core.step import Step
from tracer.core.trace import Trace

_CORNERS_FOLLOWED = 15  # of a path: enough to show it growing


def kind_role(kind: str) -> str:
    return f"kind-{kind}"


def whole_range(trace: Trace) -> Range:
    """The user's interval; or else all that the run visits."""
    xs = trace.problem.ends or [x for step in trace.steps[:300] for _, x in step.move.points]
    return Range.around(xs, least=max(abs(xs[0]), 1) / 2)


def view_of(step: Step, whole: Range) -> Range:
    """The bracket that the step worked in, with any points and candidate that are close by."""
    points = [x for _, x in step.move.points]
    points += [x for x, _ in step.move.path[-_CORNERS_FOLLOWED:]]
    if len(set(points)) <= 1 and not step.bracket and not step.index:
        ends = step.problem.ends
        return Range.around(ends or [step.x], 0.06, least=max(abs(step.x), 1) / 2)
    bracket = step.bracket_before or step.bracket
    core = Range.around([*(bracket or points), step.x], least=whole.size * 1e-9)
    close = core.near([*points, *([step.rejected.x] if step.rejected else [])], 0.6)
    close = [*close, *core.near([dot.x for dot in step.move.dots if dot.is_wrong], 20)]
    return Range.around([*core, *close], 0.07 if bracket else 0.25)


def _places(step: Step) -> dict[str, float]:
    """The named points after the step."""
    drawn = methods.legend_for(step).drawn
    return {name: x for name, x in step.move.state.items() if name in drawn}


def legend(step: Step) -> Row:
    line, is_map = "." if is_ascii_only() else "─", step.problem.method.iterated
    row = [piece(f"{line} {PRIMES[G if is_map else step.f.order]}", "curve")]
    if is_map:
        row += [piece(f"  {line} y = x", "dim"), piece(f"  {line} steps", kind_role(step.kind))]
    if step.move.model:
        row.append(piece(f"  ┄ {step.move.model.name}", "model"))
    if step.rejected:
        row.append(piece("  × rejected", "bad"))
    return row


def framed_chart(step: Step, whole: Range, follow: bool, width: int, height: int) -> list[Row]:
    return box(step_chart(step, whole, follow, width - 2, height - 2), width, height, legend(step))


def step_chart(step: Step, whole: Range, follow: bool, width: int, height: int) -> list[Row]:
    problem = step.problem
    span = view_of(step, whole) if follow else Range.around(whole, 0.03)
    below = number_line(span, problem.function.variable, width)
    if step.previous:  # the axis under the curve says whose names are on it
        label = "before".rjust(GUTTER - 2)
        below[0] = [Piece(label + as_text(below[0])[len(label) :], "dim")]
    below += [*_after(step, span, width), _overview(span, whole, width)]
    room = height - len(below)
    upper = room * 2 // 5 if problem.order and room >= 7 else 0
    own = _own_function(step, span, width, upper) if upper else []
    paint = _cobweb if problem.method.iterated else _working_function
    return [*own, *paint(step, span, width, room - len(own)), *below]


def _curve_roles(step: Step, plot: Plot) -> Callable[[int], str]:
    def columns(bracket: tuple[float, float] | None) -> range:
        return range(plot.column(bracket[0]), plot.column(bracket[1]) + 1) if bracket else range(0)

    kept = columns(step.bracket) if step.bracket else range(plot.grid.width)
    before = columns(step.bracket_before)
    return lambda column: "curve" if column in kept else "cut" if column in before else "dim"


def _own_function(step: Step, span: Range, width: int, height: int) -> list[Row]:
    """f itself, above the f′ that a root finder works on."""
    curve = Curve(step.problem.function, span, width)
    plot = curve.plot(height - 1, [step.fx])
    plot.draw(curve.paths(plot), _curve_roles(step, plot))
    plot.mark([Mark(step.x, step.fx, "", kind_role(step.kind))])
    return [
        *finished(plot, "f", always_name=True),
        [Piece(" " * GUTTER + "╌" * (width - GUTTER), "frame")],
    ]


def _working_function(step: Step, span: Range, width: int, height: int) -> list[Row]:
    f, new = step.f, step.new_points
    curve = Curve(step.problem.curve, span, width, 0.05)
    marks = [
        Mark(x, f.peek(x), name, kind_role(step.kind), "◆")
        if name in new
        else Mark(x, f.peek(x), name)
        for name, x in step.move.points
    ]
    marks = [*_dots(step), *marks]
    finds_zeros = step.problem.method.finds_zeros
    wanted = [mark.y for mark in marks if span.holds(mark.x)]
    if step.rejected and step.move.model:
        y = 0.0 if finds_zeros else float(step.move.model.at(np.array([step.rejected.x]))[0])
        marks.insert(
            0, Mark(step.rejected.x, y, "" if span.holds(step.rejected.x) else "×", "bad", "×")
        )
        wanted.append(y)
    best = [] if finds_zeros or not span.holds(step.x) else [f.peek(step.x)]
    plot = curve.plot(height, wanted, [0.0] if finds_zeros else best)
    if finds_zeros:
        plot.zero_line()
    dots = _model_dots(step.move.model, plot) if step.move.model else []
    plot.draw([dots], lambda _: "model", dotted=True)
    plot.draw(curve.paths(plot), _curve_roles(step, plot))
    plot.tint(dots, "model")
    plot.mark(marks)
    return finished(plot, PRIMES[f.order], always_name=bool(f.order))


def _dots(step: Step) -> list[Mark]:
    return [
        Mark(x, y, label, *(("bad", "×") if is_wrong else ("model", "○")))
        for x, y, label, is_wrong in step.move.dots
    ]


def _cobweb(step: Step, span: Range, width: int, height: int) -> list[Row]:
    """g and the line y = x, with the steps between them. The points sit on that line."""
    curve, role = Curve(step.problem.curve, span, width), kind_role(step.kind)
    plot = curve.plot(height, needed=span) if not step.move.path else _square(span, width, height)
    diagonal = plot.ys.shares(np.array(span))
    plot.draw([[(0.0, diagonal[0]), (1.0, diagonal[1])]], lambda _: "dim")
    if step.move.model:
        plot.draw([_model_dots(step.move.model, plot)], lambda _: "model", dotted=True)
    plot.draw(curve.paths(plot), lambda _: "curve")
    plot.connect(step.move.path, role)
    plot.mark(_dots(step))
    plot.mark(
        Mark(x, x, name, role, "◆") if name in step.new_points else Mark(x, x, name)
        for name, x in step.move.points
    )
    return finished(plot, "g", always_name=True)


def _square(span: Range, width: int, height: int) -> Plot:
    return Plot(span, span, width, height - bool(ticks(span, 2).offset))


def _model_dots(model: Model, plot: Plot) -> list[tuple[float, float]]:
    shares = np.linspace(0, 1, 600)
    along, across = (plot.ys, plot.xs) if model.sideways else (plot.xs, plot.ys)
    others = across.shares(model.at(along.low + shares * along.size))
    xs, ys = (others, shares) if model.sideways else (shares, others)
    return dots_along(xs, ys, plot.grid.width, plot.grid.height)


def _after(step: Step, span: Range, width: int) -> list[Row]:
    """The bracket after the step, with the part just cut away and the points' new names."""
    cells = width - GUTTER
    grid = Grid(width, 2)
    grid.put(0, 0, ("after" if step.previous else "now").rjust(GUTTER - 2), "dim")
    for bracket, char, role in ((step.bracket_before, "░", "cut"), (step.bracket, "━", "curve")):
        if bracket:
            left, right = (span.cell(end, cells) for end in bracket)
            grid.put(0, GUTTER + left, char * (right - left + 1), role)
    named = {name: x for name, x in _places(step).items() if span.holds(x)}
    if step.x not in named.values() and span.holds(step.x):
        named["x"] = step.x
    by_column: dict[int, list[str]] = defaultdict(list)
    for name, x in sorted(named.items(), key=lambda point: point[1]):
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
    """Where the view lies in the first interval."""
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
