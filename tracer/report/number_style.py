"""Rewrites the numbers in a report's tables: with so many decimals, or with a decimal comma."""

import re
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from tracer.core.accuracy import Accuracy
from tracer.report.document import Block, Report, Table, TableEntry

MOST_DECIMALS = 17


class NumberStyle(NamedTuple):
    """How the numbers of a table are written. None leaves the decimals to each column."""

    decimals: int | None = None
    has_comma: bool = False

    def report(self, report: Report) -> Report:
        """`report`, with this style in all its tables."""
        if self == NumberStyle():
            return report
        return replace(
            report,
            blocks=lambda: self._blocks(report.blocks()),
            table=lambda: self._table(report.main_table()),
            replay=lambda: [p._replace(table=self._blocks(p.table)) for p in report.replay()],
        )

    def _blocks(self, blocks: Sequence[Block]) -> list[Block]:
        return [self._table(block) if isinstance(block, Table) else block for block in blocks]

    def _table(self, table: Table) -> Table:
        rows = [[*map(self._entry, row)] for row in table.rows]
        mark = "," if self.has_comma else "."
        return replace(table, rows=rows, decimal_mark=mark, is_rounded=self.decimals is not None)

    def _entry(self, entry: TableEntry) -> TableEntry:
        text = entry.text
        if isinstance(entry.value, float) and self.decimals is not None:
            # A half rounds up, as it does by hand: 0.125 becomes 0.13.
            accuracy = Accuracy(self.decimals)
            text = accuracy.text(accuracy.rounded(Decimal(repr(entry.value))))
        return entry._replace(
            text=re.sub(r"(?<=\d)\.(?=\d)", ",", text) if self.has_comma else text
        )
