"""The part of the main screen that `commands` uses.

It is separate so that neither needs the other at import time: the main screen imports `commands`
only later.
"""

from textual.screen import Screen

from tracer.scenario.run_scenes import SceneRun, Subject
from tracer.tui.playback import Playback, ScreenPosition
from tracer.tui.views.base import View, ViewState


class CommandTarget(Screen[None]):
    """Base class of the main screen: what it shows now, and the ways a command can change it."""

    playback: Playback
    place: ScreenPosition

    @property
    def view(self) -> View:
        return self.playback.views[self.place.scene]

    @property
    def scene_run(self) -> SceneRun:
        return self.playback.scene_runs[self.place.scene]

    @property
    def subject(self) -> Subject:
        return self.scene_run.subject

    @property
    def state(self) -> ViewState:
        return self.place.state

    def tell(self, message: str) -> None:
        """Shows a message above the footer."""
        raise NotImplementedError

    def load(self, playback: Playback | None) -> None:
        """Replaces what the screen shows. None, from a cancelled dialog, does nothing."""
        raise NotImplementedError

    def action_go(self, position: int | None) -> None:
        raise NotImplementedError
