"""What must hold at every step of every method. A new method gets these for nothing."""

import operator
import re
from functools import cache
from itertools import pairwise
from random import Random

import numpy as np
import pytest
from problems import METHODS, known_problem

import tracer
from tracer.formula import Formula, read_number
from tracer.methods import CATALOGUE, code_for
from tracer.study.working import worked

pytestmark = pytest.mark.parametrize("method", METHODS)

TRUTH = {
    "<": operator.lt,
    "≤": operator.le,
    ">": operator.gt,
    "≥": operator.ge,
    "≠": operator.ne,
    "and": lambda p, q: np.sign(p) * np.sign(q) == -1,
}


@cache
def runs(method):
    found = []
    for seed in range(15):
        random = Random(f"{method} {seed}")
        known = known_problem(random, method)
        if CATALOGUE[method].needs.walks and seed % 5 == 0:
            start = known.answer + random.uniform(-2, 2)
            known = known._replace(
                arguments={"method": method, "goal": known.arguments["goal"], "start": start}
            )
        found.append((known, tracer.trace(known.formula, tol=1e-4, **known.arguments)))
    return found


def all_steps(method):
    return [step for _, trace in runs(method) for step in trace.steps]


def test_brackets_are_nested_and_hold_the_answer(method):
    for known, trace in runs(method):
        brackets = [step.bracket for step in trace.steps if step.bracket]
        assert all(a - 1e-7 <= known.answer <= b + 1e-7 for a, b in brackets), known
        assert all(a <= c <= d <= b for (a, b), (c, d) in pairwise(brackets)), known


def test_every_check_is_true_of_the_numbers_shown(method):
    checks = [line for step in all_steps(method) for line in step.lines() if line.holds is not None]
    assert checks
    for line in checks:
        words = line.numbers.replace("−", "-").replace("∞", "inf").split()
        numbers, relations = [float(word) for word in words[::2]], words[1::2]
        pairs = zip(relations, pairwise(numbers), strict=True)
        assert all(TRUTH[relation](*pair) for relation, pair in pairs) == line.holds, line


def test_compared_values_are_those_of_the_named_points(method):
    for known, trace in runs(method):
        f = Formula(known.formula)
        for step in trace.steps:
            for check in step.checks:
                if named := re.fullmatch(r"f\((\w)\) . f\((\w)\)", check.wording):
                    assert check.numbers == tuple(f(dict(step.points)[n]) for n in named.groups())


def test_the_count_is_the_calls_really_made(method):
    for known, _ in runs(method):
        f, calls = Formula(known.formula), []
        for step in tracer.steps(
            lambda x, f=f, calls=calls: calls.append(x) or f(x), **known.arguments
        ):
            assert step.evaluations == len(calls)
        assert len(set(calls)) == len(calls)


def test_derivatives_that_are_passed_are_counted_apart(method):
    known, trace = runs(method)[1]
    f, slopes = Formula(known.formula), []
    *_, last = tracer.steps(
        lambda x: f(x),
        derivative=lambda x: slopes.append(x) or f.derivative()(x),
        second_derivative=lambda x: slopes.append(x) or f.derivative().derivative()(x),
        tol=1e-4,
        **known.arguments,
    )
    assert last.derivative_evaluations == len(slopes)
    assert (last.x, last.evaluations) == (trace.steps[-1].x, trace.steps[-1].evaluations)


def test_a_maximum_is_the_minimum_turned_round(method):
    known = known_problem(Random(1), method, "min")
    low = tracer.trace(known.formula, **known.arguments)
    high = tracer.trace(f"-({known.formula})", **{**known.arguments, "goal": "max"})
    assert [(s.x, s.kind, -s.fx) for s in high.steps] == [(s.x, s.kind, s.fx) for s in low.steps]
    assert not re.search("minimum|lowest", " ".join(step.explanation for step in high.steps))


def test_the_working_gives_the_new_point(method):
    sums = [
        (worked(step, name, before, 17), dict(step.points)[name])
        for _, trace in runs(method)
        for before, step in pairwise(trace.steps[:7])
        for name, _ in step.working
    ]
    assert sums
    for text, point in sums:
        assert read_number(text.split(" = ")[-1], "working") == pytest.approx(point, abs=1e-6), text


def test_the_model_passes_through_its_points_on_the_curve(method):
    for step in all_steps(method):
        if (model := step.model) and step.iteration < 4:
            assert list(model.ys) == [step.f.peek(x) for x in model.xs]
            along, across = (model.ys, model.xs) if model.sideways else (model.xs, model.ys)
            assert model.at(np.array(along)) == pytest.approx(across, abs=1e-7)


def test_steps_have_a_known_kind_and_light_their_pseudocode(method):
    for _, trace in runs(method):
        assert trace.steps[0].kind == "start"
        assert [step.index for step in trace.steps] == list(range(len(trace.steps)))
        iterations = [step for step in trace.steps if step.is_iteration]
        assert len(iterations) == trace.result.iterations
        for step in iterations:
            assert step.kind in CATALOGUE[method].kinds
            assert any(line.is_taken_by(step) for line in code_for(step))
            assert not step.rejected or step.rejected.check in step.checks


def test_every_stop_rule_ends_near_the_answer(method):
    known = known_problem(Random(2), method)
    for rule in CATALOGUE[method].stops:
        trace = tracer.trace(
            known.formula, tol=1e-6, options={"stop": rule.name}, **known.arguments
        )
        assert trace.result.status == "converged", rule.name
        assert abs(trace.result.x - known.answer) < 1e-5 or trace.result.warnings, rule.name


def test_the_cap_ends_a_run(method):
    known = known_problem(Random(2), method)
    result = tracer.trace(known.formula, tol=1e-7, max_iter=1, **known.arguments).result
    assert (result.status, result.iterations) == ("max-iterations", 1)


def test_a_tolerance_too_fine_ends_with_its_reason(method):
    known = known_problem(Random(2), method)
    result = tracer.trace(known.formula, tol=1e-30, **known.arguments).result
    assert result.iterations < 500
    assert "rounding" in [warning.code for warning in result.warnings]


def test_steps_cannot_be_changed(method):
    step = all_steps(method)[1]
    with pytest.raises(AttributeError):
        step.x = 0
    with pytest.raises(TypeError):
        step.state["x"] = 0
