"""Why a run ended, as far as the method and the driver can tell."""

from typing import NamedTuple

from tracer.core.model import Model
from tracer.core.numbers import Points
from tracer.core.status import Status
from tracer.core.story import Rejected, Story


class Attempt(NamedTuple):
    """As much of a step as was written before the method had to give it up."""

    story: Story
    points: Points
    model: Model | None
    rejected: Rejected | None


class Ending(NamedTuple):
    status: Status
    story: Story
    at: float | None = None  # the point at which f had no value
    attempt: Attempt | None = None


class Halt(Exception):
    """Raised by a method that cannot take its next step."""

    def __init__(self, status: Status, story: Story, at: float | None = None) -> None:
        self.ending = Ending(status, story, at)
