"""Pictures of a comparison: the race, and plots with a line for each method."""

from collections import defaultdict
from collections.abc import Callable, Collection, Sequence

from tracer.charts.axes import Range
from tracer.charts.curve import function_chart
from tracer.charts.plot import Mark
from tracer.charts.progress import bar
from tracer.charts.rows import Piece, Row, as_text, piece, wrap
from tracer.charts.series import Series, logarithms, series_chart
from tracer.charts.step_chart import kind_role, whole_range
from tracer.core.method import Method
from tracer.core.numbers import pretty
from tracer.core.step import Step
from tracer.core.trace import Trace
from tracer.export.document import Block, Listing
from tracer.study.compare import Comparison

MOST_LINES = 6  # one for each colour

Lines = dict[str, list[tuple[float, float]]]


def at_iteration(trace: Trace, iteration: int) -> Step:
    opening = len(trace.steps) - 1 - trace.result.iterations
    return trace.steps[min(opening + iteration, len(trace.steps) - 1)]


def _has_failed(trace: Trace, step: Step) -> bool:
    return step is trace.steps[-1] and not trace.result.status.answered


def race(traces: Sequence[Trace], iteration: int, follow: bool, width: int) -> list[Row]:
    """A heading, then each method's bracket, or its estimate, after so many iterations."""
    steps = [at_iteration(trace, iteration) for trace in traces]
    running = [
        step
        for step, trace in zip(steps, traces, strict=True)
        if iteration <= trace.result.iterations and not _has_failed(trace, step)
    ]
    ends = [end for step in running for end in step.bracket_before or step.bracket or ()]
    scale = Range.around(ends, 0.02) if follow and ends else whole_range(traces[0])
    names = max(len(trace.problem.method.name) for trace in traces)
    cells = max(width - names - 33, 8)
    digits = 4 if scale.size > 0.01 * abs(scale.low) else 9
    low, high = (piece(pretty(end, digits)).text for end in scale)
    edges = low + high.rjust(cells - len(low)) if len(low + high) < cells else " " * cells
    rows = [[Piece(f"{'method':<{names}} │{edges}│{'width':>9} {'calls':>5}", "dim")]]
    for trace, step in zip(traces, steps, strict=True):
        done = step is trace.steps[-1]
        failed = _has_failed(trace, step)
        size = "" if failed or step.width is None else pretty(step.width, 3)
        drawn = bar(step.bracket or (step.x, step.x), scale, cells, kind_role(step.kind))
        figures = f"{size:>9} {step.evaluations + step.derivative_evaluations:>5} "
        status = trace.result.status + ("!" if trace.result.warnings else "")
        good = trace.result.status.answered and not trace.result.warnings
        rows.append(
            [
                Piece(f"{trace.problem.method.name:<{names}} "),
                Piece("│", "frame"),
                *([Piece("no answer"[:cells].center(cells), "dim")] if failed else drawn),
                Piece("│", "frame"),
                piece(figures),
                Piece(status, "good" if good else "caution")
                if done
                else Piece(step.kind[:13], kind_role(step.kind)),
            ]
        )
    return rows


def _thinned(trace: Trace) -> list[Step]:
    return [*trace.steps[: -1 : len(trace.steps) // 80 + 1], trace.steps[-1]]


def error_lines(comparison: Comparison) -> Lines:
    return {
        trace.problem.method.name: logarithms(
            [(s.evaluations + s.derivative_evaluations, trace.error(s)) for s in _thinned(trace)]
        )
        for trace in comparison.traces
    }


def value_lines(comparison: Comparison) -> Lines:
    answered = [trace for trace in comparison.traces if trace.result.status.answered]
    return {t.problem.method.name: [(s.iteration, s.fx) for s in _thinned(t)] for t in answered}


def _sweep_lines(comparison: Comparison, count: Callable[[Trace], int]) -> Lines:
    lines: Lines = defaultdict(list)
    for trace in comparison.traces:
        if trace.result.status.answered:
            [(_, exponent)] = logarithms([(0, trace.problem.tol)])
            lines[trace.problem.method.name].append((-exponent, count(trace)))
    return lines


def calls_lines(comparison: Comparison) -> Lines:
    return _sweep_lines(comparison, lambda trace: trace.result.calls)


def iteration_lines(comparison: Comparison) -> Lines:
    return _sweep_lines(comparison, lambda trace: trace.result.iterations)


PLOTS: dict[str, tuple[str, Callable[[Comparison], Lines]]] = {
    "error": ("Error against calls of f and its derivatives", error_lines),
    "value": ("f against iteration", value_lines),
    "iterations": ("Iterations against n, for tol = 1e-n", iteration_lines),
    "calls": ("Calls of f and its derivatives against n, for tol = 1e-n", calls_lines),
}


def usual_few(comparison: Comparison) -> list[str]:
    """The methods to plot unless others are chosen: all of a few, or else one of each family."""
    answered = [t.problem.method for t in comparison.traces if t.result.status.answered]
    methods = list(dict.fromkeys(answered))
    if len(methods) > MOST_LINES:
        firsts: dict[str, Method] = {}
        methods = [
            method for method in methods if firsts.setdefault(method.family, method) is method
        ]
    return [method.name for method in methods[:MOST_LINES]]


def comparison_plot(
    comparison: Comparison, name: str, width: int, height: int, drawn: Collection[str]
) -> list[Row]:
    """A title, and a plot of the methods in `drawn`, each named at the end of its line."""
    title, make = PLOTS[name]
    lines = make(comparison)
    series = [
        Series(lines[method], f"series-{n % MOST_LINES}", method)
        for n, method in enumerate(drawn)
        if lines.get(method)
    ]
    if not series:
        return [[piece(f"{title}: no chosen run has anything to plot.", "dim")]]
    return [
        [piece(title, "bold")],
        *series_chart(series, name == "error", width, max(height - 1, 4)),
    ]


def answers_plot(comparison: Comparison, width: int, height: int) -> list[Row]:
    """f with each method's answer on it. Answers that agree are named together below."""
    span = Range.around(whole_range(comparison.traces[0]), 0.03)
    answered = [trace for trace in comparison.traces if trace.result.status.answered]
    span = Range.around([*span, *(trace.result.x for trace in answered)])
    groups: dict[int, list[Trace]] = defaultdict(list)
    for trace in sorted(answered, key=lambda trace: trace.result.x):
        near = (cell for cell in groups if abs(cell - span.cell(trace.result.x, 1000)) < 5)
        groups[next(near, span.cell(trace.result.x, 1000))].append(trace)
    marks, key = [], []
    for n, traces in enumerate(groups.values(), 1):
        result, names = traces[0].result, ", ".join(t.problem.method.name for t in traces)
        marks.append(Mark(result.x, result.fx, f"({n})"))
        key += wrap(f"({n}) near {pretty(round(result.x, 4), 5)}: {names}", width)
    room = max(height - 1 - len(key), 6)
    chart = function_chart(comparison.problem.function, span, marks, width, room)
    return [[piece("f, with the answers", "bold")], *chart, *key]


def printed_plots(comparison: Comparison) -> list[Block]:
    names = ("iterations", "calls") if comparison.is_sweep else ("error", "value")
    drawn = usual_few(comparison)
    plots = [comparison_plot(comparison, name, 96, 22, drawn) for name in names]
    if len({row.method for row in comparison.rows}) > MOST_LINES:
        plots[0].append([piece("One method of each family is drawn. Choose others with -m.")])
    plots += [] if comparison.is_sweep else [answers_plot(comparison, 96, 20)]
    return [Listing([as_text(row) for row in rows], is_plot=True) for rows in plots]
