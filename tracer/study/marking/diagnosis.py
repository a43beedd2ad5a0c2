"""Says what the right figure is, how to get it, and what probably went wrong."""

from collections.abc import Iterator
from dataclasses import replace

from tracer import methods
from tracer.core.errors import InputError
from tracer.core.goal import PRIMES
from tracer.core.numbers import digits_to_resolve, pretty
from tracer.core.problem import Problem
from tracer.core.quantity import Role
from tracer.core.step import Step
from tracer.core.value import Check
from tracer.core.wording import as_text, render
from tracer.engine.pose import Request, pose, written
from tracer.formula import Formula
from tracer.study.marking.headings import KIND, Quantity
from tracer.study.marking.judge import Slip, expected, opening_steps
from tracer.study.marking.table import Entry
from tracer.study.working import DEGREES, lines_for


def right_text(slip: Slip) -> str:
    entry, quantity = slip.wrong[0]
    if slip.step and quantity.name == KIND:
        return slip.step.kind
    value = slip.step and expected(slip.step, quantity)
    if value is None:
        return "nothing"
    return pretty(value, digits_to_resolve(value, 10 * entry.unit, 3))


def explain(slip: Slip) -> tuple[str, str]:
    """The working for the first wrong cell, and the likely cause."""
    (entry, quantity), step = slip.wrong[0], slip.step
    if step is None:
        return "The method cannot go on from the row before.", "the table runs on too long"
    if expected(step, quantity) is None and quantity.name != KIND:
        return f"The method has no {quantity} at this point.", "the rows are out of step"
    if quantity.order is not None:
        return _of_value(step, entry, quantity)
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
    if quantity.name == KIND:
        return step.explanation, "a check on the candidate was misjudged"
    value = expected(step, quantity)
    if quantity.name in _probes(step) or (value == step.u and not slip.mistaken):
        return _new_points(step), _of_probe(slip, step)
    return _decision(
        step, quantity
    ), "the wrong side was kept" if slip.mistaken else "a slip in copying or arithmetic"


def _of_value(step: Step, entry: Entry, quantity: Quantity) -> tuple[str, str]:
    order, function = quantity.order or 0, step.problem.function
    at, value = expected(step, Quantity(quantity.name)) or 0.0, expected(step, quantity) or 0.0
    working = f"{PRIMES[order]}({pretty(at)}) = {pretty(value)}, with f(x) = {function.text}."
    degrees = function.in_degrees() if isinstance(function, Formula) and not order else None
    if degrees and abs(degrees(at) - entry.value) <= 5 * entry.unit:
        return working, DEGREES
    sign = " (its sign)" if abs(value + entry.value) <= 5 * entry.unit else ""
    return working, f"a wrong function value{sign}"


def _probes(step: Step) -> tuple[str, ...]:
    return ("u", *step.problem.method.legend.with_role(Role.PROBE))


def _new_points(step: Step) -> str:
    return as_text(lines_for(step, *step.new_points)) or step.explanation


def _of_probe(slip: Slip, step: Step) -> str:
    probes = [
        (e.value, expected(step, q)) for e, q in slip.wrong if q in map(Quantity, _probes(step))
    ]
    if step.bracket_before and len(probes) == 2 and not step.move.model:
        a, b = step.bracket_before
        theirs, right = (sorted((x or 0.0) - a for x in xs) for xs in zip(*probes, strict=True))
        shares = [" and ".join(pretty(x / (b - a), 3) for x in xs) for xs in (theirs, right)]
        if shares[0] != shares[1]:
            return f"a wrong ratio: the probes stand at {shares[0]} of the width, not {shares[1]}"
    if step.rejected and abs(step.rejected.x - slip.wrong[0][0].value) <= 5 * slip.wrong[0][0].unit:
        return "the candidate was taken although it fails a check"
    if step.problem.method.is_hybrid:
        return (
            f"a slip in computing the point, or another kind of step than the {step.kind} one due"
        )
    return "a slip in computing the new point"


def _decision(step: Step, quantity: Quantity) -> str:
    if (
        quantity.name in ("width", "ratio", "x")
        and step.bracket
        and quantity.name not in step.move.state
    ):
        return f"The bracket is now [{', '.join(map(pretty, step.bracket))}]."
    compared = (i for i, item in enumerate(step.move.story) if isinstance(item, Check) and item.at)
    return as_text(render(step.move.story[next(compared, 0) :], step.f))


def neighbours(problem: Problem, gap: float | None) -> Iterator[tuple[Problem, str]]:
    """Problems that the student may have worked instead, each with how it differs.

    `gap` is the distance between the table's first two probes.
    """
    request, function, method = Request.of(problem), problem.function, problem.method
    changes = list(_other_plans(problem))
    for goal in method.goals:
        text = f"--goal {goal}: a {goal.noun} was sought where a {problem.goal.noun} was asked"
        changes.append((replace(request, goal=goal), text))
    if isinstance(function, Formula) and (degrees := function.in_degrees()):
        text = DEGREES
        changes.append((replace(request, formula=degrees), text))
    for option in method.options.values():
        values: list[float | str] = [*option.choices, *option.usual]
        for value in () if option.name == "stop" else values:
            changed = replace(request, options={**problem.options, option.name: value})
            changes.append((changed, f"--set {option.name}={written(value)}"))
        if option.times_tol and gap:  # with a tolerance that such a gap can reach
            changed = replace(request, options={option.name: gap}, tol=max(problem.tol, 2 * gap))
            changes.append((changed, f"--set {option.name}={written(gap)}"))
    # Root finders first: with a tiny gap, rounding lets dichotomy explain any halving.
    for another in sorted(methods.CATALOGUE.values(), key=lambda other: not other.finds_zeros):
        theirs, name = request.for_method(another), f"-m {another.name} ({another.title})"
        changes.append((theirs, name))
        if another.default_goal is not problem.goal:
            seeks = f"{name}, which seeks a {another.default_goal.noun}"
            changes.append((replace(theirs, goal=None), seeks))
    for changed, how in changes:
        try:
            neighbour = pose(changed)
        except InputError:
            continue
        if neighbour != problem:
            yield neighbour, how


def _other_plans(problem: Problem) -> Iterator[tuple[Request, str]]:
    """For a method that counts down an index set by tol: a tolerance for each other index."""
    start = opening_steps(problem)[-1]
    for name in start.move.state.keys() & problem.method.legend.with_role(Role.COUNTER):
        seen = {start.move.state[name]}
        for n in range(2, 40):
            tol = float(f"{(start.width or 1) / 1.3**n:.2g}")
            index = opening_steps(replace(problem, tol=tol))[-1].move.state.get(name)
            if index is not None and index not in seen:
                seen.add(index)
                counts = f"starts at {name} = {index}, not {start.move.state[name]}"
                text = f"--tol {written(tol)}: its {problem.method.title} index {counts}"
                yield replace(Request.of(problem), tol=tol), text
