"""The public API: three functions, and the types that they return and raise."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, TypedDict, Unpack

from tracer.core.errors import InputError
from tracer.core.step import Step
from tracer.core.trace import Result, Trace
from tracer.core.value import Check
from tracer.engine.driver import drive
from tracer.engine.pose import pose, request_of
from tracer.engine.run import run

if TYPE_CHECKING:
    from tracer.watch.recorder import Recorder

__all__ = ["Check", "InputError", "Result", "Step", "Trace", "record", "steps", "trace"]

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
    return run(pose(request_of(f, arguments)))


def steps(f: str | RealFunction, **arguments: Unpack[Arguments]) -> Iterator[Step]:
    """The steps of `trace`, each computed when it is asked for. There is no verdict."""
    return drive(pose(request_of(f, arguments)))


def record(f: Callable[..., Any]) -> "Recorder":
    """A stand-in for `f` that remembers its calls. Its `check` marks them, as `watch` does."""
    from tracer.watch.recorder import Recorder

    return Recorder(f)
