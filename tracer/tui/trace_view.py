"""One run: the chart, the explanation, and the tabs."""

from functools import cached_property, partial

from tracer import methods
from tracer.charts.explanation import explanation_rows, folded, with_conclusion
from tracer.charts.progress import convergence, funnel, measures
from tracer.charts.rows import Piece, Row, piece, wrap
from tracer.charts.step_chart import kind_role, legend, step_chart, whole_range
from tracer.charts.tables import IterationTable, code_rows
from tracer.core.goal import Goal
from tracer.core.problem import Problem
from tracer.core.step import Step
from tracer.core.trace import Trace
from tracer.core.wording import Line
from tracer.engine.columns import Rows
from tracer.engine.pose import Request, pose
from tracer.engine.run import run
from tracer.export.traces import counts_text, place_text, setting_texts
from tracer.scenario.model import TABS, Show
from tracer.tui.layout import Pane, chart_pane_tabs, tab_bar, text_width
from tracer.tui.views import Look, View


class TraceView(View):
    tabs = TABS[Show.RUN]

    def __init__(
        self, trace: Trace, rows: Rows | None = None, hidden: tuple[str, ...] = ()
    ) -> None:
        self.trace, self.problem, self.last = trace, trace.problem, len(trace.steps) - 1
        self.whole = whole_range(trace)
        self._rows, self._hidden = rows or Rows.BEFORE, hidden

    @cached_property
    def table(self) -> IterationTable:
        return IterationTable(self.trace, self._rows, self._hidden)

    def details(self) -> list[str]:
        return [self.problem.method.title, *setting_texts(self.problem), place_text(self.problem)]

    def body(self, look: Look, width: int, height: int) -> list[Row]:
        if look.large:
            return self._tab(look, width, height)
        step = self._pictured(look.position)
        chart = partial(step_chart, step, self.whole, look.follow)
        pane = self._pane(look, text_width(width))
        tabs = partial(self._tab, look)
        code = methods.code_for(step)
        tall = {"funnel": 5, "convergence": 9, "pseudocode": len(code) + 1, "why": 12}.get(
            self.tabs[look.tab], 0
        )
        return chart_pane_tabs(
            legend(step), chart, pane, tabs, width, height, scroll=look.scroll, tall=tall
        )

    def shown(self, look: Look) -> Trace:
        return self.trace

    def redone(self, request: Request) -> Trace:
        return run(pose(request))

    def _pictured(self, position: int) -> Step:
        """The step; at the end of a run that got stuck, the attempt that failed."""
        step, attempt = self.trace.steps[position], self.trace.ending.attempt
        if position < self.last or attempt is None or attempt.model is None:
            return step
        points = tuple((name, x) for name, x in attempt.points if x in attempt.model.xs)
        return step.showing(model=attempt.model, rejected=attempt.rejected, points=points, story=())

    def _pane(self, look: Look, width: int) -> Pane:
        step, result = self.trace.steps[look.position], self.trace.result
        title = [piece(step.title, f"{kind_role(step.kind)} bold")]
        lines = self.trace.opening_lines(step)
        foot = [piece(f"u {'shows' if look.folded else 'folds'} the working", "dim", "fold")]
        lines = folded(lines) if look.folded else lines
        if look.position < self.last:
            aside = wrap(_rule(self.problem), width, "dim") if step.is_iteration else []
            rows, conclusion = with_conclusion(lines, width)
            return Pane(title, rows, foot=foot, aside=aside, conclusion=conclusion)
        role = "bad" if not result.status.answered else "caution" if result.warnings else "good"
        ending = wrap(f"The end: {result.status}. {counts_text(result)}.", width, f"{role} bold")
        ending += explanation_rows(self.trace.closing_lines(), width)
        return Pane(title, explanation_rows(lines, width), role, foot, conclusion=ending)

    @cached_property
    def _why(self) -> list[Line]:
        return self.trace.why()

    def _tab(self, look: Look, width: int, height: int) -> list[Row]:
        trace, position, name = self.trace, look.position, self.tabs[look.tab]
        known, step = self.last if look.known is None else look.known, trace.steps[position]
        remark = "f: smaller" if look.large else "f: larger"
        if name == "table":
            rows = self.table.rows(position, known, width, height - 1)
        elif name == "funnel":
            rows = funnel(trace, position, known, width, height - 1)
        elif name == "convergence":
            names = list(measures(trace))
            measure = names[look.measure % len(names)]
            remark = f"{measure} by step; v: other"
            rows = convergence(trace, measure, position, known, width, max(height - 1, 5))
        elif name == "why":
            rows = [[Piece(" "), *row] for row in explanation_rows(self._why, width - 2)]
            if len(rows) >= height:
                rows[height - 2] = [piece(" f shows the rest", "caution bold", "enlarge")]
        else:
            rows = code_rows(methods.code_for(step), step, height - 1)
        return [tab_bar(self.tabs, look.tab, remark), *rows[: height - 1]]


def _rule(problem: Problem) -> str:
    method, reading = problem.method, ""
    if problem.order and method.default_goal is Goal.ROOT:
        reading = " (here with f′ for f)"
    elif problem.goal is Goal.MAX and not method.finds_zeros:
        reading = " for a minimum (here turned round)"
    return f"The rule{reading}: {method.rule}"
