"""A term as a function that can write out its own arithmetic."""

from tracer.core.value import Value
from tracer.formula.derivative_text import LONGEST, calculation, length, simplified_derivative
from tracer.formula.operations import Node
from tracer.formula.program import Program
from tracer.formula.special import MissingSciPy
from tracer.formula.terms import Term


class Expression(Program):
    def __init__(self, term: Term, variable: str) -> None:
        super().__init__(term.node)
        self.text, self.latex, self.variable = term.text, term.shown.latex, variable
        self._forms: dict[int, Node | None] = {0: self.root}  # by order, as they are asked for
        self._is_short: dict[int, bool] = {}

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
