"""The command line."""

import gc
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from tracer.cli.streams import WriteError, complain, prepare_streams
from tracer.core.errors import InputError
from tracer.files import NotWrittenError

BAD_INPUT, CANNOT_WRITE, INTERRUPTED = 2, 3, 130


def main() -> NoReturn:
    """The `tracer` command: runs what the arguments ask for, and exits with its code."""
    # Threads and early garbage collection only slow the start: no matrix is ever multiplied, and
    # imports make no garbage.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(100_000)
    prepare_streams()
    try:
        code = dispatch(sys.argv[1:])
    except KeyboardInterrupt:
        code = INTERRUPTED
    gc.freeze()  # spares the exit a last sweep of every module
    sys.exit(code)


def dispatch(words: Sequence[str]) -> int:
    """Runs one command, and returns its exit code. Only that command's module is imported."""
    from tracer.cli.arguments import parse

    try:
        arguments = parse(words)
        module, function = arguments.handler.split(":")
        return int(getattr(import_module(f"tracer.cli.{module}"), function)(arguments))
    except InputError as error:
        complain(str(error))
        return CANNOT_WRITE if isinstance(error, NotWrittenError) else BAD_INPUT
    except WriteError as error:
        if error.reader_left:
            return 0
        complain(str(error))
        return CANNOT_WRITE
