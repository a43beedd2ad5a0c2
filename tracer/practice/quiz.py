"""A quiz in progress: which question is up, and the score."""

from collections.abc import Iterator
from random import Random
from typing import NamedTuple

from tracer.core.method import Method
from tracer.core.trace import Trace
from tracer.practice.fresh_problems import make_exercise
from tracer.practice.progress import Progress
from tracer.practice.question import Question
from tracer.practice.step_questions import questions

HINTED = 0.5  # what a right answer is worth after a hint


class MarkedReply(NamedTuple):
    question: Question
    is_right: bool
    cause: str  # of a wrong reply, if one of the usual slips explains it


class Quiz:
    """Goes through the iterations of `traces`. Each step is revealed after its last question."""

    def __init__(self, traces: Iterator[Trace], progress: Progress, after: int = 0) -> None:
        self.progress = progress
        self.asked, self.score = 0, 0.0
        self.finished = self.is_hinted = False
        self.marks: list[MarkedReply] = []  # of the present step
        self._traces = traces
        self._waiting: list[Question] = []
        self.trace, self.index = next(traces), after
        self.advance()

    @property
    def question(self) -> Question | None:
        return self._waiting[0] if self._waiting else None

    def take_hint(self) -> None:
        self.is_hinted = bool(self._waiting)

    def answer(self, reply: str) -> MarkedReply:
        question = self._waiting[0]
        right = question.accepts(reply)
        self.marks.append(
            MarkedReply(question, right, "" if right else question.likely_cause(reply))
        )
        self.asked += 1
        self.score += right * (HINTED if self.is_hinted else 1)
        # What needed a hint needs practice, so it is not recorded as known.
        method = self.trace.problem.method
        self.progress.record(method, question.topic, right and not self.is_hinted)
        self._waiting, self.is_hinted = self._waiting[1:], False
        return self.marks[-1]

    def advance(self) -> None:
        """Moves on to the next step that has questions, in this trace or the next."""
        self.marks = []
        while not self._waiting:
            if self.index + 1 < len(self.trace.steps):
                self.index += 1
                self._waiting = questions(self.trace, self.index)
            elif following := next(self._traces, None):
                self.trace, self.index = following, 0
            else:
                self.finished = True
                return


def fresh_traces(
    progress: Progress, seed: int, count: int, method: Method | None = None
) -> Iterator[Trace]:
    """Each is made when it is needed, so that it answers to the mistakes made so far."""
    random = Random(seed)
    for _ in range(count):
        yield make_exercise(method or progress.pick_method(random), random).trace
