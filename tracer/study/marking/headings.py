"""What the usual column headings mean for a given method."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from tracer.core.goal import PRIMES
from tracer.core.method import Method, Needs
from tracer.core.quantity import Role

INDEX, KIND = "k", "kind"

_LOOK_ALIKES = str.maketrans("хасукі′’″−–", "xacyki''\"--")
_COMMON = {
    INDEX: "k i n j # no no. nr it iter iter. iteration iterations index row step шаг",
    KIND: "kind type procedure steptype",
    "width": "width newwidth l len length b-a |b-a| c-a |c-a| interval size",
    "ratio": "ratio shrink factor l/l l/l-1",
    "lower": "lower low lo left xl xleft",
    "upper": "upper high hi right xu xright",
    "u": "u xnew new x+1",
    "x": "x newx x* xmin xopt estimate root",
}
_MIDDLES = ("m", "c", "xm", "xr", "mid", "midpoint", "middle", "(a+b)/2")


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
            is_point = found[-1].order is None and found[-1].name in (
                *method.legend.drawn,
                "x",
                "u",
            )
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
    legend = method.legend
    names = {word: name for name, spellings in _COMMON.items() for word in spellings.split()}
    names |= {word: word for word in "ab"}  # the walk's, if not the method's
    probes = [legend.quantities[name] for name in legend.with_role(Role.PROBE)]
    if pair := [probe for probe in probes if probe.also and probe.name != "u"]:
        names |= dict.fromkeys(_MIDDLES, "x")
        # Alone, c or y means something else; with its partner it is a probe.
        for n, spellings in enumerate(zip(*(probe.also for probe in pair), strict=True)):
            if n == 0 or set(spellings) <= words:
                names |= dict(zip(spellings, (probe.name for probe in pair), strict=True))
    elif method.needs is Needs.TRIPLE and "x3" in words:
        first = 0 if "x0" in words else 1
        names |= {f"x{first + n}": name for n, name in enumerate(legend.drawn)}
    for quantity in legend.quantities.values():
        names |= {} if quantity in pair else dict.fromkeys(quantity.also, quantity.name)
    if method.needs.walks and {"a", "b", "c"} <= words and "step" in words and "d" not in words:
        names["c"] = "c"
    return names | {_normal(field.name): field.name for field in method.columns}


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
