"""Uniform (grid) search for a minimum in [a, b].

Evaluate f at n evenly spaced points inside the bracket. The two neighbours of the best point are
the new ends. On a tie, the leftmost point is the best. f must be unimodal.

Convergence: linear. The width shrinks by 2/(n + 1) per iteration, for at most n evaluations.
"""

from collections.abc import Iterator

from tracer.core.errors import InputError
from tracer.core.events import CutReason, Note, note
from tracer.core.finished_run import FinishedRun
from tracer.core.method import Alias, ConceptQuestion, Option, pseudocode
from tracer.core.move import Kind, Move
from tracer.core.numbers import iterations_to_shrink
from tracer.core.recorder import StepRecorder
from tracer.core.state_schema import Quantity, Role, StateSchema, fields, values_at
from tracer.core.stop_rules import HALF_WIDTH, RELATIVE, SLOPE, WIDTH
from tracer.core.task import Task
from tracer.core.text import counted
from tracer.core.value import Value
from tracer.methods.common import elimination as shared
from tracer.methods.common.stalling import need_room
from tracer.methods.common.why import brief

NAME = "uniform"


def start(rec: StepRecorder, *ends: float) -> Move:
    a, b = shared.open_bracket(rec, *ends)
    rec.say(
        "Each step tries n = {0} evenly spaced points, and keeps the part around the best.",
        rec.option("n"),
    )
    rec.midpoint("x", a, b, "The first estimate is {it}.")
    return rec.finish_step(Kind.START)


def uniform(rec: StepRecorder, a: Value, b: Value, x: Value) -> Iterator[Move]:
    """Yields one move per grid. `x` is the best point of the last grid, or the first midpoint."""
    sign = rec.task.goal.sign
    while True:
        grid = _grid(rec, a, b, x)
        k = min(range(len(grid)), key=lambda k: sign * rec.f(grid[k]).number)
        u = rec.let("u", grid[k], says=f"f is {{lowest}} at {grid[k].name}, so {{it}}.")
        if k > 0 and rec.test(rec.beats(u, grid[k - 1])):
            a = rec.cut(a, grid[k - 1], CutReason.UNIMODAL)
        if grid[k + 1 :] and rec.test(rec.beats(u, grid[k + 1], or_ties=True)):
            b = rec.cut(b, grid[k + 1], CutReason.UNIMODAL)
        [x] = rec.rename("The best point is the estimate", x=u)
        yield rec.finish_step(NAME, new=u)


def _grid(rec: StepRecorder, a: Value, b: Value, x: Value) -> list[Value]:
    """Evaluates f at the n inner points of the grid, and returns those points."""
    n = rec.option("n")
    h = rec.let("h", (b - a) / (n + 1), says=f"Try {n.number:.0f} points, {{it}} apart.")
    places = [a + k * h for k in range(1, int(n.number) + 1)]
    need_room(a, *places, b)
    grid = []
    for k, place in enumerate(places, 1):
        # If this point is x apart from rounding, use x itself, so that f(x) can be reused.
        is_x_again = abs(place - x) < h / 1e6
        grid.append(rec.let(shared.grid_name(k), place, safely=x.number if is_x_again else None))
        if rec.objective.known(grid[-1].number) is not None:
            rec.remark("f({0}) = {1} is known from before.", grid[-1].name, rec.f(grid[-1]))
        rec.dot(grid[-1], rec.f(grid[-1]))
    return grid


def validate(task: Task) -> None:
    if task.number("n") > shared.MOST_GRID_POINTS:
        raise InputError(f"n must be at most {shared.MOST_GRID_POINTS:,}.", "options")


def why(run: FinishedRun) -> Iterator[Note]:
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
    schema=StateSchema(
        shared.LEFT_END,
        shared.RIGHT_END,
        Quantity("x", Role.ESTIMATE, "the estimate"),
        Quantity("u", Role.PROBE, "the best point of the grid", ("best", "xk")),
        estimate="x",
    ),
    # No rule on the step is offered, because u is often the same in two iterations.
    stops=(WIDTH, RELATIVE, SLOPE, HALF_WIDTH),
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
    question=ConceptQuestion(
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
