"""Stage 4, explain: says how the table was read, the correct number, and the likely cause."""

from tracer.core.explanation.lines import Line, as_text, render
from tracer.core.numbers import digits_to_resolve, pretty
from tracer.core.state_schema import Role
from tracer.core.step import Step
from tracer.core.text import listed, quoted
from tracer.core.value import Check
from tracer.formula import Formula
from tracer.grading.diagnosis import DEGREES, lines_for
from tracer.grading.tables.judge import WrongIteration
from tracer.grading.tables.quantities import CHANGE, ERROR, KIND, MOVE, TRIAL, ColumnQuantity, Form
from tracer.grading.tables.read import StudentTable
from tracer.grading.tables.reading import TableReading
from tracer.grading.tolerance import Cell


def right_text(slip: WrongIteration) -> str:
    """The correct content of the first wrong cell, as text."""
    figure, quantity = slip.wrong[0]
    if slip.step and quantity == KIND:
        return slip.step.kind
    value = slip.step and quantity.of(slip.step)
    if value is None:
        return "nothing"
    return pretty(value, digits_to_resolve(value, 10 * figure.unit, 3))


def explain(slip: WrongIteration) -> tuple[str, str]:
    """Returns the correct calculation for the first wrong cell, and the likely cause."""
    (figure, quantity), step = slip.wrong[0], slip.step
    if step is None:
        return "The method cannot go on from the row before.", "the table runs on too long"
    if quantity.of(step) is None and quantity != KIND:
        return f"The method has no {quantity} at this point.", "the rows are out of step"
    if quantity.order is not None:
        return _of_value(step, figure, quantity)
    if quantity.is_unsigned and not slip.mistaken:
        return _of_distance(step, quantity), "a slip in this column; the points do not depend on it"
    if slip.before is None:
        return step.explanation, "the table starts from other points than the problem"
    before = slip.before
    if slip.miscount:
        name = next(n for n, count in before.state.items() if count != slip.miscount.state[n])
        title, counts = step.problem.method.title, (slip.miscount.state[name], before.state[name])
        cause = (
            f"a wrong {title} index: these figures belong to {name} = {counts[0]}, not {counts[1]}"
        )
        return _new_points(step), cause
    if quantity == KIND:
        return step.explanation, "a check on the candidate was misjudged"
    value = quantity.of(step)
    if quantity.name in _probes(step) or (value == step.u and not slip.mistaken):
        return _new_points(step), _of_probe(slip, step)
    return _decision(
        step, quantity
    ), "the wrong side was kept" if slip.mistaken else "a slip in copying or arithmetic"


def _of_value(step: Step, figure: Cell, quantity: ColumnQuantity) -> tuple[str, str]:
    order, function = quantity.order or 0, step.problem.function
    at, value = ColumnQuantity(quantity.name).of(step) or 0.0, quantity.of(step) or 0.0
    name = ColumnQuantity(pretty(at), order, quantity.form)
    working = f"{name} = {pretty(value)}, with f({function.variable}) = {function.text}."
    degrees = function.in_degrees() if isinstance(function, Formula) and not order else None
    if degrees and figure.resembles(quantity.formed(degrees(at))):
        return working, DEGREES
    sign = " (its sign)" if figure.resembles(-value) else ""
    return working, f"a wrong {'derivative' if order else 'function value'}{sign}"


def _of_distance(step: Step, quantity: ColumnQuantity) -> str:
    new, previous = step.x if quantity.name == ERROR else step.u or 0.0, step.previous
    old = quantity.truth
    if previous and quantity.name in (CHANGE, MOVE):
        old = (
            previous.new if quantity.name == CHANGE and previous.new else previous.estimate
        ).number
    size = pretty(abs(quantity.truth or new), 7)
    over = {Form.RELATIVE: f"/{size}", Form.PER_CENT: f"/{size}·100"}.get(quantity.form, "")
    old_text = pretty(old, 7) if old >= 0 else f"({pretty(old, 7)})"
    value = pretty(quantity.of(step) or 0.0)
    return f"{str(quantity).capitalize()}: |{pretty(new, 7)} − {old_text}|{over} = {value}."


def _probes(step: Step) -> tuple[str, ...]:
    return ("u", TRIAL, *step.problem.method.schema.with_role(Role.PROBE))


def _new_points(step: Step) -> str:
    return as_text(lines_for(step, *step.new_points)) or step.explanation


def _of_probe(slip: WrongIteration, step: Step) -> str:
    """The likely cause of a wrong new point."""
    probes = [
        (e.value, q.of(step)) for e, q in slip.wrong if q in map(ColumnQuantity, _probes(step))
    ]
    if step.bracket_before and len(probes) == 2 and not step.move.model:
        a, b = step.bracket_before
        theirs, right = (sorted((x or 0.0) - a for x in xs) for xs in zip(*probes, strict=True))
        shares = [" and ".join(pretty(x / (b - a), 3) for x in xs) for xs in (theirs, right)]
        if shares[0] != shares[1]:
            return f"a wrong ratio: the probes stand at {shares[0]} of the width, not {shares[1]}"
    if step.rejected and slip.wrong[0][0].resembles(step.rejected.x):
        return "the candidate was taken although it fails a check"
    if step.problem.method.is_hybrid:
        return (
            f"a slip in computing the point, or another kind of step than the {step.kind} one due"
        )
    return "a slip in computing the new point"


def _decision(step: Step, quantity: ColumnQuantity) -> str:
    if (
        (quantity.is_size or quantity.name == "x")
        and step.bracket
        and quantity.name not in step.move.state
    ):
        return f"The bracket is now [{', '.join(map(pretty, step.bracket))}]."
    return as_text(deciding_lines(step))


def deciding_lines(step: Step) -> list[Line]:
    """The step's explanation, starting at its first comparison of values of f."""
    compared = (i for i, item in enumerate(step.move.events) if isinstance(item, Check) and item.at)
    return render(step.move.events[next(compared, 0) :], step.f)


def how_read(sheet: StudentTable, reading: TableReading, unmarked: list[str]) -> str:
    """Sentences that tell the student how the columns and rows were read, and what was skipped."""
    shifts = {place.shift for place in reading.places.values() if place.quantity.is_point}
    read = []
    for n, (quantity, _) in reading.places.items():
        label = sheet.columns[n].label
        label = label if sheet.columns[n].heading else f"no. {label}"
        read.append(label if label == str(quantity) else f"{label} as {quantity}")
    parts = [f"Read the columns {', '.join(read)}."]
    if reading.alignment.lead or reading.alignment.has_start_row or shifts == {0}:
        parts.append(
            f"The first row shows {'an earlier point' if reading.alignment.lead else 'the start'}."
        )
    elif shifts == {1}:
        parts.append("The first row shows the first iteration.")
    elif shifts:
        parts.append(
            "Each row shows the state before its iteration, with that iteration's new points."
        )
    left = (c for n, c in enumerate(sheet.columns) if c.figures and n not in reading.places)
    if counts := [quoted(column.label) for column in left if column.label not in unmarked]:
        parts.append(f"Taken for a count: {listed(counts)}.")
    if unmarked:
        parts.append(f"Not marked: {listed([*map(quoted, unmarked)])} (--columns can name them).")
    if sheet.skipped:
        parts.append(f"Passed over as text: line {listed([str(n) for n in sheet.skipped[:10]])}.")
    return " ".join(parts)
