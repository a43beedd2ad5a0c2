"""Faulty programs that are watched with no method named."""

import re

import pytest


@pytest.mark.parametrize(
    ("loop", "problem", "method", "cause"),
    [
        ("f(b - .68*(b - a)), f(a + .68*(b - a)); b -= .1", "", "golden", "wrong constant.*0.32"),
        ("f(a) * f((b - a)/2); b -= .1", "--root", "bisection", "a wrong sign"),
    ],
)
def test_a_program_that_is_wrong_from_its_first_point_is_still_placed(
    watched, loop, problem, method, cause
):
    text = f"f = lambda x: x**3 - 7*x\na, b = 1, 4\nfor _ in range(5): {loop}"
    marks = watched(text, f'"x^3 - 7x" 1 4 {problem}')
    assert (marks["correct"], marks["method"]) == (False, method)
    assert re.search(f"(?s){cause}.*is a guess", marks["diagnosis"]), marks["diagnosis"]


WRONG_SIDE = """f = lambda x: 2**-x - x
a, b = 0, 1
for _ in range(9): m = (a + b)/2; a, b = (a, m) if f(m) > 0 else (m, b)"""
STALE_CHORD = """f = lambda x: x**3 - 4*x - 9
a, b = 2, 3; fa, fb = f(a), f(b)
for _ in range(9): c = b - fb*(b - a)/(fb - fa); a, b = (a, c) if fa*f(c) < 0 else (c, b)"""
NO_HALF = """f = lambda x: x*x + 16/x
a, b, c = 1, 2.5, 4; fa, fb, fc = f(a), f(b), f(c)
f(b - ((b-a)**2*(fb-fc) - (b-c)**2*(fb-fa))/((b-a)*(fb-fc) - (b-c)*(fb-fa)))"""
LUCKY_SOLVER = """def f(x): return x**3 - x - 2
def solve(a, b):
    for _ in range(9): c = a + b/2; a, b = (a, c) if f(a)*f(c) < 0 else (c, b)
    return c
solve(1, 2)"""


@pytest.mark.parametrize(
    ("text", "problem", "method", "call"),
    [
        (WRONG_SIDE, '"2^-x = x" 0 1', "bisection", 2),
        (STALE_CHORD, '"x^3 - 4x - 9" 2 3', "false-position", 4),
        (NO_HALF, '"x^2 + 16/x" --bracket 1 2.5 4', "parabolic", 4),
    ],
)
def test_a_faulty_program_does_not_pass_for_another_method(watched, text, problem, method, call):
    marks = watched(text, problem)
    assert (marks["correct"], marks["method"], marks["first_wrong_call"]) == (False, method, call)


@pytest.mark.parametrize(
    ("text", "problem", "said"),
    [
        (WRONG_SIDE, '"x - 2^-x" 0 1', "If it is meant to find the root, add --root"),
        (LUCKY_SOLVER, '"x^3 - x - 2" 1 2', "The loop comes back to the same points"),
        (LUCKY_SOLVER, '"x^3 - x - 2" 1 2 -m bisection', "but Bisection takes 1.5"),
        (
            "f = lambda x: x**3 - x - 1\ng = lambda x: (x + 1)**(1/3)\nx = 1\n"
            "for _ in range(9): x = g(x); f(x)",
            '"x^3 = x + 1" --start 1',
            "give its own g as the formula",
        ),
    ],
)
def test_a_program_that_is_hard_to_place_gets_a_way_on(watched, text, problem, said):
    assert said in watched(text, problem)["diagnosis"]
