"""Why a run ended, as far as the method and the driver can tell."""

from typing import NamedTuple

from tracer.core.drawing import Model
from tracer.core.events import Events, Rejected
from tracer.core.numbers import Points
from tracer.core.status import Status


class UnfinishedStep(NamedTuple):
    """As much of a step as was written before the method had to give it up."""

    events: Events
    points: Points
    models: tuple[Model, ...]
    rejected: Rejected | None


class Ending(NamedTuple):
    status: Status
    events: Events
    at: float | None = None  # the point at which f had no value
    unfinished: UnfinishedStep | None = None


class CannotContinue(Exception):
    """Raised by a method that cannot take its next step."""

    def __init__(self, status: Status, events: Events, at: float | None = None) -> None:
        self.ending = Ending(status, events, at)
