"""The public API: three functions, and the types that they return and raise."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, TypedDict, Unpack

from tracer.core import trace as core
from tracer.core.errors import InputError
from tracer.core.step import Step
from tracer.core.trace import Result
from tracer.core.value import Check
from tracer.engine.driver import drive
from tracer.engine.request import request_of
from tracer.engine.run import run
from tracer.engine.validate import located, validate

if TYPE_CHECKING:
    from tracer.grading.programs.recorder import Recorder
    from tracer.plot.figure import Figure

__all__ = ["Check", "InputError", "Result", "Step", "Trace", "record", "steps", "trace"]

RealFunction = Callable[[float], Any]


class Arguments(TypedDict, total=False):
    """The keyword arguments of `trace` and `steps`. docs/api.md describes them."""

    interval: Iterable[float | str] | None
    bracket: Iterable[float | str] | None
    start: float | str | Iterable[float | str] | None
    method: str | None
    goal: str | None
    tol: float | str | None
    max_iter: int | None
    iterations: int | None
    decimals: int | None
    digits: int | None
    conditions: bool
    let: Mapping[str, float | str]
    options: Mapping[str, float | str]
    derivative: RealFunction | None
    second_derivative: RealFunction | None


class Trace(core.Trace):
    """A finished run: its steps and the verdict. A notebook displays it as a full report."""

    def figure(self) -> "Figure":
        """A Matplotlib Figure of the run, as `--figure` writes it."""
        from tracer.plot.figure import figure
        from tracer.report.captions import picture_of

        return figure(picture_of(self))

    def _repr_html_(self) -> str:
        from tracer.report.captions import illustration_of
        from tracer.report.formats.with_figures import notebook_cell
        from tracer.report.run import trace_report

        return notebook_cell([*trace_report(self).blocks(), illustration_of(self)])


def trace(f: str | RealFunction, **arguments: Unpack[Arguments]) -> Trace:
    """Runs a method on a formula or a callable, and judges its answer."""
    return Trace(**vars(run(validate(located(request_of(f, arguments))))))


def steps(f: str | RealFunction, **arguments: Unpack[Arguments]) -> Iterator[Step]:
    """The steps of `trace`, each computed when it is asked for. There is no verdict."""
    return drive(validate(located(request_of(f, arguments))))


def record(f: Callable[..., Any]) -> "Recorder":
    """Wraps `f` to record its calls. The wrapper's `check` grades them, as `watch` does."""
    from tracer.grading.programs.recorder import Recorder

    return Recorder(f)
