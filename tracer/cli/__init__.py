"""The command line."""

import os
import sys
from collections.abc import Callable, Sequence
from typing import NoReturn

import typer

from tracer.cli import practice, scenarios, solve
from tracer.cli.output import complain
from tracer.core.errors import InputError

BAD_INPUT = 2

app = typer.Typer(
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "token_normalize_func": str.lower},
)
app.callback(invoke_without_command=True)(solve.opening)
COMMANDS: dict[str, Callable[..., int | None]] = {
    "run": solve.run,
    "methods": solve.methods,
    "extrema": solve.extrema,
    "compare": solve.compare,
    "list": scenarios.list_scenarios,
    "play": scenarios.play,
    "verify": scenarios.verify,
    "quiz": practice.quiz,
    "worksheet": practice.worksheet,
    "check": practice.check,
}
for name, command in COMMANDS.items():
    app.command(name)(command)


def main() -> NoReturn:
    try:
        code = dispatch(sys.argv[1:])
        sys.stdout.flush()
    except BrokenPipeError:  # as in `tracer run … | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        code = 0
    sys.exit(code)


def dispatch(arguments: Sequence[str]) -> int:
    """Runs one command, and returns its exit code."""
    try:
        return int(
            app([_shielded(word) for word in arguments], "tracer", standalone_mode=False) or 0
        )
    except InputError as error:
        complain(str(error))
    except typer.TyperException as error:
        message = error.format_message()
        quote = " Put a formula that has spaces in quotes." if "extra argument" in message else ""
        complain(f"{message.rstrip('.')}.{quote} See tracer --help.".replace("?.", "?"))
    except typer.Abort:
        return 130
    return BAD_INPUT


def _shielded(word: str) -> str:
    """A leading space keeps -x^2 or -pi from being taken for a flag."""
    is_flag = word in ("-", "-m", "-h") or word.startswith("--")
    return " " + word if word.startswith("-") and not is_flag else word
