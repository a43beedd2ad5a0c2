"""What the elimination methods share: they differ only in where they probe."""

from functools import partial
from typing import NamedTuple

from tracer.core.method import Method, Needs
from tracer.core.numbers import middle
from tracer.core.objective import Objective
from tracer.core.step import Kind, Step, Working
from tracer.core.stop import RELATIVE, SLOPE, STEP, WIDTH
from tracer.core.story import Note, note
from tracer.methods._stuck import need_room

ASSUMPTION = note("Each cut is safe if f is unimodal here: it {falls}, then {rises}.")
LOCAL_ONLY = (
    "With several minima it settles on one, not always the lowest. It never evaluates the ends. "
    "On a plateau the ties push it to the right."
)
CUT_CODE = """
each  |   if f(p) < f(q):
left  |     b ← q
right |   else:  a ← p
"""

elimination = partial(
    Method,
    family="Elimination",
    needs=Needs.INTERVAL,
    stops=(WIDTH, RELATIVE, STEP, SLOPE),
    columns=("a", "b", "p", "q", "f(p)", "f(q)"),
    fails=LOCAL_ONLY,
)


def start_on(a: float, b: float, plan: Note, **more: float) -> Step:
    story = (note("Look for a {minimum} in [a, b] = [{0}, {1}].", a, b), plan, ASSUMPTION)
    points = (("a", a), ("b", b))
    return Step(Kind.START, "Start", middle(a, b), {"a": a, "b": b, **more}, story, points, (a, b))


def reuse(f: Objective, kept: float, p: float, q: float) -> tuple[float, float]:
    """The probes, with the one already evaluated standing in for its equal.

    Rounding makes an old probe drift from its proper place; a drifted one is given up.
    """
    if min(abs(kept - p), abs(kept - q)) > f.drift * (q - p):
        return p, q
    return (kept, q) if kept < middle(p, q) else (p, kept)


class Probing(NamedTuple):
    """Where a method probes: in words, and as formulas for p and q."""

    kind: str
    words: str
    p: str
    q: str

    def describe(self, p: float, q: float) -> Note:
        return note(self.words + ": p = {0}, q = {1}.", p, q)

    @property
    def working(self) -> Working:
        return (("p", self.p), ("q", self.q))


def cut(f: Objective, how: Probing, a: float, p: float, q: float, b: float) -> Step:
    """Compares the probes p < q, and cuts away the part beyond the worse one."""
    need_room(a, p, q, b)
    fresh = [probe for probe in (p, q) if f.known(probe) is None]
    points = (("a", a), ("p", p), ("q", q), ("b", b))
    left_is_better = f.better("p", p, "<", "q", q)
    if left_is_better:
        b, kept = q, p
        done = note("So the {minimum} {cannot_be} right of q: b ← {0}.", q)
    else:
        a, kept = p, q
        done = note("So the {minimum} {cannot_be} left of p: a ← {0}.", p)
    u = fresh[0] if len(fresh) == 1 else kept
    story = (how.describe(p, q), left_is_better, done)
    side = "left" if left_is_better else "right"
    title, state = f"{how.kind.capitalize()}: keep the {side} part", {"a": a, "b": b}
    step = Step(how.kind, title, middle(a, b), state, story, points, (a, b), u)
    return step._replace(taken=(side,), working=how.working)


def keeping_probe(step: Step, **more: float) -> Step:
    """`step`, handing on the probe that is still inside the bracket."""
    name = "p" if "left" in step.taken else "q"
    saved = note("{0} stays inside, and is a probe again next time.", name)
    state = {**step.state, "kept": dict(step.points)[name], **more}
    return step._replace(state=state, story=(*step.story, saved))
