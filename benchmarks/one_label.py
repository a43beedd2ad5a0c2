"""The least that a Textual app can do: one label that counts presses of the right arrow."""

from textual.app import App, ComposeResult
from textual.widgets import Label


class OneLabel(App[None]):
    count = 0

    def compose(self) -> ComposeResult:
        yield Label("Step 0/")

    def key_right(self) -> None:
        self.count += 1
        self.query_one(Label).update(f"Step {self.count}/")


OneLabel().run()
