"""What the root finders share. Here f(x) is f′ when the goal is an optimum."""

from functools import partial

from tracer.core.method import Method
from tracer.core.model import Model
from tracer.core.numbers import middle
from tracer.core.objective import Objective
from tracer.core.problem import Goal
from tracer.core.status import Status
from tracer.core.step import Ending, Halt, Kind, Points, Step
from tracer.core.story import Note, Story, note
from tracer.methods._ends import on_end, put_back

SIGN_CODE = """
each  |   if f(u) = 0:  stop
left  |   if f(a), f(u) differ in sign:  b ← u
right |   else:  a ← u
"""

CONTINUOUS = note("So if {f} is continuous, it is zero somewhere between.")

root_finder = partial(Method, family="Root finders", finds_zeros=True, default_goal=Goal.ROOT)


def aim(f: Objective) -> Story:
    return (note("A smooth {minimum} is a zero of f′, so work on f′."),) if f.order else ()


def start_with_sign_change(f: Objective, a: float, b: float) -> Step:
    points = (("a", a), ("b", b))
    change = f.changes_sign("a", a, "b", b)
    story = (*aim(f), note("Look for a {root} in [a, b] = [{0}, {1}].", a, b))
    zeros = [end for end in (a, b) if f(end) == 0]
    x, ending = zeros[0] if zeros else middle(a, b), None
    if change:
        story += (change, CONTINUOUS)
    elif not zeros:
        story += (change,)
        advice = (
            "{f} has the same sign at both ends, so there is no bracket. It crosses zero an even "
            "number of times, or never. Try ends where the signs differ."
        )
        ending = Ending(Status.NO_BRACKET, (note(advice),))
    return Step(Kind.START, "Start", x, dict(points), story, points, (a, b), ending=ending)


def keep_sign_change(
    f: Objective, kind: str, name: str, a: float, u: float, b: float, how: Note
) -> Step:
    """Evaluates u, and keeps the part of [a, b] over which f changes sign."""
    points = (("a", a), ("b", b), ("u", u))
    story: Story = (how,)
    if f(u) == 0:
        a, b, side, title = u, u, "zero", f"{name}: an exact zero"
    else:
        left = f.changes_sign("a", a, "u", u)
        if left:
            b, side, done = u, "left", note("So the sign changes in [a, u]: b ← u.")
        else:
            a, side, done = u, "right", note("So the sign changes in [u, b]: a ← u.")
        title, story = f"{name}: keep the {side} part", (how, left, done)
    return Step(kind, title, u, {"a": a, "b": b}, story, points, (a, b), u, taken=(side,))


def start_from(f: Objective, points: Points, plan: str) -> Step:
    """The start of a method that keeps no bracket."""
    values = tuple(note("{0} = {1}, where {f} = {2}.", name, x, f(x)) for name, x in points)
    story = (*aim(f), *values, note(plan), note("There is no bracket: nothing is ever ruled out."))
    x = next((x for _, x in points if f(x) == 0), points[-1][1])
    return Step(Kind.START, "Start", x, dict(points), story, points)


def move_on(
    f: Objective,
    kind: str,
    title: str,
    old: Points,
    u: float,
    formula: str,
    story: Story,
    model: Model,
) -> Step:
    """Takes u as the newest point, and forgets the oldest."""
    u, moved = put_back(f, u, old[-1][1], model)
    names, xs = [name for name, _ in old], [x for _, x in old[1:]]
    shifts = ", ".join(f"{to} ← {by}" for to, by in zip(names, [*names[1:], "u"], strict=True))
    story += moved
    try:
        story += (note("There {f} = {0}. Go on with {1}.", f(u), shifts),)
    except Halt as halt:  # show the step that led to a point with no value
        raise Halt(halt.ending._replace(story=story + halt.ending.story, model=model)) from None
    state = dict(zip(names, [*xs, u], strict=True))
    points = (*old, ("u", u))
    step = Step(kind, title, u, state, story, points, None, u, model)
    return step._replace(ending=on_end(f, u), working=() if moved else (("u", formula),))


def line_zero(f: Objective, p: float, q: float) -> float:
    """Where the line through the points at p and q crosses zero."""
    scale = 0.5 if abs(f(q)) > 1 else 1  # so that the difference cannot overflow
    return q - (q - p) * (scale * f(q) / (scale * f(q) - scale * f(p)))


def line_formula(p: str, q: str) -> str:
    return f"{q} − f({q})·({q} − {p})/(f({q}) − f({p}))"


def sideways_formula(p: str, q: str, s: str) -> str:
    terms = (
        f"{i}·f({j})·f({k})/((f({i}) − f({j}))·(f({i}) − f({k})))"
        for i, j, k in ((p, q, s), (q, p, s), (s, p, q))
    )
    return " + ".join(terms)


def line(f: Objective, name: str, p: float, q: float) -> Model:
    return Model(name, (p, q), (f(p), f(q)))


def sideways_parabola(f: Objective, *xs: float) -> Model:
    return Model("sideways parabola", xs, tuple(map(f, xs)), sideways=True)
