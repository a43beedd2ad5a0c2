"""Which of a program's runs are judged, and as what."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from tracer.watch.calls import Call
from tracer.watch.recognise import Reading, Recogniser
from tracer.watch.runs import Run, runs_in, without_sweeps


class Finding(NamedTuple):
    reading: Reading  # as it is judged
    rivals: Sequence[Reading]  # every reading of the same calls, the best first

    @property
    def run(self) -> Run:
        return self.reading.followed.run

    @property
    def instead(self) -> Reading | None:
        """Another method or goal that the whole run follows, where this reading has a mistake."""
        own, goal = self.reading, self.reading.followed.problem.goal
        for rival in () if own.is_sound else self.rivals:
            # A run that slides to an end agrees with much; it may not differ in both ways.
            is_akin = rival.method.name == own.method.name or rival.followed.problem.goal is goal
            if rival.is_sure and rival.score > own.score and (is_akin or not own.score):
                return rival
        return None


class Selection(NamedTuple):
    judged: list[Finding]
    others: list[Reading]  # sound runs of methods that were not asked about


def select(calls: Mapping[int, Sequence[Call]], recogniser: Recogniser) -> Selection:
    plain = _select({n: without_sweeps(some) for n, some in calls.items()}, recogniser)
    has_sweeps = any(len(without_sweeps(some)) < len(some) for some in calls.values())
    if not has_sweeps or any(finding.reading.is_sure for finding in plain.judged):
        return plain
    # Some methods do scan evenly, so their calls look like those for a plot.
    swept = _select(calls, recogniser)
    scans = [f for f in swept.judged if recogniser.named or len(f.reading.followed.turns) > 1]
    return swept if _score(scans) > _score(plain.judged) else plain


def _score(findings: list[Finding]) -> int:
    return max((finding.reading.score for finding in findings), default=-1)


def _select(calls: Mapping[int, Sequence[Call]], recogniser: Recogniser) -> Selection:
    named, found = recogniser.named, list[Finding]()
    for order, some in calls.items():
        orders = [n for n, same in calls.items() if same == some]
        for run in runs_in(some) if order == orders[0] else ():
            rivals = recogniser.readings(run, orders, named) if named else []
            if not (rivals and rivals[0].is_sure and rivals[0].is_as_asked):
                rivals = recogniser.readings(run, orders, None)
            found += [Finding(rivals[0], rivals)] if rivals else []
    apart = _apart(found)
    known = [finding for finding in apart if finding.reading.score]
    if not named:
        judged = [_as_asked(finding, finding.reading.method.name) or finding for finding in known]
        sure = [finding for finding in judged if finding.rivals[0].score > 1]
        return Selection(sure or judged[:1] or _guessed(apart, recogniser), [])
    asked = [finding for each in apart if (finding := _as_asked(each, named.name))]
    own = [f for f in asked if f.reading.score > 1 and f.reading.score >= f.rivals[0].score]
    judged = own or sorted(asked, key=lambda f: (f.rivals[0].is_sure, -f.reading.score))[:1]
    taken = [finding.run.numbers for finding in judged]
    return Selection(
        judged, [f.reading for f in known if f.reading.is_sure and f.run.numbers not in taken]
    )


def _as_asked(finding: Finding, name: str) -> Finding | None:
    readings = (r for r in finding.rivals if r.is_as_asked and r.method.name == name)
    return next((finding._replace(reading=reading) for reading in readings), None)


def _guessed(findings: list[Finding], recogniser: Recogniser) -> list[Finding]:
    """No method has even the first point right; but the program may say which it means."""
    for finding in findings:
        for reading in finding.rivals:
            is_wrong = reading.is_as_asked and reading.followed.fault
            if is_wrong and recogniser.is_mentioned(reading.method):
                return [finding._replace(reading=reading)]
    return []


def _apart(found: list[Finding]) -> list[Finding]:
    """Of runs that overlap, the one that goes best. They stay in the program's order."""

    def rank(finding: Finding) -> tuple[int, int]:
        # A loop that makes one iteration is a part of the run around it; one that makes more
        # is the run, and the loop around it only repeats it.
        size = len(finding.run.numbers)
        return -finding.reading.score, size if len(finding.reading.followed.turns) > 1 else -size

    kept: list[Finding] = []
    for finding in sorted(found, key=rank):
        if not any(_overlap(finding.run, other.run) for other in kept):
            kept.append(finding)
    return sorted(kept, key=lambda finding: finding.run.calls[0].span)


def _overlap(one: Run, other: Run) -> bool:
    (a, b), (c, d) = ((r.calls[r.setup].span[0], r.calls[-1].span[1]) for r in (one, other))
    return a <= d and c <= b
