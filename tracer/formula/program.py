"""Compiles an expression to a flat list of operations, for its value, derivative and error.

Nothing here recurses, and each transformation adds a few nodes per node, so time and memory grow in
proportion to the formula.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np

from tracer.core.function import Array, Function
from tracer.core.numbers import EPS
from tracer.formula.operations import BRANCHES, LET, OPERATIONS, Node, X, apply, constant, in_order
from tracer.formula.special import MissingSciPy

_ANGLES = ("sin", "cos", "tan")
_FLOATS_AT_ONCE = 3_000_000  # bounds the memory that sampling a long formula takes


class Program(Function):
    """A function that is evaluated by running the operations of an expression in order."""

    def __init__(self, root: Node) -> None:
        self.root = root
        nodes = in_order(root)
        constants = [node for node in nodes if node.value is not None]
        self._nodes = [node for node in nodes if node.args]
        slots = {node: slot for slot, node in enumerate([X, *constants, *self._nodes])}
        self._constants = [node.value for node in nodes if node.value is not None]
        self._code = [(OPERATIONS[n.op], [slots[arg] for arg in n.args]) for n in self._nodes]
        self._result = slots[root]

    def __call__(self, x: float) -> float:
        slots = [x, *self._constants]
        for operation, args in self._code:
            try:
                if len(args) == 1:
                    slots.append(operation.scalar(slots[args[0]]))
                elif len(args) == 2:
                    slots.append(operation.scalar(slots[args[0]], slots[args[1]]))
                else:
                    slots.append(operation.scalar(*(slots[arg] for arg in args)))
            except (ArithmeticError, ValueError):
                slots.append(operation.safely(*(slots[arg] for arg in args)))
        return slots[self._result]

    def sample(self, xs: Array) -> Array:
        """The values at all of `xs`, computed with NumPy in batches to limit memory."""
        ys = np.empty_like(xs)
        size = max(64, _FLOATS_AT_ONCE // (len(self._code) + 1))
        with np.errstate(all="ignore"):
            for first in range(0, len(xs), size):
                slots: list[Array | float] = [xs[first : first + size], *self._constants]
                for operation, args in self._code:
                    slots.append(operation.array(*[slots[arg] for arg in args]))
                ys[first : first + size] = slots[self._result]
        return ys

    def has_fractional_power(self) -> bool:
        return any(node.op == "pow" and (node.args[1].value or 0) % 1 for node in self._nodes)

    def in_degrees(self) -> Program | None:
        """What a calculator set to degrees would compute; None if that is no different."""
        if not any(node.op in _ANGLES for node in self._nodes):
            return None
        new: dict[Node, Node] = {}
        for node in self._nodes:
            args = [new.get(arg, arg) for arg in node.args]
            new[node] = apply(
                node.op, *([args[0] * (math.pi / 180)] if node.op in _ANGLES else args)
            )
        program = Program(new[self.root])
        program.g = self.g.in_degrees() if isinstance(self.g, Program) else None
        return program

    def derivative(self) -> Program | None:
        return self._derivative

    def noise(self, xs: Array, ys: Array) -> Array:
        """A bound on the rounding error at `xs`, or ε·|y| where no finite bound is available."""
        few = len(xs) <= 4  # for a few points, scalar code is faster than NumPy
        try:
            bound = Function.sample(self._noise, xs) if few else self._noise.sample(xs)
        except MissingSciPy:  # the bound needs gamma's derivative, though gamma needs no SciPy
            return super().noise(xs, ys)
        return np.where(np.isfinite(bound), bound, super().noise(xs, ys))

    @cached_property
    def _derivative(self) -> Program | None:
        try:
            slope = self._propagate(1.0, lambda partial: partial, lambda node: 0.0)
            slope(1.0)
        except MissingSciPy as error:  # a method that takes no derivative can still run
            self.lacks = str(error)
            return None
        return slope

    @cached_property
    def _noise(self) -> Program:
        """A running error bound: each operation adds ε/2, plus the errors of its arguments."""

        def own(node: Node) -> Node | float:
            if OPERATIONS[node.op].exact:
                return 0.0
            return apply("abs", node) * (EPS / 2) + math.ulp(0.0)

        return self._propagate(0.0, lambda partial: apply("abs", partial), own)

    def _propagate(
        self, seed: float, weight: Callable[[Node], Node], own: Callable[[Node], Node | float]
    ) -> Program:
        """Applies the chain rule from the variable to the result, and returns a new Program.

        `seed` is the value for the variable, `weight` transforms each partial derivative, and `own`
        gives the term that a node adds itself.
        """
        zero = constant(0)
        carried = {X: constant(seed)}
        for node in self._nodes:
            if node.op in BRANCHES:
                condition, *branches = node.args
                carried[node] = apply(node.op, condition, *(carried.get(b, zero) for b in branches))
                continue
            total = constant(own(node))
            partials = OPERATIONS[node.op].partials(node, *node.args)
            for arg, partial in zip(node.args, partials, strict=True):
                total = _plus(total, _times(weight(constant(partial)), carried.get(arg, zero)))
            carried[node] = total
        return Program(carried.get(self.root, zero))


def _times(a: Node, b: Node) -> Node:
    if a.value == 0 or _is_one(b):
        return a
    return b if b.value == 0 or _is_one(a) else a * b


def _is_one(node: Node) -> bool:
    return node.value == 1 and not node.op.startswith(LET)  # keep a named constant visible


def _plus(a: Node, b: Node) -> Node:
    if a.value == 0:
        return b
    return a if b.value == 0 else a + b
