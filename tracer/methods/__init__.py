"""The catalogue. A new method is one file and one line here."""

import re
from collections.abc import Iterator
from importlib import import_module

from tracer.core.errors import InputError, choose
from tracer.core.method import CodeLine, Method, Needs
from tracer.core.objective import Objective
from tracer.core.problem import Goal
from tracer.core.step import Kind, Step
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
_COMPARES_F = re.compile(r"((?:f′?\(\w\)|f₊) )([<≤>])")
_METHODS: list[Method] = [import_module(f"{__name__}.{name}").METHOD for name in _FILES]
CATALOGUE = {method.name: method for method in _METHODS}

# The method that `tracer extrema` runs from many starts.
MULTISTART = CATALOGUE["newton"]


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
    f, method = step.f, step.f.problem.method

    def for_goal(text: str) -> str:
        if method.finds_zeros:
            return text.replace("f(", "f′(") if f.order else text
        return _COMPARES_F.sub(lambda match: match[1] + f.turned(match[2]), text)

    code = _walk.CODE if Kind.WALK in (step.kind, *step.taken) else method.code
    return [line._replace(text=for_goal(line.text)) for line in code]


def run(f: Objective) -> Iterator[Step]:
    """The problem's method from its first step: any walk, the start, then the iterations."""
    problem = f.problem
    method = problem.method
    if method.needs.walks and problem.starts:
        step = yield from _walk.walk(f, problem.starts[0])
        if method.needs is Needs.INTERVAL:
            step = method.start(f, *step.named("a", "c"))
            yield step
    else:
        step = method.start(f, *problem.first_points)
        yield step
    yield from method.iterate(f, **step.state)
