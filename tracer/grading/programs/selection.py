"""Chooses which of a program's runs to judge, and as which method."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from tracer.grading import tolerance
from tracer.grading.programs.calls import Call
from tracer.grading.programs.causes import IN_A_FORMULA
from tracer.grading.programs.follow import Fault
from tracer.grading.programs.recognise import Recogniser, RunReading
from tracer.grading.programs.runs import Run, runs_in, without_sweeps
from tracer.grading.slips import slips


class JudgedRun(NamedTuple):
    """A run to judge, with the reading that was chosen and all other readings."""

    reading: RunReading  # the reading by which the run is judged
    rivals: Sequence[RunReading]  # every reading of the same calls, the best first

    @property
    def run(self) -> Run:
        return self.reading.followed.run

    @property
    def instead(self) -> RunReading | None:
        """Another method or goal that the whole run follows, where this reading has a mistake."""
        own, goal = self.reading, self.reading.followed.problem.goal
        for rival in () if own.is_sound else self.rivals:
            # A run that moves to one end fits many readings, so the method or the goal must match.
            is_akin = rival.method.name == own.method.name or rival.followed.problem.goal is goal
            if rival.is_sure and rival.score > own.score and (is_akin or not own.score):
                return rival
        return None


class Selection(NamedTuple):
    """The runs to judge, and other runs that are only mentioned."""

    judged: list[JudgedRun]
    others: list[RunReading]  # correct runs of methods that were not asked about


def select(calls: Mapping[int, Sequence[Call]], recogniser: Recogniser) -> Selection:
    """Chooses the runs to judge.

    `calls` is the result of `calls_of`. Evenly spaced calls are ignored, unless a method fits
    better with them.
    """
    plain = _select({n: without_sweeps(some) for n, some in calls.items()}, recogniser)
    has_sweeps = any(len(without_sweeps(some)) < len(some) for some in calls.values())
    if not has_sweeps or any(finding.reading.is_sure for finding in plain.judged):
        return plain
    # Some methods do scan evenly, so their calls look like those for a plot.
    swept = _select(calls, recogniser)
    scans = [f for f in swept.judged if recogniser.named or len(f.reading.followed.turns) > 1]
    return swept if _score(scans) > _score(plain.judged) else plain


def _score(findings: list[JudgedRun]) -> int:
    return max((finding.reading.score for finding in findings), default=-1)


def _select(calls: Mapping[int, Sequence[Call]], recogniser: Recogniser) -> Selection:
    """Reads each run in `calls`, and chooses those that fit the named method, or any method."""
    named, found = recogniser.named, list[JudgedRun]()
    for order, some in calls.items():
        orders = [n for n, same in calls.items() if same == some]
        for run in runs_in(some) if order == orders[0] else ():
            rivals = recogniser.readings(run, orders, named) if named else []
            if not (rivals and rivals[0].is_sure and rivals[0].is_as_asked):
                rivals = recogniser.readings(run, orders, None)
            found += [JudgedRun(rivals[0], rivals)] if rivals else []
    apart = _apart(found)
    known = [finding for finding in apart if finding.reading.score]
    if not named:
        judged = [_as_asked(f, f.reading.method.name) or _as_asked(f) or f for f in known]
        sure = [finding for finding in judged if finding.rivals[0].score > 1]
        slipped, spoken_of, mirrored = _guesses(apart, recogniser)
        return Selection(sure or [*slipped, *judged, *spoken_of, *mirrored][:1], [])
    asked = [finding for each in apart if (finding := _as_asked(each, named.name))]
    own = [f for f in asked if f.reading.score > 1 and f.reading.score >= f.rivals[0].score]
    judged = own or sorted(asked, key=lambda f: (f.rivals[0].is_sure, -f.reading.score))[:1]
    taken = [finding.run.numbers for finding in judged]
    return Selection(
        judged, [f.reading for f in known if f.reading.is_sure and f.run.numbers not in taken]
    )


def _as_asked(finding: JudgedRun, name: str | None = None) -> JudgedRun | None:
    readings = (r for r in finding.rivals if r.is_as_asked and name in (None, r.method.name))
    return next((finding._replace(reading=reading) for reading in readings), None)


def _guesses(findings: list[JudgedRun], recogniser: Recogniser) -> Iterator[list[JudgedRun]]:
    """Yields three lists of guesses for runs that follow no method for long.

    They are the readings in which the mistake is a common one, those whose method the program
    mentions, and those whose probes are symmetric.
    """
    wrong = [
        (finding._replace(reading=reading), reading.followed.fault)
        for finding in findings
        for reading in finding.rivals
        if reading.is_as_asked and reading.followed.fault
    ]
    plain = [(each, fault) for each, fault in wrong if not (each.reading.flags or fault.is_stuck)]
    yield [each for each, fault in plain if _is_a_usual_slip(fault)]
    yield [each for each, _ in wrong if recogniser.is_mentioned(each.reading.method)]
    yield [each for each, fault in plain if _is_mirrored(fault, each.run)]


def _is_a_usual_slip(fault: Fault) -> bool:
    step = fault.turn.step
    found = (slip for name in step.new_points for slip in slips(step, name, fault.turn.before))
    values = (
        slip.value for slip in found if slip.cause in IN_A_FORMULA and isinstance(slip.key[0], str)
    )
    return any(math.isclose(fault.call.x, value, rel_tol=1e-9) for value in values)


def _is_mirrored(fault: Fault, run: Run) -> bool:
    """Whether the wrong point and another call are symmetric in the bracket, as two probes are."""
    step, x = fault.turn.step, fault.call.x
    a, b = step.bracket_before or (x, x)
    probes = [point for _, point in step.move.points if a < point < b]
    others = [call.x for call in run.calls[: run.setup + 4] if call.x != x]
    return len(probes) == 2 and a < x < b and tolerance.is_among(a + b - x, others)


def _apart(found: list[JudgedRun]) -> list[JudgedRun]:
    """The runs in the program's order, keeping only the best of any that overlap."""

    def rank(finding: JudgedRun) -> tuple[int, int]:
        # A loop that makes one iteration is a part of the run around it; one that makes more
        # is the run, and the loop around it only repeats it.
        size = len(finding.run.numbers)
        return -finding.reading.score, size if len(finding.reading.followed.turns) > 1 else -size

    kept: list[JudgedRun] = []
    for finding in sorted(found, key=rank):
        if not any(_overlap(finding.run, other.run) for other in kept):
            kept.append(finding)
    return sorted(kept, key=lambda finding: finding.run.calls[0].span)


def _overlap(one: Run, other: Run) -> bool:
    (a, b), (c, d) = ((r.calls[r.setup].span[0], r.calls[-1].span[1]) for r in (one, other))
    return a <= d and c <= b
