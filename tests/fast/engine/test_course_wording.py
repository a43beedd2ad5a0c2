"""Exercises as courses word them."""

import csv
import math
from pathlib import Path

import pytest
from pytest import approx

import tracer

PARACHUTIST = "f(c) = g m/c (1 - e^(-(c/m)t)) - v"
CONSTANTS = {"g": 9.8, "m": 68.1, "t": 10, "v": 40}


def test_three_iterations_of_bisection_answer_with_the_third_midpoint(cli):
    done = cli("'x^2 = 3' 1 2 -m bisection --iterations 3")
    assert done.code == 0
    assert "· 3 iterations\n" in done.out
    assert "Answer: x = 1.625," in done.out
    assert "The bracket is [1.625, 1.75]." in done.out
    assert "at 1.732051, so the error is 0.107." in done.out
    assert "max-iter" not in done.out


def test_a_minimiser_also_gives_its_best_point():
    result = tracer.trace("(x - 1)^2", interval=(0, 3), method="ternary", iterations=1).result
    assert result.x == 1
    assert "The best point evaluated is 1, where f = 0." in result.message


def test_a_run_that_breaks_down_first_keeps_its_status():
    assert tracer.trace("ln x", start=3, goal="root", iterations=4).result.status == "undefined"


@pytest.mark.parametrize("method", ["brent", "brent-dekker"])
def test_far_more_iterations_than_needed_never_leave_the_bracket(method):
    trace = tracer.trace("x^4 - 3x + 1", interval=(0, 1), method=method, iterations=200)
    assert trace.result.status.answered
    assert all(step.ratio <= 1 for step in trace.steps[1:])


@pytest.mark.parametrize("plan", [{"options": {"n": 6}}, {"iterations": 5}])
def test_fibonacci_search_with_six_evaluations(plan):
    trace = tracer.trace("(x - 0.5)^2", interval=(0, 3), method="fibonacci", tol=9, **plan)
    assert [step.width for step in trace.steps[:5]] == approx(
        [3 * n / 13 for n in (13, 8, 5, 3, 2)]
    )
    assert trace.steps[-1].width == approx(3 / 13, rel=0.011)
    assert (trace.result.status, trace.result.evaluations) == ("done", 6)


def test_the_parachutist_of_chapra_and_canale(cli):
    flags = [f"--let={name}={value}" for name, value in CONSTANTS.items()]
    out = cli("run -m bisection --tol 0.5% --format csv", PARACHUTIST, 12, 16, *flags).out
    rows = list(csv.DictReader(out.splitlines()))
    assert [float(row["u"]) for row in rows[1:]] == [14, 15, 14.5, 14.75, 14.875, 14.8125]
    per_cent = [float(row["change %"]) for row in rows[2:]]
    assert per_cent == approx([6.667, 3.448, 1.695, 0.840, 0.422], abs=5e-4)
    assert rows[-1]["x"] == "14.8125"


def test_false_position_in_per_cent_does_not_wait_for_its_far_end():
    trace = tracer.trace("x^3 - x - 1", interval=(1, 2), method="false-position", tol="1%")
    assert (trace.result.iterations, trace.steps[-1].upper, trace.result.warnings) == (5, 2, ())


def test_a_single_start_counts_as_the_first_u():
    assert tracer.trace("x^2 = 2", start=1.41, tol="1%").result.iterations == 1


def test_half_the_width():
    run = tracer.trace(
        "x^2 = 2", interval=(0, 2), method="bisection", tol=0.07, options={"stop": "half-width"}
    )
    assert run.steps[-1].width == 0.125


@pytest.mark.parametrize(
    ("name", "method", "goal"),
    [
        ("Regula Falsi", "false-position", "root"),
        ("chord", "false-position", "root"),
        ("Newton–Raphson", "newton", "root"),
        ("Newton's method", "newton", "min"),
        ("tangent", "newton", "root"),
        ("fminbnd", "brent", "min"),
        ("fzero", "brent-dekker", "root"),
    ],
)
def test_other_names_on_the_command_line_and_in_scenarios(cli, name, method, goal):
    text = f'formula = "x^2 - 2"\ninterval = [-1, 2]\nmethod = "{name}"'
    Path("mine.toml").write_text(text, encoding="utf-8")
    for done in (cli("x^2-2 -1 2 --format json -m", name), cli("mine.toml --format json")):
        assert (done.json["method"], done.json["problem"]["goal"]) == (method, goal)


def test_newton_says_when_it_minimises_only_by_default(cli):
    header, *_ = lines = cli("'x^3 - 2x - 5' --start 2 -m newton --explain").out.splitlines()
    assert "--goal root" in header
    assert sum("--goal root" in line for line in lines) == 3  # the first step and the result too
    assert "--goal root" not in cli("'x^3 - 2x - 5' --start 2 -m newton --min --explain").out


def test_hundreds_of_hopeless_rows_are_cut_short(cli):
    line = "'x^2 + 1' --start 0.5 --root"
    out = cli(line).out
    assert len(out.splitlines()) < 50
    assert "Rows 15 to 490 are not shown" in out
    assert len(cli(line, "--format", "csv").out.splitlines()) == 502


def test_a_scenario_takes_the_same_keys_and_is_saved_with_them(cli):
    Path("mine.toml").write_text(
        'formula = "x^2 = c"\nlet = { c = 3 }\ninterval = [1, 2]\nmethod = "bisection"\n'
        'iterations = 3\nexpect = { x = 1.625, status = "done" }\n'
        '[[then]]\nlet = { c = 2 }\ntol = "10%"\nexpect = { x = 1.375, status = "converged" }'
    )
    assert cli("verify mine.toml").code == 0


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--iterations 2.5", "iterations must be a whole number"),
        ("--tol 1% --set stop=width", "Keep one"),
        ("--let k", "NAME=VALUE"),
        ("--let k=abc", "The constant 'k'"),
        ("--let k=1 --let k=2", "given twice"),
        ("-m fibonacci --set n=6 --iterations 6", "plan 5 iterations, not 6"),
        ("-m fibonacci --set n=1", "whole number from 2"),
    ],
)
def test_bad_input(cli, flags, cause):
    done = cli(f"x^2 0 1 {flags}")
    assert done.code == 2
    assert cause in done.err


def test_an_equation_that_is_maximised_is_pointed_out():
    [warning] = tracer.trace("x^2 = 2", interval=(0, 2), goal="max").result.warnings
    assert (warning.code, "--goal root" in warning.message) == ("reading", True)


def test_a_joint_is_a_kink_or_a_jump():
    kink = tracer.trace("1 - x if x < 1 else 2x - 2", interval=(0, 3)).result
    assert (kink.status, kink.warnings, kink.x) == ("converged", (), approx(1, abs=1e-5))
    jump = tracer.trace("x - 2 if x < 1 else x", interval=(0, 3), goal="root").result
    assert "jumps from −1 to 1 at 1" in jump.message
    assert not jump.status.answered


@pytest.mark.parametrize("formula", ["4 sin(θ°) (1 + cos(θ°))", "4 sind(x) (1 + cosd(x))"])
def test_degrees_are_never_converted_twice(formula):
    with pytest.raises(tracer.InputError, match=r"already takes degrees.*interval without °"):
        tracer.trace(formula, interval=(0, "90°"), goal="max")
    assert tracer.trace(formula, interval=(0, 90), goal="max").result.x == pytest.approx(60)
    in_radians = tracer.trace("sin(x + 30°)", interval=(0, "90°"), goal="max").result
    assert in_radians.x == pytest.approx(math.pi / 3, abs=1e-4)


def test_an_error_of_several_times_a_per_cent_tol_is_warned_of():
    result = tracer.trace("x^10 = 1", interval=(0, 1.3), method="false-position", tol="1%").result
    assert abs(result.x - 1) > 0.03
    assert [warning.code for warning in result.warnings] == ["inexact"]
