"""What a method's names mean. Tables, charts, the quiz and marking read this, and guess nothing."""

from enum import Enum, auto
from typing import NamedTuple

from tracer.core.goal import PRIMES


class Role(Enum):
    END = auto()  # of the bracket
    ESTIMATE = auto()  # another point that is carried from step to step
    PROBE = auto()  # a point that is named afresh in each step
    SPARE = auto()  # a probe that is carried on, to save an evaluation
    LENGTH = auto()  # any other figure that is remembered
    COUNTER = auto()

    @property
    def is_drawn(self) -> bool:
        return self in (Role.END, Role.ESTIMATE, Role.PROBE)


class Quantity(NamedTuple):
    name: str
    role: Role
    meaning: str
    also: tuple[str, ...] = ()  # what textbooks call it


class Field(NamedTuple):
    """A column of a method's table: a quantity, or a value of f there."""

    name: str
    order: int | None = None  # of the derivative, counted from the function worked on

    def heading(self, working_order: int) -> str:
        if self.order is None:
            return self.name
        return f"{PRIMES[working_order + self.order]}({self.name})"


def fields(*names: str) -> tuple[Field, ...]:
    return tuple(map(Field, names))


def values_at(*names: str) -> tuple[Field, ...]:
    return tuple(Field(name, 0) for name in names)


def slopes_at(*names: str) -> tuple[Field, ...]:
    return tuple(Field(name, 1) for name in names)


class StateSchema:
    """A method's quantities, by role."""

    def __init__(self, *quantities: Quantity, estimate: str | None = None) -> None:
        """`estimate` names the best estimate; without it, that is the bracket's midpoint."""
        self.quantities, self.estimate = {q.name: q for q in quantities}, estimate
        self.ends = self.with_role(Role.END)
        self.spares = self.with_role(Role.SPARE)
        self.drawn = tuple(q.name for q in quantities if q.role.is_drawn)
        self.carried = frozenset(q.name for q in quantities if q.role is not Role.PROBE)

    def with_role(self, *roles: Role) -> tuple[str, ...]:
        return tuple(q.name for q in self.quantities.values() if q.role in roles)
