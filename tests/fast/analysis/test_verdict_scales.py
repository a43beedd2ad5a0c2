"""At any scale, an answer is right to its leading digit or carries a warning."""

from random import Random

import pytest
from problems import BOWLS, METHODS, RAMPS, keeps_its_promise

import tracer
from tracer.methods import CATALOGUE


def scaled_run(seed, method, ordinary=False):
    """The run, and the answer, which is known by construction."""
    random = Random(f"scale {method} {seed}")
    wide, tall = (1.0 if ordinary else 10.0 ** random.randint(-12, 12) for _ in range(2))
    goal = random.choice(CATALOGUE[method].goals)
    centre = random.choice((-1, 1)) * round(random.uniform(0.2, 3), 3)
    shape = random.choice(RAMPS if goal == "root" else BOWLS)
    shape = shape.format(k=round(random.uniform(0.7, 3), 2), c=random.randint(-3, 3))
    shape = shape.replace("sqrt", "√").replace("atan", "ATAN")
    shape = shape.replace("t", f"(x/{wide!r} - ({centre}))")
    a, b = (wide * (centre + side * random.uniform(0.5, 2)) for side in (-1, 1))
    where = {"interval": (a, b)}
    if CATALOGUE[method].needs.points == 3:
        where = {"bracket": (a, wide * (centre + random.uniform(-0.2, 0.2)), b)}
    elif (CATALOGUE[method].needs.starts == 1 or CATALOGUE[method].needs.walks) and seed % 3 == 0:
        where = {"start": wide * (centre + random.uniform(-0.5, 0.5))}
    formula = f"{-tall if goal == 'max' else tall!r}*({shape})"
    where["options"] = {"relax": 0.2 * wide / tall} if CATALOGUE[method].iterated else {}
    return tracer.trace(formula, method=method, goal=goal, **where), wide * centre


def is_right(x, answer):
    return f"{x:.0e}" == f"{answer:.0e}" or abs(x - answer) <= 0.1001 * abs(answer)


@pytest.mark.parametrize("method", METHODS)
def test_an_answer_has_a_right_digit_or_a_warning(method):
    for seed in range(12):
        trace, answer = scaled_run(seed, method)
        result = trace.result
        if result.status == "done":
            assert keeps_its_promise(trace), (seed, result)
        elif result.status.answered and not result.warnings:
            assert is_right(result.x, answer), (seed, result)
        if any("even to one digit" in warning.message for warning in result.warnings):
            assert abs(result.x - answer) > 0.05 * abs(answer), (seed, result)


@pytest.mark.parametrize("method", METHODS)
def test_an_ordinary_problem_gets_no_warning(method):
    for seed in range(5):
        trace, answer = scaled_run(seed, method, ordinary=True)
        result = trace.result
        assert "coarse" not in [warning.code for warning in result.warnings]
        if abs(result.x - answer) <= 1e-5:
            assert result.warnings == (), (seed, result)
