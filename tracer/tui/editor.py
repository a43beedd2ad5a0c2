"""The dialog that edits a problem, with errors beside the field and a preview of the curve."""

from collections.abc import Callable, Hashable
from functools import partial
from typing import ClassVar, TypeVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical
from textual.widgets import Input, Label, Static

from tracer.charts.axes import Range
from tracer.charts.curve import function_chart
from tracer.charts.rows import Row, piece
from tracer.core.errors import InputError
from tracer.core.goal import Goal
from tracer.core.problem import Problem
from tracer.engine.pose import Request, pose, read_settings, split_numbers, written
from tracer.export.traces import formula_text
from tracer.formula import Formula
from tracer.methods import default_method
from tracer.tui.dialogs import Dialog
from tracer.tui.sheet import Painter, Sheet

T = TypeVar("T")

_FIELDS = {
    "formula": "x^2 - sin x",
    "interval": "A B",
    "bracket": "A B C, in the place of an interval",
    "start": "X, or several",
    "method": "a name from the list that m shows",
    "goal": "min, max or root",
    "tol": "1e-5",
    "max-iter": "500",
    "options": "KEY=VALUE, as many as you like",
}


def _texts(problem: Problem) -> dict[str, str]:
    function = problem.function
    points = {"interval": problem.interval, "bracket": problem.bracket, "start": problem.starts}
    return {
        "formula": " ".join(function.typed.split()) if isinstance(function, Formula) else "",
        **{name: " ".join(map(written, xs or ())) for name, xs in points.items()},
        "method": problem.method.name,
        "goal": problem.goal,
        "tol": written(problem.tol),
        "max-iter": str(problem.max_iter),
        "options": " ".join(f"{name}={written(value)}" for name, value in problem.options.items()),
    }


class Editor(Dialog[T]):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("down", "app.focus_next", show=False),
        Binding("up", "app.focus_previous", show=False),
    ]

    def __init__(self, problem: Problem, read: Callable[[Request], T]) -> None:
        super().__init__()
        self._problem, self._read = problem, read  # the last problem that could be posed

    def compose(self) -> ComposeResult:
        with Vertical(classes="tall"):
            for name, text in _texts(self._problem).items():
                field = Input(text, _FIELDS[name], id=name, compact=True)
                yield Horizontal(Label(name), field)
                yield Static(id=f"{name}-error", classes="error")
            yield Sheet(self._preview)
            yield self.label("↑ ↓ Tab move · Enter run · Esc cancel", "keys")

    def _request(self) -> Request:
        text = {name: self.query_one(f"#{name}", Input).value.strip() for name in _FIELDS}
        interval, bracket, start = (
            split_numbers(text[n]) or None for n in ("interval", "bracket", "start")
        )
        return Request(
            text["formula"],
            interval=interval,
            bracket=bracket,
            start=start,
            method=text["method"] or None,
            goal=text["goal"] or None,
            tol=text["tol"] or None,
            max_iter=text["max-iter"] or None,
            options=read_settings(text["options"].split()),
        )

    def on_input_changed(self, event: Input.Changed) -> None:
        try:
            if event.input.id == "formula":
                self._follow_an_equation(Formula(event.value))
            self._problem = pose(self._request())
        except InputError as error:
            self._show(error)
        else:
            self._show(None)
        self.query_one(Sheet).refresh()

    def _follow_an_equation(self, formula: Formula) -> None:
        """A formula that has just become an equation asks for a root."""
        problem = self._problem
        if formula.is_equation and not getattr(problem.function, "is_equation", False):
            self.query_one("#goal", Input).value = Goal.ROOT.value
            if Goal.ROOT not in problem.method.goals:
                method = default_method(Goal.ROOT, problem.ends is not None)
                self.query_one("#method", Input).value = method.name

    def on_input_submitted(self) -> None:
        try:
            self.dismiss(self._read(self._request()))
        except InputError as error:
            self._show(error)

    def _show(self, error: InputError | None) -> None:
        at = error and (error.field if error.field in _FIELDS else "formula")
        for name in _FIELDS:
            self.complain(
                self.query_one(f"#{name}-error", Static), str(error) if name == at else ""
            )

    def _preview(self) -> tuple[Hashable, Painter]:
        problem = self._problem
        return (problem.function, problem.ends, problem.starts), partial(_preview, problem)


def _preview(problem: Problem, width: int, height: int) -> list[Row]:
    title = [piece(f"Read as {formula_text(problem)}"[:400], "bold")]
    if height < 6 or width < 30:
        return [title]
    points = problem.ends or problem.starts
    span = Range.around(points, 0 if problem.ends else 1, least=max(abs(points[0]), 1) * 2)
    return [title, *function_chart(problem.function, span, [], width, height - 1)]
