"""The parabola through three points."""

import math

from tracer.core.model import Model
from tracer.core.objective import Objective
from tracer.core.story import Note, note


def parabola(f: Objective, a: float, b: float, c: float) -> Model:
    return Model("parabola", (a, b, c), (f.at(a), f.at(b), f.at(c)))


def vertex(f: Objective, a: float, b: float, c: float) -> float | None:
    """From differences: the form in a², b², c² loses digits. None if the points are in line."""
    fa, fb, fc = f(a), f(b), f(c)
    top = (b - a) * (b - a) * (fb - fc) - (b - c) * (b - c) * (fb - fa)
    bottom = 2 * ((b - a) * (fb - fc) - (b - c) * (fb - fa))
    return b - top / bottom if bottom and math.isfinite(top / bottom) else None


def vertex_formula(a: str, b: str, c: str) -> str:
    return (
        f"{b} − (({b} − {a})²·(f({b}) − f({c})) − ({b} − {c})²·(f({b}) − f({a})))/"
        f"(2·(({b} − {a})·(f({b}) − f({c})) − ({b} − {c})·(f({b}) − f({a}))))"
    )


def describe(f: Objective, names: str, model: Model, u: float) -> Note:
    (a, b, c), (fa, fb, fc) = model.xs, model.ys
    bend = ((fc - fb) / (c - b) - (fb - fa) / (b - a)) / (c - a)
    if f.sign * bend > 0:
        return note("The parabola through {0} is {lowest} at {1}.", names, u)
    return note("The parabola through {0} opens {downward}: it is {highest} at {1}.", names, u)
