"""Checks what the user gave, and makes a Problem of it."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from tracer import methods
from tracer.core.errors import InputError, choose
from tracer.core.function import Function, PythonFunction
from tracer.core.goal import Goal
from tracer.core.method import Method
from tracer.core.numbers import exact, plain
from tracer.core.problem import DEFAULT_MAX_ITER, DEFAULT_TOL, Problem
from tracer.core.text import counted, quoted
from tracer.engine.typed_numbers import split_numbers as split_numbers
from tracer.formula import Formula, read_number

MOST_ITERATIONS = 100_000
LARGEST = 1e150  # products of two distances must not overflow

Number = float | str
_GOALS = {"minimum": "min", "minimise": "min", "minimize": "min", "zero": "root"}
_GOALS |= {"maximum": "max", "maximise": "max", "maximize": "max"}


@dataclass(frozen=True)
class Request:
    """A problem as the user put it: unchecked, and with defaults left open."""

    formula: str | Function | Callable[[float], Any]
    interval: Iterable[Number] | None = None
    bracket: Iterable[Number] | None = None
    start: Number | Iterable[Number] | None = None
    method: str | None = None
    goal: str | None = None
    tol: Number | None = None
    max_iter: Number | None = None
    options: Mapping[str, Number] = field(default_factory=dict)

    @classmethod
    def of(cls, problem: Problem) -> "Request":
        return cls(
            problem.function,
            interval=problem.interval,
            bracket=problem.bracket,
            start=problem.starts,
            method=problem.method.name,
            goal=problem.goal,
            tol=problem.tol,
            max_iter=problem.max_iter,
            options=problem.options,
        )

    def for_method(self, method: Method) -> "Request":
        """The same problem for another method, with only the options that it can take."""
        options = {
            name: value
            for name, value in self.options.items()
            if (option := method.options.get(name))
            and (not option.choices or value in option.choices)
        }
        return replace(self, method=method.name, options=options)


# Problems on which every method behaves as its textbook says.
USUAL_MINIMUM = Request("x^2 + 4/x", interval=(0.5, 3))
USUAL_ROOT = Request("x^3 - 2x - 5", interval=(2, 3))


def pose(request: Request) -> Problem:
    function = as_function(request.formula)
    interval = _points(request.interval, "interval", 2)
    bracket = _points(request.bracket, "bracket", 3)
    starts = _points(request.start, "start", None)
    if interval and bracket:
        raise InputError("Give an interval or a bracket, not both.", "bracket")
    if bracket and starts:
        raise InputError("Give a bracket or a start, not both.", "start")
    goal = read_goal(request.goal, function)
    has_ends = bool(interval or bracket)
    named = request.method is not None
    method = methods.find(request.method) if named else methods.default_method(goal, has_ends)
    if goal and goal not in method.goals:
        raise methods.refuse_goal(method)
    problem = Problem(
        function=function,
        method=method,
        goal=goal or method.default_goal,
        interval=(min(interval), max(interval)) if interval else None,
        bracket=(min(bracket), sorted(bracket)[1], max(bracket)) if bracket else None,
        starts=starts,
        tol=DEFAULT_TOL if request.tol is None else _positive(request.tol, "tol"),
        max_iter=_max_iter(request.max_iter),
        options=_options(request.options, method),
    )
    _check_starts(problem)
    if method.validate:
        method.validate(problem.task)
    return problem


def as_function(formula: str | Function | Callable[[float], Any]) -> Function:
    if isinstance(formula, str):
        return Formula(formula)
    return formula if isinstance(formula, Function) else PythonFunction(formula)


def read_goal(given: str | None, function: Function) -> Goal | None:
    """The goal that the user named, or implied by typing an equation."""
    if given is None:
        return Goal.ROOT if isinstance(function, Formula) and function.is_equation else None
    return goal_named(given)


def goal_named(given: str) -> Goal:
    return Goal(choose(_GOALS.get(str(given).lower(), given), Goal, "goal", "goal"))


def read_settings(settings: Iterable[str]) -> dict[str, Number]:
    """Options given as KEY=VALUE."""
    options: dict[str, Number] = {}
    for setting in settings:
        key, equals, value = setting.partition("=")
        if not equals:
            cause = f"An option is written KEY=VALUE, as in stop=width, not {quoted(setting)}."
            raise InputError(cause, "options")
        options[key.strip().lower().replace("_", "-")] = value.strip().lower()
    return options


def written(value: Number) -> str:
    return value if isinstance(value, str) else exact(value)


def _points(given: object, name: str, count: int | None) -> tuple[float, ...]:
    if given is None:
        return ()
    several = isinstance(given, Iterable) and not isinstance(given, str | Mapping)
    items = given if several and isinstance(given, Iterable) else [given]
    points = tuple(read_number(item, name) for item in items)
    if count and len(points) != count:
        raise InputError(f"The {name} takes {count} numbers, not {len(points)}.", name)
    if len(set(points)) < len(points):
        which = {2: "The ends of the interval", 3: "The points of the bracket"}.get(count or 0)
        shown = ", ".join(map(plain, points))
        raise InputError(f"{which or 'The starts'} must differ, but they are {shown}.", name)
    if any(abs(point) > LARGEST for point in points):
        raise InputError(f"The {name} is too large; the limit is ±{LARGEST:g}.", name)
    return points


def _positive(given: object, name: str, field: str | None = None) -> float:
    try:
        value = read_number(given, name)
    except InputError as error:
        raise InputError(str(error), field or name) from None
    if value <= 0:
        raise InputError(f"{name} must be greater than 0, not {plain(value)}.", field or name)
    return value


def _max_iter(given: Number | None) -> int:
    value = DEFAULT_MAX_ITER if given is None else read_number(given, "max-iter")
    if value != math.floor(value) or not 1 <= value <= MOST_ITERATIONS:
        wanted = f"a whole number from 1 to the limit of {MOST_ITERATIONS:,}"
        raise InputError(f"max-iter must be {wanted}, not {plain(value)}.", "max-iter")
    return int(value)


def _options(given: Mapping[str, Number], method: Method) -> dict[str, Number]:
    options: dict[str, Number] = {}
    for key, value in given.items():
        option = method.options[choose(key, method.options, f"{method.name} option", "options")]
        if option.choices:
            what = f"{method.name} {option.name} setting"
            options[option.name] = choose(value, option.choices, what, "options")
        else:
            options[option.name] = _positive(value, option.name, "options")
    return options


def _check_starts(problem: Problem) -> None:
    method, starts, ends = problem.method, problem.starts, problem.ends
    wanted = method.needs.starts
    if (not ends and not starts) or (
        starts and len(starts) != wanted and not (ends and len(starts) == 1)
    ):
        given = f"You gave {counted(len(starts), 'start')}. " if starts else ""
        flags = "--interval A B" + (", or" + " --start X" * wanted if wanted else "")
        raise InputError(f"{given}{method.name} needs {method.needs.value}. Give {flags}.", "start")
    for start in starts:
        if ends and not ends[0] <= start <= ends[1]:
            interval = f"[{plain(ends[0])}, {plain(ends[1])}]"
            raise InputError(
                f"The start {plain(start)} is outside the interval {interval}.", "start"
            )
        if method.needs.walks and start + problem.task.number("stride") == start:
            cause = f"The stride is too short to move from {plain(start)}. Set a longer stride."
            raise InputError(cause, "options")
