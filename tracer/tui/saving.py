"""Copying and saving from the screen. A file that exists is replaced only after a yes."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from textual.app import App

from tracer.core.errors import InputError
from tracer.export.document import Format
from tracer.files import typed_path, write_text
from tracer.tui.dialogs import Choice, Confirm, Picker, Prompt

SUFFIXES = {
    Format.TABLE: ".txt",
    Format.CSV: ".csv",
    Format.MARKDOWN: ".md",
    Format.LATEX: ".tex",
    Format.JSON: ".json",
}


def ask_format(app: App[Any], title: str, then: Callable[[Format], None]) -> None:
    choices = [Choice(form, suffix, "", partial(Format, form)) for form, suffix in SUFFIXES.items()]
    app.push_screen(Picker(title, choices), lambda form: then(form) if form else None)


def ask_to_save(
    app: App[Any],
    title: str,
    name: str,
    content: Callable[[Path], str],
    tell: Callable[[str], None],
) -> None:
    def read(typed: str) -> Path:
        try:
            path = typed_path(typed, Path(name).suffix)
            usable = bool(typed.strip()) and not path.is_dir() and path.parent.is_dir()
        except (OSError, RuntimeError, ValueError):
            usable = False
        if not usable:
            raise InputError("Type a file name, in a folder that exists.")
        return path

    def write(path: Path) -> None:
        try:
            write_text(path, content(path))
        except InputError as error:
            tell(str(error))
        else:
            tell(f"Saved {path}")

    def chosen(path: Path | None) -> None:
        if path and path.exists():
            question = Confirm(f"{path} exists. Overwrite it?")
            app.push_screen(question, lambda yes: write(path) if yes else tell("Not saved."))
        elif path:
            write(path)

    app.push_screen(Prompt(title, read, name), chosen)
