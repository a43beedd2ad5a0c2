"""The names of functions and constants, in the spellings that people use."""

import math
from collections.abc import Callable, Sequence
from functools import partial, reduce

from tracer.formula.operations import OPERATIONS, PI, E, Node, apply

CONSTANTS = {"pi": PI, "e": E}
SYMBOLS = {"pi": "π"}

COMPOSITES: dict[str, Callable[[Node], Node]] = {
    "cot": lambda a: 1 / apply("tan", a),
    "sec": lambda a: 1 / apply("cos", a),
    "csc": lambda a: 1 / apply("sin", a),
    "coth": lambda a: 1 / apply("tanh", a),
    "sech": lambda a: 1 / apply("cosh", a),
    "csch": lambda a: 1 / apply("sinh", a),
    # Textbooks and MATLAB differ for negative arguments, so each keeps its own name.
    "arccot": lambda a: PI / 2 - apply("atan", a),
    "acot": lambda a: apply("atan", 1 / a),
}

_SPELLINGS = {
    "sin": "sen",
    "tan": "tg",
    "cot": "ctg cotg cotan ctan",
    "csc": "cosec",
    "asin": "arcsin arcsen",
    "acos": "arccos",
    "atan": "arctan arctg",
    "arccot": "arcctg arccotg",
    "sinh": "sh",
    "cosh": "ch",
    "tanh": "th tgh",
    "coth": "cth ctgh",
    "asinh": "arcsinh arsinh arsh",
    "acosh": "arccosh arcosh arch",
    "atanh": "arctanh artanh arth",
    "log10": "lg",
    "abs": "fabs absolute",
    "sign": "sgn",
    "max": "maximum",
    "min": "minimum",
    "pow": "power",
}
_OPERATORS = {"add", "sub", "mul", "div", "neg"}

FUNCTIONS = {name: name for name in (*OPERATIONS, *COMPOSITES, "log") if name not in _OPERATORS}
FUNCTIONS |= {other: name for name, others in _SPELLINGS.items() for other in others.split()}

SEVERAL_ARGUMENTS = {"max", "min", "pow", "log"}
INVERSES = {name: "a" + name for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")}


def call(name: str, args: Sequence[Node]) -> Node:
    """The function of this name, applied."""
    if name == "pow" and args[0].value == math.e:
        return apply("exp", args[1])  # more accurate than a power of the rounded e
    if name in COMPOSITES:
        node = COMPOSITES[name](*args)
    else:
        node = reduce(partial(apply, name), args) if len(args) > 1 else apply(name, *args)
    node.typed = name, tuple(args)
    return node
