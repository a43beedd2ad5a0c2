"""Where the user is in a scenario: which act, which step, and what the script says there."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

from tracer.charts.rows import Piece, Row, block, fit, piece, wrap
from tracer.core.trace import Trace
from tracer.export.traces import formula_text
from tracer.scenario.model import Cue
from tracer.scenario.perform import Act
from tracer.study.compare import Comparison
from tracer.tui.compare_view import CompareView
from tracer.tui.extrema_view import ExtremaView
from tracer.tui.layout import Region, header, in_view, within
from tracer.tui.trace_view import TraceView
from tracer.tui.views import Look, View

_WORDS_A_SECOND = 3.5


@dataclass(frozen=True)
class Place:
    act: int
    look: Look


class Script:
    """A lone trace is a script of one act with no cues. A `greeting` is said as it opens."""

    def __init__(
        self, acts: Sequence[Act], title: str = "", greeting: str = "", views: Sequence[View] = ()
    ) -> None:
        self.acts, self.title, self.greeting = acts, title, greeting
        self.views = list(views) or [_view(act) for act in acts]
        self._longest = cache(self._longest_note)

    def opening(self, act: int = 0) -> Place:
        subject = self.acts[act].subject
        swept = isinstance(subject, Comparison) and subject.is_sweep
        look = Look(tab=self.views[act].tabs.index("sweep") if swept else 0)
        return Place(act, self._directed(act, look, None))

    def at(self, place: Place, position: int) -> Place:
        view = self.views[place.act]
        position = min(max(position, 0), view.last)
        if position == place.look.position:
            return place
        look = view.moved(replace(place.look, position=position, scrolls=()))
        return Place(place.act, self._directed(place.act, look, place.look.position))

    def after(self, place: Place, direction: int) -> Place:
        """One step on or back, into the next act or the one before if need be."""
        position, act = place.look.position + direction, place.act + direction
        if 0 <= position <= self.views[place.act].last or not 0 <= act < len(self.acts):
            return self.at(place, position)
        return self.at(self.opening(act), 0 if direction > 0 else self.views[act].last)

    def _directed(self, act: int, look: Look, previous: int | None) -> Look:
        """Applies a stage direction when it comes into force, and undoes it on the way back."""
        cues, tabs = self.acts[act].cues, self.views[act].tabs

        def in_force(name: str, position: int | None) -> str | None:
            past = (
                cue
                for at in sorted(cues)
                if position is not None and at <= position
                for cue in cues[at]
            )
            return next((getattr(c, name) for c in reversed(list(past)) if getattr(c, name)), None)

        if (zoom := in_force("zoom", look.position)) != in_force("zoom", previous):
            look = replace(look, follow=zoom != "all")
        if (tab := in_force("tab", look.position)) != in_force("tab", previous):
            look = replace(look, tab=tabs.index(tab) if tab else 0)
        asked = [at for at, here in cues.items() if at > look.position and any(c.ask for c in here)]
        return replace(look, known=min(asked) - 1 if asked else None)

    def _cues(self, place: Place, ahead: int = 0) -> Sequence[Cue]:
        return self.acts[place.act].cues.get(place.look.position + ahead, ())

    def _questions(self, place: Place) -> list[str]:
        return [cue.ask for cue in self._cues(place, 1) if cue.ask]

    def waits(self, place: Place) -> bool:
        return bool(self._questions(place)) or any(cue.pause for cue in self._cues(place))

    def reading_time(self, place: Place) -> float:
        return sum(len(cue.on_screen.split()) for cue in self._cues(place)) / _WORDS_A_SECOND

    def paint(self, place: Place, width: int, height: int) -> list[Row]:
        view, look = self.views[place.act], place.look
        part = f"Part {place.act + 1}/{len(self.acts)} · " if len(self.acts) > 1 else ""
        top = header(formula_text(view.problem), view.details(), part + view.place(look), width)
        narration = self._narration(place, width, min(self._longest(width), max(height // 5, 2)))
        return [top, *narration, *view.body(look, width, height - 1 - len(narration))]

    def _narration_rows(self, place: Place, width: int) -> list[Row]:
        texts = (cue.on_screen for cue in self._cues(place) if cue.on_screen)
        rows = [row for text in texts for row in wrap(text, width - 2)]
        for question in self._questions(place):
            rows += wrap(f"? {question} (→ shows)", width - 2, "narration bold")
        return [[Piece(" "), *row] for row in rows]

    def _longest_note(self, width: int) -> int:
        places = (
            Place(n, Look(position=at - ahead))
            for n, act in enumerate(self.acts)
            for at in act.cues
            for ahead in (0, 1)
        )
        return max((len(self._narration_rows(place, width)) for place in places), default=0)

    def _narration(self, place: Place, width: int, room: int) -> list[Row]:
        """It keeps the same room at every step, whether or not there is anything to say."""
        if not room:
            return []
        scroll = place.look.scroll(Region.NARRATION)
        rows, signs = in_view(self._narration_rows(place, width), Region.NARRATION, scroll, room)
        title = [
            piece(f"━ {self.title} " if self.title else "", "narration bold"),
            *(signs or self._onward(place)),
        ]
        rule = fit(title, width, Piece("━", "narration"))
        return within(Region.NARRATION, [rule, *block(rows, width, room)])

    def _onward(self, place: Place) -> Row:
        if self._questions(place) or self.next_cue(place) == place:
            return []
        return [piece("· n next note ", "dim", "next_note")]

    def next_cue(self, place: Place) -> Place:
        """The next place at which the script says something; `place` if there is none."""
        cues = self.acts[place.act].cues
        said = {at for at, here in cues.items() if any(cue.on_screen for cue in here)}
        said |= {at - 1 for at, here in cues.items() if any(cue.ask for cue in here)}
        if later := [at for at in said if at > place.look.position]:
            return self.at(place, min(later))
        return self.opening(place.act + 1) if place.act + 1 < len(self.acts) else place


def _view(act: Act) -> View:
    subject = act.subject
    if isinstance(subject, Trace):
        return TraceView(subject, act.rows)
    return CompareView(subject) if isinstance(subject, Comparison) else ExtremaView(subject)
