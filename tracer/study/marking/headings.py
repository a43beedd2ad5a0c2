"""What the usual column headings mean for a given method."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from tracer.core.method import Method, Needs
from tracer.core.problem import PRIMES

INDEX, KIND = "k", "kind"
PROBES = ("u", "p", "q")

_LOOK_ALIKES = str.maketrans("хасукі′’″−–", "xacyki''\"--")
_COMMON = {
    INDEX: "k i n j # no no. nr it iter iter. iteration iterations index row step шаг",
    KIND: "kind type procedure steptype",
    "width": "width l len length b-a |b-a| c-a |c-a| interval size",
    "ratio": "ratio shrink factor l/l l/l-1",
    "lower": "lower low lo left xl xleft",
    "upper": "upper high hi right xu xright",
    "u": "u xnew new x+1",
    "x": "x x* xmin xopt estimate root",
    **{name: name for name in "abvw"},
}
_PROBE_PAIRS = "x1 x2, p q, c d, λ μ, lambda mu, α β, alpha beta, y z, m1 m2, u v, xc xd"
_MIDDLES = ("m", "c", "p", "xm", "xr", "mid", "midpoint", "middle", "(a+b)/2")


class Quantity(NamedTuple):
    name: str
    order: int | None = None  # of the derivative of f that is taken at the point `name`

    def __str__(self) -> str:
        return self.name if self.order is None else f"{PRIMES[self.order]}({self.name})"


def meanings(headings: Sequence[str], method: Method) -> list[Quantity | None]:
    """None stands for a column that is not marked."""
    words = [_normal(heading) for heading in headings]
    names = _names(method, set(words))
    found: list[Quantity | None] = []
    for word in words:
        quantity = _meaning(word, names)
        if word == "step" and Quantity(INDEX) in found:
            quantity = Quantity(KIND)
        # A second "f" belongs to the point just before it.
        if word in ("f", "y") and found and found[-1] and quantity and quantity.order == 0:
            is_point = found[-1].order is None and found[-1].name in (*PROBES, *"abcx")
            quantity = Quantity(found[-1].name, 0) if is_point else quantity
        found.append(quantity)
    return found


def _normal(heading: str) -> str:
    word = unicodedata.normalize("NFKC", heading).lower().translate(_LOOK_ALIKES)
    word = re.sub(r"[\s$\\{}_`^\u200b\ufeff]|\*\*", "", word).replace('"', "''").strip(":")
    # The counter in a_k, f(x_n), x_(n+1) or x1(k).
    word = re.sub(r"(?<=[a-z\dλμαβ])(?<!^f)[(\[]([kni](?:[-+]\d)?)[)\]]", r"\1", word)
    return re.sub(r"(?<![a-z])(f?[a-dlmpquvwxyzλμαβ]\d?)[kni](?![a-z])", r"\1", word)


def _names(method: Method, words: set[str]) -> dict[str, str]:
    own = [name for name in method.columns if "(" not in name]
    names = {word: name for name, spellings in _COMMON.items() for word in spellings.split()}
    names = {word: name for word, name in names.items() if name not in "abvw" or name in own}
    names |= {name.lower(): name for name in own}
    if "p" in own:
        names |= dict.fromkeys(_MIDDLES, "x") | {"p": "p", "x1": "p", "x2": "q"}
        for left, right in map(str.split, _PROBE_PAIRS.split(",")):
            if {left, right} <= words:
                names |= {left: "p", right: "q"}
    elif method.needs is Needs.SIGN_CHANGE:
        names |= {word: "u" for word in _MIDDLES if word not in own}
    elif method.needs.starts > 1:
        names |= {"x-1": own[-2], "x-2": own[0], f"x{len(own)}": "u", "p": "x"}
    elif method.needs is Needs.ONE_POINT:
        names |= {"p": "x", "p+1": "u"}
    elif method.needs is Needs.TRIPLE:
        first = 0 if "x0" in words else 1
        names |= {f"x{first + n}": name for n, name in enumerate("abcu")} if "x3" in words else {}
    elif "Δ" in own:
        names |= {"delta": "Δ", "h": "Δ"}
    return names


def _meaning(word: str, names: dict[str, str]) -> Quantity | None:
    if word in names:
        return Quantity(names[word])
    value = re.fullmatch(r"(?:(d|d2)f|[fy]('{0,2}))(?:\((.+)\)|(.*))", word)
    if value is None:
        return None
    point = value[3] or value[4] or "x"
    point = names.get("x" + point if point.isdigit() else point, "")
    if point in ("", INDEX, KIND, "width", "ratio"):
        return None
    return Quantity(point, len(value[1] or value[2] or ""))
