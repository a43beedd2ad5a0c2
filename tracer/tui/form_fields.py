"""Form fields: Textual's `Input` and `Select`, adapted to a small screen."""

from typing import ClassVar

from textual import events
from textual.binding import Binding, BindingType
from textual.widgets import Input, Select


class TextField(Input):
    """A one-line text field that accepts a paste of several lines."""

    def on_paste(self, event: events.Paste) -> None:
        """Joins the lines. This runs before Input's handler, which would keep only the first."""
        event.text = " ".join(filter(None, map(str.strip, event.text.splitlines())))


class Selector(Select[str], inherit_bindings=False):
    """A drop-down list that ← and → also change. It leaves ↑, ↓ and Enter to the form."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("space", "show_overlay", show=False),
        Binding("right", "turn(1)", show=False),
        Binding("left", "turn(-1)", show=False),
    ]

    def __init__(self, titles: dict[str, str], value: str, id: str) -> None:
        options = [(title, name) for name, title in titles.items()]
        super().__init__(options, allow_blank=False, value=value, id=id, compact=True)
        self._titles, self._names, self._typed = titles, list(titles), ""

    def on_key(self, event: events.Key) -> None:
        """Selects by typing: the start of a name, or else any part of a title."""
        if self.expanded or not event.is_printable or event.key == "space":
            self._typed = ""
            return
        letter = (event.character or "").lower()
        for typed in (self._typed + letter, letter):
            named = [name for name in self._names if name.startswith(typed)]
            titled = [name for name, title in self._titles.items() if typed in title.lower()]
            if named or titled:
                self._typed, self.value = typed, min(named, key=len) if named else titled[0]
                return

    def action_turn(self, by: int) -> None:
        self.value = self._names[(self._names.index(str(self.value)) + by) % len(self._names)]

    def follow(self, value: str) -> None:
        """Sets the value without sending `Changed`, so it does not count as the user's choice."""
        with self.prevent(Select.Changed):
            self.value = value
