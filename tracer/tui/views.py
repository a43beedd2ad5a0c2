"""What the stage can show. A view paints a pure function of its subject and a Look."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace

from tracer.charts.rows import Row
from tracer.core.problem import Problem
from tracer.engine.pose import Request
from tracer.export.illustrations import picture_of
from tracer.pictures.panels import Picture
from tracer.scenario.perform import Subject


@dataclass(frozen=True)
class Look:
    """All that the user has chosen about the picture."""

    position: int = 0
    known: int | None = None  # later steps are hidden, while a question about them is open
    tab: int = 0
    follow: bool = True
    large: bool = False  # the tab takes the whole screen
    folded: bool = False  # the working is put away
    scrolls: tuple[tuple[str, int], ...] = ()  # of the regions that have been scrolled
    measure: int = 0  # which plot, where a tab has several
    row: int = 0
    toggled: frozenset[str] = frozenset()  # methods added to the usual plots, or taken out

    def scroll(self, region: str) -> int:
        return dict(self.scrolls).get(region, 0)

    def scrolled(self, region: str, to: int) -> "Look":
        return replace(self, scrolls=tuple({**dict(self.scrolls), region: to}.items()))


class View(ABC):
    problem: Problem
    tabs: tuple[str, ...]
    last: int
    mistake: int | None = None  # the position of a student's first

    @abstractmethod
    def details(self) -> list[str]:
        """For the header, the most important first."""

    @abstractmethod
    def body(self, look: Look, width: int, height: int) -> list[Row]: ...

    @abstractmethod
    def shown(self, look: Look) -> Subject:
        """What there is to export."""

    def picture(self, look: Look) -> Picture:
        """The present chart, to be painted for print."""
        return picture_of(self.shown(look))

    @abstractmethod
    def redone(self, request: Request) -> Subject:
        """The same kind of study, of an edited problem."""

    def rows_in(self, look: Look) -> int:
        """How many rows there are to choose from."""
        return 0

    def row_of(self, look: Look) -> int:
        return look.row

    def choosing(self, look: Look, row: int) -> Look:
        return replace(look, row=row)

    def place(self, look: Look) -> str:
        return f"Step {look.position}/{self.last}"

    def chosen(self, look: Look) -> Request | None:
        """The run that Enter opens."""
        return None

    def toggling(self, look: Look) -> Look | None:
        """`look` with the chosen row added to the plots, or taken out. None without plots."""
        return None

    def moved(self, look: Look) -> Look:
        """`look` as it should be when its position has just changed."""
        return look

    def scenario_keys(self) -> dict[str, object]:
        """What a saved scenario needs, beyond the problem, to show this again."""
        return {}
