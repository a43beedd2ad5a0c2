"""What the rest of the program knows about a method."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from typing import NamedTuple

from tracer.core.facts import Facts
from tracer.core.goal import Goal
from tracer.core.move import Kind, Move
from tracer.core.quantity import Field, Legend
from tracer.core.stop import StopRule
from tracer.core.story import Note
from tracer.core.task import Task


class Needs(Enum):
    """What a method starts from."""

    INTERVAL = "an interval with one optimum, or a start to walk downhill from"
    TRIPLE = "a < b < c with f(b) best: a bracket, an interval and its midpoint, or a start"
    SIGN_CHANGE = "an interval over which the function changes sign"
    ONE_POINT = "one start, or an interval (its midpoint)"
    TWO_POINTS = "two starts, or an interval (its ends)"
    THREE_POINTS = "three starts, or an interval (its ends and midpoint)"

    @property
    def walks(self) -> bool:
        return self in (Needs.INTERVAL, Needs.TRIPLE)

    @property
    def starts(self) -> int:
        """How many `--start` values it takes."""
        if self is Needs.SIGN_CHANGE:
            return 0
        return 1 if self.walks else self.points

    @property
    def points(self) -> int:
        """How many points its start takes."""
        return {Needs.ONE_POINT: 1, Needs.TRIPLE: 3, Needs.THREE_POINTS: 3}.get(self, 2)


@dataclass(frozen=True)
class Option:
    """One of `choices`, or else a positive number. A default of 0 means that it is not set."""

    name: str
    default: float | str
    text: str
    choices: tuple[str, ...] = ()
    times_tol: bool = False  # the default is this multiple of tol
    usual: tuple[float, ...] = ()  # other values that courses use
    least_whole: int | None = None  # it is a whole number, of at least this
    when: Callable[[Task], bool] | None = None  # whether it bears on a run, if not always

    def applies(self, task: Task) -> bool:
        return bool(task.settings[self.name]) and (self.when is None or self.when(task))

    def default_for(self, tol: float) -> float | str:
        return float(self.default) * tol if self.times_tol else self.default


STRIDE = Option("stride", 0.1, "The first stride of the downhill walk from a start.")
DERIVATIVE = Option(
    "derivative",
    "exact",
    "Where derivatives are used: from the formula, or by central differences, whose calls of f "
    "count as evaluations.",
    ("exact", "central"),
)
SPACING = Option("h", 0.001, "The spacing of central differences.")


class CodeLine(NamedTuple):
    """A line of pseudocode, lit when a step's kind or one of its branches is among `tags`."""

    tags: tuple[str, ...]
    text: str  # `{lt}` or `{f}` stands for what depends on the goal, as in a Note

    def worded(self, words: Mapping[str, str]) -> "CodeLine":
        return self._replace(text=self.text.format(**words))

    def is_taken_by(self, move: Move) -> bool:
        each = "each" in self.tags and move.kind != Kind.START
        return each or any(tag in self.tags for tag in (move.kind, *move.taken))


def pseudocode(listing: str) -> tuple[CodeLine, ...]:
    """Reads lines of the form `tag tag | text`."""
    pairs = (line.split("| ", 1) for line in listing.strip().splitlines())
    return tuple(CodeLine(tuple(tags.split()), text) for tags, text in pairs)


class Alias(NamedTuple):
    """Another name of a method, with the goal that it implies."""

    name: str
    goal: Goal | None = None


class Riddle(NamedTuple):
    """A question on why the method is as it is."""

    prompt: str
    right: str
    wrong: tuple[str, ...]


@dataclass(frozen=True, eq=False, kw_only=True)
class Method:
    name: str
    title: str
    family: str
    aliases: tuple[Alias, ...] = ()
    needs: Needs
    start: Callable[..., Move]  # (page, *points)
    iterate: Callable[..., Iterator[Move]]  # (page, **state)
    legend: Legend
    stops: tuple[StopRule, ...]  # the default comes first
    kinds: tuple[str, ...]
    columns: tuple[Field, ...]  # what a student writes down for an iteration
    first_columns: tuple[Field, ...] = ()  # how its CSV was released, if that differs
    rule: str
    cost: str
    rate: str
    fails: str
    why: Callable[[Facts], Iterable[Note]]
    riddle: Riddle
    code: tuple[CodeLine, ...]
    finds_zeros: bool = False
    default_goal: Goal = Goal.MIN
    own_options: tuple[Option, ...] = ()
    ratio: float | None = None  # of successive widths, in theory
    is_steady: bool = False  # every iteration shrinks the width by just that ratio
    order: float | None = None  # of convergence, in theory
    validate: Callable[[Task], None] | None = None
    planned: Callable[[Task], int | None] | None = None  # iterations that its options ask for

    @property
    def goals(self) -> tuple[Goal, ...]:
        return tuple(Goal) if self.finds_zeros else (Goal.MIN, Goal.MAX)

    @property
    def is_hybrid(self) -> bool:
        return len(self.kinds) > 1

    def order_for(self, goal: Goal) -> int:
        """Which derivative it works on: 1 when a root finder seeks an optimum."""
        return int(self.finds_zeros and goal is not Goal.ROOT)

    @cached_property
    def options(self) -> dict[str, Option]:
        names = tuple(rule.name for rule in self.stops)
        stop = Option("stop", names[0], "The stop rule.", names)
        walk = (STRIDE,) if self.needs.walks else ()
        return {o.name: o for o in (*self.own_options, stop, *walk, DERIVATIVE, SPACING)}

    def __repr__(self) -> str:
        return f"Method({self.name!r})"
