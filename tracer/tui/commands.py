"""The main screen's commands that ask something first."""

from pathlib import Path

from tracer import methods
from tracer.core.errors import InputError
from tracer.core.glyphs import ascii_only
from tracer.core.trace import Trace
from tracer.engine.pose import Request, pose
from tracer.engine.run import run
from tracer.export.document import Format
from tracer.export.render import render
from tracer.export.scenarios import report_of
from tracer.scenario.library import bundled, find_scenario
from tracer.scenario.perform import Act, perform_whole
from tracer.scenario.write import scenario_text
from tracer.study.progress import Progress
from tracer.study.quiz import Quiz
from tracer.tui.dialogs import Choice, Help, Picker, Prompt
from tracer.tui.editor import Editor
from tracer.tui.host import Host
from tracer.tui.keys import help_text, own_bindings
from tracer.tui.quiz import QuizScreen
from tracer.tui.saving import SUFFIXES, ask_format, ask_to_save
from tracer.tui.script import Script
from tracer.tui.stage_keys import CHART_KEY


def show_help(stage: Host) -> None:
    stage.app.push_screen(Help(f"{help_text(own_bindings(stage))}\n{CHART_KEY}"))


def ask_step(stage: Host) -> None:
    last = stage.view.last

    def read(typed: str) -> int:
        typed = typed.strip()
        if not (typed.isdecimal() and len(typed) < 9 and int(typed) <= last):
            raise InputError(f"Type a step from 0 to {last}.")
        return int(typed)

    stage.app.push_screen(Prompt(f"Go to step (0 to {last})", read), stage.action_go)


def _lone(request: Request) -> Script:
    return Script([Act(run(pose(request)))])


def method(stage: Host) -> None:
    problem = stage.view.problem
    choices = [Choice(m.name, m.title, m.family) for m in methods.CATALOGUE.values()]

    def read(name: str) -> Script:
        return _lone(Request.of(problem).for_method(methods.find(name)))

    stage.app.push_screen(Picker("Method", choices, read, problem.method.name), stage.load)


def edit(stage: Host) -> None:
    def read(request: Request) -> Script:
        return Script([Act(stage.view.redone(request))])

    stage.app.push_screen(Editor(stage.view.problem, read), stage.load)


def open_scenario(stage: Host) -> None:
    choices = [Choice(s.name, s.title, s.group) for s in bundled()]
    files = sorted(path.name for path in Path().glob("*.toml") if path.name != "pyproject.toml")
    choices += [Choice(name, "", "In this folder") for name in files]

    def read(name: str) -> Script:
        if name == "-":  # standard input is the keyboard here
            raise InputError("Type a scenario's name or a file's path.")
        scenario = find_scenario(name)
        return Script(perform_whole(scenario), scenario.title)

    stage.app.push_screen(
        Picker("Open a scenario, or type a file's path", choices, read), stage.load
    )


def test(stage: Host) -> None:
    trace = stage.subject
    if not isinstance(trace, Trace) or not trace.result.iterations:
        stage.tell("There is no iteration to predict here. Open a trace first.")
        return
    after = stage.look.position if stage.look.position < stage.view.last else 0
    stage.app.push_screen(QuizScreen(Quiz(iter([trace]), Progress(), after), nested=True))


def save(stage: Host) -> None:
    view = stage.view

    def content(path: Path) -> str:
        return scenario_text(view.problem, path.stem, **view.scenario_keys())

    ask_to_save(stage.app, "Save this problem as a scenario", "problem.toml", content, stage.tell)


def _rendered(stage: Host, form: Format) -> str:
    with ascii_only(getattr(stage.app, "ascii_only", False)):
        return render(report_of(stage.view.shown(stage.look), stage.act.rows), form)


def copy(stage: Host) -> None:
    def then(form: Format) -> None:
        stage.app.copy_to_clipboard(_rendered(stage, form))
        stage.tell("Copied. If your terminal keeps its clipboard closed, w writes a file.")

    ask_format(stage.app, "Copy the table as", then)


def export(stage: Host) -> None:
    def then(form: Format) -> None:
        name = f"table{SUFFIXES[form]}"
        ask_to_save(
            stage.app, "Write the table to", name, lambda _: _rendered(stage, form), stage.tell
        )

    ask_format(stage.app, "Write the table as", then)
