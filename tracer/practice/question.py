"""A question, and how a reply to it is judged."""

from dataclasses import dataclass

from tracer.core.errors import InputError
from tracer.core.explanation.lines import Line
from tracer.core.numbers import plain
from tracer.formula import read_number
from tracer.grading.diagnosis import Slip

_HAND_PRECISION = 0.005  # of the distance that the step is about


@dataclass(frozen=True, kw_only=True)
class Question:
    topic: str
    prompt: str
    hint: str  # the rule, never its numbers
    answer: str
    working: tuple[Line, ...]  # shown after a wrong reply
    choices: tuple[str, ...] = ()
    right: tuple[int, ...] = ()  # of the choices
    misreading: str = ""  # the likely cause of a wrong choice
    value: float = 0.0
    scale: float = 0.0
    slips: tuple[Slip, ...] = ()

    def accepts(self, reply: str) -> bool:
        """Whether `reply` is right. A reply that cannot be read is an InputError, not a mistake."""
        if self.choices:
            return self._chosen(reply) in self.right
        return self._is_near(_number(reply), self.value)

    def likely_cause(self, reply: str) -> str:
        """Of a wrong reply; empty if none of the usual slips gives it."""
        if self.choices:
            return self.misreading
        given = _number(reply)
        fitting = [slip for slip in self.slips if self._is_near(given, slip.value)]
        return fitting[0].cause if fitting else ""

    def _chosen(self, reply: str) -> int:
        reply = reply.strip().lower()
        numbers = [str(n) for n in range(1, len(self.choices) + 1)]
        named = [n for n, choice in enumerate(self.choices) if choice.lower().startswith(reply)]
        if reply in numbers:
            return numbers.index(reply)
        if len(named) != 1:
            raise InputError(f"Type a number from 1 to {len(self.choices)}.")
        return named[0]

    def _is_near(self, given: float, value: float) -> bool:
        error = abs(given - value)
        if error <= max(_HAND_PRECISION * self.scale, 5e-5 * abs(value)):
            return error < float("inf")
        return error <= self.scale / 10 and any(given == float(plain(value, n)) for n in (3, 4))


def _number(reply: str) -> float:
    """A reply may show its working, as in `q = 1 + 0.5 = 1.5`."""
    return read_number(reply.rpartition("=")[2], "answer")
