"""Dichotomous search for a minimum in [a, b].

Compare f at p = m − gap/2 and q = m + gap/2, where m is the midpoint. If f(p) < f(q), keep [a, q];
otherwise keep [p, b]. With `cut=middle`, keep [a, m] or [m, b] instead, which can lose a minimum
that lies between p and q. f must be unimodal.

Convergence: linear, with ratio 1/2 for two evaluations. What halves is the width minus `gap`, so
the width never falls below `gap`. With `cut=middle`, the width itself halves.
"""

import math
from collections.abc import Iterator

from tracer.core.errors import InputError
from tracer.core.events import CutReason, Note, note
from tracer.core.finished_run import FinishedRun
from tracer.core.method import ConceptQuestion, Option, as_spaced, pseudocode
from tracer.core.move import Kind, Move
from tracer.core.numbers import iterations_to_shrink, plain, pretty
from tracer.core.recorder import StepRecorder
from tracer.core.stop_rules import CHANGE, HALF_WIDTH
from tracer.core.task import Task
from tracer.core.value import Value
from tracer.methods.common import elimination as shared
from tracer.methods.common.elimination import cut, only_new, open_for_probes
from tracer.methods.common.stalling import need_room, stalled
from tracer.methods.common.why import iterations_done, iterations_needed

NAME = "dichotomy"


def start(rec: StepRecorder, *ends: float) -> Move:
    gap = pretty(rec.task.number("gap"))
    open_for_probes(rec, *ends, plan=f"two test points near the middle, gap = {gap} apart")
    return rec.finish_step(Kind.START)


def dichotomy(rec: StepRecorder, a: Value, b: Value) -> Iterator[Move]:
    """Yields one move per iteration: compares f on both sides of the midpoint, and cuts."""
    gap = rec.option("gap")
    while True:
        m = rec.midpoint("m", a, b, "The midpoint is {it}.")
        p = rec.let("p", m - gap / 2, says="Just left of m is {it}.")
        q = rec.let("q", m + gap / 2, says="Just right of m is {it}.")
        if rec.task.choice("cut") == "probe":
            if not gap < b - a:
                raise stalled(note("The gap no longer fits in the bracket."), "Set a smaller gap.")
            new = only_new(rec, p, q)
            a, b, better = cut(rec, a, p, q, b)
            yield rec.finish_step(NAME, new=new or better)
            continue
        need_room(p, m, q)
        if rec.test(rec.beats(p, q)):
            b, better = rec.cut(b, m, CutReason.RULE), p
        else:
            a, better = rec.cut(a, m, CutReason.RULE), q
        rec.remark("A cut at m could miss a {minimum} between p and q.")
        rec.branch("at-m")
        yield rec.finish_step(NAME, new=better)


def _widths_in_tol(task: Task) -> float:
    """Returns the largest final width that the stop rule allows, as a multiple of tol.

    It is infinite for the rule `change`, which does not test the width.
    """
    return {HALF_WIDTH.name: 2, CHANGE.name: math.inf}.get(task.choice("stop"), 1)


def validate(task: Task) -> None:
    """Refuses a gap so large that the width can never meet the stop rule."""
    gap = task.number("gap")
    if (
        task.choice("cut") == "probe"
        and gap >= task.tol * _widths_in_tol(task)
        and not task.iterations
    ):
        raise InputError(
            f"The width never falls below gap = {plain(gap)}, so it cannot reach tol = "
            f"{plain(task.tol)}. Give a tol that is larger than the gap, or set cut=middle.",
            "options",
        )


def why(run: FinishedRun) -> Iterator[Note]:
    gap, tol, width = run.task.number("gap"), run.task.tol, run.width or 0.0
    yield note(
        "Two test points close to the midpoint show whether f rises or falls there. If f is "
        "unimodal (it first {falls} and then {rises}), this shows which part contains the "
        "{minimum}. So about half of the bracket can be removed."
    )
    if run.task.choice("cut") == "middle":
        yield from iterations_needed(run, 0.5, "1/2")
    elif width > tol > gap:
        text = (
            "After a cut, the new width is half the old width plus half the gap. So n iterations "
            "give a width of gap + ({0} − gap)/2ⁿ, which is never less than gap = {1}. This is at "
            "most tol = {2} for n = {3} or more."
        )
        needed = iterations_to_shrink(width - gap, tol - gap, 0.5)
        yield note(text, pretty(width, 5), pretty(gap), pretty(tol), str(needed))
        yield iterations_done(run)
    yield note(
        "With a smaller gap, a cut at a test point removes more. But f(p) and f(q) can then be so "
        "close that rounding errors decide the comparison."
    )


METHOD = shared.elimination(
    name=NAME,
    title="Dichotomous search",
    start=start,
    iterate=dichotomy,
    kinds=(NAME,),
    rule="Evaluate f at the test points p = m − gap/2 and q = m + gap/2, where m is the midpoint. "
    "If f(p) < f(q), keep [a, q]; otherwise keep [p, b]. The estimate x is the midpoint.",
    cost="Two evaluations per iteration.",
    rate="Linear: each iteration nearly halves the width, while the width is much larger than the "
    "gap. That is a factor of about 0.707 per evaluation.",
    fails=shared.LOCAL_ONLY
    + " The test points are very close together, so rounding errors can decide a comparison.",
    own_options=(
        Option(
            "gap",
            0.5,
            "The distance between the two test points.",
            times_tol=True,
            from_spacing=as_spaced,
        ),
        Option(
            "cut",
            "probe",
            "Cut at the worse test point (probe), or at the midpoint (middle). middle halves the "
            "width exactly, but the bracket can then miss the optimum by up to gap/2.",
            ("probe", "middle"),
        ),
    ),
    ratio=0.5,
    validate=validate,
    why=why,
    question=ConceptQuestion(
        "Why not make the gap as small as the calculator allows?",
        "rounding errors would decide the comparison",
        ("each cut would remove less", "the test points would leave the bracket"),
    ),
    code=pseudocode(f"""
each   | until b − a ≤ tol:
each   |   m ← (a + b)/2;  p ← m − gap/2;  q ← m + gap/2{shared.CUT_CODE}\
at-m   |   (with cut=middle, the end moves to m instead)"""),
)
