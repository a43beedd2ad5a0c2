import math
import re
from random import Random

import numpy as np
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from random_formulas import generated

from tracer import InputError
from tracer.formula import Formula

PIECES = [
    *"xxxte0123+-*/^()[]{}|,.;=_  ²⁻√π½−·",
    *["sin", "ln", "log", "max(", "pi", "1e-7", "0,5", "sqrt", "abs", "cot", "f(x)=", "**", "10"],
    *[r"\frac", r"\sqrt", r"\left(", r"\right)", "(x)", "(x+1)", "^2", "e^", "{x}", "{2}"],
]
atoms = st.sampled_from(["x", "2", "0.5", "pi", "e", "1e-7", "3x", "1e22"])
FORMS = [
    "{}+{}",
    "{}-{}",
    "{}*{}",
    "{}/{}",
    "({})^({})",
    "-({})({})",
    "sin {} {}",
    "|{}|^{}",
    "log({}, {})",
]
formulas = st.recursive(
    atoms, lambda parts: st.builds(str.format, st.sampled_from(FORMS), parts, parts)
)


def assert_reads_back_or_is_refused(typed):
    try:
        formula = Formula(typed)
    except InputError as error:
        assert not re.search(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", str(error))
        return False
    again = Formula(formula.text)
    for x in (0.3, 1.7, -2.1):
        assert again(x) == approx(formula(x), rel=1e-9, nan_ok=True), (typed, formula.text)
    return True


@settings(max_examples=600)
@given(
    st.one_of(
        st.text(max_size=20), st.lists(st.sampled_from(PIECES), max_size=9).map("".join), formulas
    )
)
def test_any_text_is_a_function_that_reads_back_or_a_clear_error(typed):
    assert_reads_back_or_is_refused(typed)


def test_derivatives_agree_with_sympy():
    symbol, compared = sympy.Symbol("x"), 0
    for seed in range(120):
        random = Random(seed)
        text, x = generated(random, random.randint(1, 3)), random.uniform(0.2, 0.9)
        ours = Formula(text)
        if not (math.isfinite(ours(x)) and abs(ours(x)) < 1e6):
            continue
        for order in (1, 2):
            ours = ours.derivative()
            theirs = complex(sympy.diff(sympy.sympify(text), symbol, order).evalf(subs={symbol: x}))
            assert ours(x) == approx(theirs.real, rel=1e-8, abs=1e-9), (text, order)
            assert ours.sample(np.array([x]))[0] == approx(ours(x), rel=1e-9, abs=1e-12)
            compared += 1
    assert compared > 150


def test_derivatives_of_the_functions_that_sympy_spells_otherwise():
    slope = Formula(
        "lg x + log2(x) + cbrt(x) + |x - 9| + max(x, 2x) + min(x, 1) + floor x"
    ).derivative()
    assert slope(8) == approx(1 / (8 * math.log(10)) + 1 / (8 * math.log(2)) + 1 / 12 - 1 + 2)


def test_the_rounding_bound_covers_the_true_error():
    f, xs = Formula("[1, -5, 10, -10, 5, -1]"), np.linspace(0.999, 1.001, 200)
    errors, bounds = np.abs(f.sample(xs) - (xs - 1) ** 5), f.noise(xs, f.sample(xs))
    assert (errors <= bounds).all()
    assert bounds.max() < 20 * errors.max()
