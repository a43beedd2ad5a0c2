"""The command line."""

import gc
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from tracer.core.errors import InputError

BAD_INPUT, INTERRUPTED = 2, 130


def main() -> NoReturn:
    # Both only slow the start: no matrix is ever multiplied, and imports make no garbage.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(100_000)
    try:
        code = dispatch(sys.argv[1:])
        sys.stdout.flush()
    except BrokenPipeError:  # as in `tracer run … | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        code = 0
    except KeyboardInterrupt:
        code = INTERRUPTED
    gc.freeze()  # spares the exit a last sweep of every module
    sys.exit(code)


def dispatch(words: Sequence[str]) -> int:
    """Runs one command, and returns its exit code. Only that command's module is imported."""
    from tracer.cli.arguments import parse
    from tracer.cli.output import complain

    try:
        arguments = parse(words)
        module, function = arguments.handler.split(":")
        return int(getattr(import_module(f"tracer.cli.{module}"), function)(arguments))
    except InputError as error:
        complain(str(error))
        return BAD_INPUT
