"""The ways in which a table's rows may line up with a run's iterations."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from tracer.core.quantity import Legend, Role
from tracer.study.marking.headings import INDEX, KIND, Quantity
from tracer.study.marking.table import Entry, StudentTable

Cells = list[tuple[Entry, Quantity]]


class Layout(NamedTuple):
    """Each shift is the iteration that the first row shows, in that kind of column."""

    state: int
    probes: int
    sizes: int  # width and ratio
    estimate: int  # x
    lead: int  # rows that come before the start: a walk, or the other starts
    renamed: dict[str, str]
    probe_names: tuple[str, ...]
    has_start_row: bool = False  # the start has a row to itself, before the first iteration's

    def quantity(self, quantity: Quantity) -> Quantity:
        return quantity._replace(name=self.renamed.get(quantity.name, quantity.name))

    def shift(self, name: str) -> int:
        if name in (*self.probe_names, KIND):
            return self.probes
        return {"width": self.sizes, "ratio": self.sizes, "x": self.estimate}.get(name, self.state)

    def by_iteration(
        self, table: StudentTable, quantities: Sequence[Quantity | None]
    ) -> dict[int, Cells]:
        """The table's cells, under the iteration that computes them. The start is iteration 0."""
        groups: dict[int, Cells] = defaultdict(list)
        for entry in table.entries:
            quantity = quantities[entry.column]
            if quantity and (quantity.name in (INDEX, KIND)) == (entry.unit == 0):
                quantity = self.quantity(Quantity(KIND) if quantity.name == INDEX else quantity)
                at = table.positions[entry.row - 1] - self.lead
                if at > 0 or not self.has_start_row:
                    at += self.shift(quantity.name) - self.has_start_row
                groups[at].append((entry, quantity))
        return groups

    def describe(self, names: set[str]) -> str:
        shifts = {self.shift(name) for name in names - {KIND}}
        if len(shifts) == 1 or self.state == self.probes:
            first = "the start" if shifts == {0} else "the state after the first iteration"
            return f"The first row shows {'an earlier point' if self.lead else first}."
        return "Each row shows the state before its iteration, with that iteration's new points."


def layouts(names: set[str], legend: Legend, earlier: int) -> Iterator[Layout]:
    """The likelier come first. Those that differ only in columns that are absent are left out."""
    renamings: list[dict[str, str]] = [{}]
    if "x" in names and "u" not in names:
        renamings.append({"x": "u"})
    if {"p", "q"} <= names:
        renamings.append({"p": "q", "q": "p"})
    if "c" in legend.ends and "c" not in names and {"a", "b"} <= names:
        renamings.append({"a": "lower", "b": "upper"})
    seen = set()
    leads = dict.fromkeys((0, earlier, max(earlier - 1, 0)))
    shifts = ((0, 1, False), (1, 1, False), (0, 0, False), (0, 1, True))
    probe_names = ("u", *legend.with_role(Role.PROBE))
    for renamed, lead, (state, probes, start_row) in product(renamings, leads, shifts):
        for sizes, estimate in product(dict.fromkeys((state, probes)), repeat=2):
            layout = Layout(
                state,
                probes,
                sizes,
                estimate,
                lead,
                renamed,
                probe_names=probe_names,
                has_start_row=start_row,
            )
            read = (renamed.get(name, name) for name in sorted(names))
            key = (start_row, *((name, layout.shift(name) - lead) for name in read))
            if key not in seen:
                seen.add(key)
                yield layout
