"""The sentences that report what was found in one run of a program."""

import math
from collections.abc import Iterator

from tracer import methods
from tracer.core.explanation.lines import as_text
from tracer.core.goal import PRIMES, Goal
from tracer.core.numbers import digits_to_resolve, pretty
from tracer.core.text import counted, listed, printable
from tracer.grading.programs.calls import Call, Recording
from tracer.grading.programs.causes import Causes, working
from tracer.grading.programs.cost import Cost
from tracer.grading.programs.follow import Fault, Followed, order_called
from tracer.grading.programs.recognise import Recogniser, RunReading
from tracer.grading.programs.selection import JudgedRun

_LONGEST_LINE = 200


def _call_text(call: Call, reading: RunReading, recording: Recording) -> str:
    name = PRIMES[
        0 if reading.followed.run.is_differenced else order_called(reading.followed.problem)
    ]
    where = recording.source.where(call.place)
    return f"Call {call.number:,} of {name}" + (f" ({where})" if where else "")


def mistake(finding: JudgedRun, fault: Fault, recording: Recording) -> Iterator[str]:
    """Yields the lines about a wrong call: where it is, its likely cause, and the correct step."""
    reading = finding.reading
    followed, title = reading.followed, reading.method.title
    digits = digits_to_resolve(fault.right, abs(fault.right - fault.call.x))
    yield (
        f"{_call_text(fault.call, reading, recording)} is at {pretty(fault.call.x, digits)}, but "
        f"{title} takes {pretty(fault.right, digits)}, in iteration {len(followed.turns) + 1}."
    )
    if fault.call.place and recording.points is None:
        file, line = fault.call.place
        texts = recording.lines_of(file)[line - 1 : line]
        yield from (f"That line is: {printable(text.strip()[:_LONGEST_LINE])}" for text in texts)
    cause = Causes(followed, fault, recording).likeliest()
    if instead := finding.instead:
        yield f"Likely cause: {_another(instead, reading)}"
        if instead.method.name == reading.method.name:
            yield f"If not: {cause.text}."
    else:
        yield f"Likely cause: {cause.text}."
        if cause.is_a_guess and not reading.score:
            yield "If the program sets out from another interval or start, give that one."
    if cause.decision:
        yield f"Iteration {len(followed.turns)} should end so:\n{as_text(cause.decision)}"
    if lines := working(followed, fault):
        yield f"The right point, in the textbook's letters:\n{as_text(lines)}"


def _another(instead: RunReading, asked: RunReading) -> str:
    goal, method = instead.followed.problem.goal, instead.method
    is_same_goal = goal is asked.followed.problem.goal
    flags = " ".join(filter(None, ("" if is_same_goal else f"--goal {goal}", instead.flags)))
    if method.name != asked.method.name:
        named = f"-m {method.name} {flags}".strip()
        return f"another method altogether. The whole run agrees with {method.title} ({named})."
    what = "another form of the method" if is_same_goal else f"it seeks a {goal.noun}"
    return f"{what}. The whole run agrees with {flags}; if that is meant, add it."


def walked_off(reading: RunReading, call: Call, recording: Recording) -> list[str]:
    """The lines about a program that found an exact root and then moved away from it."""
    root, last = reading.followed.turns[-1].step.x, reading.followed.run.calls[-1]
    return [
        f"{_call_text(call, reading, recording)} is at {pretty(call.x)}, but {pretty(root)} is "
        f"exactly a zero, and {reading.method.title} stops there. The program leaves it, and ends "
        f"near {pretty(last.x)}.",
        "Likely cause: the wrong side was kept, since the test of the signs has no case for 0.",
    ]


def no_mistake(
    finding: JudgedRun, cost: Cost, recording: Recording, recogniser: Recogniser
) -> Iterator[str]:
    """Yields the lines about a correct run: its method, its cost, and any remarks."""
    reading = finding.reading
    followed, method = reading.followed, reading.method
    goal = followed.problem.goal
    yield (
        f"Correct: the calls{_lines_text(reading, recording)} follow {method.title}, for a "
        f"{goal.noun}, through {counted(len(followed.turns), 'iteration')}."
    )
    yield cost.text
    if count := len(followed.unjudged):
        yield (
            f"Not judged: the last {counted(count, 'call')}, where rounding, the program's own "
            "tolerance or its way of ending settles the point."
        )
    if not (recogniser.goal or recogniser.named) and _slides_past_a_root(followed):
        yield (
            "But it only runs to an end of the interval, across which f changes sign. If it is "
            "meant to find the root, add --root."
        )
    named = [m for m in methods.CATALOGUE.values() if recogniser.is_mentioned(m)]
    if not recogniser.named and len(named) == 1 and named[0].name != method.name:
        yield (
            f"The program speaks of {named[0].title}, which this is not. To hold it to that, "
            f"add -m {named[0].name}."
        )


def _slides_past_a_root(followed: Followed) -> bool:
    """Whether a search for an optimum stays at one end of an interval on which f changes sign.

    A root finder that keeps the wrong side makes the same calls.
    """
    problem, last = followed.problem, followed.turns[-1].step.bracket
    if problem.goal is Goal.ROOT or not (problem.ends and last and {*last} & {*problem.ends}):
        return False
    return math.prod(map(problem.function, problem.ends)) < 0


def _lines_text(reading: RunReading, recording: Recording) -> str:
    run = reading.followed.run
    places = sorted({call.place for call in run.calls[run.setup :] if call.place})
    if recording.points is not None or not places:
        return ""
    return f" from {listed([recording.source.where(place) for place in places[:3]])}"


def also(reading: RunReading, recording: Recording) -> str:
    """One line about another run in the same program."""
    fault = reading.followed.fault
    verdict = f"a mistake at call {fault.call.number:,}" if fault else "no mistake"
    return f"Another run{_lines_text(reading, recording)}: {reading.method.title}, with {verdict}."
