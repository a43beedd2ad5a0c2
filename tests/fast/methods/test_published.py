"""Iterates and counts from books, manuals and the course reports. Optima are from mpmath."""

import mpmath
import pytest
from pytest import approx

import tracer

WELL = "x^4/4 - x^2/2 - x/16"
SEA = {"f": "x^2 e^sin(x)", "interval": ("-pi+1e-5", "pi")}
SEXTIC = "[1, 2, -8, -16, 11, 28, 12]"


def iterations(f, **arguments):
    return [step for step in tracer.steps(f, **arguments) if step.is_iteration]


def assert_begins(values, expected, within=1e-6):
    assert values[: len(expected)] == approx(expected, abs=within)


@pytest.mark.parametrize(
    ("f", "arguments", "new_points"),
    [
        pytest.param(
            "1/((x-0.3)^2+0.01) + 1/((x-0.9)^2+0.04) - 6",
            {"interval": (0.3, 1), "tol": 1e-4},
            [0.732624, 0.465248, 0.644416, 0.6413, 0.637618, 0.636985, 0.637019, 0.637052],
            id="MATLAB fminbnd, humps",
        ),
        pytest.param(
            "x^2 + e^-x",
            {"interval": (0, 1), "tol": 1e-7},
            [0.618034, 0.236068, 0.3528497, 0.3518917, 0.351732],
            id="Burkardt, local_min",
        ),
        pytest.param(
            "x^2 - 5",
            {"interval": (0, 5), "method": "brent-dekker", "tol": 1e-9},
            [1, 3, 2, 2.2, 2.23663, 2.2360634],
            id="GSL manual, Brent",
        ),
        pytest.param(
            "x^2 - 5",
            {"start": 5, "method": "newton", "goal": "root", "tol": 1e-9},
            [3, 2.3333333, 2.2380952, 2.2360689],
            id="GSL manual, Newton",
        ),
        pytest.param(
            "x^2 = 2",
            {"start": (0, 2), "method": "secant"},
            [1, 4 / 3, 10 / 7, 41 / 29],
            id="secant, exact fractions",
        ),
        pytest.param(
            "x^2 = 2",
            {"interval": (0, 2), "method": "false-position"},
            [1, 4 / 3, 7 / 5, 24 / 17],
            id="false position, exact fractions",
        ),
        pytest.param(
            WELL,
            {"start": 0, "method": "brent-triple", "tol": 1e-6},
            [1, 1.2, 1.0111386, 1.0265384, 1.1055693, 1.0291632],
            id="assignment A",
        ),
    ],
)
def test_new_points(f, arguments, new_points):
    assert_begins([step.u for step in iterations(f, **arguments)], new_points)


def test_davidons_textbook_exercise():
    steps = iterations("x^5 - 5x^3 - 20x + 5", interval=(0, 3.2), method="davidon")
    assert_begins([step.u for step in steps], [1.8396, 2.0530], 1e-4)


@pytest.mark.parametrize(
    ("f", "arguments", "ends"),
    [
        (
            "x^2 - sin x",
            {"interval": (0, 1), "method": "golden"},
            [0, 0.618034, 0.236068, 0.618034],
        ),
        ("x^2 - 5", {"interval": (0, 5), "method": "bisection"}, [0, 2.5, 1.25, 2.5, 1.875, 2.5]),
        (SEXTIC, {"interval": (-1.3, 0.5), "method": "ternary"}, [-1.3, -0.1, -1.3, -0.5]),
        (
            "x^2/3 - 13x/7 + 11",
            {"interval": (-10, 10), "method": "halving"},
            [0, 10, 0, 5, 1.25, 3.75],
        ),
        (
            "x(x - 1.5)",
            {"interval": (0, 1), "method": "dichotomy", "tol": 0.01, "options": {"gap": 0.001}},
            [0.4995, 1, 0.74925, 1],
        ),
    ],
)
def test_brackets(f, arguments, ends):
    assert_begins([end for step in iterations(f, **arguments) for end in step.bracket], ends)


def test_fibonacci_search_as_in_mathews_and_fink():
    steps = iterations("x^2 - sin x", interval=(0, 1), method="fibonacci", tol=1e-4)
    assert len(steps) == 19
    assert steps[17].bracket == approx((0.4501188, 0.4503015), abs=1e-6)


@pytest.mark.parametrize(
    ("problem", "method", "options", "count"),
    [
        ({"f": WELL, "start": 0, "tol": 1e-6}, "golden-triple", {"left-probe": "from-end"}, 33),
        ({"f": WELL, "start": -2, "tol": 1e-6}, "golden-triple", {"left-probe": "from-end"}, 38),
        ({"f": WELL, "start": 0, "tol": 1e-6}, "golden-triple", {}, 28),
        ({"f": WELL, "start": 0, "tol": 1e-6}, "brent-triple", {}, 18),
        ({"f": "[1, -1, 0, 0, 3, -2, 0, 1]", "start": 0, "tol": 1e-6}, "brent-triple", {}, 15),
        ({"f": "x^2/3 - 13x/7 + 11", "interval": (-10, 10)}, "powell", {}, 1),
        (
            {"f": "x^2/3 - 13x/7 + 11", "interval": (-10, 10)},
            "newton",
            {"derivative": "central"},
            1,
        ),
        (SEA, "dichotomy", {"gap": 1e-5, "cut": "middle"}, 20),
        (SEA, "golden", {}, 28),
        (SEA, "parabolic", {}, 2),
        (SEA, "brent-simple", {"step-limit": 0.25}, 12),
    ],
)
def test_the_course_reports_counts(problem, method, options, count):
    assert len(iterations(**problem, method=method, options=options)) == count


def test_the_walk_doubles_its_stride():
    walk = [step for step in tracer.steps(WELL, start=0) if step.kind == "walk"]
    assert [step.u for step in walk] == approx([0.1, 0.2, 0.4, 0.8, 1.6])
    assert (walk[-1].a, walk[-1].b, walk[-1].c) == approx((0.4, 0.8, 1.6))


@pytest.mark.parametrize(
    ("centre", "triple"), [(0.01, (-0.1, 0, 0.1)), (-0.25, (-0.4, -0.2, -0.1))]
)
def test_the_walk_turns_round(centre, triple):
    walk = [step for step in tracer.steps(f"(x - {centre})^2", start=0) if step.kind == "walk"]
    assert (walk[-1].a, walk[-1].b, walk[-1].c) == approx(triple)


def test_the_true_answer_is_mpmaths():
    minimum = mpmath.findroot(lambda x: x**3 - x - mpmath.mpf(1) / 16, 1)
    assert tracer.trace(WELL, start=0).result.truth == approx(float(minimum), abs=1e-15)


def test_a_rejected_parabola_keeps_its_vertex_and_the_check_it_failed():
    step = iterations(WELL, bracket=(0.4, 0.8, 1.6), method="brent-triple")[0]
    assert step.rejected.x == approx(0.8347, abs=1e-4)
    assert step.rejected.check.numbers == approx((0.7653, 0.6), abs=1e-4)
    assert not step.rejected.check.holds
