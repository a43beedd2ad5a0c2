"""An explanation laid out for a pane."""

from collections.abc import Iterable

from tracer.charts.rows import Piece, Row, length, piece, wrap
from tracer.core.wording import Line


def explanation_rows(lines: Iterable[Line], width: int) -> list[Row]:
    return [row for line in lines for row in _rows(line, width)]


def _rows(line: Line, width: int) -> list[Row]:
    if not line.mark:
        return wrap(line.text, width)
    role = "caution" if line.caution else "good" if line.holds else "bad"
    rows = wrap(line.text, width - 2, "caution" if line.caution else "")
    if line.numbers:
        numbers = piece(line.numbers, role)
        spare = width - 2 - length([*rows[-1], numbers])
        if spare >= 2:
            rows[-1] += [Piece(" " * spare), numbers]
        else:
            parts = wrap(line.numbers, width - 2, role)
            rows += [[Piece(" " * (width - 2 - length(part))), *part] for part in parts]
    return [
        [piece(f"{' ' if n else line.mark} ", f"{role} bold"), *row] for n, row in enumerate(rows)
    ]
