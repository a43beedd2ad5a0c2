"""The application: what is true of every screen."""

import os
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any, ClassVar

from rich.segment import Segment
from textual.app import App, SystemCommand
from textual.binding import Binding, BindingType
from textual.color import Color
from textual.filter import LineFilter
from textual.screen import Screen

from tracer.core.glyphs import ascii_cell
from tracer.tui.keys import own_bindings


class _AsciiFilter(LineFilter):
    """The last resort, cell for cell: it covers borders and Textual's own widgets."""

    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [
            s if s.text.isascii() else Segment("".join(map(_same_width, s.text)), s.style)
            for s in segments
        ]


def _same_width(char: str) -> str:
    return ascii_cell(char) * Segment(char).cell_length


class TracerApp(App[None]):
    TITLE = "tracer"
    CSS_PATH = "app.tcss"
    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+c", "quit", show=False, system=True)]

    def __init__(self, first: Callable[[], Screen[Any]], ascii_only: bool = False) -> None:
        # In ANSI mode Textual drops colours under NO_COLOR, rather than turning them grey.
        super().__init__(ansi_color=True if os.environ.get("NO_COLOR") else None)
        self._first, self.ascii_only = first, ascii_only
        self._ascii_filters = [_AsciiFilter()] if ascii_only else []
        if self.no_color:
            self.theme = "ansi-dark"

    def get_default_screen(self) -> Screen[Any]:
        return self._first()

    def get_line_filters(self) -> Sequence[LineFilter]:
        return [*super().get_line_filters(), *self._ascii_filters]

    def get_system_commands(self, screen: Screen[Any]) -> Iterable[SystemCommand]:
        for binding in own_bindings(screen):
            run = partial(screen.run_action, binding.action)
            yield SystemCommand(binding.description.capitalize(), binding.tooltip, run)
