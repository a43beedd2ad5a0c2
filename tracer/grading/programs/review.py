"""Judges a recording of a program's calls, and builds the review that `tracer watch` reports."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from pathlib import Path

from tracer import methods
from tracer.core.function import Function
from tracer.core.numbers import pretty
from tracer.core.step import Step
from tracer.core.text import counted
from tracer.core.trace import Trace
from tracer.engine.request import Request, read_places
from tracer.engine.validate import validate
from tracer.grading import tolerance
from tracer.grading.programs import sentences
from tracer.grading.programs.call_site_history import traced_back
from tracer.grading.programs.calls import Call, Recording
from tracer.grading.programs.cost import cost_of
from tracer.grading.programs.identify import calls_of, mismatch
from tracer.grading.programs.recognise import Recogniser, RunReading
from tracer.grading.programs.replayed import Replayed, replayed
from tracer.grading.programs.selection import JudgedRun, select

_NO_FUNCTION = (
    "The program calls no function of its own with a single number. Put f in a def or a lambda, "
    "and make sure that the file runs the method, and does not only define it."
)


@dataclass(frozen=True, kw_only=True)
class Review:
    """The marks of a program's calls of f."""

    correct: bool
    method: str | None
    diagnosis: str
    first_wrong_call: int | None = None
    line: int | None = None
    calls: int = 0
    needed: int | None = None
    replay: Replayed | None = field(default=None, compare=False)

    @property
    def trace(self) -> Trace | None:
        return self.replay and self.replay.trace

    @property
    def steps(self) -> tuple[Step, ...]:
        return self.trace.steps if self.trace else ()

    def __repr__(self) -> str:
        return self.diagnosis


def check_request(request: Request) -> None:
    """Raises `InputError` for an invalid problem, so that it is refused before the program runs."""
    _, _, starts = read_places(request)
    method = methods.find(request.method) if request.method else None
    if not starts or (method and method.needs.takes(len(starts))):
        validate(request)
    else:  # the program's own calls give the other starts
        validate(replace(request, start=starts[:1], method=None, options={}))
        if method and not method.needs.starts:
            validate(request)


def review(recording: Recording, request: Request) -> Review:
    """Finds and judges the runs in a recording.

    The review is of the first run with a mistake, or else of the first run. Others get one line
    each.
    """
    function, failure = request.function, recording.failure
    recogniser = Recogniser(request, Path(recording.source.path).name + recording.source.text)
    calls = calls_of(recording, function)
    judged, others = select(calls, recogniser)
    judged = [f for f in judged if f.reading.followed.fault or f.reading.followed.turns]
    if not any(finding.reading.score or len(finding.run.calls) > 3 for finding in judged):
        found = _unjudged(recording, function, calls[0], recogniser)
        if found.first_wrong_call or not judged:
            return _with(found, [failure.message] if failure else [])
    reviews = [_of_run(finding, recording, recogniser) for finding in judged]
    main = next((each for each in reviews if not each.correct), reviews[0])
    rest = [f.reading for f, each in zip(judged, reviews, strict=True) if each is not main]
    said = [sentences.also(reading, recording) for reading in (*rest, *others)]
    if failure:
        is_faulty = failure.is_a_fault and main.correct
        said = [failure.message, *said]
        if is_faulty:
            diagnosis = main.diagnosis.replace("Correct: ", "So far ", 1)
            main = replace(main, correct=False, diagnosis=diagnosis)
            said += ["Look at the test that should end the loop."] * failure.is_cut_off
    return _with(main, list(dict.fromkeys(said)))


def _with(found: Review, more: Sequence[str]) -> Review:
    return replace(found, diagnosis="\n".join(filter(None, [found.diagnosis, *more])))


def _unjudged(
    recording: Recording, function: Function, calls: Sequence[Call], recogniser: Recogniser
) -> Review:
    """The review of a program in which no run of a method was found."""
    name = recogniser.named.name if recogniser.named else None
    found = Review(correct=False, method=name, diagnosis="", calls=len(calls))
    if len(calls) < 4 and (wrong := mismatch(recording, function)):
        call = wrong.call
        line = call.place.line if call.place else None
        return replace(found, diagnosis=wrong.message, first_wrong_call=call.number, line=line)
    if recording.failure and len(calls) < 4:
        return found
    if not calls:
        return replace(found, diagnosis=_NO_FUNCTION)
    points = ", ".join(pretty(call.x) for call in calls[:5]) + " …" * (len(calls) > 5)
    advice = (
        "" if name else " With -m, it is held to that method, and its first wrong call is found."
    )
    if not function.g and any(_feeds_itself(some) for _, some in recording.functions):
        advice = ' If it iterates x = g(x), give its own g as the formula, as in "x = cos x".'
    text = (
        f"No iteration of {recogniser.named.title if recogniser.named else 'any method'} on this "
        f"problem is among the program's {counted(len(calls), 'call')} of f, at {points}. "
        f"Check that the interval or start is the program's.{advice}"
    )
    return replace(found, diagnosis=text)


def _feeds_itself(calls: Sequence[Call]) -> bool:
    return len(calls) > 2 and all(one.value == then.x for one, then in pairwise(calls[:4]))


def _of_run(finding: JudgedRun, recording: Recording, recogniser: Recogniser) -> Review:
    """The review of one run."""
    reading = finding.reading
    followed, cost = reading.followed, cost_of(reading.followed)
    fault = followed.fault and traced_back(followed, followed.fault)
    stray = None if fault else _left_the_root(reading)
    if fault:
        lines = list(sentences.mistake(finding, fault, recording))
        if not (reading.score or recogniser.named or recogniser.is_mentioned(reading.method)):
            lines.append(f"{reading.method.title} is a guess. Name another method with -m.")
    elif stray:
        lines = sentences.walked_off(reading, stray, recording)
    else:
        lines = list(sentences.no_mistake(finding, cost, recording, recogniser))
    wrong = fault.call if fault else stray
    if reading.flags:
        lines.append(f"Taken from the program's calls: {reading.flags}.")
    return Review(
        correct=wrong is None,
        method=reading.method.name,
        diagnosis="\n".join(lines),
        first_wrong_call=wrong.number if wrong else None,
        line=wrong.place.line if wrong and wrong.place else None,
        calls=cost.calls,
        needed=cost.needed,
        replay=replayed(followed, fault, recording, lines),
    )


def _left_the_root(reading: RunReading) -> Call | None:
    """The first call after f was exactly 0, if the program then goes on to somewhere else."""
    followed = reading.followed
    step, later = followed.turns[-1].step, followed.unjudged
    if not (reading.method.finds_zeros and step.width == 0 and later[2:]):
        return None
    away = [call for call in later if call.x not in {c.x for t in followed.turns for c in t.calls}]
    is_leaving = away and abs(away[-1].x - step.x) > abs(away[0].x - step.x)
    return away[0] if is_leaving and not tolerance.is_among(away[-1].x, [step.x]) else None
