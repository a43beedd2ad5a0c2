"""Newton's method, on f for a root and on f′ for an optimum."""

from collections.abc import Iterator

from tracer.core.method import Method, Needs, pseudocode
from tracer.core.model import Model
from tracer.core.objective import Objective
from tracer.core.step import Kind, Step
from tracer.core.stop import RELATIVE, SLOPE, STEP
from tracer.core.story import Advice, Story, check, note
from tracer.methods._stuck import stalled
from tracer.methods._zeros import move_on, start_from


def start(f: Objective, x: float) -> Step:
    return start_from(f, (("x", x),), "Each step follows the tangent of {f} to its zero.")


def newton(f: Objective, x: float) -> Iterator[Step]:
    while True:
        slope = f.derivative(x)
        model = Model("tangent", (x,), (f(x),), (slope,))
        sloping = check("{df}(x) ≠ 0", slope, "≠", 0.0)
        if not sloping:
            text = "The tangent of {f} at {0} is level and never meets zero."
            raise stalled(
                sloping, note(text, x), Advice("Try another start or method."), model=model
            )
        u = x - f(x) / slope
        text = "The tangent of {f} meets zero at u = x − {f}/{df} = {0} − ({1})/({2}) = {3}."
        story: Story = (sloping, note(text, x, f(x), slope, u))
        if f.order and f.sign * slope < 0:
            story += (note("f bends {downward} at x, so this step aims at a {maximum}."),)
        step = move_on(
            f,
            Kind.NEWTON,
            "Newton: follow the tangent",
            (("x", x),),
            u,
            "x − f(x)/f′(x)",
            story,
            model,
        )
        yield step
        x = step.x


METHOD = Method(
    name="newton",
    title="Newton",
    family="Models of f",
    needs=Needs.ONE_POINT,
    start=start,
    iterate=newton,
    stops=(SLOPE, STEP, RELATIVE),
    kinds=(Kind.NEWTON,),
    columns=("x",),
    finds_zeros=True,
    rule="x ← x − f′(x)/f″(x) for an optimum, or x ← x − f(x)/f′(x) for a root. Either way it "
    "follows a tangent to its zero.",
    cost="One f′ and one f″ an iteration; for a root, one f and one f′.",
    rate="Order 2 near a simple zero: the correct digits double. Only linear at a multiple one.",
    fails="From a poor start it can cycle or run away, and a zero divisor stalls it. It is drawn "
    "to maxima and inflections as much as to minima.",
    order=2,
    code=pseudocode("""
start | x ← start;  g is f for a root, f′ for an optimum
each  | until |g(x)| ≤ tol:
each  |   require g′(x) ≠ 0
each  |   x ← x − g(x)/g′(x)
"""),
)
