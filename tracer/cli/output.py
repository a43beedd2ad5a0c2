"""Where a command's result goes: to the screen, or to standard output."""

import shutil
import sys
from typing import TYPE_CHECKING

from tracer.cli.streams import is_terminal, tell, write
from tracer.core.errors import choose
from tracer.core.glyphs import ascii_only, can_encode
from tracer.core.trace import Trace
from tracer.engine.columns import Rows
from tracer.export.document import Block, Format, Report
from tracer.export.render import TEXT_WIDTH, in_pieces
from tracer.export.traces import outcome

if TYPE_CHECKING:
    from tracer.scenario.perform import Subject
    from tracer.study.compare import Comparison

_OTHER_NAMES = {"text": "table", "txt": "table", "md": "markdown", "tex": "latex"}


class Output:
    def __init__(self, form: str | None, ascii_wanted: bool) -> None:
        name = _OTHER_NAMES.get((form or "").lower(), form)
        self.format = Format.TABLE if name is None else Format(choose(name, Format, "format"))
        self.on_screen = form is None and is_terminal()
        self.ascii = ascii_wanted or not can_encode(sys.stdout.encoding)

    def print(self, report: Report) -> None:
        columns = shutil.get_terminal_size().columns if sys.stdout.isatty() else TEXT_WIDTH
        with ascii_only(self.ascii):
            for piece in in_pieces(report, self.format, min(max(columns, 40), TEXT_WIDTH)):
                write(piece)

    def show(self, subject: "Subject", hint: str = "", rows: Rows | None = None) -> int:
        from tracer import tui

        return tui.show_one(subject, self.ascii, hint, rows)

    def finish(self, trace: Trace) -> int:
        """The exit code of a printed trace. CSV has no place for a verdict: it is a message."""
        result = trace.result
        if self.format is Format.CSV and (result.warnings or not result.status.answered):
            tell(outcome(trace).text, self.ascii)
        return 0 if result.status.answered else 1


def plots(comparison: "Comparison") -> list[Block]:
    from tracer.charts.comparison import printed_plots  # plotext is slow to import

    return printed_plots(comparison)
