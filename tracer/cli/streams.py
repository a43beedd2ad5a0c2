"""Standard output and standard error: their encoding, and what happens when a write fails."""

import errno
import io
import os
import sys
from contextlib import suppress
from typing import TextIO

from tracer.core.ascii_fallback import ascii_only, can_encode, shown


class WriteError(Exception):
    """Standard output did not take what was written."""

    def __init__(self, error: OSError) -> None:
        super().__init__(f"Cannot write the output: {(error.strerror or str(error)).lower()}.")
        # As in `tracer run … | head`. Windows reports that as EINVAL.
        self.reader_left = isinstance(error, BrokenPipeError) or error.errno == errno.EINVAL


def prepare_streams() -> None:
    """Makes redirected output UTF-8, where Windows would use a code page."""
    is_chosen = bool(os.environ.get("PYTHONIOENCODING", "").partition(":")[0])
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:  # closed by the caller: every write to this one fails
            setattr(sys, name, io.TextIOWrapper(io.BufferedReader(io.BytesIO())))
        elif not stream.isatty():
            # Opened anew, with a buffer: under `python -u` a write cut short would go unnoticed.
            encoding = stream.encoding if is_chosen else "utf-8"
            file = os.fdopen(stream.fileno(), "wb", closefd=False)
            setattr(sys, name, io.TextIOWrapper(file, encoding, "backslashreplace"))


def is_terminal() -> bool:
    return sys.stdout.isatty() and sys.stdin.isatty()


def write(text: str) -> None:
    try:
        _send(text, sys.stdout)
    except OSError as error:
        raise WriteError(error) from None


def tell(message: str, ascii_wanted: bool) -> None:
    """Writes to standard error. If that fails too, only the exit code is left to say so."""
    with ascii_only(ascii_wanted or not can_encode(sys.stderr.encoding)), suppress(OSError):
        _send(shown(message) + "\n", sys.stderr)


def show_progress(done: int, total: int) -> None:
    """On a terminal, one line that is written over, and cleared at the end."""
    if total > 1 and sys.stderr.isatty():
        text = f"Drawing picture {done + 1} of {total}" * (done < total)
        with suppress(OSError):
            _send(f"\r{text:<36}" + "\r" * (done == total), sys.stderr)


def complain(message: str) -> None:
    tell(f"tracer: {message}", "--ascii" in sys.argv)


def _send(text: str, stream: TextIO) -> None:
    try:
        stream.write(text)
        stream.flush()
    except OSError:
        # Python would try what is left again at exit, and report that failure itself.
        with suppress(OSError):
            descriptor = stream.fileno()
            os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
        raise
