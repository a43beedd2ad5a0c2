"""The picture of one step: the curve, the model, the points, and the bracket before and after."""

from dataclasses import replace

import numpy as np

from tracer import methods
from tracer.core.goal import PRIMES
from tracer.core.step import Step
from tracer.core.trace import Trace
from tracer.plot.model.axes import Range
from tracer.plot.model.panels import Bar, Bars, Graph, Mark, Panel, Symbol, kind_role

_CORNERS_FOLLOWED = 15  # the zoom keeps this many last corners of a path, to show it growing
_KEY = {Symbol.KNOWN: "known before", Symbol.NEW: "new"}


def whole_range(trace: Trace) -> Range:
    """The user's interval or, if there is none, the range of the points in the first 300 steps."""
    xs = trace.problem.ends or [x for step in trace.steps[:300] for _, x in step.move.points]
    return Range.around(xs, least=max(abs(xs[0]), 1) / 2)


def pictured(trace: Trace, position: int) -> Step:
    """The step to draw at `position`.

    If the run ended in an unfinished step that has a model, the last position shows that attempt.
    """
    step, unfinished = trace.steps[position], trace.ending.unfinished
    if position < len(trace.steps) - 1 or unfinished is None or not unfinished.models:
        return step
    used = {x for model in unfinished.models for x in model.xs}
    points = tuple((name, x) for name, x in unfinished.points if x in used)
    return step.showing(
        models=unfinished.models, rejected=unfinished.rejected, points=points, events=()
    )


def view_of(step: Step, whole: Range, follow: bool) -> Range:
    """The range of x to show for `step`.

    It is `whole`, unless `follow` is set. Then it is the bracket that the step worked in (or the
    step's points), with any points that are close by.
    """
    if not follow:
        return Range.around(whole, 0.03)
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


def step_panels(step: Step, whole: Range, follow: bool) -> list[Panel]:
    """The panels of one step: f if the method works on f′, the method's curve, and the bar."""
    span = view_of(step, whole, follow)
    own = [own_graph(step, span)] if step.problem.order else []
    bars = Bars(span, step.problem.function.variable, [bar_after(step, span)])
    return [*own, working_graph(step, span), bars]


def own_graph(step: Step, span: Range) -> Graph:
    """The graph of the user's f. It goes above the graph of f′ when the method works on f′."""
    return Graph(
        step.problem.function,
        span,
        [Mark(step.x, step.fx, "", kind_role(step.kind))],
        key={Symbol.KNOWN: "estimate"},
        wanted=[step.fx],
        bracket=step.bracket,
        bracket_before=step.bracket_before,
    )


def working_graph(step: Step, span: Range) -> Graph:
    """The graph of the function that the method works on, with the step's points and models.

    In a cobweb diagram, the points are on the line y = x.
    """
    f, move, role, is_map = step.f, step.move, kind_role(step.kind), step.problem.method.iterated
    marks = [
        Mark(x, y, label, *(("bad", Symbol.WRONG) if is_wrong else ("model", Symbol.AID)))
        for x, y, label, is_wrong in move.dots
    ]
    for name, x in move.points:
        mark = Mark(x, x if is_map else f.peek(x), name)
        marks.append(
            mark._replace(role=role, symbol=Symbol.NEW) if name in step.new_points else mark
        )
    graph = Graph(step.problem.curve, span, marks, PRIMES[f.order], _KEY, models=move.models)
    if is_map:
        return replace(
            graph, name="g", needed=span, has_diagonal=True, path=move.path, path_role=role
        )
    finds_zeros = step.problem.method.finds_zeros
    wanted = [mark.y for mark in marks if span.holds(mark.x)]
    if step.rejected and move.model:
        x = step.rejected.x
        y = 0.0 if finds_zeros else float(move.model.at(np.array([x]))[0])
        turned_down = Mark(x, y, "" if span.holds(x) else Symbol.WRONG, "bad", Symbol.WRONG)
        graph = replace(graph, marks=[turned_down, *marks], key=_KEY | {Symbol.WRONG: "rejected"})
        wanted.append(y)
    return replace(
        graph,
        needed=[0.0] if finds_zeros else [f.peek(step.x)] if span.holds(step.x) else [],
        wanted=wanted,
        margin=0.05,
        bracket=step.bracket,
        bracket_before=step.bracket_before,
        has_zero_line=finds_zeros,
    )


def bar_after(step: Step, span: Range) -> Bar:
    """The bracket after the step, with the part just cut away and the points' new names."""
    drawn = methods.schema_for(step).drawn
    named = {name: x for name, x in step.move.state.items() if name in drawn and span.holds(x)}
    if step.x not in named.values() and span.holds(step.x):
        named["x"] = step.x
    names = tuple(sorted(named.items(), key=lambda point: point[1]))
    return Bar(
        "after" if step.previous else "now", step.x, step.bracket, step.bracket_before, names
    )
