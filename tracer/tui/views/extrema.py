"""The view of a function's extrema."""

from dataclasses import replace

from tracer.engine.extrema import Extrema, find_extrema
from tracer.engine.validate import Request
from tracer.plot.model.comparison_and_extrema import extrema_graph
from tracer.plot.terminal.graph import graph_chart
from tracer.plot.terminal.rows import Row, box, piece, wrap
from tracer.report.extrema import attempts_table, extrema_table, summary
from tracer.report.run import place_text
from tracer.scenario.model import TABS, Show
from tracer.scenario.run_scenes import last_position
from tracer.tui.layout import tab_bar
from tracer.tui.table_pane import table_rows
from tracer.tui.views.base import View, ViewState


class ExtremaView(View):
    """Shows the extrema on the curve and in tables. Its position is the chosen extremum."""

    tabs = TABS[Show.EXTREMA]
    panes = ("chart", "tab")

    def __init__(self, extrema: Extrema) -> None:
        self._extrema, self.problem, self.last = extrema, extrema.problem, last_position(extrema)
        self._tables = extrema_table(extrema), attempts_table(extrema)

    def rows_in(self, state: ViewState) -> int:
        return len(self._tables[state.tab].rows)

    def shown(self, state: ViewState) -> Extrema:
        return self._extrema

    def redone(self, request: Request) -> Extrema:
        return find_extrema(request)

    def details(self) -> list[str]:
        return ["extrema", place_text(self.problem)]

    def place(self, state: ViewState) -> str:
        found = self._extrema.found
        return f"Extremum {state.position + 1}/{len(found)}" if found else "No extremum"

    def chosen(self, state: ViewState) -> Request | None:
        found = self._extrema.found
        return self._extrema.request_for(found[state.position]) if found else None

    def choosing(self, state: ViewState, row: int) -> ViewState:
        return replace(state, row=row) if state.tab else replace(state, position=row)

    def row_of(self, state: ViewState) -> int:
        return state.row if state.tab else state.position

    def scenario_keys(self) -> dict[str, object]:
        return {"extrema": True}

    def body(self, state: ViewState, width: int, height: int) -> list[Row]:
        """The chart if there is room, then the summary, the tab bar and the tab's table."""
        table, said = self._tables[state.tab], wrap(summary(self._extrema), width, "bold")[:3]
        room = height - len(said) - 1
        below = (
            room
            if state.large == "tab" or room < 12
            else min(len(table.rows) + 1, max(room * 2 // 5, 3))
        )
        below = 0 if state.large == "chart" else below
        rows = table_rows(table, self.row_of(state), width, below) if below else []
        chart = self._chart(state, width, room - below) if room > below else []
        return [*chart, *said, tab_bar(self.tabs, state.tab, "↑↓ Enter: open its trace"), *rows]

    def _chart(self, state: ViewState, width: int, height: int) -> list[Row]:
        graph = extrema_graph(self._extrema, state.follow)
        marks = list(graph.marks)
        if marks:
            chosen, kind = marks.pop(state.position), self._extrema.found[state.position].goal
            marks.append(chosen._replace(label=f"[{kind}]", role="caution"))
        rows = graph_chart(replace(graph, marks=marks), width - 2, height - 2)
        return box(rows, width, height, [piece("─ f  ▼ minimum  ▲ maximum", "curve")])
