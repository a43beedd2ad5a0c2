"""The view of one run."""

from functools import cached_property, lru_cache, partial

from tracer import methods
from tracer.core.explanation.lines import Line
from tracer.core.goal import Goal
from tracer.core.problem import Problem
from tracer.core.trace import Trace
from tracer.engine.run import run
from tracer.engine.table_columns import Rows
from tracer.engine.validate import Request, validate
from tracer.plot.model.panels import Lines, Picture, kind_role
from tracer.plot.model.run import convergence, measures
from tracer.plot.model.step import pictured, step_panels, whole_range
from tracer.plot.terminal.bracket_bars import funnel
from tracer.plot.terminal.rows import Piece, Row, block, fit, length, piece, window, wrap
from tracer.plot.terminal.series import series_chart
from tracer.plot.terminal.step_chart import framed_chart
from tracer.report.captions import captioned, run_caption
from tracer.report.run import constant_texts, counts_text, place_text, setting_texts
from tracer.scenario.model import TABS, Show
from tracer.tui.explanation_pane import explanation_rows, folded, with_conclusion
from tracer.tui.layout import Pane, Region, chart_pane_tabs, more, tab_bar, text_width, within
from tracer.tui.table_pane import IterationTable, code_rows
from tracer.tui.views.base import View, ViewState

_PARTS_KEPT = 8


class TraceView(View):
    """Shows one run, a step at a time. `hidden` lists table columns to leave out."""

    tabs = TABS[Show.RUN]

    def __init__(
        self, trace: Trace, rows: Rows | None = None, hidden: tuple[str, ...] = ()
    ) -> None:
        self.trace, self.problem, self.last = trace, trace.problem, len(trace.steps) - 1
        self.whole = whole_range(trace)
        self._rows, self._hidden = rows or Rows.BEFORE, hidden
        # The parts are cached separately, because most keys change only one of them.
        self._charts = lru_cache(_PARTS_KEPT)(self._chart)
        self._panes = lru_cache(_PARTS_KEPT)(self._pane)

    @cached_property
    def table(self) -> IterationTable:
        return IterationTable(self.trace, self._rows, self._hidden)

    def details(self) -> list[str]:
        """The method, the settings, the interval or start, and the constants."""
        return [
            self.problem.method.title,
            *setting_texts(self.problem),
            place_text(self.problem),
            *constant_texts(self.problem),
        ]

    def body(self, state: ViewState, width: int, height: int) -> list[Row]:
        """The chart, the explanation and the tabs, or only the tab if it is enlarged."""
        if state.large:
            return within(Region.TAB, block(self._tab(state, width, height), width, height))
        chart = partial(self._charts, state.position, state.follow)
        pane = self._panes(state.position, state.folded, text_width(width))
        scroll = state.scroll(Region.PANE)
        return chart_pane_tabs(chart, pane, partial(self._tab, state), scroll, width, height)

    def _chart(self, position: int, follow: bool, width: int, height: int) -> list[Row]:
        return framed_chart(pictured(self.trace, position), self.whole, follow, width, height)

    def shown(self, state: ViewState) -> Trace:
        return self.trace

    def picture(self, state: ViewState) -> Picture:
        """The step's chart. With a tab enlarged, it is the convergence plot or the whole run."""
        caption = run_caption(self.problem)
        if state.large and self.tabs[state.tab] == "convergence":
            return captioned(self.problem, [self._convergence(state)], caption)
        if state.large:
            return super().picture(state)
        step = pictured(self.trace, state.position)
        panels = step_panels(step, self.whole, state.follow)
        return captioned(self.problem, panels, caption, f"Step {step.index}. {step.title}")

    def redone(self, request: Request) -> Trace:
        return run(validate(request))

    def _step_pane(self, position: int, is_folded: bool, width: int) -> Pane:
        step = self.trace.steps[position]
        title = [piece(step.title, f"{kind_role(step.kind)} bold")]
        lines = self.trace.opening_lines(step)
        foot = [piece(f"u {'shows' if is_folded else 'folds'} the working", "dim", "fold")]
        aside = wrap(_rule(self.problem), width, "dim") if step.is_iteration else []
        rows, conclusion = with_conclusion(folded(lines) if is_folded else lines, width)
        return Pane(title, rows, foot=foot, aside=aside, conclusion=conclusion)

    def _pane(self, position: int, is_folded: bool, width: int) -> Pane:
        pane, result = self._step_pane(position, is_folded, width), self.trace.result
        if position < self.last:
            return pane
        lines = self.trace.opening_lines(self.trace.steps[position])
        rows = explanation_rows(folded(lines) if is_folded else lines, width)
        role = "bad" if not result.status.answered else "caution" if result.warnings else "good"
        ending = wrap(f"The end: {result.status}. {counts_text(result)}.", width, f"{role} bold")
        ending += explanation_rows(self.trace.closing_lines(), width)
        return Pane(pane.title, rows, role, pane.foot, verdict=ending)

    @cached_property
    def _why(self) -> list[Line]:
        return self.trace.why()

    def _convergence(self, state: ViewState) -> Lines:
        names, known = list(measures(self.trace)), self.last if state.known is None else state.known
        return convergence(self.trace, names[state.measure % len(names)], state.position, known)

    def _tab(self, state: ViewState, width: int, height: int) -> list[Row]:
        """The tab bar, and the visible rows of the chosen tab."""
        trace, position, name = self.trace, state.position, self.tabs[state.tab]
        known, room = self.last if state.known is None else state.known, height - 1
        remark, shift = "f smaller" if state.large else "f larger", state.scroll(Region.TAB)
        if name == "convergence":
            plot = self._convergence(state)
            rows = series_chart(plot, width, max(room, 4))
            return [tab_bar(self.tabs, state.tab, f"{plot.title}; v, f"), *rows[:room]]
        if name in ("table", "funnel"):
            count = known + 1
            lines = window(position, count, room - (name == "table"), shift)
            paint = self.table.rows if name == "table" else partial(funnel, trace)
            rows = paint(position, lines, width)
        else:
            text, focus = self._text(name, position, width)
            count, lines = len(text), window(focus, len(text), room, shift)
            rows = text[lines.start : lines.stop]
        signs = more(Region.TAB, shift, lines.start, count - lines.stop)
        bar = fit(tab_bar(self.tabs, state.tab, remark), width - length(signs))
        return [[*bar, *signs], *rows]

    def _text(self, name: str, position: int, width: int) -> tuple[list[Row], int]:
        """The rows of a text tab, and the index of the row to bring into view."""
        if name == "why":
            return [[Piece(" "), *row] for row in explanation_rows(self._why, width - 2)], 0
        step = self.trace.steps[position]
        return code_rows(methods.code_for(step), step)


def _rule(problem: Problem) -> str:
    method, reading = problem.method, ""
    if problem.order and method.default_goal is Goal.ROOT:
        reading = " (here with f′ for f)"
    elif problem.goal is Goal.MAX and not method.finds_zeros:
        reading = " for a minimum (here turned round)"
    return f"The rule{reading}: {method.rule}"
