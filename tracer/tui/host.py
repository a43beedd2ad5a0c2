"""What the commands need of the main screen, which loads them only when one is asked for."""

from textual.screen import Screen

from tracer.scenario.perform import Act, Subject
from tracer.tui.script import Place, Script
from tracer.tui.views import Look, View


class Host(Screen[None]):
    script: Script
    place: Place

    @property
    def view(self) -> View:
        return self.script.views[self.place.act]

    @property
    def act(self) -> Act:
        return self.script.acts[self.place.act]

    @property
    def subject(self) -> Subject:
        return self.act.subject

    @property
    def look(self) -> Look:
        return self.place.look

    def tell(self, message: str) -> None:
        raise NotImplementedError

    def load(self, script: Script | None) -> None:
        raise NotImplementedError

    def action_go(self, position: int | None) -> None:
        raise NotImplementedError
