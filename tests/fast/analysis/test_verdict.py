"""Each kind of fault that has misled solvers' users."""

import math

import pytest
from pytest import approx

import tracer


def result(f, method, *interval, **more):
    return tracer.trace(f, method=method, interval=interval or None, **more).result


def warning(result, code):
    return {warning.code: warning.message for warning in result.warnings}[code]


@pytest.mark.parametrize(
    ("f", "method", "arguments", "status"),
    [
        ("tan x", "bisection", {"interval": (1, 2)}, "pole"),
        ("1/x", "bisection", {"interval": (-1, 1)}, "pole"),
        ("1/(x - 0.3)", "false-position", {"interval": (0, 1)}, "pole"),
        ("floor(x) - 0.5", "brent-dekker", {"interval": (0, 3)}, "pole"),
        ("1/x^2", "bisection", {"interval": (-1, 2), "goal": "min"}, "pole"),
        ("ln x", "golden", {"interval": (0, 1)}, "pole"),
        ("x^2 + 2", "bisection", {"interval": (-1, 1)}, "no-bracket"),
        ("x^2", "golden-triple", {"bracket": (1, 2, 4)}, "no-bracket"),
        ("1/(1 + x^2)", "golden", {"start": 1}, "no-bracket"),
        ("-e^x", "brent", {"start": 0}, "no-bracket"),
        ("x^3 - 2x + 2", "newton", {"start": 1, "goal": "root"}, "cycle"),
        ("atan x", "newton", {"start": 2, "goal": "root"}, "diverged"),
        ("cbrt x", "newton", {"start": 1, "goal": "root"}, "diverged"),
        ("x^3 + x", "newton", {"start": 0}, "stalled"),
        ("x^2 - 3", "secant", {"start": (-1, 1)}, "stalled"),
        ("x^2 - 3", "inverse-quadratic", {"interval": (-2, 2)}, "stalled"),
        ("x^3 - x", "parabolic", {"interval": (0, 1)}, "stalled"),
        ("cos x", "powell", {"interval": (-1, 2)}, "stalled"),
        ("sin x", "newton", {"start": 1.4}, "wrong-kind"),
        ("x^3", "newton", {"start": 1}, "wrong-kind"),
        ("x^2", "brent-dekker", {"interval": (-1, 2), "goal": "max"}, "wrong-kind"),
        ("x^2 - x", "newton", {"interval": (0, 1), "goal": "max", "tol": 0.2}, "wrong-kind"),
        ("sin 10x", "bisection", {"interval": (0, 0.3), "goal": "min", "tol": 0.1}, "wrong-kind"),
        ("(x^2 - 1)/(x - 1)", "brent", {"interval": (1, 2)}, "boundary"),
        ("sqrt x", "brent", {"interval": (-3, 1)}, "undefined"),
        ("ln x", "newton", {"start": 3, "goal": "root"}, "undefined"),
        ("e^(x^2)", "golden", {"interval": (-100, 100)}, "undefined"),
        ("9^9^9^9", "brent", {"interval": (0, 1)}, "undefined"),
        ("x", "golden", {"interval": (1, 2)}, "boundary"),
        ("x", "golden-triple", {"interval": (0, 1), "start": 0.5}, "boundary"),
        ("x^2", "newton", {"interval": (1, 2)}, "boundary"),
        ("x^2", "davidon", {"interval": (1, 2), "goal": "max"}, "boundary"),
    ],
)
def test_status(f, method, arguments, status):
    assert tracer.trace(f, method=method, **arguments).result.status == status


@pytest.mark.parametrize(
    ("f", "method", "arguments", "x"),
    [
        ("e^x - 2x", "brent-triple", {"bracket": (0, 1, 2)}, math.log(2)),  # the midpoint is b
        ("(x - 0.4)^4", "brent-triple", {"bracket": (-1, 0, 1)}, 0.4),
        ("x^2", "golden-triple", {"bracket": (-1, 0.2, 3)}, 0),  # a relative rule, at 0
        ("x^2", "parabolic", {"interval": (-1, 1)}, 0),  # the vertex is on b, and b is right
        ("1e-200 (x - 0.7)", "brent-dekker", {"interval": (0, 1)}, 0.7),  # a product underflows
        ("1e300 (x - 0.7)", "false-position", {"interval": (0, 1)}, 0.7),
        ("x - 1", "bisection", {"interval": (0, 1)}, 1),
        ("x ln x", "golden", {"interval": (0, 1)}, 1 / math.e),
        ("|x - 0.3|", "bisection", {"interval": (-1, 1), "goal": "min"}, 0.3),
        ("cbrt x", "bisection", {"interval": (-1, 2)}, 0),  # steep, but no jump
        ("x^2", "golden", {"interval": (-1, 1)}, 0),  # a tie by symmetry
        ("(x - 1)^2", "golden", {"interval": (3, 0)}, 1),
    ],
)
def test_awkward_but_right_gets_no_warning(f, method, arguments, x):
    outcome = tracer.trace(f, method=method, tol=1e-6, **arguments).result
    assert (outcome.status, outcome.warnings) == ("converged", ())
    assert outcome.x == approx(x, abs=3e-6)


def test_an_optimum_on_an_end_is_called_only_a_local_one():
    assert "The end 9 is a local minimum" in result("x/(1 + x^2)", "brent", 0, 9).message
    assert "The end 2 is a local maximum" in result("x", "brent", 1, 2, goal="max").message


def test_the_wrong_kind_is_named():
    assert "1.5707963268 is a maximum" in result("sin x", "newton", start=1.4).message
    assert "is a minimum" in result("x^2", "newton", start=1.4, goal="max").message


def test_a_better_end_is_named():
    assert "f(0) = 0 is lower" in warning(result("x/(1 + x^2)", "brent", 0, 9), "not-global")


def test_a_better_well_counts_even_at_a_coarse_tolerance():
    assert warning(result("sin 30x + x", "golden", 0, 1, tol=0.1), "not-global")


def test_a_root_that_rounding_moves_off_an_end_is_pointed_out():
    assert "a root at 1.570796" in result("cos x", "bisection", 0, "pi/2").message


def test_a_narrow_dip_is_found():
    outcome = result("x^2 - exp(-1e5 (x - 0.7)^2)", "brent", -1, 1)
    assert "f(0.69999" in warning(outcome, "not-global")


def test_a_pole_elsewhere_means_no_lowest_point():
    assert "without bound near 0" in warning(result("1/x", "golden", -1, 3), "not-global")


def test_equal_minima_are_several_but_none_is_better():
    assert [w.code for w in result("sin x", "brent", 0, 20).warnings] == ["several"]


def test_several_roots():
    assert "−1, 0 and 1" in warning(result("x^3 - x", "bisection", -2, 3), "several")


@pytest.mark.parametrize("f", ["min(4x - 1, 0)", "3", "1/(1 + e^(-200x))"])
def test_a_plateau(f):
    assert "was a tie, and did not show" in warning(result(f, "golden", 0, 1), "flat")


def test_an_underflow_is_no_root():
    assert "a root at 0" in warning(result("x e^(-x^2)", "bisection", -1, 100), "flat")


def test_rounding_says_from_which_step_and_how_many_digits():
    trace = tracer.trace("(x - 2)^2 + 1", interval=(0, 3), method="golden", tol=1e-13)
    first = next(step.index for step in trace.steps if "! " in step.explanation)
    message = warning(trace.result, "rounding")
    assert f"From step {first} on" in message
    assert "8 digits" in message  # half of a double's sixteen


def test_a_comparison_decided_by_a_tie_says_so_in_its_step():
    step = tracer.trace("x^2", interval=(-3, 3), method="ternary").steps[1]
    assert "A tie" in step.explanation
    assert "cannot be" not in step.explanation


def test_cancellation_at_a_multiple_root():
    assert warning(result("[1, -7, 21, -35, 35, -21, 7, -1]", "bisection", 0, 2.1), "rounding")


def test_a_hopeless_tolerance_at_zero_ends_before_the_cap():
    outcome = result("x^2", "golden", -1, 2, tol=1e-300)
    assert outcome.iterations < 100
    assert warning(outcome, "rounding")


def test_a_stop_far_from_the_answer():
    assert "the root is at 1," in warning(result("x^12 - 1", "false-position", 0, 1.5), "inexact")


def test_a_stop_with_no_answer_near():
    assert "finds no minimum" in warning(result("e^-x", "newton", start=0), "inexact")


@pytest.mark.parametrize(
    "f", [math.log, math.sqrt, lambda x: x**0.5, lambda x: 1 / 0, lambda x: math.exp(1e4 * x * x)]
)
def test_a_callable_that_fails_gives_a_status_and_the_point(f):
    outcome = result(f, "brent", -2, 1)
    assert outcome.status == "undefined"
    assert "at about −0.85410197," in outcome.message


def test_the_verdict_never_alters_the_steps():
    arguments = {"interval": (0, 9), "method": "golden"}
    assert tracer.trace("sin 3x", **arguments).steps == tuple(tracer.steps("sin 3x", **arguments))
