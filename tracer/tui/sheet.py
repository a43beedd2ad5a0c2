"""A widget that shows rows of text, painted only when a frame is due."""

from collections.abc import Callable, Hashable
from typing import TYPE_CHECKING, NamedTuple, cast

from rich.cells import cell_len
from rich.segment import Segment
from textual import events
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from tracer.charts.rows import Row, block
from tracer.core.glyphs import ascii_only
from tracer.tui.palette import style_of

if TYPE_CHECKING:
    from tracer.tui.app import TracerApp

Painter = Callable[[int, int], list[Row]]
_PAGES_KEPT = 8


class _Page(NamedTuple):
    rows: list[Row]
    strips: list[Strip]


class Sheet(Widget):
    """`source` gives a key that names the picture, and a painter for it.

    Keys only change what `source` gives, so however fast they come, one picture is painted a frame.
    """

    ALLOW_SELECT = False

    def __init__(
        self, source: Callable[[], tuple[Hashable, Painter]], id: str | None = None
    ) -> None:
        super().__init__(id=id)
        self._source = source
        self._pages: dict[Hashable, _Page] = {}

    def prepare(self, key: Hashable, painter: Painter) -> _Page:
        """Paints a picture, now or ahead of need."""
        app, (width, height) = cast("TracerApp", self.app), self.size
        key = (key, width, height, app.theme)
        if key not in self._pages:
            with ascii_only(app.ascii_only):
                rows = block(painter(width, height), width, height)
            dark, base = app.current_theme.dark, self.rich_style
            strips = [
                Strip([Segment(p.text, style_of(p.role, dark, base)) for p in row if p.text], width)
                for row in rows
            ]
            for filter in self.get_line_filters():
                strips = [strip.apply_filter(filter, self.background_colors[1]) for strip in strips]
            if len(self._pages) >= _PAGES_KEPT:
                del self._pages[next(iter(self._pages))]
            self._pages[key] = _Page(rows, strips)
        return self._pages[key]

    def render_lines(self, crop: Region) -> list[Strip]:
        strips = self.prepare(*self._source()).strips[crop.y : crop.bottom]
        return [strip.crop(crop.x, crop.right) for strip in strips]

    def notify_style_update(self) -> None:
        super().notify_style_update()
        self._pages.clear()

    def offers(self, action: str) -> bool:
        """Whether something in the present picture can be clicked for `action`."""
        return any(p.action == action for row in self.prepare(*self._source()).rows for p in row)

    async def on_click(self, event: events.Click) -> None:
        rows, x = self.prepare(*self._source()).rows, 0
        for part in rows[event.y] if 0 <= event.y < len(rows) else ():
            x += cell_len(part.text)
            if event.x < x:
                if part.action:
                    await self.screen.run_action(part.action)
                return
