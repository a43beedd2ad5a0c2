"""Text to function. The text is parsed, never run."""

import math
import re
from collections.abc import Mapping

from tracer.core.errors import InputError
from tracer.core.text import quoted
from tracer.core.value import Value
from tracer.formula.constants import Constants
from tracer.formula.operations import Node
from tracer.formula.parser import parse
from tracer.formula.program import Program
from tracer.formula.source import FormulaError
from tracer.formula.special import MissingSciPy
from tracer.formula.written import LONGEST, calculation, length, simplified_derivative

__all__ = ["Formula", "FormulaError", "read_number"]

_PLAIN_NUMBER = re.compile(r"\s*-?[0-9]{1,20}(\.[0-9]{0,20})?(e-?[0-9]{1,2})?\s*")


class Formula(Program):
    def __init__(self, typed: str, constants: Mapping[str, float] | None = None) -> None:
        given = constants or {}
        reading, self.variable, self.goal, self.readings = parse(typed, Constants(given))
        self.constants = {name: float(number) for name, number in given.items()}
        super().__init__(reading.term.node)
        self.typed = typed.strip()
        self.text, self.latex = reading.term.text, reading.term.shown.latex
        self.is_equation = reading.is_equation
        self._forms: dict[int, Node | None] = {0: self.root}  # by order, as they are asked for
        self._is_short: dict[int, bool] = {}
        if self.has_fractional_power():
            self.domain_hint = (
                "A negative number has no fractional power; cbrt(x) is a real cube root."
            )

    @property
    def takes_degrees(self) -> bool:
        return bool(re.search(r"\b(sin|cos|tan)d\b|[^\d.]°", self.text))

    def written(self, at: Value, order: int = 0) -> Value | None:
        try:
            form = self._form(order)
            if form is None:
                return None
            if order not in self._is_short:
                self._is_short[order] = length(form) <= LONGEST
        except MissingSciPy:
            return None
        return calculation(form, at) if self._is_short[order] else None

    def _form(self, order: int) -> Node | None:
        if order not in self._forms:
            lower = self._form(order - 1)
            self._forms[order] = lower and simplified_derivative(lower)
        return self._forms[order]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Formula) and (self.typed, self.constants) == (
            other.typed,
            other.constants,
        )

    def __hash__(self) -> int:
        return hash((self.typed, frozenset(self.constants.items())))

    def __repr__(self) -> str:
        return f"Formula({self.text!r})"


def read_number(given: object, field: str) -> float:
    """A finite number, given as one or as a constant formula such as `-pi + 1e-5`."""
    value: float | None = None
    if isinstance(given, str) and not _PLAIN_NUMBER.fullmatch(given):
        try:
            value = parse(given, Constants({}), is_number=True).reading.term.node.value
        except FormulaError as error:
            if not error.cause.startswith("unknown name"):  # that would speak of a variable
                message = f"{field}: {quoted(given)} is not a number: {error.cause}"
                raise InputError(message, field) from None
        except InputError:
            pass
    elif not isinstance(given, bool):
        try:
            value = float(given)  # type: ignore[arg-type]
        except (TypeError, ValueError, OverflowError):
            value = None
    if value is None or not math.isfinite(value):
        hint = "Give one such as 0.5, 1e-6 or pi/4."
        raise InputError(f"{field}: {quoted(given)} is not a finite number. {hint}", field)
    return value
