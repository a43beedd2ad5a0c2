"""A step's formula for a new point, with the numbers put in."""

import re
from itertools import pairwise

from tracer.core.numbers import R, digits_to_resolve, pretty
from tracer.core.problem import PRIMES
from tracer.core.step import Step

_NAME = re.compile(r"f(?P<prime>′?)\((?P<at>[^()]+)\)|(?<![\w.])(?P<name>[a-zΔ]\d?)\b")


def digits_for(step: Step) -> int:
    """Enough digits to work the step by hand."""
    xs = sorted({x for _, x in step.points})
    gap = min((right - left for left, right in pairwise(xs)), default=0.0)
    return min(digits_to_resolve(step.x, gap, 5) + 1, 17)


def worked(step: Step, name: str, before: Step, digits: int | None = None) -> str | None:
    """`name = formula = the same with numbers`, if the step computed that point by a formula."""
    formula = dict(step.working).get(name)
    if formula is None:
        return None
    f, values = step.f, {"r": R, **before.state, **dict(step.points)}

    def order(match: re.Match[str]) -> int:
        return f.order + len(match["prime"])

    def as_seen(match: re.Match[str]) -> str:
        return match["name"] or f"{PRIMES[order(match)]}({match['at']})"

    def as_number(match: re.Match[str]) -> str:
        value = (
            values[match["name"]] if match["name"] else f.peek(values[match["at"]], order(match))
        )
        text = pretty(value, digits or digits_for(step))
        return f"({text})" if value < 0 else text

    return f"{name} = {_NAME.sub(as_seen, formula)} = {_NAME.sub(as_number, formula)}"
