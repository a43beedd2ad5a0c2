"""Pictures of a run's progress: the funnel and the convergence plot."""

from collections.abc import Callable

from tracer.charts.axes import Range
from tracer.charts.plot import Mark
from tracer.charts.rows import Piece, Row, piece
from tracer.charts.series import Series, logarithms, series_chart
from tracer.charts.step_chart import kind_role
from tracer.core.numbers import Span, pretty
from tracer.core.step import Step
from tracer.core.trace import Trace

_MOST_POINTS = 60  # so that a long run is drawn as fast as a short one


def extent(step: Step) -> Span:
    """The bracket; or, where there is none, the points that the step joins."""
    xs = step.bracket or [step.x, *(x for _, x in step.move.points)]
    return min(xs), max(xs)


def bar(span: Span, scale: Range, cells: int, role: str, solid: bool = True) -> Row:
    left, right = (scale.cell(end, cells) for end in span)
    body = ("█" if solid else "─") * (right - left + 1) if right > left else "┃"
    if span[1] < scale.low or span[0] > scale.high:
        body = "←" if span[1] < scale.low else "→"
    return [Piece(" " * left), Piece(body, role), Piece(" " * (cells - left - len(body)))]


def funnel(trace: Trace, position: int, lines: range, width: int) -> list[Row]:
    """One bar a step, on the scale of the widest in view."""
    steps = [trace.steps[i] for i in lines]
    scale = Range.around((end for step in steps for end in extent(step)), least=1)
    names = max(len(kind) for kind in (*trace.problem.method.kinds, "start"))
    digits = len(str(len(trace.steps)))
    rows = []
    for step in steps:
        role = "dim" if step.index > position else kind_role(step.kind)
        label = (
            f"{'▶' if step.index == position else ' '} {step.index:>{digits}} {step.kind:<{names}} "
        )
        low, high = extent(step)
        size = piece(" " + pretty(high - low, 3).rjust(9), role)
        row = [
            piece(label, role),
            *bar((low, high), scale, width - len(label) - 11, role, bool(step.bracket)),
            size,
        ]
        rows.append([part._replace(action=f"go({step.index})") for part in row])
    return rows


def measures(trace: Trace) -> dict[str, Callable[[Step], float | None]]:
    """What can be plotted against the step for this run."""
    found: dict[str, Callable[[Step], float | None]] = {}
    if trace.steps[-1].bracket:
        found["width"] = lambda step: step.width
    if trace.result.truth is not None:
        found["error"] = trace.error
    return {**found, "f": lambda step: step.fx}


def convergence(
    trace: Trace, name: str, position: int, known: int, width: int, height: int
) -> list[Row]:
    read, log = measures(trace)[name], name != "f"

    def points(steps: list[Step]) -> list[tuple[float, float]]:
        pairs = [(float(step.index), read(step)) for step in steps]
        return logarithms(pairs) if log else [(x, y) for x, y in pairs if y is not None]

    here, value = trace.steps[position], read(trace.steps[position])
    steps = [*trace.steps[: known : known // _MOST_POINTS + 1], trace.steps[known]]
    label = "" if value is None else pretty(value, 3)
    marks = [Mark(x, y, label, kind_role(here.kind)) for x, y in points([here])]
    return series_chart([Series(points(steps))], log, width, height, marks)
