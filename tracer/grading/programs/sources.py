"""Reads the file that `watch` is given: a Python script, a notebook, or a list of points."""

import json
import re
from decimal import Decimal
from pathlib import Path

from tracer.core.errors import InputError
from tracer.core.text import quoted
from tracer.files import existing_file, read_program
from tracer.grading.programs.calls import Call, CallSite, ProgramSource
from tracer.grading.tolerance import precisions

_MAGIC = re.compile(r"(?m)^([ \t]*)(?:%time(?:it)? +(?!-)(.*)|[%!]+[A-Za-z].*)")
_OTHER_LANGUAGE = re.compile(r"\s*%%(?!time|capture)")
_POINT = re.compile(
    r"(?:[^\W\d][\w()\[\]]* *[=:] *)?([-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d{1,3})?)[,;]?"
)
_HOW_TO_LIST = (
    "watch runs .py and .ipynb files. For another language, have f print its x each time that it "
    "is called, one to a line, and give that file."
)


def is_python(source: ProgramSource) -> bool:
    return Path(source.path).suffix.lower() in (".py", ".pyw", ".ipynb")


def read_source(name: str) -> ProgramSource:
    """Reads the file `name`, whose ".py" may be left out. A notebook is turned into a script."""
    file = existing_file(name, ".py")
    path = str(file.resolve()) if file else name
    text = read_program(str(file or name))
    return _notebook(path, text) if path.lower().endswith(".ipynb") else ProgramSource(path, text)


def _notebook(path: str, text: str) -> ProgramSource:
    """Joins a notebook's code cells into one script, without Jupyter's own commands."""
    try:
        cells = [
            "".join(c["source"]) for c in json.loads(text)["cells"] if c["cell_type"] == "code"
        ]
    except (ValueError, LookupError, TypeError, RecursionError):
        raise InputError(
            f"{Path(path).name} is not a Jupyter notebook, or it is damaged."
        ) from None
    lines, firsts = list[str](), list[int]()
    for cell in cells:
        firsts.append(len(lines) + 1)
        code = _MAGIC.sub(
            lambda magic: magic[1] + (magic[2] or f"pass  # {magic[0].strip()}"), cell
        )
        lines += [] if _OTHER_LANGUAGE.match(cell) else code.replace("\r\n", "\n").split("\n")
    return ProgramSource(path, "\n".join(lines), firsts)


def listed_points(source: ProgramSource) -> list[Call]:
    """Reads one x from each line, as calls. Blank lines, comments and a heading are skipped."""
    numbers: dict[int, Decimal] = {}
    lines = [(n, line.strip()) for n, line in enumerate(source.text.split("\n"), 1)]
    lines = [(n, line) for n, line in lines if line and not line.startswith(("#", "%", "//"))]
    for n, line in lines:
        if point := _POINT.fullmatch(line.replace("−", "-").lower()):
            numbers[n] = Decimal(point[1].replace(",", "."))
        elif n != lines[0][0]:
            where = f"{Path(source.path).name}, line {n}"
            raise InputError(f"{where}: {quoted(line)} is not one number. {_HOW_TO_LIST}")
    if not numbers:
        raise InputError(f"{Path(source.path).name} lists no points. {_HOW_TO_LIST}")
    units = precisions(numbers, set())
    return [
        Call(float(x), float("nan"), count, CallSite(source.path, n), span=(n, n), unit=units[n][0])
        for count, (n, x) in enumerate(numbers.items(), 1)
    ]
