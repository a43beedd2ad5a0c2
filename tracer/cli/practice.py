"""The commands for exam practice."""

import random
import re
from typing import Annotated

import typer

from tracer import methods
from tracer.cli import flags
from tracer.cli.output import Output, complain
from tracer.core.errors import InputError, choose
from tracer.core.trace import Trace
from tracer.engine.pose import Request, pose, read_settings

Count = Annotated[int, typer.Option(metavar="N", min=1, help="How many problems.")]
Seed = Annotated[
    int | None, typer.Option(metavar="S", help="The same seed gives the same problems.")
]


def _seed(given: int | None) -> int:
    return random.randrange(10_000) if given is None else given


def quiz(
    name: Annotated[str | None, typer.Argument(metavar="[NAME|FILE]")] = None,
    method: Annotated[
        str | None, typer.Option("--method", "-m", metavar="NAME", help="Practise only this one.")
    ] = None,
    count: Count = 3,
    seed: Seed = None,
    form: flags.Format = None,
    ascii: flags.Ascii = False,
) -> int:
    """Predict each step before it is shown: of a scenario, or of fresh problems."""
    from tracer.export.practice import quiz_report
    from tracer.study.progress import Progress
    from tracer.study.quiz import Quiz, fresh_traces

    output = Output(form, ascii)
    if name and method:
        raise InputError("Give a scenario or a method, not both.")
    given, only = _runs_of(name) if name else None, methods.find(method) if method else None
    progress = Progress()
    traces = iter(given) if given else fresh_traces(progress, _seed(seed), count, only)
    if output.on_screen:
        from tracer import tui

        return tui.examine(Quiz(traces, progress), output.ascii)
    if progress.notice:
        complain(progress.notice)
    output.print(quiz_report(list(traces)))
    return 0


def _runs_of(name: str) -> list[Trace]:
    from tracer.scenario.library import find_scenario
    from tracer.scenario.perform import perform

    subjects = (act.subject for act in perform(find_scenario(name)))
    runs = [s for s in subjects if isinstance(s, Trace) and s.result.iterations]
    if not runs:
        raise InputError(f"{name} has no iteration to predict. Choose another scenario.")
    return runs


def worksheet(
    method: Annotated[str, typer.Option("--method", "-m", metavar="NAME", help="Which method.")],
    count: Count = 3,
    seed: Seed = None,
    part: Annotated[str, typer.Option(metavar="sheet|key|both", help="What to print.")] = "both",
    form: flags.Format = None,
    ascii: flags.Ascii = False,
) -> None:
    """Print problems to work by hand, with a key."""
    from tracer.export.practice import worksheet_report
    from tracer.study.exercises import worksheet as make_worksheet

    output, part, seed = (
        Output(form, ascii),
        choose(part, ("sheet", "key", "both"), "part"),
        _seed(seed),
    )
    output.print(worksheet_report(make_worksheet(methods.find(method), count, seed), seed, part))


def check(
    table: Annotated[str, typer.Argument(metavar="TABLE", help="A file, or - for standard input.")],
    formula: flags.Formula,
    interval: flags.Interval = None,
    bracket: flags.Bracket = None,
    start: flags.Start = None,
    method: flags.Method = None,
    goal: flags.Goal = None,
    tol: flags.Tol = None,
    max_iter: flags.MaxIter = None,
    settings: flags.Settings = None,
    columns: Annotated[
        str | None, typer.Option(metavar="NAMES", help="What the columns are: k,a,b,x1,x2.")
    ] = None,
    form: flags.Format = None,
    ascii: flags.Ascii = False,
) -> int:
    """Mark your own iteration table."""
    from tracer.export.practice import marks_report
    from tracer.files import read_text
    from tracer.study.marking import mark

    output, options = Output(form, ascii), read_settings(settings or ())
    problem = pose(Request(formula, interval, bracket, start, method, goal, tol, max_iter, options))
    names = re.split(r"\s*[,;]\s*|\s+", columns.strip()) if columns else None
    marks = mark(read_text(table, guess_code_page=True), problem, names)
    output.print(marks_report(marks))
    return 1 if marks.mistakes else 0
