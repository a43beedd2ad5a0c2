"""What the stage can show. A view paints a pure function of its subject and a Look."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace

from tracer.core.problem import Problem
from tracer.engine.validate import Request
from tracer.plot.model.panels import Picture
from tracer.plot.terminal.rows import Row
from tracer.report.captions import picture_of
from tracer.scenario.run_scenes import Subject


@dataclass(frozen=True)
class ViewState:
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

    def scrolled(self, region: str, to: int) -> "ViewState":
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
    def body(self, state: ViewState, width: int, height: int) -> list[Row]: ...

    @abstractmethod
    def shown(self, state: ViewState) -> Subject:
        """What there is to export."""

    def picture(self, state: ViewState) -> Picture:
        """The present chart, to be painted for print."""
        return picture_of(self.shown(state))

    @abstractmethod
    def redone(self, request: Request) -> Subject:
        """The same kind of study, of an edited problem."""

    def rows_in(self, state: ViewState) -> int:
        """How many rows there are to choose from."""
        return 0

    def row_of(self, state: ViewState) -> int:
        return state.row

    def choosing(self, state: ViewState, row: int) -> ViewState:
        return replace(state, row=row)

    def place(self, state: ViewState) -> str:
        return f"Step {state.position}/{self.last}"

    def chosen(self, state: ViewState) -> Request | None:
        """The run that Enter opens."""
        return None

    def toggling(self, state: ViewState) -> ViewState | None:
        """`look` with the chosen row added to the plots, or taken out. None without plots."""
        return None

    def moved(self, state: ViewState) -> ViewState:
        """`look` as it should be when its position has just changed."""
        return state

    def scenario_keys(self) -> dict[str, object]:
        """What a saved scenario needs, beyond the problem, to show this again."""
        return {}
