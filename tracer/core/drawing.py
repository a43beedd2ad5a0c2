"""What a step draws: the simple curve that it puts in the place of f, dots, and a path."""

from typing import NamedTuple

import numpy as np

from tracer.core.function import Array

Path = tuple[tuple[float, float], ...]  # corners; the screen joins only upright and level ones


class Dot(NamedTuple):
    x: float
    y: float
    label: str = ""
    is_wrong: bool = False  # a student's point, in the place of the method's


class Model(NamedTuple):
    """The polynomial through (xs, ys), with these slopes if given. Computed only when drawn."""

    name: str
    xs: tuple[float, ...]
    ys: tuple[float, ...]
    slopes: tuple[float, ...] = ()
    sideways: bool = False  # x as a polynomial in y

    def at(self, ts: Array) -> Array:
        """y at each x in `ts`; for a sideways model, x at each y."""
        pair = (self.ys, self.xs) if self.sideways else (self.xs, self.ys)
        nodes, column = (np.repeat(values, 2 if self.slopes else 1) for values in pair)
        total, basis = np.full_like(ts, column[0]), np.ones_like(ts)
        with np.errstate(all="ignore"):
            for order in range(1, len(nodes)):  # Newton's divided differences
                column = np.diff(column) / (nodes[order:] - nodes[:-order])
                if order == 1 and self.slopes:
                    column[::2] = self.slopes
                basis = basis * (ts - nodes[order - 1])
                total = total + column[0] * basis
        return total
