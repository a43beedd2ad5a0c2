"""Checks what the user gave, and makes a Problem of it."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any

from tracer import methods
from tracer.core.errors import InputError, choose, nearest
from tracer.core.function import Function, PythonFunction
from tracer.core.goal import Goal
from tracer.core.method import Method, Option
from tracer.core.numbers import exact, plain
from tracer.core.problem import DEFAULT_MAX_ITER, DEFAULT_TOL, Problem
from tracer.core.stop_rules import CHANGE, RELATIVE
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
    """A problem as the user gave it: not yet validated, and without defaults filled in."""

    formula: str | Function | Callable[[float], Any]
    interval: Iterable[Number] | None = None
    bracket: Iterable[Number] | None = None
    start: Number | Iterable[Number] | None = None
    method: str | None = None
    goal: str | None = None
    tol: Number | None = None
    max_iter: Number | None = None
    options: Mapping[str, Number] = field(default_factory=dict)
    iterations: Number | None = None
    let: Mapping[str, Number] = field(default_factory=dict)  # constants, for a formula as text

    @classmethod
    def of(cls, problem: Problem) -> "Request":
        """The request that describes an existing problem."""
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
            iterations=problem.iterations,
        )

    @property
    def function(self) -> Function:
        """The formula or callable as a Function. Text is parsed again on each access."""
        if isinstance(self.formula, str):
            constants = {name: _constant(name, value) for name, value in self.let.items()}
            return Formula(self.formula, constants)
        if self.let and not isinstance(self.formula, Formula):
            raise InputError("let names the constants of a formula, not of a callable.", "let")
        return self.formula if isinstance(self.formula, Function) else PythonFunction(self.formula)

    def without_per_cent(self) -> "Request":
        """Converts a tol such as 0.5% to 0.005, with `change` as the default stop rule."""
        if not (isinstance(self.tol, str) and self.tol.strip().endswith("%")):
            return self
        tol = float(f"{_size(self.tol.strip()[:-1], 'tol') / 100:.15g}")
        options = {"stop": CHANGE.name, **self.options}
        if options["stop"] not in (CHANGE.name, RELATIVE.name):
            cause = f"A tol in per cent is relative, but stop={options['stop']} is not. Keep one."
            raise InputError(cause, "tol")
        return replace(self, tol=tol, options=options)

    def for_method(self, method: Method) -> "Request":
        """The same problem for another method, with only the options that it can take."""
        options = {
            name: value
            for name, value in self.options.items()
            if (option := method.options.get(name))
            and (option.takes_as_number(value) or value in option.choices)
        }
        return replace(self, method=method.name, options=options)


def request_of(f: str | Callable[[float], Any], keywords: Mapping[str, Any]) -> Request:
    """Builds a Request from the arguments of the Python API."""
    slopes, arguments = ("derivative", "second_derivative"), dict(keywords)
    known = [*(each.name for each in fields(Request)[1:]), *slopes]
    for name in arguments.keys() - known:
        guess = nearest(name, known)
        hint = f" Did you mean {guess}?" if guess else ""
        raise TypeError(f"Unknown argument {name!r}.{hint}")
    derivatives = [arguments.pop(name, None) for name in slopes]
    arguments |= {name: arguments.get(name) or {} for name in ("options", "let")}
    if not isinstance(f, str):
        return Request(PythonFunction(f, *derivatives), **arguments)
    if any(derivatives):
        raise InputError("A formula brings its own derivatives; pass them only with a callable.")
    return Request(f, **arguments)


# Problems on which every method behaves as its textbook says.
USUAL_MINIMUM = Request("x^2 + 4/x", interval=(0.5, 3))
USUAL_ROOT = Request("x^3 - 2x - 5", interval=(2, 3))
_USUAL_FIXED_POINT = Request("x = cos x", start=1)


def usual_request(method: Method) -> Request:
    """An example problem that suits `method`."""
    usual = USUAL_ROOT if method.default_goal is Goal.ROOT else USUAL_MINIMUM
    return (_USUAL_FIXED_POINT if method.iterated else usual).for_method(method)


def validate(request: Request) -> Problem:
    """Checks `request`, fills in defaults, and returns the Problem. Raises InputError if bad."""
    function, request = request.function, request.without_per_cent()
    interval, bracket, starts = read_places(request)
    _refuse_degrees_twice(request, function)
    if interval and bracket:
        raise InputError("Give an interval or a bracket, not both.", "bracket")
    if bracket and starts:
        raise InputError("Give a bracket or a start, not both.", "start")
    named = request.method is not None
    alias = methods.alias_for(request.method) if named else None
    if alias and alias.refusal:
        raise InputError(alias.refusal, "method")
    goal = read_goal(request.goal, function) or (alias and alias.goal)
    has_ends = bool(interval or bracket)
    method = methods.find(request.method) if named else methods.default_method(goal, has_ends)
    if goal and goal not in method.goals:
        raise methods.refuse_goal(method)
    if method.is_line_search and interval and interval[0] > interval[1]:
        cause = f"{method.name} steps to the right, from the first end."
        raise InputError(f"{cause} To step left from p, put p − t for the variable.", "interval")
    options = _options({**dict(alias.options if alias else ()), **request.options}, method)
    goal = goal or next(filter(None, (method.options[name].goal for name in options)), None)
    problem = Problem(
        function=function,
        method=method,
        goal=goal or method.default_goal,
        interval=(min(interval), max(interval)) if interval else None,
        bracket=(min(bracket), sorted(bracket)[1], max(bracket)) if bracket else None,
        starts=starts,
        tol=DEFAULT_TOL if request.tol is None else _size(request.tol, "tol"),
        max_iter=_count(request.max_iter, "max-iter") or DEFAULT_MAX_ITER,
        iterations=_count(request.iterations, "iterations"),
        is_goal_assumed=not goal and method.finds_zeros and method.default_goal is not Goal.ROOT,
        options=options,
    )
    _check_starts(problem)
    if planned := method.planned and method.planned(problem.task):
        if problem.iterations not in (None, planned):
            cause = f"The options plan {counted(planned, 'iteration')}, not {problem.iterations}."
            raise InputError(f"{cause} Keep one.", "iterations")
        problem = replace(problem, iterations=planned)
    if method.validate:
        method.validate(problem.task)
    return replace(problem, method=method.variant(problem.task)) if method.variant else problem


def read_places(request: Request) -> tuple[tuple[float, ...], ...]:
    """The interval, the bracket and the starts, as numbers."""
    interval = _points(request.interval, "interval", 2)
    return interval, _points(request.bracket, "bracket", 3), _points(request.start, "start", None)


def read_goal(given: str | None, function: Function) -> Goal | None:
    """The goal that the user named, wrote after the formula, or implied by an equation."""
    named = None if given is None else goal_named(given)
    if not isinstance(function, Formula):
        return named
    if named and function.goal and named is not function.goal:
        cause = f"The formula asks for a {function.goal.noun}, but the goal is {named}. Keep one."
        raise InputError(cause, "goal")
    return named or function.goal or (Goal.ROOT if function.is_equation else None)


def goal_named(given: str) -> Goal:
    return Goal(choose(_GOALS.get(str(given).lower(), given), Goal, "goal", "goal"))


def read_constants(settings: Iterable[str]) -> dict[str, Number]:
    """Parses constants given as NAME=VALUE. One string may hold several."""
    constants: dict[str, Number] = {}
    for setting in settings:
        first, *pairs = re.split(r"[\s,;]*([^\s=,;]+)\s*=", setting)
        if first.strip() or (setting.strip() and not pairs):
            cause = f"A constant is written NAME=VALUE, as in g=9.81, not {quoted(setting)}."
            raise InputError(cause, "let")
        for name, value in zip(pairs[::2], pairs[1::2], strict=True):
            if constants.setdefault(name, value.strip()) != value.strip():
                raise InputError(f"The constant {quoted(name)} is given twice. Keep one.", "let")
    return constants


def _constant(name: str, given: Number) -> float:
    try:
        return read_number(given, quoted(name))
    except InputError as error:
        raise InputError(f"The constant {error}", "let") from None


def read_settings(settings: Iterable[str]) -> dict[str, Number]:
    """Parses options given as KEY=VALUE."""
    options: dict[str, Number] = {}
    for setting in settings:
        key, equals, value = setting.partition("=")
        if not equals:
            cause = f"An option is written KEY=VALUE, as in stop=width, not {quoted(setting)}."
            raise InputError(cause, "options")
        options[key.strip().lower().replace("_", "-")] = value.strip().lower()
    return options


def written(value: Number) -> str:
    """A setting as text that reads back as the same value."""
    return value if isinstance(value, str) else exact(value)


def _points(given: object, name: str, count: int | None) -> tuple[float, ...]:
    """Reads the numbers of an interval, a bracket or the starts, and checks them."""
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


def _refuse_degrees_twice(request: Request, function: Function) -> None:
    """Rejects a point written with ° if the formula already works in degrees.

    90° is read as the number 1.571, which such a formula would treat as 1.571°.
    """
    if not (isinstance(function, Formula) and function.takes_degrees):
        return
    for name in ("interval", "bracket", "start"):
        if re.search(r"°|˚|circ|degree", str(getattr(request, name))):
            cause = f"The formula already takes degrees, so write the {name} without °."
            raise InputError(cause, name)


def _size(given: object, name: str, field: str | None = None, is_signed: bool = False) -> float:
    """Reads a positive number, or any number except 0 if `is_signed`."""
    try:
        value = read_number(given, name)
    except InputError as error:
        raise InputError(str(error), field or name) from None
    if is_signed and value == 0:
        raise InputError(f"{name} must not be 0.", field or name)
    if not is_signed and value <= 0:
        raise InputError(f"{name} must be greater than 0, not {plain(value)}.", field or name)
    return value


def _count(given: Number | None, name: str) -> int | None:
    value = None if given is None else read_number(given, name)
    if value is not None and (value % 1 or not 1 <= value <= MOST_ITERATIONS):
        wanted = f"a whole number from 1 to the limit of {MOST_ITERATIONS:,}"
        raise InputError(f"{name} must be {wanted}, not {plain(value)}.", name)
    return None if value is None else int(value)


def _number_for(option: Option, given: Number) -> float:
    value, least = _size(given, option.name, "options", option.is_signed), option.least_whole
    if least is not None and (value % 1 or not least <= value <= MOST_ITERATIONS):
        wanted = f"a whole number from {least} to {MOST_ITERATIONS:,}"
        raise InputError(f"{option.name} must be {wanted}, not {plain(value)}.", "options")
    return value


def _options(given: Mapping[str, Number], method: Method) -> dict[str, Number]:
    options: dict[str, Number] = {}
    for key, value in given.items():
        option = method.options[choose(key, method.options, f"{method.name} option", "options")]
        if not option.takes_as_number(value):
            what = f"{method.name} {option.name} setting"
            options[option.name] = choose(value, option.choices, what, "options")
        else:
            options[option.name] = _number_for(option, value)
    return options


def _check_starts(problem: Problem) -> None:
    """Raises InputError if the starts are missing, or do not suit the method or the interval."""
    method, starts, ends = problem.method, problem.starts, problem.ends
    wanted = method.needs.starts
    if (not ends and not starts) or (
        starts and not method.needs.takes(len(starts)) and not (ends and len(starts) == 1)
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
        strides = method.needs.starts == len(starts) and "stride" in method.options
        if strides and start + problem.task.number("stride") == start:
            cause = f"The stride is too short to move from {plain(start)}. Set a longer stride."
            raise InputError(cause, "options")
