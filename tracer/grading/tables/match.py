"""Stage 2, match: identifies each column by its numbers, with its heading as a hint.

The first rows are compared with the correct run. Later rows cannot be, because a mistake leads them
away from it. So if the first rows allow several readings, the one in which the judge finds the
fewest mistakes is chosen. In this file, a "place" is a `ColumnMeaning`.
"""

from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import islice, pairwise
from statistics import median_low

import numpy as np

from tracer.core.method import Needs
from tracer.core.problem import Problem
from tracer.grading.replay import TrueRun
from tracer.grading.tables.headings import HeadingHint, hints, is_counter, is_tally
from tracer.grading.tables.judge import WrongIteration, judge
from tracer.grading.tables.quantities import (
    TRIAL,
    ColumnQuantity,
    Form,
    candidates,
    forms_of,
    points_of,
)
from tracer.grading.tables.read import MOST_ROWS, StudentTable
from tracer.grading.tables.reading import Alignment, ColumnMeaning, TableReading
from tracer.grading.tolerance import Cell, look_alike

_SAMPLE = 8  # cells of each column that are compared with the correct run
HEAD = 20  # rows that are judged to choose between readings
_MOST_SLIPS = 8  # counting a reading's mistakes stops here
_RIVALS = 5  # meanings that are tried for one column
_WORTH = 3  # a matched column outweighs this many mistakes, so none is dropped to hide one
_SAME_POINT = ("x", "u", TRIAL)  # books call any of these x


class Matcher:
    """Finds the best reading of a table as a run of one problem. `truth` is the true answer."""

    def __init__(self, sheet: StudentTable, problem: Problem, truth: float | None = None) -> None:
        self.sheet, self.problem, self.run = sheet, problem, TrueRun(problem)
        self.hints = hints(sheet.columns, problem, sheet.is_named_by_user)
        self._quantities = candidates(problem, self.run.step(1), truth)
        self._values: dict[tuple[int, bool], list[float]] = {}
        self._blurs: dict[int, list[float]] = {}
        self._slips: dict[tuple[object, ...], list[WrongIteration]] = {}

    def values(self, at: int, as_worked: bool) -> list[float]:
        """The value of each candidate quantity in iteration `at` of the correct run, or NaN."""
        key = at, as_worked and at <= 0
        if key not in self._values:
            step = self.run.step(at, as_worked)
            found = (step and quantity.of(step) for quantity in self._quantities)
            self._values[key] = [np.nan if value is None else value for value in found]
        return self._values[key]

    def blurs(self, at: int) -> list[float]:
        """For each candidate, the error that rounded points can cause. It is 0 unless relative."""
        if at not in self._blurs:
            step = self.run.step(at)
            scales = (q.per_unit(step) if step and q.is_relative else 0 for q in self._quantities)
            self._blurs[at] = [self._usual_unit * scale for scale in scales]
        return self._blurs[at]

    @cached_property
    def _usual_unit(self) -> float:
        columns = (c for c in self.sheet.columns if c.figures and c.counts is None)
        return median_low([column.figures[0].unit for column in columns] or [0.0])

    @cached_property
    def places(self) -> list[ColumnMeaning]:
        """All meanings a column may have: each candidate with its usual shift, then the other."""
        carried = self.problem.method.schema.carried - {"u"} | {"lower", "upper", "x"}
        usual = [ColumnMeaning(q, int(q.name not in carried)) for q in self._quantities]
        return [*usual, *(place._replace(shift=1 - place.shift) for place in usual)]

    @cached_property
    def fits(self) -> list["Fit"]:
        """A `Fit` for each way that the rows may line up with the iterations, best first."""
        earlier, positions = self.run.earlier, _positions(self.sheet)
        lists_ends = self.problem.method.needs is Needs.SIGN_CHANGE  # the ends may fill two rows
        leads = dict.fromkeys((0, earlier, max(earlier - 1, 0), int(lists_ends)))
        ways = (Alignment(positions, lead, own_row) for lead in leads for own_row in (False, True))
        return sorted((Fit(self, way) for way in ways), key=lambda fit: -round(fit.score, 6))

    @property
    def score(self) -> float:
        return self.fits[0].score

    @property
    def explains_all(self) -> bool:
        is_close = self.score > 0.999 * len(self.fits[0].columns)
        return is_close and not self.slips(self.reading)

    @cached_property
    def _best(self) -> tuple[float, TableReading]:
        found: list[tuple[float, tuple[int, ...], TableReading]] = []
        for fit in (fit for fit in self.fits[:3] if fit.score >= 0.9 * self.score):
            reading = fit.settled()
            badness = self.badness(reading)
            found.append((badness[0] - _WORTH * fit.total(reading.places), badness, reading))
            if badness[1] <= 1:
                break
        cost, _, reading = min(found, key=lambda rival: (round(rival[0], 6), rival[1]))
        return cost, reading

    @property
    def cost(self) -> float:
        """The best reading's mistakes, minus a reward for its matched columns. Lower is better."""
        return self._best[0]

    @property
    def reading(self) -> TableReading:
        return self._best[1]

    @property
    def named(self) -> int:
        """How many headings name a point of this method."""
        return sum(bool(hint.name) and hint.order is None for hint in self.hints)

    def has(self, figure: Cell, iteration: int) -> bool:
        """Whether the correct run has this number within one iteration of `iteration`."""
        near = range(max(iteration - 1, 0), iteration + 2)
        values = np.array([value for at in near for value in self.values(at, False)])
        return bool(look_alike([figure], values[:, None]).any())

    @property
    def unplaced(self) -> list[int]:
        """The indices of the columns of numbers that were not identified."""
        fit = next(fit for fit in self.fits if fit.alignment is self.reading.alignment)
        return [n for n in fit.columns if n not in self.reading.places]

    def slips(self, reading: TableReading) -> list[WrongIteration]:
        """The first few wrong iterations under `reading`. The result is cached."""
        key = id(reading.alignment), *reading.places.items()
        if key not in self._slips:
            self._slips[key] = list(islice(judge(self.run, self.sheet, reading, HEAD), _MOST_SLIPS))
        return self._slips[key]

    def badness(self, reading: TableReading) -> tuple[int, int, int]:
        """A sort key, lower for a better reading: (mistakes, wrong cells, −first wrong row)."""
        slips = self.slips(reading)
        if not slips:
            return 0, 0, 0
        first = min(slip.wrong[0][0].row for slip in slips)
        # Misaligned rows give several wrong cells in row 1 and then seem right, so add a penalty.
        out_of_step = len(slips[0].wrong) > 1 and first == 1
        return len(slips) + out_of_step, sum(len(slip.wrong) for slip in slips), -first


class Fit:
    """How well each column fits each meaning, under one alignment of the rows."""

    def __init__(self, matcher: Matcher, alignment: Alignment) -> None:
        self._matcher, self.alignment = matcher, alignment
        self._sheet, self._hints = matcher.sheet, matcher.hints
        columns = [n for n, column in enumerate(self._sheet.columns) if column.figures]
        self._scores = {n: self._scored(n) for n in columns}
        self.columns = [n for n in columns if not self._is_count(n)]
        self._leaders = {n: self._leader(n) for n in self.columns}
        free = (n for n in self.columns if self._leaders[n] is None)
        self._options = {n: options for n in free if (options := self._options_for(n))}
        self._first = {n: options[0] for n, options in self._options.items()}
        self.first_reading = self._reading(self._first)
        self.score = self.total(self.first_reading.places)

    def _scored(self, n: int) -> dict[ColumnMeaning, float]:
        """The fraction of column `n`'s first cells that each meaning fits.

        Early ones weigh more.
        """
        matcher, line_up = self._matcher, self.alignment
        figures = self._sheet.columns[n].figures[:_SAMPLE]
        by_shift = [[line_up.iteration(f.row, shift) for f in figures] for shift in (0, 1)]
        weights = np.array([(f.is_telling or 0.1) / (k + 1) ** 0.5 for k, f in enumerate(figures)])
        unsigned = [figure._replace(value=abs(figure.value)) for figure in figures]
        shares = []
        for iterations in by_shift:
            rights = np.array([matcher.values(at, line_up.has_start_row) for at in iterations]).T
            blurs = np.array([matcher.blurs(at) for at in iterations]).T
            alike = (look_alike(figures, rights), look_alike(unsigned, rights, blurs))
            shares.append([(each @ weights / weights.sum()).tolist() for each in alike])
        count = len(matcher.places) // 2
        return {
            place: share
            for k, place in enumerate(matcher.places)
            if (share := shares[place.shift][place.quantity.is_unsigned][k % count])
        }

    def _is_count(self, n: int) -> bool:
        """Whether column `n` is a row index or a count of evaluations."""
        column = self._sheet.columns[n]
        counts = column.counts
        if counts is None or self._hints[n].name:
            return is_counter(column) and not any(figure.value % 1 for figure in column.figures)
        if is_counter(column) or is_tally(column):
            return True
        is_index = n == 0 and counts == list(range(counts[0], counts[0] + len(counts)))
        return is_index or not any(counts) or max(self._scores[n].values(), default=0) < 0.99

    def _leader(self, n: int) -> int | None:
        """The column whose meaning decides that of column `n`, if there is one.

        For values of f, it is the column of their points. For an upper end, it is the lower end.
        """
        hint = self._hints[n]
        if hint.at is not None:
            return (
                hint.at if hint.at in self.columns and self._hints[hint.at].order is None else None
            )
        if self._sheet.columns[n].end == 1 and hint.name:
            return n - 1
        ends = self._matcher.problem.method.schema.ends
        partner = {"upper": "lower", **({ends[1]: ends[0]} if ends else {})}.get(hint.name)
        earlier = (k for k in reversed(self.columns) if k < n)
        wanted = HeadingHint(partner or "", is_plain=True)
        return (
            next((k for k in earlier if self._hints[k] == wanted), None) if hint.is_plain else None
        )

    def _options_for(self, n: int) -> list[ColumnMeaning]:
        """The most likely meanings of column `n`, the best first."""
        hint, scores, problem = self._hints[n], self._scores[n], self._matcher.problem
        named = [p for p in self._matcher.places if self._is_named(hint, p.quantity)]
        named.sort(key=lambda place: place.quantity.name != hint.name)
        if hint.is_plain and named:
            others = []
        elif named:  # the heading is overruled only if the numbers fit another meaning better
            bar, points = max(scores.get(p, 0.0) for p in named), points_of(problem)
            bar += 0.1 if self._sheet.columns[n].end is None else 0.6  # usually the bracket
            better = (p for p, share in scores.items() if share > bar)
            others = [p for p in better if p.quantity.order == hint.order]
            others = [p for p in others if p.quantity.name in points or hint.name not in points]
        else:
            others = [p for p, share in scores.items() if share > 0.15]
        ranked = sorted(
            [*named, *others], key=lambda p: -round(self.total(self._completed({n: p})), 6)
        )
        return ranked[:_RIVALS]

    def _is_named(self, hint: HeadingHint, quantity: ColumnQuantity) -> bool:
        schema = self._matcher.problem.method.schema
        same: tuple[str, ...] = _SAME_POINT if hint.name in _SAME_POINT else (hint.name,)
        if (
            hint.name == "b"
            and schema.ends[1:] == ("c",)
            and "c" not in (h.name for h in self._hints)
        ):
            same = ("b", "upper")
        is_plain = quantity.form in (Form.PLAIN, Form.NEGATED)
        return quantity.name in same and quantity.order == hint.order and is_plain

    def _completed(self, chosen: dict[int, ColumnMeaning]) -> dict[int, ColumnMeaning]:
        """`chosen` plus the columns whose meanings follow from it: upper ends, then values of f."""
        places = dict(chosen)
        for n in sorted(self.columns, key=lambda n: self._hints[n].order is not None):
            if (leader := self._leaders[n]) in places and (
                place := self._following(n, places[leader])
            ):
                places[n] = place
        return places

    def _following(self, n: int, leader: ColumnMeaning) -> ColumnMeaning | None:
        """The meaning of column `n`, given the meaning of the column that decides it."""
        hint, problem, scores = self._hints[n], self._matcher.problem, self._scores[n]
        if hint.order is None:
            if self._sheet.columns[n].end and leader.quantity.name != "lower":  # any other pair
                return max(scores, key=scores.__getitem__, default=None)
            return ColumnMeaning(ColumnQuantity(hint.name), leader.shift)
        if not leader.quantity.is_point:
            return None
        orders = (hint.order,) if hint.is_f else (hint.order, min(hint.order + problem.order, 2))
        options = [
            ColumnMeaning(ColumnQuantity(leader.quantity.name, order, form), leader.shift)
            for order in orders
            for form in forms_of(problem)
        ]
        best = max(options, key=lambda place: scores.get(place, 0.0))
        return best if hint.is_plain or scores.get(best) else None

    def total(self, places: Mapping[int, ColumnMeaning]) -> float:
        return sum(self._scores[n].get(place, 0.0) for n, place in places.items())

    def _reading(self, chosen: dict[int, ColumnMeaning]) -> TableReading:
        return TableReading(self.alignment, dict(sorted(self._completed(chosen).items())))

    def settled(self) -> TableReading:
        """The first reading, changed one column at a time wherever that gives fewer mistakes."""
        chosen, badness = dict(self._first), self._matcher.badness
        worst = badness(self._reading(chosen))
        for n, place in self._rivals(self.first_reading):
            if not any(worst):
                break
            if (rival := badness(self._reading({**chosen, n: place})))[:2] < worst[:2]:
                chosen[n], worst = place, rival
        return self.drop_unmatched_columns(chosen) if any(worst) else self._reading(chosen)

    def _rivals(self, reading: TableReading) -> Iterator[tuple[int, ColumnMeaning]]:
        """Yields other meanings to try for the columns in which `reading` has a mistake."""
        slips = self._matcher.slips(reading)
        wrong = {figure.column for slip in slips for figure, _ in slip.wrong}
        wrong |= {self._leaders.get(n) or 0 for n in wrong}
        for n, (first, *others) in self._options.items():
            least = 0.7 * self.total(self._completed({n: first}))
            if n in wrong:
                yield from ((n, p) for p in others if self.total(self._completed({n: p})) >= least)

    def drop_unmatched_columns(self, chosen: dict[int, ColumnMeaning]) -> TableReading:
        """The reading without the columns that are often wrong and have no known heading.

        Such a column was probably not identified correctly.
        """
        reading = self._reading(chosen)
        wrong = [figure.column for slip in self._matcher.slips(reading) for figure, _ in slip.wrong]

        def is_stranger(n: int) -> bool:
            figures = self._sheet.columns[n].figures[:HEAD]
            telling = max(sum(figure.is_telling for figure in figures), 3)
            is_named = self._hints[n].name or self._hints[n].is_plain
            return not is_named and wrong.count(n) > min(telling, 2 * _MOST_SLIPS) / 3

        return reading._replace(
            places={n: p for n, p in reading.places.items() if not is_stranger(n)}
        )


def _positions(sheet: StudentTable) -> list[int]:
    """Each row's position in the run. Rows may skip iterations if the table has an index column."""
    for column in filter(is_counter, sheet.columns):
        counts = column.counts or []
        is_whole = len(counts) == sheet.rows and counts[-1] <= MOST_ROWS
        if is_whole and all(p < q for p, q in pairwise(counts)):
            return [n - min(counts[0], 1) for n in counts]
    return list(range(sheet.rows))
