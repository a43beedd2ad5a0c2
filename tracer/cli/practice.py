"""The commands for exam practice."""

import random
import re
from argparse import Namespace

from tracer import methods
from tracer.cli.arguments import request_from, rows_from
from tracer.cli.output import Output
from tracer.cli.streams import complain
from tracer.core.errors import InputError, choose
from tracer.core.trace import Trace
from tracer.engine.pose import pose
from tracer.export.practice import marks_report, quiz_report, worksheet_report
from tracer.files import read_text
from tracer.scenario.library import find_scenario
from tracer.scenario.perform import perform
from tracer.study.exercises import MOST_EXERCISES
from tracer.study.exercises import worksheet as make_worksheet
from tracer.study.marking import mark
from tracer.study.progress import Progress
from tracer.study.quiz import Quiz, fresh_traces


def _count_and_seed(arguments: Namespace) -> tuple[int, int]:
    count, seed = arguments.count, arguments.seed
    if not 1 <= count <= MOST_EXERCISES:
        raise InputError(f"count must be from 1 to the limit of {MOST_EXERCISES}, not {count}.")
    return count, random.randrange(10_000) if seed is None else seed


def quiz(arguments: Namespace) -> int:
    output, (count, seed) = Output(arguments.format, arguments.ascii), _count_and_seed(arguments)
    if arguments.scenario and arguments.method:
        raise InputError("Give a scenario or a method, not both.")
    given = _runs_of(arguments.scenario) if arguments.scenario else None
    only = methods.find(arguments.method) if arguments.method else None
    progress = Progress()
    traces = iter(given) if given else fresh_traces(progress, seed, count, only)
    if output.on_screen:
        from tracer import tui

        return tui.examine(Quiz(traces, progress), output.ascii)
    if progress.notice:
        complain(progress.notice)
    output.print(quiz_report(list(traces)))
    return 0


def _runs_of(name: str) -> list[Trace]:
    subjects = (act.subject for act in perform(find_scenario(name)))
    runs = [s for s in subjects if isinstance(s, Trace) and s.result.iterations]
    if not runs:
        raise InputError(f"{name} has no iteration to predict. Choose another scenario.")
    return runs


def worksheet(arguments: Namespace) -> int:
    output, (count, seed) = Output(arguments.format, arguments.ascii), _count_and_seed(arguments)
    part = choose(arguments.part, ("sheet", "key", "both"), "part")
    exercises = make_worksheet(methods.find(arguments.method), count, seed)
    output.print(worksheet_report(exercises, seed, part, rows_from(arguments)))
    return 0


def check(arguments: Namespace) -> int:
    output, problem = Output(arguments.format, arguments.ascii), pose(request_from(arguments))
    columns = re.split(r"\s*[,;]\s*|\s+", arguments.columns.strip()) if arguments.columns else None
    marks = mark(read_text(arguments.table, guess_code_page=True), problem, columns)
    output.print(marks_report(marks))
    return 1 if marks.mistakes else 0
