"""The catalogue. A new method is one file and one line here."""

from collections.abc import Iterator, Mapping
from importlib import import_module

from tracer.core.errors import InputError, choose
from tracer.core.goal import Goal
from tracer.core.method import CodeLine, Method, Needs
from tracer.core.move import Move
from tracer.core.page import Page
from tracer.core.problem import Problem
from tracer.core.quantity import Legend
from tracer.core.step import Step
from tracer.methods import _walk

_FILES = (
    "golden",
    "fibonacci",
    "dichotomy",
    "ternary",
    "halving",
    "golden_triple",
    "parabolic",
    "brent_triple",
    "brent_simple",
    "brent",
    "powell",
    "davidon",
    "newton",
    "bisection",
    "false_position",
    "secant",
    "inverse_quadratic",
    "brent_dekker",
)
_METHODS: list[Method] = [import_module(f"{__name__}.{name}").METHOD for name in _FILES]
CATALOGUE = {method.name: method for method in _METHODS}

# The method that `tracer extrema` runs from many starts.
MULTISTART = CATALOGUE["newton"]
WALK_COLUMNS = _walk.COLUMNS


def find(name: object) -> Method:
    return CATALOGUE[choose(name, CATALOGUE, "method", "method")]


def default_method(goal: Goal | None, has_ends: bool) -> Method:
    if goal is not Goal.ROOT:
        return CATALOGUE["brent"]
    return CATALOGUE["brent-dekker" if has_ends else "newton"]


def refuse_goal(method: Method) -> InputError:
    finders = ", ".join(m.name for m in _METHODS if m.finds_zeros)
    message = f"{method.name} finds a minimum or a maximum, not a root. For a root use: {finders}."
    return InputError(message, "goal")


def code_for(step: Step) -> list[CodeLine]:
    """The pseudocode that `step` follows, as it reads for the goal."""
    code = _walk.CODE if step.move.is_walking else step.problem.method.code
    return [line.worded(step.f.task.words) for line in code]


def legend_for(step: Step) -> Legend:
    return _walk.LEGEND if step.move.is_walking else step.problem.method.legend


def run(problem: Problem, page: Page) -> Iterator[Move]:
    """The problem's method from its first move: any walk, the start, then the iterations."""
    method, points = problem.method, problem.first_points
    if problem.walks:
        page.change_legend(_walk.LEGEND)
        for move in _walk.walk(page, problem.starts[0]):
            yield move
        page.change_legend(method.legend)
        points = move.bracket or ()
    if not (problem.walks and method.needs is Needs.TRIPLE):
        move = method.start(page, *points)
        yield move
    yield from resume(method, page, move.state)


def resume(method: Method, page: Page, state: Mapping[str, float]) -> Iterator[Move]:
    return method.iterate(page, **page.resume(state))
