"""Every extremum, marked on the curve."""

from dataclasses import replace

from tracer.charts.graph import graph_chart
from tracer.charts.rows import Row, box, piece, wrap
from tracer.charts.tables import table_rows
from tracer.engine.pose import Request
from tracer.export.extrema import attempts_table, extrema_table, summary
from tracer.export.traces import place_text
from tracer.pictures.studies import extrema_graph
from tracer.scenario.model import TABS, Show
from tracer.scenario.perform import last_position
from tracer.study.extrema import Extrema, find_extrema
from tracer.tui.layout import tab_bar
from tracer.tui.views import Look, View


class ExtremaView(View):
    tabs = TABS[Show.EXTREMA]

    def __init__(self, extrema: Extrema) -> None:
        self._extrema, self.problem, self.last = extrema, extrema.problem, last_position(extrema)
        self._tables = extrema_table(extrema), attempts_table(extrema)

    def rows_in(self, look: Look) -> int:
        return len(self._tables[look.tab].rows)

    def shown(self, look: Look) -> Extrema:
        return self._extrema

    def redone(self, request: Request) -> Extrema:
        return find_extrema(request)

    def details(self) -> list[str]:
        return ["extrema", place_text(self.problem)]

    def place(self, look: Look) -> str:
        found = self._extrema.found
        return f"Extremum {look.position + 1}/{len(found)}" if found else "No extremum"

    def chosen(self, look: Look) -> Request | None:
        found = self._extrema.found
        return self._extrema.request_for(found[look.position]) if found else None

    def choosing(self, look: Look, row: int) -> Look:
        return replace(look, row=row) if look.tab else replace(look, position=row)

    def row_of(self, look: Look) -> int:
        return look.row if look.tab else look.position

    def scenario_keys(self) -> dict[str, object]:
        return {"extrema": True}

    def body(self, look: Look, width: int, height: int) -> list[Row]:
        table, said = self._tables[look.tab], wrap(summary(self._extrema), width, "bold")[:3]
        room = height - len(said) - 1
        below = room if look.large or room < 12 else min(len(table.rows) + 1, max(room * 2 // 5, 3))
        rows = table_rows(table, self.row_of(look), width, below)
        chart = self._chart(look, width, room - below) if room > below else []
        return [*chart, *said, tab_bar(self.tabs, look.tab, "↑↓ Enter: open its trace"), *rows]

    def _chart(self, look: Look, width: int, height: int) -> list[Row]:
        graph = extrema_graph(self._extrema, look.follow)
        marks = list(graph.marks)
        if marks:
            chosen, kind = marks.pop(look.position), self._extrema.found[look.position].goal
            marks.append(chosen._replace(label=f"[{kind}]", role="caution"))
        rows = graph_chart(replace(graph, marks=marks), width - 2, height - 2)
        return box(rows, width, height, [piece("─ f  ▼ minimum  ▲ maximum", "curve")])
