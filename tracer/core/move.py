"""What a method yields: one finished page."""

from collections.abc import Mapping
from typing import NamedTuple

from tracer.core.drawing import Dot, Model, Path
from tracer.core.ending import Ending
from tracer.core.events import Events, Rejected
from tracer.core.numbers import Points, Span
from tracer.core.value import Value


class Kind:
    """The kinds of step that methods share. Any other is the method's own name."""

    START = "start"
    WALK = "walk"
    GOLDEN = "golden"
    PARABOLIC = "parabolic"
    BISECTION = "bisection"
    SECANT = "secant"
    INVERSE_QUADRATIC = "inverse-quadratic"
    NEWTON = "newton"
    CUBIC = "cubic"


_NO_ITERATION = frozenset((Kind.START, Kind.WALK))


class Move(NamedTuple):
    kind: str
    outcome: str  # what came of it, in a few words
    events: Events
    points: Points  # as the story names them, which is before they are renamed
    state: Mapping[str, float]  # the arguments with which the method would go on from here
    estimate: Value
    ends: tuple[Value, Value] | None  # in order
    new: Value | None = None  # the new point; of two, the better
    models: tuple[Model, ...] = ()
    dots: tuple[Dot, ...] = ()
    path: Path = ()
    rejected: Rejected | None = None
    taken: tuple[str, ...] = ()  # tags of the pseudocode's branches
    ending: Ending | None = None

    @property
    def model(self) -> Model | None:
        """The last model that the step drew."""
        return self.models[-1] if self.models else None

    @property
    def is_iteration(self) -> bool:
        return self.kind not in _NO_ITERATION

    @property
    def is_walking(self) -> bool:
        return self.kind == Kind.WALK or Kind.WALK in self.taken

    @property
    def bracket(self) -> Span | None:
        return (self.ends[0].number, self.ends[1].number) if self.ends else None

    @property
    def width(self) -> Value | None:
        return self.ends[1] - self.ends[0] if self.ends else None
