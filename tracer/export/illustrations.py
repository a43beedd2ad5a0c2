"""The picture of a run, a comparison or the extrema, with its formula and a caption."""

from collections.abc import Sequence

from tracer.core.problem import Problem
from tracer.core.text import listed
from tracer.core.trace import Trace
from tracer.export.document import Illustration
from tracer.export.extrema import summary
from tracer.export.traces import (
    constant_texts,
    counts_text,
    formula_text,
    place_text,
    problem_paragraph,
    setting_texts,
)
from tracer.pictures.panels import Panel, Picture
from tracer.pictures.run import run_panels
from tracer.pictures.studies import (
    ONE_OF_EACH_FAMILY,
    answers_graph,
    extrema_graph,
    is_too_many,
    usual_plots,
)
from tracer.scenario.perform import Subject
from tracer.study.compare import Comparison


def captioned(problem: Problem, panels: Sequence[Panel], *said: str) -> Picture:
    """`said` are the caption's lines. The constants of the formula go before them."""
    caption = "\n".join(filter(None, [", ".join(constant_texts(problem)), *said]))
    return Picture(panels, formula_text(problem), problem_paragraph(problem).latex, caption)


def run_caption(problem: Problem) -> str:
    return " · ".join([problem.method.title, place_text(problem), *setting_texts(problem)])


def picture_of(subject: Subject) -> Picture:
    problem = subject.problem
    if isinstance(subject, Trace):
        return captioned(problem, run_panels(subject), run_caption(problem), _ending(subject))
    if isinstance(subject, Comparison):
        return _comparison(subject)
    return captioned(problem, [extrema_graph(subject, follow=True)], summary(subject))


def illustration_of(subject: Subject) -> Illustration:
    picture = picture_of(subject)
    return Illustration(picture, f"A figure of {picture.formula}")


def _ending(trace: Trace) -> str:
    """A figure travels without its report, so it must carry any doubt about the answer."""
    result = trace.result
    status = result.status if result.status.answered else f"No answer ({result.status})"
    warnings = (f"Warning, {warning.code}: {warning.message}" for warning in result.warnings)
    return "\n".join([f"{status}: {counts_text(result)}.", *warnings])


def _comparison(comparison: Comparison) -> Picture:
    problem, panels = comparison.problem, list[Panel](usual_plots(comparison))
    settings = setting_texts(problem)[: 1 if comparison.is_sweep else 2]
    said = [" · ".join([place_text(problem), *settings])]
    said += [ONE_OF_EACH_FAMILY] * is_too_many(comparison)
    if not comparison.is_sweep:
        graph, key = answers_graph(comparison)
        panels.append(graph)
        said += key
    results = [(row.method.name, row.trace and row.trace.result) for row in comparison.rows]
    failed = [name for name, result in results if not (result and result.status.answered)]
    warned = [
        name for name, result in results if result and result.status.answered and result.warnings
    ]
    where = ", at some tol" * comparison.is_sweep
    for what, names in (("No answer", failed), ("With a warning", warned)):
        said += [f"{what}{where}: {listed(list(dict.fromkeys(names)))}."] if names else []
    return captioned(problem, panels, *said)
