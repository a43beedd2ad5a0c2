"""A piece of a formula: its expression, with its text and LaTeX built alongside.

The text shows how the formula was read, and reads back as the same function.
"""

import math
from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

from tracer.core import notation
from tracer.core.notation import Notation
from tracer.core.numbers import exact
from tracer.formula import names
from tracer.formula.operations import Node, X, constant


class Term(NamedTuple):
    node: Node
    shown: Notation

    @property
    def text(self) -> str:
        return self.shown.text

    @property
    def varies(self) -> bool:
        return self.node.value is None


def number(value: float) -> Term:
    return Term(constant(value), notation.number(exact(value)))


def named_constant(name: str) -> Term:
    return Term(names.CONSTANTS[name], notation.name(names.SYMBOLS.get(name, name)))


def variable(letter: str) -> Term:
    return Term(X, Notation(letter, letter if letter.isascii() else "x"))


def signed(sign: str, term: Term) -> Term:
    return term if sign == "+" else Term(-term.node, notation.negative(term.shown))


def add(left: Term, sign: str, right: Term) -> Term:
    node = left.node + right.node if sign == "+" else left.node - right.node
    return Term(node, notation.add(left.shown, right.shown, sign))


def multiply(left: Term, right: Term) -> Term:
    return Term(left.node * right.node, notation.multiply(left.shown, right.shown))


def divide(left: Term, right: Term) -> Term:
    return Term(left.node / right.node, notation.divide(left.shown, right.shown))


def power(base: Term, exponent: Term) -> Term:
    node = names.call("pow", [base.node, exponent.node])
    return Term(node, notation.power(base.shown, exponent.shown))


def call(name: str, arguments: Sequence[Term]) -> Term:
    node = names.call(name, [argument.node for argument in arguments])
    return Term(node, notation.call(name, [argument.shown for argument in arguments]))


def logarithm(argument: Term, base: Term | None) -> Term:
    named = {math.e: "ln", 2: "log2", 10: "log10"}.get(base.node.value or 0) if base else "ln"
    if named or base is None:
        return call(named or "ln", [argument])
    return divide(call("ln", [argument]), call("ln", [base]))


def root(degree: Term, radicand: Term) -> Term:
    n = degree.node.value
    if n in (2, 3):
        return call("sqrt" if n == 2 else "cbrt", [radicand])
    exponent = divide(number(1), degree)
    if n is not None and n % 2 == 1:  # an odd root of a negative number is real
        return multiply(call("sign", [radicand]), power(call("abs", [radicand]), exponent))
    return power(radicand, exponent)


def polynomial(coefficients: Sequence[float]) -> Term:
    """Highest power first. Shown as a sum of powers, and evaluated by Horner's rule."""
    horner = reduce(lambda total, c: total * X + c, coefficients[1:], constant(coefficients[0]))
    horner.typed = "group", (_nested(coefficients),)
    shown: Term | None = None
    x = variable("x")
    for n, c in reversed(list(enumerate(reversed(coefficients)))):
        if c == 0:
            continue
        term = number(abs(c))
        if n:
            monomial = power(x, number(n)) if n > 1 else x
            term = monomial if abs(c) == 1 else multiply(term, monomial)
        sign = "+" if c > 0 else "-"
        shown = add(shown, sign, term) if shown else signed(sign, term)
    return (shown or number(0))._replace(node=horner)


def _nested(coefficients: Sequence[float]) -> Node:
    """Horner's form without the steps that change nothing: 1·x and + 0."""
    total = constant(0)
    for c in coefficients:
        if total.value == 0:
            total = -constant(-c) if c < 0 else constant(abs(c))
            continue
        total = X if total.value == 1 else -X if total.value == -1 else total * X
        if c:
            total = total + c if c > 0 else total - abs(c)
    return total
