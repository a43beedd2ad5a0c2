"""A scenario as its file states it. It is data: nothing in it is ever run as code."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from tracer.engine.table_columns import Rows
from tracer.engine.validate import Request

FORMAT_VERSION = 1


class Show(StrEnum):
    RUN = "run"
    COMPARE = "compare"
    EXTREMA = "extrema"


TABS = {
    Show.RUN: ("table", "funnel", "convergence", "pseudocode", "why"),
    Show.COMPARE: ("table", "race", "error", "value", "curve", "sweep"),
    Show.EXTREMA: ("extrema", "starts"),
}


@dataclass(frozen=True)
class Cue:
    """Narration and stage directions, tied to a step number or to an event."""

    step: int | None = None
    event: str | None = None
    text: str = ""
    keys: str = ""  # about the screen, so a handout leaves it out
    ask: str = ""  # put before the step is revealed
    zoom: str | None = None
    tab: str | None = None
    pause: bool = False

    @property
    def on_screen(self) -> str:
        return f"{self.text} {self.keys}".strip()


@dataclass(frozen=True)
class Scene:
    request: Request
    show: Show = Show.RUN
    methods: tuple[str, ...] = ()  # to compare; none means all that apply
    sweep: bool = False
    cues: tuple[Cue, ...] = ()
    expect: Mapping[str, object] = field(default_factory=dict)


@dataclass(frozen=True)
class Scenario:
    name: str
    title: str
    scenes: tuple[Scene, ...]
    group: str = ""
    order: float = 0
    format: str | None = None
    ascii: bool = False
    explain: bool = True
    rows: Rows | None = None
