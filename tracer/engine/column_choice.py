"""The columns that a user asks for by name, with `--columns` or in a scenario."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from tracer.core.errors import InputError
from tracer.core.state_schema import Field
from tracer.core.text import quoted
from tracer.core.trace import Trace
from tracer.engine.table_columns import Column, Rows, columns_of, field_column, usual_columns

_SYNONYMS = {"n": "k", "i": "k", "iter": "k", "iteration": "k", "b-a": "width", "ea": "change%"}
_SYNONYMS |= {"xn+1": "u", "xk+1": "u", "xi+1": "u"}
_VALUE = re.compile(r"f('*)\((.+)\)")


class Layout(NamedTuple):
    """What the user chose for a table. The defaults depend on the format."""

    rows: Rows | None = None
    columns: Sequence[str] = ()  # headings; or "all"; or "own" for the usual ones


USUAL = Layout()


def column_names(*texts: str) -> tuple[str, ...]:
    """The names in lists such as "k, a, f(a)". Spaces separate them if nothing else does."""
    pattern = "[,;]" if texts[1:] or re.search("[,;]", "".join(texts)) else r"(?<!new) (?!%)"
    return tuple(filter(None, (name.strip() for text in texts for name in re.split(pattern, text))))


def chosen_columns(trace: Trace, rows: Rows, names: Sequence[str]) -> list[Column]:
    """The columns with these names, in that order. A name that this run lacks is left out."""
    chosen = {column.heading: column for name in names for column in _named(name, trace, rows)}
    return [*chosen.values()] or usual_columns(trace, rows)


def check_columns(names: Sequence[str], traces: Sequence[Trace]) -> None:
    """Raises `InputError` for a name that is a column of none of these runs."""
    for name in names if traces else ():
        if not any(_named(name, trace, Rows.BEFORE) for trace in traces):
            headings = {c.heading: c for trace in traces for c in columns_of(trace, Rows.BEFORE)}
            raise InputError(
                f"There is no column {quoted(name)}. Choose from {', '.join(headings)}; or own "
                "for the usual ones, or all."
            )


def _named(name: str, trace: Trace, rows: Rows) -> list[Column]:
    """The columns that `name` selects. A textbook's name for one becomes its heading."""
    key, every = _key(name), columns_of(trace, rows)
    if key == "all":
        return every
    usual = usual_columns(trace, rows)  # this may evaluate f at every step
    if key == "own":
        return usual
    others = [column for other in Rows if other is not rows for column in columns_of(trace, other)]
    known = {_key(column.heading): column for column in others}
    known |= {_key(column.heading.removeprefix("new ")): column for column in (*usual, *every)}
    known |= {_key(column.heading): column for column in (*usual, *every)}
    if key in known:
        return [known[key]]
    column = known.get(_SYNONYMS.get(key, "")) or _of_a_variable(key, trace, rows)
    return [column._replace(heading=name)] if column else []


def _of_a_variable(key: str, trace: Trace, rows: Rows) -> Column | None:
    """The column of a variable under any of its names, or of f or a derivative there."""
    problem, value = trace.problem, _VALUE.fullmatch(key)
    quantities = problem.method.schema.quantities
    names = {_key(other): q.name for q in quantities.values() for other in q.also}
    names |= {_key(name): name for name in quantities}
    typed = value[2] if value else key
    name = names.get(typed) or names.get(re.sub(r"(?<=\w)[nki]$", "", typed))  # x_n is x
    if name is None or (value and (len(value[1]) > 2 or not quantities[name].role.is_drawn)):
        return None
    return field_column(
        Field(name, len(value[1]) - problem.order if value else None), problem, rows
    )


def _key(name: str) -> str:
    """A heading in a form that can be typed: f''(x) and F″ (x) are the same."""
    plain = unicodedata.normalize("NFKC", name.replace("Δ", "delta"))
    return re.sub(r"[\s_{}]", "", plain.replace("′", "'").replace("−", "-")).lower()
