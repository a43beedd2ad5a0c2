"""Where a command's result goes: to the screen, or to standard output."""

import sys
from typing import TYPE_CHECKING, TextIO

from tracer.core.errors import choose
from tracer.core.glyphs import ascii_only, can_encode, shown
from tracer.core.trace import Trace
from tracer.engine.columns import Rows
from tracer.export.document import Block, Format, Report
from tracer.export.render import render
from tracer.export.traces import outcome

if TYPE_CHECKING:
    from tracer.scenario.perform import Subject
    from tracer.study.compare import Comparison

_OTHER_NAMES = {"text": "table", "txt": "table", "md": "markdown", "tex": "latex"}


class Output:
    def __init__(self, form: str | None, ascii_wanted: bool) -> None:
        name = _OTHER_NAMES.get((form or "").lower(), form)
        self.format = Format.TABLE if name is None else Format(choose(name, Format, "format"))
        self.on_screen = form is None and sys.stdout.isatty() and sys.stdin.isatty()
        self.ascii = ascii_wanted or not can_encode(sys.stdout.encoding)

    def print(self, report: Report) -> None:
        with ascii_only(self.ascii):
            sys.stdout.write(render(report, self.format))

    def show(self, subject: "Subject", hint: str = "", rows: Rows | None = None) -> int:
        from tracer import tui

        return tui.show_one(subject, self.ascii, hint, rows)

    def finish(self, trace: Trace) -> int:
        """The exit code of a printed trace. CSV has no place for a verdict: it is a message."""
        result = trace.result
        if self.format is Format.CSV and (result.warnings or not result.status.answered):
            _tell(outcome(trace).text, sys.stderr, self.ascii)
        return 0 if result.status.answered else 1


def plots(comparison: "Comparison") -> list[Block]:
    from tracer.charts.comparison import printed_plots  # plotext is slow to import

    return printed_plots(comparison)


def complain(message: str) -> None:
    _tell(f"tracer: {message}", sys.stderr, "--ascii" in sys.argv)


def _tell(message: str, stream: TextIO, ascii_wanted: bool) -> None:
    with ascii_only(ascii_wanted or not can_encode(stream.encoding)):
        print(shown(message), file=stream)
