"""A piece of a formula: its expression, with its text and LaTeX built alongside.

The text shows how the formula was read, and reads back as the same function.
"""

import math
import re
from collections.abc import Sequence
from enum import IntEnum
from functools import reduce
from typing import NamedTuple

from tracer.core.numbers import exact
from tracer.formula.names import COMPOSITES, CONSTANTS
from tracer.formula.operations import Node, X, apply, constant

_RAISED = str.maketrans("0123456789−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
_DECIMAL = re.compile(r"−?[0-9.]+")


class Rank(IntEnum):
    """How tightly a term's text holds together."""

    SUM = 1
    QUOTIENT = 2
    PRODUCT = 3
    POWER = 4
    ATOM = 5


class Term(NamedTuple):
    node: Node
    text: str
    latex: str
    rank: Rank = Rank.ATOM

    @property
    def varies(self) -> bool:
        return self.node.value is None

    def bracketed(self) -> "Term":
        return Term(self.node, f"({self.text})", rf"\left({self.latex}\right)")

    def as_operand(self, rank: Rank) -> "Term":
        """The term, bracketed if it holds less tightly than `rank` or begins with a sign."""
        return self.bracketed() if self.rank < rank or self.text.startswith("−") else self


def number(value: float) -> Term:
    text = exact(value)
    digits, _, exponent = text.partition("e")
    if not exponent:
        return Term(constant(value), text, text)
    return Term(constant(value), text, rf"{digits} \cdot 10^{{{int(exponent)}}}", Rank.POWER)


def named_constant(name: str) -> Term:
    text, latex = ("π", r"\pi ") if name == "pi" else (name, name)
    return Term(constant(CONSTANTS[name]), text, latex)


def variable(letter: str) -> Term:
    return Term(X, letter, letter if letter.isascii() else "x")


def signed(sign: str, term: Term) -> Term:
    if sign == "+":
        return term
    inner = term.as_operand(Rank.QUOTIENT)
    return Term(-term.node, "−" + inner.text, "-" + inner.latex, min(inner.rank, Rank.PRODUCT))


def add(left: Term, sign: str, right: Term) -> Term:
    right = right.as_operand(Rank.QUOTIENT)
    node = left.node + right.node if sign == "+" else left.node - right.node
    text = f"{left.text} {sign.replace('-', '−')} {right.text}"
    return Term(node, text, f"{left.latex} {sign} {right.latex}", Rank.SUM)


def multiply(left: Term, right: Term) -> Term:
    left = left.bracketed() if left.rank < Rank.PRODUCT else left
    right = right.as_operand(Rank.POWER)
    # A coefficient needs no dot before the variable or a bracket: 2x, 3(x + 1).
    close = _DECIMAL.fullmatch(left.text) and re.match(r"\(|[a-df-z](?![a-z])", right.text)
    dot, cdot = ("", "") if close else ("·", r" \cdot ")
    text, latex = left.text + dot + right.text, left.latex + cdot + right.latex
    return Term(left.node * right.node, text, latex, Rank.PRODUCT)


def divide(left: Term, right: Term) -> Term:
    top = left.bracketed() if left.rank < Rank.PRODUCT else left
    text = f"{top.text}/{right.as_operand(Rank.POWER).text}"
    latex = rf"\frac{{{left.latex}}}{{{right.latex}}}"
    return Term(left.node / right.node, text, latex, Rank.QUOTIENT)


def power(base: Term, exponent: Term) -> Term:
    is_e = base.node.value == math.e  # exp is more accurate than a power of the rounded e
    node = apply("exp", exponent.node) if is_e else base.node**exponent.node
    base = base.as_operand(Rank.ATOM)
    if re.fullmatch("−?[0-9]+", exponent.text):
        raised = exponent.text.translate(_RAISED)
    else:
        raised = "^" + exponent.as_operand(Rank.ATOM).text
    return Term(node, base.text + raised, f"{base.latex}^{{{exponent.latex}}}", Rank.POWER)


def call(name: str, arguments: Sequence[Term]) -> Term:
    nodes = [argument.node for argument in arguments]
    if name in COMPOSITES:
        node = COMPOSITES[name](*nodes)
    elif len(nodes) > 1:
        node = reduce(lambda left, right: apply(name, left, right), nodes)
    else:
        node = apply(name, *nodes)
    text = ", ".join(argument.text for argument in arguments)
    latex = ", ".join(argument.latex for argument in arguments)
    if name == "abs" and "|" not in text:
        return Term(node, f"|{text}|", rf"\left|{latex}\right|")
    if name == "sqrt":
        return Term(node, f"√({text})", rf"\sqrt{{{latex}}}")
    return Term(node, f"{name}({text})", rf"\mathop{{\mathrm{{{name}}}}}\left({latex}\right)")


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
