"""The state of a running quiz: the current question and the score."""

from collections.abc import Iterator
from random import Random
from typing import NamedTuple

from tracer.core.method import Method
from tracer.core.trace import Trace
from tracer.practice.fresh_problems import make_exercise
from tracer.practice.progress import Progress
from tracer.practice.question import Question
from tracer.practice.step_questions import questions

HINTED = 0.5  # the score for a right answer after a hint


class MarkedReply(NamedTuple):
    """A question, and whether the student's reply to it was right."""

    question: Question
    is_right: bool
    cause: str  # the common mistake that explains a wrong reply, or empty


class Quiz:
    """Asks about each iteration of `traces`. A step is revealed after its last question."""

    def __init__(self, traces: Iterator[Trace], progress: Progress, after: int = 0) -> None:
        """`after` is the index of a step in the first trace. The questions begin after it."""
        self.progress = progress
        self.asked, self.score = 0, 0.0
        self.finished = self.is_hinted = False
        self.marks: list[MarkedReply] = []  # the replies about the current step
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
        """Marks the reply, updates the score and the saved progress, and removes the question."""
        question = self._waiting[0]
        right = question.accepts(reply)
        self.marks.append(
            MarkedReply(question, right, "" if right else question.likely_cause(reply))
        )
        self.asked += 1
        self.score += right * (HINTED if self.is_hinted else 1)
        # An answer that needed a hint is saved as wrong, so that it is practised again.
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
    """Yields the runs of `count` generated exercises.

    Each is made only when it is needed, so the choice of method depends on the mistakes so far.
    """
    random = Random(seed)
    for _ in range(count):
        yield make_exercise(method or progress.pick_method(random), random).trace
