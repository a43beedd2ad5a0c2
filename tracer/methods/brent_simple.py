"""Brent's minimiser as courses teach it, with no least step."""

from collections.abc import Iterator

from tracer.core.method import Option, pseudocode
from tracer.core.numbers import R
from tracer.core.objective import Objective
from tracer.core.step import Kind, Rejected, Step
from tracer.core.stop import RELATIVE, SLOPE, STEP, WIDTH, StopRule
from tracer.core.story import Check, between, check
from tracer.methods._best_three import (
    TAKE_VERTEX,
    UPDATE_CODE,
    VERTEX,
    brent_minimiser,
    fit,
    larger_part,
    start_with,
    update,
)


def start(f: Objective, a: float, b: float) -> Step:
    return start_with(f, a, b, current=b - a, previous=b - a)


def brent_simple(
    f: Objective, a: float, b: float, x: float, w: float, v: float, current: float, previous: float
) -> Iterator[Step]:
    share = f.problem.number("step-limit")
    while True:
        limit, previous = share * previous, current
        p, q, model, story = fit(f, x, w, v)
        kind, formula, rejected = Kind.GOLDEN, VERTEX, None
        if q:
            u = x + p / q
            inside = between("inside [a, b]", a, u, b, ("≤", "≤"))
            short = check(f"step ≤ {share:g} × step before last", abs(u - x), "≤", limit)
            new = check("not on x", u, "≠", x)
            story += (inside, short) if new else (new,)
            if inside and short and new:
                kind, story = Kind.PARABOLIC, (*story, TAKE_VERTEX)
            else:
                rejected = Rejected(u, next(test for test in (new, inside, short) if not test))
        if kind == Kind.GOLDEN:
            part, formula, how = larger_part(a, b, x)
            u, previous, story = x + R * part, abs(part), (*story, how)
        current = abs(u - x)
        memory = {"current": current, "previous": previous}
        step = update(f, (a, b, x, w, v), u, formula, story, kind, model, rejected, memory)
        yield step
        a, b, x, w, v = step.named("a", "b", "x", "w", "v")


def _both_ends_near(f: Objective, step: Step, previous: Step) -> tuple[Check, ...]:
    # b − a ≤ tol implies this, so one check covers both halves of the course's rule.
    return (
        check(
            "Stop? ends within tol of x",
            max(step.x - step.state["a"], step.state["b"] - step.x),
            "≤",
            f.tol,
        ),
    )


STOP = StopRule("ends", "b − a ≤ tol, or both ends are within tol of x", _both_ends_near)

METHOD = brent_minimiser(
    name="brent-simple",
    title="Brent, course form",
    start=start,
    iterate=brent_simple,
    stops=(STOP, WIDTH, RELATIVE, STEP, SLOPE),
    rule="x is the best point, w the second best and v the previous w. Take the vertex of the "
    "parabola through them unless there is none, it is outside [a, b], it is on x, or its step "
    "exceeds step-limit times the step before last. Otherwise go from x into the larger part, "
    "r ≈ 0.382 of its length; that part's length then counts as the step before last. Both "
    "remembered lengths start as b − a. Unlike the book's form it has no least step.",
    fails="With no least step, u can fall so near x that rounding decides the comparison, and "
    "the far end can be slow to come in. With several minima it settles on one.",
    own_options=(
        Option(
            "step-limit",
            0.5,
            "A vertex may be at most this share of the step before last from x. Brent uses 0.5; "
            "some courses use 0.25.",
            usual=(0.25, 1),
        ),
    ),
    remembers=(("current", "the last step"), ("previous", "the step before last")),
    code=pseudocode(f"""
start     | x ← w ← v ← a + r(b − a);  current ← previous ← b − a
each      | until x − a ≤ tol and b − x ≤ tol:
each      |   limit ← step-limit × previous;  previous ← current
each      |   u ← vertex through x, w, v, if there is one
parabolic |   keep u if a ≤ u ≤ b and 0 < |u − x| ≤ limit
golden    |   else:  u ← x + r(farther end − x);  previous ← |farther end − x|
each      |   current ← |u − x|{UPDATE_CODE}"""),
)
