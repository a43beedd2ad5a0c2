"""The form for editing a problem, with a sentence on what will be solved and a preview of f."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import partial
from typing import ClassVar, TypeVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.widgets import Input, Select

from tracer import methods
from tracer.core.errors import InputError
from tracer.core.goal import Goal
from tracer.core.problem import Problem
from tracer.engine.goal_and_method import goal_for, with_goal, with_usable_method
from tracer.engine.validate import (
    Request,
    read_constants,
    read_goal,
    read_settings,
    split_numbers,
    validate,
    written,
)
from tracer.formula import Formula
from tracer.plot.model.axes import Range
from tracer.plot.model.panels import Graph
from tracer.plot.terminal.graph import graph_chart
from tracer.plot.terminal.rows import Row, block, wrap
from tracer.report.run import in_words
from tracer.tui.canvas import Canvas
from tracer.tui.dialogs import Dialog
from tracer.tui.form_fields import Selector, TextField
from tracer.tui.layout import Painter

T = TypeVar("T")

_EXAMPLES = {
    "formula": "x^2 - sin x, or an equation",
    "interval": "as in [0, 2]",
    "start": "a point to start from, or several",
    "bracket": "three points, in the place of an interval",
    "goal": "",
    "method": "",
    "tol": "1e-5, or 0.5%",
    "iterations": "do exactly so many, whatever tol is",
    "max-iter": "500",
    "let": "constants, as in g=9.81 m=2",
    "options": "KEY=VALUE, as many as you like",
}
_COUNTS = {"interval": 2, "bracket": 3, "start": None}
_MESSAGE_ROWS = 3  # kept free for the sentence on what will be solved, or for an error


def _texts(request: Request) -> dict[str, str]:
    """The initial text of each field, by its name."""
    formula = request.formula.typed if isinstance(request.formula, Formula) else request.formula
    texts = {"formula": " ".join(formula.split()) if isinstance(formula, str) else ""}
    for name in _COUNTS:
        points = [written(x).strip() for x in getattr(request, name) or ()]
        listed = ", ".join(points)
        texts[name] = f"[{listed}]" if points and _COUNTS[name] else listed
    counts = {"tol": request.tol, "iterations": request.iterations, "max-iter": request.max_iter}
    for name, value in counts.items():
        texts[name] = "" if value is None else written(value)
    options = (f"{name}={written(value)}" for name, value in request.options.items())
    constants = request.formula.constants if isinstance(request.formula, Formula) else request.let
    texts["let"] = " ".join(f"{name}={written(value)}" for name, value in constants.items())
    return {**texts, "options": " ".join(options)}


def _goal_and_method(request: Request) -> tuple[Goal, str]:
    """The goal and the method that `request` names or implies."""
    goal = read_goal(request.goal, request.function)
    named = methods.find(request.method) if request.method else None
    method = named or methods.default_method(goal, has_ends=True)
    return goal or method.default_goal, method.name


class Editor(Dialog[T]):
    """A dialog that edits a request.

    Its result is `read(request)`. If that raises `InputError`, the dialog shows the error and stays
    open.
    """

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("down", "app.focus_next", show=False),
        Binding("up", "app.focus_previous", show=False),
        Binding("enter", "run", show=False),
    ]

    def __init__(self, request: Request, read: Callable[[Request], T]) -> None:
        super().__init__()
        self._read, self._opened_with = read, _texts(request)
        # These change only when the user chooses another goal or method.
        self._goal, self._method = _goal_and_method(request)
        self._chosen: set[str] = set()  # which of "goal" and "method" the user has set
        self._problem: Problem | None = None  # the last valid problem
        self._error: InputError | None = None
        is_placed = request.interval or request.bracket or request.start
        self._first = "formula" if is_placed else "interval"
        self._canvas = Canvas(self._picture)

    def compose(self) -> ComposeResult:
        goals = {goal.value: f"a {goal.noun}" for goal in Goal}
        titles = {name: method.title for name, method in methods.CATALOGUE.items()}
        with Vertical(classes="tall"):
            with Vertical(classes="form"):
                yield self.label("\n".join(_EXAMPLES), "names")
                for name, example in _EXAMPLES.items():
                    if name == "goal":
                        yield Selector(goals, self._goal.value, name)
                    elif name == "method":
                        yield Selector(titles, self._method, name)
                    else:
                        yield TextField(self._opened_with[name], example, id=name, compact=True)
            yield self._canvas
            yield self.label("↑ ↓ move · ← → Space choose · Enter run · Esc cancel", "keys")

    def on_mount(self) -> None:
        self.set_focus(self.query_one(f"#{self._first}"))
        self._validate_fields()

    def _text(self, name: str) -> str:
        return self.query_one(f"#{name}", Input).value.strip()

    def _request(self) -> Request:
        """The request that the fields describe.

        A goal or method that the user has not chosen is adjusted to suit the other one and the
        formula.
        """
        formula = Request(self._text("formula"), let=read_constants([self._text("let")])).function
        assert isinstance(formula, Formula)
        points = {name: self._points(name, count) for name, count in _COUNTS.items()}
        request = Request(
            formula,
            interval=points["interval"],
            bracket=points["bracket"],
            start=points["start"],
            method=self._method,
            goal=self._goal,
            tol=self._text("tol") or None,
            iterations=self._text("iterations") or None,
            max_iter=self._text("max-iter") or None,
            options=read_settings(self._text("options").split()),
        )
        if formula.goal and "goal" not in self._chosen:  # as in x^2 → max
            return with_usable_method(with_goal(request, formula.goal), formula.goal)
        is_new = formula.typed != self._opened_with["formula"]
        goal = self._goal
        if "goal" not in self._chosen and "method" in self._chosen:
            goal = goal_for(methods.find(self._method), goal, formula.is_equation)
        elif "goal" not in self._chosen and is_new and formula.is_equation:
            goal = Goal.ROOT
        if "method" in self._chosen:
            return replace(request, goal=goal)
        is_as_opened = goal is self._goal and not self._chosen
        return with_usable_method(request if is_as_opened else with_goal(request, goal), goal)

    def _points(self, name: str, count: int | None) -> list[str] | None:
        try:
            return split_numbers(self._text(name), count) or None
        except InputError as error:
            raise InputError(str(error), name) from None

    def _validate_fields(self) -> None:
        try:
            request = self._request()
            self.query_one("#goal", Selector).follow(str(request.goal))
            self.query_one("#method", Selector).follow(str(request.method))
            self._problem = validate(request)
        except InputError as error:
            self._show(error)
        else:
            self._show(None)

    def _show(self, error: InputError | None) -> None:
        self._error = error
        for name in _EXAMPLES:
            self.query_one(f"#{name}").set_class(bool(error and error.field == name), "wrong")
        self._canvas.refresh()

    def on_input_changed(self, event: Input.Changed) -> None:
        if event.input.has_focus:
            self._validate_fields()

    def on_select_changed(self, event: Select.Changed) -> None:
        if not event.select.has_focus_within:  # a Select also sends this for its initial value
            return
        if event.select.id == "goal":
            self._goal = Goal(str(event.value))
        else:
            self._method = str(event.value)
        self._chosen.add(str(event.select.id))
        self._validate_fields()

    def on_input_submitted(self) -> None:
        self.action_run()

    def action_run(self) -> None:
        try:
            self.close(self._read(self._request()))
        except InputError as error:
            self._show(error)

    def _picture(self) -> tuple[Hashable, Painter]:
        problem, error = self._problem, self._error
        said = _error_text(error) if error else in_words(problem) if problem else ""
        key = (said, problem and (problem.function, problem.ends, problem.starts))
        return key, partial(_preview, said, "bad" if error else "good bold", problem)


def _error_text(error: InputError) -> str:
    if error.field == "start" and "--interval" in str(error):  # it names command-line flags
        return f"✗ {str(error).partition(' Give --')[0]} Fill in the interval, or the start."
    return f"✗ {str(error).splitlines()[0]}".replace("--let ", "let ")


def _preview(said: str, role: str, problem: Problem | None, width: int, height: int) -> list[Row]:
    words = wrap(said[:600], width, role)
    rows = [[], *block(words, width, max(len(words), _MESSAGE_ROWS))]
    if problem is None or height - len(rows) < 5 or width < 30:
        return rows
    points = problem.ends or problem.starts
    span = Range.around(points, 0 if problem.ends else 1, least=max(abs(points[0]), 1) * 2)
    return [*rows, *graph_chart(Graph(problem.function, span), width, height - len(rows))]
