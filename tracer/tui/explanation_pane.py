"""Lays out the lines of an explanation as rows that fit a pane."""

import re
from collections.abc import Iterable, Sequence
from itertools import groupby

from tracer.core.explanation.arithmetic import Working
from tracer.core.explanation.lines import Line
from tracer.plot.terminal.rows import Piece, Row, length, piece, wrap

_INDENT = 2


def explanation_rows(lines: Iterable[Line], width: int) -> list[Row]:
    return [row for line in lines for row in _rows(line, width)]


def with_conclusion(lines: Sequence[Line], width: int) -> tuple[list[Row], list[Row]]:
    """Returns the rows of the reasoning and the rows of the conclusion, separately."""
    reasoning = explanation_rows((line for line in lines if not line.concludes), width)
    return reasoning, explanation_rows((line for line in lines if line.concludes), width)


def folded(lines: Iterable[Line]) -> list[Line]:
    """Shortens each group of calculations to one line, with only its points and values of f."""
    short: list[Line] = []
    for is_working, run in groupby(lines, lambda line: line.working is not None):
        if not is_working:
            short += run
            continue
        results = (line.working for line in run if line.working and line.working.is_result)
        if text := ", ".join(f"{result.name} = {result.shown.text}" for result in results):
            short.append(Line(f"{text}."))
    return short


def _working_rows(working: Working, width: int) -> list[Row]:
    """The rows of one calculation, wrapped before an equals sign if possible. The value is bold."""
    name, *parts = (part.text for part in working.parts)
    rows: list[Row] = [[piece(name, "bold")]]
    for n, text in enumerate(parts):
        sign, role = "=" if n else working.sign, "bold" if n == len(parts) - 1 else "working"
        whole = piece(f" {sign} {text}", role)
        if length([*rows[-1], whole]) <= width:
            rows[-1].append(whole)
            continue
        lead = rows.pop() if n == 0 else [Piece(" " * (_INDENT - 1))]
        lead.append(piece(f" {sign} ", role))
        for k, part in enumerate(_broken(text, width - length(lead), role)):
            rows.append([*(lead if k == 0 else [Piece(" " * length(lead))]), *part])
    return rows


def _broken(formula: str, width: int, role: str) -> list[Row]:
    """Wraps a formula after an operator or a comma, and never inside a number."""
    lines = [""]
    for part in re.findall(r".*?(?:[·/]| [−+] |, |$)", formula):
        if lines[-1] and length([piece((lines[-1] + part).rstrip())]) > width:
            lines.append("")
        lines[-1] += part
    return [[piece(line.rstrip(), role)] for line in lines]


def _rows(line: Line, width: int) -> list[Row]:
    """The rows of one line. A check has its mark on the left and its numbers on the right."""
    if line.working:
        return _working_rows(line.working, width)
    if not line.mark:
        return wrap(line.text, width)
    role = "caution" if line.caution else "good" if line.holds else "bad"
    mark = piece(f"{line.mark} ", f"{role} bold")
    room = width - length([mark])
    rows = wrap(line.text, room, "caution" if line.caution else "")
    if line.numbers:
        numbers = piece(line.numbers, role)
        spare = room - length([*rows[-1], numbers])
        if spare >= 2:
            rows[-1] += [Piece(" " * spare), numbers]
        else:
            parts = wrap(line.numbers, room, role)
            rows += [[Piece(" " * (room - length(part))), *part] for part in parts]
    return [[Piece(" " * length([mark])) if n else mark, *row] for n, row in enumerate(rows)]
