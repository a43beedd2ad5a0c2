"""Small dialogs. A user's words go in as plain text, never as markup."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, ClassVar, NamedTuple, TypeVar, cast

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical, VerticalScroll
from textual.content import Content
from textual.screen import ModalScreen
from textual.widgets import Input, OptionList, Static
from textual.widgets.option_list import Option

from tracer.core.errors import InputError
from tracer.core.glyphs import ascii_only, shown

if TYPE_CHECKING:
    from tracer.tui.app import TracerApp

T = TypeVar("T")


class Dialog(ModalScreen[T]):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "dismiss", show=False)]

    def plain(self, text: str) -> Content:
        with ascii_only(cast("TracerApp", self.app).ascii_only):
            return Content(shown(text))

    def label(self, text: str, classes: str = "") -> Static:
        return Static(self.plain(text), classes=classes)

    def complain(self, place: Static, message: str) -> None:
        place.update(self.plain(message))
        place.display = bool(message)


class Help(Dialog[None]):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("question_mark,enter", "dismiss", show=False),
        Binding("q", "app.quit", show=False),
    ]

    def __init__(self, text: str) -> None:
        super().__init__()
        self._text = text

    def compose(self) -> ComposeResult:
        with Vertical(classes="tall"):
            yield self.label("Help", "title")
            yield VerticalScroll(self.label(self._text))
            yield self.label("↑ ↓ scroll · Esc close · q quit", "keys")


class Prompt(Dialog[T]):
    """Asks for one line, until `read` accepts it."""

    def __init__(self, question: str, read: Callable[[str], T], value: str = "") -> None:
        super().__init__()
        self._question, self._read, self._value = question, read, value

    def compose(self) -> ComposeResult:
        with Vertical():
            yield self.label(self._question, "title")
            yield Input(self._value, compact=True)
            yield self.label("", "error")
            yield self.label("Enter accept · Esc cancel", "keys")

    def on_input_submitted(self, event: Input.Submitted) -> None:
        try:
            self.dismiss(self._read(event.value))
        except InputError as error:
            self.complain(self.query_one(".error", Static), str(error))


class Confirm(Dialog[bool]):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("y", "dismiss(True)", show=False),
        Binding("n,enter", "dismiss(False)", show=False),
    ]

    def __init__(self, question: str) -> None:
        super().__init__()
        self._question = question

    def compose(self) -> ComposeResult:
        yield Vertical(self.label(self._question, "title"), self.label("y yes · n no", "keys"))


class Choice(NamedTuple):
    name: str
    text: str = ""
    group: str = ""


class Picker(Dialog[T]):
    """A searchable list. `read` gets the chosen name, or the typed text if nothing matches."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("down", "move('cursor_down')", show=False),
        Binding("up", "move('cursor_up')", show=False),
        Binding("pagedown", "move('page_down')", show=False),
        Binding("pageup", "move('page_up')", show=False),
    ]

    def __init__(
        self, title: str, choices: Sequence[Choice], read: Callable[[str], T], first: str = ""
    ) -> None:
        super().__init__()
        self._title, self._choices, self._read, self._first = title, choices, read, first

    def compose(self) -> ComposeResult:
        with Vertical(classes="tall"):
            yield self.label(self._title, "title")
            yield Input(placeholder="Type to search", compact=True)
            yield OptionList(compact=True)
            yield self.label("", "error")
            yield self.label("↑ ↓ choose · Enter open · Esc cancel", "keys")

    def on_mount(self) -> None:
        self._fill("")

    def on_input_changed(self, event: Input.Changed) -> None:
        self._fill(event.value.strip().lower())

    def _fill(self, query: str) -> None:
        found = [
            c for c in self._choices if all(word in " ".join(c).lower() for word in query.split())
        ]
        size = max(len(choice.name) for choice in self._choices)
        options, group = [], ""
        for choice in found:
            if choice.group != group:
                group = choice.group
                options.append(Option(self.plain(group).stylize("bold"), disabled=True))
            options.append(
                Option(self.plain(f"  {choice.name:<{size}}  {choice.text}"), id=choice.name)
            )
        listing = self.query_one(OptionList)
        listing.set_options(options)
        wanted = query or self._first
        best = min(
            found, key=lambda c: (c.name != wanted, not c.name.startswith(wanted)), default=None
        )
        listing.highlighted = listing.get_option_index(best.name) if best else None

    async def action_move(self, how: str) -> None:
        await self.query_one(OptionList).run_action(how)

    def on_input_submitted(self, event: Input.Submitted) -> None:
        option = self.query_one(OptionList).highlighted_option
        self._take(option.id if option and option.id else event.value.strip())

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self._take(event.option_id or "")

    def _take(self, name: str) -> None:
        try:
            self.dismiss(self._read(name))
        except InputError as error:
            self.complain(self.query_one(".error", Static), str(error))
