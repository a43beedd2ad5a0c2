"""What is sought, and the words that turn with it."""

from collections.abc import Mapping
from enum import StrEnum

PRIMES = ("f", "f′", "f″", "g")  # the names of the curves, by order
G = 3  # in the place of an order: the g of an equation x = g(x)

_OPPOSITES = (
    ("minimum", "maximum"),
    ("minima", "maxima"),
    ("lower", "higher"),
    ("lowest", "highest"),
    ("downhill", "uphill"),
    ("falls", "rises"),
    ("below", "above"),
    ("downward", "upward"),
)
_FOR_MINIMUM = {word: word for pair in _OPPOSITES for word in pair}
_FOR_MINIMUM |= {"lt": "<", "le": "≤", "gt": ">"}
_FOR_MAXIMUM = dict(_OPPOSITES) | {high: low for low, high in _OPPOSITES}
_FOR_MAXIMUM |= {"lt": ">", "le": "≥", "gt": "<"}


class Goal(StrEnum):
    MIN = "min"
    MAX = "max"
    ROOT = "root"

    @property
    def noun(self) -> str:
        return {"min": "minimum", "max": "maximum", "root": "root"}[self]

    @property
    def sign(self) -> int:
        """The factor that makes an optimum of this kind a minimum."""
        return -1 if self is Goal.MAX else 1

    @property
    def words(self) -> Mapping[str, str]:
        """Each word or relation as written for a minimum, and as it reads for this goal."""
        return _FOR_MAXIMUM if self is Goal.MAX else _FOR_MINIMUM

    def words_on(self, order: int) -> dict[str, str]:
        """The same, for a method that works on the derivative of this order."""
        root = "zero of f′" if order else "root"
        return {**self.words, "f": PRIMES[order], "df": PRIMES[order + 1], "root": root}
