"""The columns of a method's iteration table, for printing, the screen and worksheets."""

import re
from collections.abc import Callable
from typing import NamedTuple

from tracer.core.problem import PRIMES, Problem
from tracer.core.step import Step
from tracer.core.trace import Trace


class Column(NamedTuple):
    heading: str
    read: Callable[[Step], float | str | None]
    digits: int | None = None  # None: as many as the tolerance calls for
    need: int = 5  # when room is short, the least needed go first


INDEX = Column("k", lambda step: step.index, need=9)
KIND = Column("step", lambda step: step.kind, need=9)
WIDTH = Column("width", lambda step: step.width, 5, need=7)
RATIO = Column("ratio", lambda step: step.ratio, 4, need=4)


def method_columns(problem: Problem) -> list[Column]:
    """The method's own points and values, then x and f there."""
    names = list(problem.method.columns)
    names += [] if "x" in names else ["x"]
    columns = [_column(name, problem.order) for name in names]
    if problem.order:
        columns.append(_column("f(x)", problem.order)._replace(need=6))
    return [*columns, Column("f(x)", lambda step: step.fx, 7, need=6)]


def _column(name: str, order: int) -> Column:
    call = re.fullmatch(r"f(′?)\((\w+)\)", name)
    if call is None:
        if name in "abc":  # during a walk, c is a probe and not yet an end
            return Column(name, lambda step: step.state.get(name), need=6)
        return Column(name, lambda step: step.value(name), need=8 if name == "x" else 3)
    order, point = order + len(call[1]), call[2]

    def read(step: Step) -> float | None:
        at = step.value(point)
        return None if at is None else step.f.peek(at, order)

    return Column(f"{PRIMES[order]}({point})", read, 7, need=1)


def columns_of(trace: Trace) -> list[Column]:
    columns = [INDEX, KIND, *method_columns(trace.problem)]
    if trace.steps[-1].bracket:
        columns += [WIDTH, RATIO]
    if trace.result.truth is not None:
        columns.append(Column("error", trace.error, 3, need=4))
    columns.append(Column("evals", lambda step: step.evaluations, need=5))
    if trace.result.derivative_evaluations:
        columns.append(Column("derivs", lambda step: step.derivative_evaluations, need=5))
    return columns
