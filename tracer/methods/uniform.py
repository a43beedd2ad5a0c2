"""Uniform search: the best point of an even grid, again and again."""

from collections.abc import Iterator

from tracer.core.errors import InputError
from tracer.core.facts import Facts
from tracer.core.method import Alias, Option, Riddle, pseudocode
from tracer.core.move import Kind, Move
from tracer.core.numbers import iterations_to_shrink
from tracer.core.page import Page
from tracer.core.quantity import Legend, Quantity, Role, fields, values_at
from tracer.core.stop import HALF_WIDTH, RELATIVE, SLOPE, WIDTH
from tracer.core.story import Ground, Note, note
from tracer.core.task import Task
from tracer.core.text import counted
from tracer.core.value import Value
from tracer.methods import _elimination as shared
from tracer.methods._stuck import need_room
from tracer.methods._why import brief

NAME = "uniform"


def start(page: Page, *ends: float) -> Move:
    a, b = shared.open_bracket(page, *ends)
    page.say("Each step tries n = {0} evenly spaced points, and keeps the best.", page.option("n"))
    page.midpoint("x", a, b)
    return page.turn(Kind.START)


def uniform(page: Page, a: Value, b: Value, x: Value) -> Iterator[Move]:
    sign = page.task.goal.sign
    while True:
        grid = _grid(page, a, b, x)
        k = min(range(len(grid)), key=lambda k: sign * page.f(grid[k]).number)
        page.say("f is {lowest} at {0}.", grid[k].name)
        u = page.let("u", grid[k])
        if k > 0 and page.test(page.beats(u, grid[k - 1])):
            a = page.cut(a, grid[k - 1], Ground.UNIMODAL)
        if grid[k + 1 :] and page.test(page.beats(u, grid[k + 1], or_ties=True)):
            b = page.cut(b, grid[k + 1], Ground.UNIMODAL)
        [x] = page.rename("The best point is the estimate", x=u)
        yield page.turn(NAME, new=u)


def _grid(page: Page, a: Value, b: Value, x: Value) -> list[Value]:
    n = page.option("n")
    h = page.let("h", (b - a) / (n + 1))
    places = [a + k * h for k in range(1, int(n.number) + 1)]
    need_room(a, *places, b)
    grid = []
    for k, place in enumerate(places, 1):
        is_x_again = abs(place - x) < h / 1e6  # but for rounding, so its value is known
        grid.append(page.let(shared.grid_name(k), place, safely=x.number if is_x_again else None))
        if page.objective.known(grid[-1].number) is not None:
            page.say("f({0}) = {1} is known from before.", grid[-1].name, page.f(grid[-1]))
        page.dot(grid[-1], page.f(grid[-1]))
    return grid


def validate(task: Task) -> None:
    if task.number("n") > shared.MOST_GRID_POINTS:
        raise InputError(f"n must be at most {shared.MOST_GRID_POINTS:,}.", "options")


def why(run: Facts) -> Iterator[Note]:
    n = int(run.task.number("n"))
    yield note(
        "A unimodal f has its {minimum} between the two neighbours of the best point. They are "
        "two of the grid's n + 1 gaps apart, so 2/(n + 1) of the width is kept."
    )
    if run.width and run.width > run.task.tol:
        needed = iterations_to_shrink(run.width, run.task.tol, 2 / (n + 1))
        text = "From a width of {0}, it takes {1} to come down to tol."
        yield note(text, brief(run.width), counted(needed, "iteration"))
    yield note(
        "A grid is laid before any of its values is seen. Golden section places each point by "
        "what it has learnt, and with {0} values keeps {1} of the width, against {2}.",
        str(n),
        brief(0.618034 ** (n - 1)),
        brief(2 / (n + 1)),
    )


METHOD = shared.elimination(
    name=NAME,
    title="Uniform search",
    aliases=(Alias("exhaustive"), Alias("exhaustive-search"), Alias("grid"), Alias("grid-search")),
    start=start,
    iterate=uniform,
    legend=Legend(
        shared.LEFT_END,
        shared.RIGHT_END,
        Quantity("x", Role.ESTIMATE, "the estimate"),
        Quantity("u", Role.PROBE, "the best point of the grid", ("best", "xk")),
        estimate="x",
    ),
    stops=(WIDTH, RELATIVE, SLOPE, HALF_WIDTH),  # u often stays put, so its step says nothing
    kinds=(NAME,),
    columns=(*fields("a", "b", "u"), *values_at("u")),
    own_options=(
        Option(
            "n",
            9,
            "How many inner points a grid has.",
            least_whole=2,
            from_spacing=lambda h, width: round(width / h) - 1,
        ),
    ),
    rule="Evaluate n evenly spaced inner points. The best is u, and its two neighbours are the "
    "new bracket. Of equal values, the leftmost counts as the best.",
    cost="n evaluations an iteration; one fewer where the last best point is on the new grid.",
    rate="Linear: each iteration keeps 2/(n + 1) of the width.",
    fails="A dip that is narrower than the grid's gap can be missed. It never evaluates the ends.",
    by_hand=range(2, 4),
    validate=validate,
    why=why,
    riddle=Riddle(
        "Why does golden section need fewer values for the same width?",
        "it places each point after seeing the last",
        ("it uses the derivative", "it assumes that f is a parabola"),
    ),
    code=pseudocode("""
start | x ← (a + b)/2
each  | until b − a ≤ tol:
each  |   h ← (b − a)/(n + 1)
each  |   u ← the {lowest} of a + h, a + 2h, … a + n·h
each  |   a ← u − h;  b ← u + h;  x ← u
"""),
)
