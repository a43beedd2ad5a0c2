"""What the commands need of the main screen, which loads them only when one is asked for."""

from textual.screen import Screen

from tracer.scenario.run_scenes import SceneRun, Subject
from tracer.tui.playback import Playback, ScreenPosition
from tracer.tui.views.base import View, ViewState


class CommandTarget(Screen[None]):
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
        raise NotImplementedError

    def load(self, playback: Playback | None) -> None:
        raise NotImplementedError

    def action_go(self, position: int | None) -> None:
        raise NotImplementedError
