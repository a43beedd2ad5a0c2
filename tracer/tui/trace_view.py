"""One run: the chart, the explanation, and the tabs."""

from functools import cached_property, partial

from tracer import methods
from tracer.charts.explanation import explanation_rows
from tracer.charts.progress import convergence, funnel, measures
from tracer.charts.rows import Row, piece, wrap
from tracer.charts.step_chart import kind_role, legend, step_chart, whole_range
from tracer.charts.tables import IterationTable, code_rows
from tracer.core.problem import Goal, Problem
from tracer.core.step import Step
from tracer.core.trace import Trace
from tracer.engine.pose import Request, pose
from tracer.engine.run import run
from tracer.export.traces import counts_text, place_text, setting_texts
from tracer.scenario.model import TABS, Show
from tracer.tui.layout import Pane, chart_pane_tabs, tab_bar, text_width
from tracer.tui.views import Look, View


class TraceView(View):
    tabs = TABS[Show.RUN]

    def __init__(self, trace: Trace, hidden: tuple[str, ...] = ()) -> None:
        self.trace, self.problem, self.last = trace, trace.problem, len(trace.steps) - 1
        self.whole = whole_range(trace)
        self._hidden = hidden

    @cached_property
    def table(self) -> IterationTable:
        return IterationTable(self.trace, self._hidden)

    def details(self) -> list[str]:
        return [self.problem.method.title, *setting_texts(self.problem), place_text(self.problem)]

    def body(self, look: Look, width: int, height: int) -> list[Row]:
        if look.large:
            return self._tab(look, width, height)
        step = self._pictured(look.position)
        chart = partial(step_chart, step, self.whole, look.follow)
        pane = self._pane(look.position, text_width(width), height - 2)
        tabs = partial(self._tab, look)
        code = methods.code_for(step)
        tall = {"funnel": 5, "convergence": 9, "pseudocode": len(code) + 1}.get(
            self.tabs[look.tab], 0
        )
        return chart_pane_tabs(legend(step), chart, pane, tabs, look.scroll, width, height, tall)

    def shown(self, look: Look) -> Trace:
        return self.trace

    def redone(self, request: Request) -> Trace:
        return run(pose(request))

    def _pictured(self, position: int) -> Step:
        """The step; at the end of a run that got stuck, the attempt that failed."""
        step, ending = self.trace.steps[position], self.trace.ending
        if position < self.last or ending.model is None:
            return step
        names = {x: name for name, x in step.state.items()}
        points = tuple((names.get(x, ""), x) for x in ending.model.xs)
        return step._replace(
            model=ending.model, rejected=ending.rejected, points=points, working=()
        )

    def _pane(self, position: int, width: int, room: int) -> Pane:
        step, result = self.trace.steps[position], self.trace.result
        title = [piece(step.title, f"{kind_role(step.kind)} bold")]
        rows = explanation_rows(step.lines(), width)
        if position < self.last:
            rule = wrap(_rule(self.problem), width, "dim")
            return Pane(title, rows, aside=rule if step.is_iteration else ())
        role = "bad" if not result.status.answered else "caution" if result.warnings else "good"
        ending = wrap(f"The end: {result.status}. {counts_text(result)}.", width, f"{role} bold")
        ending += explanation_rows(self.trace.closing_lines(), width)
        if len(rows) + 1 + len(ending) <= room:
            return Pane(title, [*rows, [], *ending], role)
        # The verdict must not be what falls off the bottom.
        return Pane(title, [*ending, [piece("The last step:", "bold")], *rows], role)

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
