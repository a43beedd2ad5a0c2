"""The public API: the functions, and the types that they return and raise."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, TypedDict, Unpack

from tracer.core import trace as core
from tracer.core.errors import InputError as InputError
from tracer.core.step import Step as Step
from tracer.core.trace import Result as Result
from tracer.core.value import Check as Check
from tracer.engine.driver import drive
from tracer.engine.request import request_of
from tracer.engine.run import run
from tracer.engine.validate import located, validate

if TYPE_CHECKING:
    from tracer.grading.programs.recorder import Recorder
    from tracer.plot.figure import Figure
    from tracer.report.notebook import Shown
    from tracer.scenario.run_scenes import Subject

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
        return _shown(self).figure()

    def explain(self) -> "Shown":
        """The run with the working of every step, to display or to print."""
        return _shown(self, explain=True)

    def _repr_html_(self) -> str:
        return _shown(self)._repr_html_()


def _shown(subject: "Subject", explain: bool = False) -> "Shown":
    from tracer.report.notebook import Shown

    return Shown(subject, explain)


def trace(f: str | RealFunction, **arguments: Unpack[Arguments]) -> Trace:
    """Runs a method on a formula or a callable, and judges its answer."""
    return Trace(**vars(run(validate(located(request_of(f, arguments))))))


def steps(f: str | RealFunction, **arguments: Unpack[Arguments]) -> Iterator[Step]:
    """The steps of `trace`, each computed when it is asked for. There is no verdict."""
    return drive(validate(located(request_of(f, arguments))))


def compare(
    f: str | RealFunction,
    methods: Iterable[str] = (),
    sweep: bool = False,
    **arguments: Unpack[Arguments],
) -> "Shown":
    """Runs these methods, or all that apply, on one problem. The result has `rows`."""
    from tracer.engine.compare import compare as compare_methods

    names = [methods] if isinstance(methods, str) else [*methods]
    names += filter(None, [arguments.pop("method", None)])
    return _shown(compare_methods(request_of(f, arguments), names, sweep))


def extrema(f: str | RealFunction, **arguments: Unpack[Arguments]) -> "Shown":
    """Finds the minima and maxima in an interval. The result has `extrema` and `unimodal`."""
    from tracer.engine.extrema import find_extrema

    return _shown(find_extrema(request_of(f, arguments)))


def roots(f: str, **arguments: Unpack[Arguments]) -> "Shown":
    """Finds every root of a formula. The result has `roots` and `complete`."""
    from tracer.engine.roots import find_roots

    return _shown(find_roots(request_of(f, arguments)))


def record(f: Callable[..., Any]) -> "Recorder":
    """Wraps `f` to record its calls. The wrapper's `check` grades them, as `watch` does."""
    from tracer.grading.programs.recorder import Recorder

    return Recorder(f)
