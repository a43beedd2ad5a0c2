import math
from random import Random

import pytest
from scipy.optimize import brentq, fminbound
from scipy.optimize._tstutils import get_tests

import tracer

SHAPES = (
    lambda x, k, c: (x - c) ** 2,
    lambda x, k, c: k * (x - c) ** 4 + x,
    lambda x, k, c: math.sin(k * x) + (x - c) ** 2 / 9,
    lambda x, k, c: abs(x - c) ** (k / 2),
    lambda x, k, c: math.exp(k * x / 3) - c * x,
    lambda x, k, c: -1 / (1 + k * (x - c) ** 2),
    lambda x, k, c: k * x,
    lambda x, k, c: max(abs(x - c), 0.5),
)


def visited(minimise, f):
    points = []
    minimise(lambda x: points.append(float(x)) or f(float(x)))
    return points


def assert_same_points(f, a, b, tol):
    theirs = visited(lambda g: fminbound(g, a, b, xtol=tol), f)
    ours = visited(lambda g: list(tracer.steps(g, interval=(a, b), tol=tol)), f)
    assert ours == theirs


def test_brent_visits_the_points_of_fminbound():
    for seed in range(600):
        random = Random(seed)
        shape, k, c = random.choice(SHAPES), random.uniform(0.5, 5), random.uniform(-2, 2)
        a, b = random.uniform(-5, -0.1), random.uniform(0.1, 5)
        tol = 10.0 ** -random.randint(1, 10)
        assert_same_points(lambda x, shape=shape, k=k, c=c: shape(x, k, c), a, b, tol)


@pytest.mark.parametrize("b", [0.7, 1, 2, 3, 10])
@pytest.mark.parametrize("a", [0, 0.5, -1])
def test_brent_agrees_when_the_vertex_is_on_an_end(a, b):
    assert_same_points(lambda x: (x - a) ** 2, a, b, 1e-5)
    assert_same_points(lambda x: (x - b) ** 2, a, b, 1e-5)


def test_brent_dekker_on_the_alefeld_potra_shi_problems():
    problems, ours, theirs = get_tests("aps"), 0, 0
    assert len(problems) == 154
    for problem in problems:

        def f(x, problem=problem):
            return problem["f"](x, *problem["args"])

        *_, last = tracer.steps(f, interval=problem["bracket"], method="brent-dekker", tol=2e-12)
        assert last.fx == 0 or last.x == pytest.approx(problem["root"], abs=1e-10), problem["ID"]
        ours += last.evaluations
        theirs += brentq(f, *problem["bracket"], xtol=2e-12, full_output=True)[1].function_calls
    assert ours <= 1.1 * theirs
