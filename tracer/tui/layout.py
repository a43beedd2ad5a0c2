"""Shares the terminal between the header, the narration, the panes and the tabs."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from tracer.charts.rows import Piece, Row, beside, box, fit, length, piece, wrap

LEAST_WIDTH, LEAST_HEIGHT = 60, 16
_LEAST_SCROLLING = 3  # rows that are worth scrolling above a conclusion

Painter = Callable[[int, int], list[Row]]


class Pane(NamedTuple):
    title: Row
    rows: list[Row]
    role: str = "frame"
    foot: Row | None = None
    aside: Sequence[Row] = ()  # shown at the bottom, if there is room to spare
    conclusion: Sequence[Row] = ()  # follows the rows, and stays in view while they scroll


def too_small(width: int, height: int) -> list[Row] | None:
    if width >= LEAST_WIDTH and height >= LEAST_HEIGHT:
        return None
    text = f"Window too small: {width}x{height}. It needs {LEAST_WIDTH}x{LEAST_HEIGHT}. q quits."
    return wrap(text, max(width, 2))


def header(formula: str, details: Sequence[str], position: str, width: int) -> Row:
    """The formula comes first, then each detail for which there is room."""
    right = piece(f" {position} ", "bold")
    room = width - length([right])
    first = [piece(f" · {details[0]}")] if details else []
    name = piece(f" {formula[:400]}", "bold")
    row = [*fit([name], min(length([name]), max(room - length(first), room // 2))), *first]
    for detail in details[1:]:
        more = piece(f" · {detail}", "dim")
        row += [more] if length([*row, more]) <= room else []
    return [*fit(row, room), right]


def tab_bar(names: Sequence[str], chosen: int, remark: str = "") -> Row:
    row = []
    for n, name in enumerate(names):
        role = "reverse bold" if n == chosen else "dim"
        row += [Piece(f" {n + 1} {name.capitalize()} ", role, f"tab({n})"), Piece(" ")]
    return [*row, piece(f" {remark}", "dim")]


def scrolled(pane: Pane, scroll: int, width: int, height: int) -> list[Row]:
    """A framed pane. If its rows do not fit, it says so."""
    room, rows, fixed = height - 2, pane.rows, list(pane.conclusion)
    foot = pane.foot
    if len(rows) + len(fixed) <= room:
        spare = room - len(rows) - len(fixed) - len(pane.aside)
        rows = [*rows, *fixed, *([*[[]] * spare, *pane.aside] if spare > 0 else [])]
    elif fixed and len(fixed) + _LEAST_SCROLLING < room:
        rows, more = _window(rows, scroll, room - len(fixed) - 1)
        inner = width - 2 - 2 * pane_margin(width)
        rows = [*rows, fit([Piece("╌ ", "frame"), *more], inner, Piece("╌", "frame")), *fixed]
    else:
        rows, foot = _window([*fixed, *([[]] if fixed else []), *rows], scroll, room)
    margin = Piece(" " * pane_margin(width))
    return box([[margin, *row] for row in rows], width, height, pane.title, foot, pane.role)


def _window(rows: list[Row], scroll: int, room: int) -> tuple[list[Row], Row]:
    """The rows in view, and the signs that there are more."""
    hidden = max(len(rows) - room, 0)
    first = min(scroll, hidden)
    more = [piece("↑ more ", "caution bold", "scroll(-3)")] if first else []
    more += [piece("↓ more ", "caution bold", "scroll(3)")] if first < hidden else []
    return rows[first : first + room], more


def pane_margin(width: int) -> int:
    return int(width > 46)


def pane_width(width: int) -> int:
    return min(max(width * 42 // 100, min(42, width - 28)), 66)


def text_width(width: int) -> int:
    """The room for text in the side pane of a terminal `width` wide."""
    return pane_width(width) - 2 - 2 * pane_margin(pane_width(width))


def chart_pane_tabs(
    legend: Row,
    chart: Painter,
    pane: Pane,
    tabs: Painter,
    width: int,
    height: int,
    *,
    scroll: int,
    tall: int = 0,
) -> list[Row]:
    """The chart beside the pane, over the tabs.

    A tab that is no use in a few rows asks for `tall` of them, and then keeps its whole width.
    """
    right = pane_width(width)
    left = width - right
    below = max(height - max(height * 63 // 100, 17), min(tall, height - 11))
    below = below if below >= 3 else 0
    top = height - below
    picture = box(chart(left - 2, top - 2), left, top, legend)
    return [
        *beside(picture, scrolled(pane, scroll, right, top)),
        *(tabs(width, below) if below else []),
    ]
