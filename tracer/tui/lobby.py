"""The first screen when the command line left out where to look: just the editor."""

from collections.abc import Callable

from textual.screen import Screen

from tracer.engine.pose import Request
from tracer.scenario.perform import Act, Subject
from tracer.tui.editor import Editor
from tracer.tui.script import Script
from tracer.tui.stage import Stage


class Lobby(Screen[None]):
    def __init__(self, request: Request, solve: Callable[[Request], Subject]) -> None:
        super().__init__()
        self._editor = Editor(request, lambda filled: Script([Act(solve(filled))]))

    def on_mount(self) -> None:
        self.app.push_screen(self._editor, self._go_on)

    def _go_on(self, script: Script | None) -> None:
        if script:
            self.app.push_screen(Stage(script))
        else:
            self.app.exit()
