import math
import tracemalloc
from math import atan, cos, e, exp, log, pi, sin, sqrt, tan

import pytest
from pytest import approx

from tracer import InputError
from tracer.formula import Formula, read_number

x = 0.7


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ("3x^2 - 2x + 5", 3 * x**2 - 2 * x + 5),
        ("-x^2", -(x**2)),
        ("2^2^x", 2 ** (2**x)),
        ("1/4x^2", x**2 / 4),
        ("2(x+1)(x-3)", 2 * (x + 1) * (x - 3)),
        ("x³ – 4x⁻¹ × π ÷ 2", x**3 - 4 / x * pi / 2),
        ("e⁻ˣ\N{NO-BREAK SPACE}−\N{THIN SPACE}½x", exp(-x) - x / 2),
        ("𝑥² + ∛x", x**2 + x ** (1 / 3)),
        ("1,5x + ln(0,5x)", 1.5 * x + log(x / 2)),
        ("max(1,2x) + min(x; 0,5)", 1.4 + 0.5),
        ("ctg x + arctg x + lg x + sh x", 1 / tan(x) + atan(x) + log(x, 10) + math.sinh(x)),
        ("соs х", cos(x)),  # three Cyrillic letters
        ("g(t) = t sin t", x * sin(x)),
        ("y = 2x", 2 * x),
        ("y = cos y", x - cos(x)),
        ("x^2 = 2", x**2 - 2),
        ("def f(x): return math.sqrt(x)*np.pi", sqrt(x) * pi),
        ("f = @(x) 3.*x.^2 ./ 2;", 1.5 * x**2),
        ("sin 2x cos x", sin(2 * x) * cos(x)),
        ("sin 2(x + 1)", sin(2 * (x + 1))),
        ("sin x^2 e^x", sin(x**2) * exp(x)),
        ("cos²x + sin^-1 x", cos(x) ** 2 + math.asin(x)),
        ("xlnx + xe^x", x * log(x) + x * exp(x)),
        ("||x| - 1| + |x||x|", 0.3 + x * x),
        ("log x + log2(x) + log_3 x + log(x, 4)", log(x) + log(x, 2) + log(x, 3) + log(x, 4)),
        ("2e-x + 2e-1x", 2 * e - x + 0.2 * x),
        ("e^2 x + e^(2)x + x^2e^x", 2 * e**2 * x + x**2 * exp(x)),
        (r"\[ \dfrac{\sqrt{x}}{2} + \frac12\left|x-1\right| \]", sqrt(x) / 2 + 0.15),
        (r"\sqrt[5]{-x} + \operatorname{tg}\pi x + 0{,}5", -(x**0.2) + tan(pi * x) + 0.5),
        ("[2, 0, -1]", 2 * x**2 - 1),
        ("[2 0 -1]", 2 * x**2 - 1),
        ("[1,5; -1/2]", 1.5 * x - 0.5),
        ("[x + 1]^2", (x + 1) ** 2),
    ],
)
def test_reads(typed, value):
    assert Formula(typed)(x) == approx(value, rel=1e-14)


@pytest.mark.parametrize(
    ("typed", "cause", "column"),
    [
        ("x * (x - 1", "never closed", 5),
        ("x - 1)", "closes no bracket", 6),
        ("x ^* 2", "unexpected '*'", 4),
        ("x² +", "unexpected end", 5),
        ("2 + coss(x)", "Did you mean cos?", 5),
        ("sine(x)", "Did you mean sin?", 1),
        ("k*x", "one variable", 1),
        ("1 + e^3x", "write e^(3x) or (e^3)*x", 5),
        ("2^-0.5x^2", "ambiguous", 1),
        ("x^2x", "write x^(2x) or (x^2)*x", 1),
        ("x^1/3", "write ^(1/3)", 2),
        ("x2 + 1", "write x^2 or x*2", 1),
        ("√3x", "write sqrt(3x) or sqrt(3)*x", 1),
        ("log2x", "ambiguous", 1),
        ("max(0,5x, 1)", "comma is ambiguous", 6),
        ("1,000x", "ambiguous", 1),
        ("x + 3 4", "expected an operator", 7),
        ("sin(x, 2)", "takes one argument", 1),
        ("x + sin", "needs an argument", 5),
        ("1e999x", "range", 1),
        ("__import__('os')", "unknown name", 3),
        ("(" * 101 + "x" + ")" * 101, "the limit is 100", 101),
    ],
)
def test_refuses_and_points_at_the_column(typed, cause, column):
    with pytest.raises(InputError) as refusal:
        Formula(typed)
    assert cause in str(refusal.value)
    assert refusal.value.column == column


@pytest.mark.parametrize(("typed", "cause"), [(" ", "empty"), ("x+" * 5000 + "x", "10,000")])
def test_refuses_as_a_whole(typed, cause):
    with pytest.raises(InputError, match=cause):
        Formula(typed)


@pytest.mark.parametrize(
    ("typed", "shown"), [("1/3x^2", "(1/3)·x²"), ("log x", "ln(x)"), ("[1, 0, -2]", "x² − 2")]
)
def test_shows_how_it_was_read(typed, shown):
    assert Formula(typed).text == shown


def test_coefficients_are_evaluated_by_horners_rule():
    assert Formula("[1, -3, 3, -1]")(1.0001) == ((1.0001 - 3) * 1.0001 + 3) * 1.0001 - 1


@pytest.mark.parametrize(
    ("typed", "value"), [("-pi+1e-5", -pi + 1e-5), ("1/4", 0.25), ("−0,5", -0.5)]
)
def test_a_number_may_be_a_constant_formula(typed, value):
    assert read_number(typed, "tol") == value


@pytest.mark.parametrize("given", ["x", "nan", "1/0", "", True, None, math.inf, [1]])
def test_what_is_no_number_names_its_field(given):
    with pytest.raises(InputError, match=r"^tol: "):
        read_number(given, "tol")


def test_no_value_is_nan_or_infinite_but_never_complex():
    assert math.isnan(Formula("x^0.5")(-1))
    assert Formula("e^x")(1e4) == math.inf
    assert Formula("1/(1 + e^x)")(1e4) == 0


def test_long_and_deep_formulas_stay_small():
    tracemalloc.start()
    assert Formula("+".join(["x^2"] * 1500)).derivative().derivative()(3) == 3000
    assert Formula("*".join(["(x + 1)"] * 60)).derivative().derivative()(0) == 60 * 59
    assert Formula("sin(" * 99 + "x" + ")" * 99).derivative().derivative()(0) == 0
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 30e6


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("[1, 1/0, 2]", "finite number"),
        ("x!!", "unexpected '!'"),
        ("sin(x)°", "on the angle itself"),
        ("sin_2(x)", "only log takes a base"),
        ("exp^-1(x)", "its inverse"),
        ("1 if x else 2", "must be a comparison"),
    ],
)
def test_a_misplaced_sign_is_refused_with_its_cause(typed, cause):
    with pytest.raises(InputError, match=cause):
        Formula(typed)
