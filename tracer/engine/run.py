"""A whole run: the driver's steps, and then the verdict."""

from collections.abc import Generator
from time import perf_counter

import numpy as np

from tracer.analysis.verdict import judge
from tracer.core.ending import Ending
from tracer.core.problem import Problem
from tracer.core.step import Step
from tracer.core.trace import Trace
from tracer.engine.driver import drive


def run(problem: Problem) -> Trace:
    """Runs the problem's method to the end, judges the answer, and returns the Trace."""
    began = perf_counter()
    steps, ending = collect(drive(problem))
    seconds = perf_counter() - began
    with np.errstate(all="ignore"):  # the verdict may call f where NumPy would warn
        return Trace(problem, steps, judge(steps, ending), ending, seconds)


def collect(source: Generator[Step, None, Ending]) -> tuple[tuple[Step, ...], Ending]:
    """Runs the generator from `drive` to the end. Returns its steps and its ending."""
    steps = []
    while True:
        try:
            steps.append(next(source))
        except StopIteration as stop:
            return tuple(steps), stop.value
