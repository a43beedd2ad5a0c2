"""The public API: two functions, and the types that they return and raise."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, TypedDict, Unpack

from tracer.core.errors import InputError, nearest
from tracer.core.function import PythonFunction
from tracer.core.problem import Problem
from tracer.core.step import Step
from tracer.core.trace import Result, Trace
from tracer.core.value import Check
from tracer.engine.driver import drive
from tracer.engine.pose import Request, pose
from tracer.engine.run import run

__all__ = ["Check", "InputError", "Result", "Step", "Trace", "steps", "trace"]

RealFunction = Callable[[float], Any]


class Arguments(TypedDict, total=False):
    interval: Iterable[float | str] | None
    bracket: Iterable[float | str] | None
    start: float | str | Iterable[float | str] | None
    method: str | None
    goal: str | None
    tol: float | str | None
    max_iter: int | None
    iterations: int | None
    let: Mapping[str, float | str]
    options: Mapping[str, float | str]
    derivative: RealFunction | None
    second_derivative: RealFunction | None


def trace(f: str | RealFunction, **arguments: Unpack[Arguments]) -> Trace:
    """Runs a method on a formula or a callable, and judges its answer."""
    return run(_problem(f, dict(arguments)))


def steps(f: str | RealFunction, **arguments: Unpack[Arguments]) -> Iterator[Step]:
    """The steps of `trace`, each computed when it is asked for. There is no verdict."""
    return drive(_problem(f, dict(arguments)))


def _problem(f: str | RealFunction, arguments: dict[str, Any]) -> Problem:
    for name in arguments.keys() - Arguments.__annotations__.keys():
        guess = nearest(name, Arguments.__annotations__)
        raise TypeError(
            f"Unknown argument {name!r}." + (f" Did you mean {guess}?" if guess else "")
        )
    derivatives = [arguments.pop(name, None) for name in ("derivative", "second_derivative")]
    arguments |= {name: arguments.get(name) or {} for name in ("options", "let")}
    if not isinstance(f, str):
        return pose(Request(PythonFunction(f, *derivatives), **arguments))
    if any(derivatives):
        raise InputError("A formula brings its own derivatives; pass them only with a callable.")
    return pose(Request(f, **arguments))
