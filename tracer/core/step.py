"""One step of a method: all that any view or export needs to show it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple

from tracer.core.model import Model
from tracer.core.status import Status
from tracer.core.story import Check, Note, Story, note
from tracer.core.wording import Line, as_text, render

if TYPE_CHECKING:
    from tracer.core.objective import Objective

Points = tuple[tuple[str, float], ...]
Span = tuple[float, float]
# How each new point is computed, in the names of `points`: (("p", "a + r·(b − a)"),)
Working = tuple[tuple[str, str], ...]


class Kind:
    """The kinds of step that methods share. An elimination method uses its own name."""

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


class Rejected(NamedTuple):
    """A candidate that was turned down, and the check that it failed."""

    x: float
    check: Check


class Ending(NamedTuple):
    """Why a run ended, as far as the method and the driver can tell."""

    status: Status
    story: Story
    model: Model | None = None
    rejected: Rejected | None = None
    at: float | None = None  # the point at which f had no value


class Halt(Exception):
    """Raised by a method that cannot take its next step."""

    def __init__(self, ending: Ending) -> None:
        self.ending = ending


class Step(NamedTuple):
    """The state after one application of a method's rule."""

    kind: str
    title: str
    x: float
    state: Mapping[str, float]  # the arguments with which the method would go on from here
    story: Story
    points: Points  # as the story names them, which is before they are reassigned
    bracket: Span | None = None
    u: float | None = None
    model: Model | None = None
    rejected: Rejected | None = None
    taken: tuple[str, ...] = ()  # tags of the pseudocode branches taken
    ending: Ending | None = None
    working: Working = ()
    # The driver fills in the rest.
    index: int = 0  # type: ignore[assignment]
    iteration: int = 0
    evaluations: int = 0
    derivative_evaluations: int = 0
    bracket_before: Span | None = None
    stop: tuple[Check, ...] = ()  # the run ends if any of these holds
    f: Objective = None  # type: ignore[assignment]

    @property
    def a(self) -> float | None:
        return self.state.get("a")

    @property
    def b(self) -> float | None:
        return self.state.get("b")

    @property
    def c(self) -> float | None:
        return self.state.get("c")

    @property
    def w(self) -> float | None:
        return self.state.get("w")

    @property
    def v(self) -> float | None:
        return self.state.get("v")

    def named(self, *names: str) -> list[float]:
        return [self.state[name] for name in names]

    @property
    def fx(self) -> float:
        """The user's f at x. If the method did not need it, it is computed here, uncounted."""
        return self.f.peek(self.x, order=0)

    @property
    def lower(self) -> float | None:
        return self.bracket[0] if self.bracket else None

    @property
    def upper(self) -> float | None:
        return self.bracket[1] if self.bracket else None

    @property
    def width(self) -> float | None:
        return self.bracket[1] - self.bracket[0] if self.bracket else None

    @property
    def ratio(self) -> float | None:
        """The bracket's width over its width a step ago."""
        before, width = self.bracket_before, self.width
        if width is None or not before or not self.is_iteration or before[0] == before[1]:
            return None
        return width / (before[1] - before[0])

    @property
    def is_iteration(self) -> bool:
        return self.kind not in _NO_ITERATION

    @property
    def checks(self) -> tuple[Check, ...]:
        return tuple(item for item in self.story if isinstance(item, Check)) + self.stop

    def value(self, name: str) -> float | None:
        """The point called `name` after the step; for a probe, the one that the step compared."""
        if name in ("x", "u"):
            return self.x if name == "x" else self.u
        return self.state.get(name, dict(self.points).get(name))

    def lines(self) -> list[Line]:
        """The explanation: what was tried, checked, done and ruled out, and whether to stop."""
        shrink: tuple[Note, ...] = ()
        if self.bracket_before and self.ratio is not None:
            old, new = self.bracket_before[1] - self.bracket_before[0], self.width or 0.0
            shrink = (note("Width {0} → {1} (×{2}).", old, new, f"{self.ratio:.3g}"),)
        return render(self.story + shrink + self.stop, self.f, [x for _, x in self.points])

    @property
    def explanation(self) -> str:
        return as_text(self.lines())

    def __repr__(self) -> str:
        bracket = f", lower={self.lower!r}, upper={self.upper!r}" if self.bracket else ""
        return f"Step(index={self.index}, kind={self.kind!r}, x={self.x!r}{bracket})"
