"""The main screen's commands that open a dialog or another screen."""

import random
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from tracer import methods
from tracer.core.ascii_fallback import ascii_only
from tracer.core.errors import InputError
from tracer.core.goal import Goal
from tracer.core.method import Method
from tracer.core.trace import Trace
from tracer.engine.goal_and_method import goal_for, with_goal
from tracer.engine.request import Request
from tracer.engine.run import run
from tracer.engine.validate import validate
from tracer.practice.progress import Progress
from tracer.practice.quiz import Quiz, fresh_traces
from tracer.report.document import OFFICE, SUFFIXES, Format, figure_kind
from tracer.report.formats.text import render
from tracer.report.run import in_words
from tracer.report.scenarios import report_of
from tracer.scenario.library import bundled, find_scenario
from tracer.scenario.run_scenes import SceneRun, run_whole_scenes
from tracer.scenario.write import scenario_text
from tracer.tui.command_target import CommandTarget
from tracer.tui.dialogs import Choice, Help, Picker, Prompt
from tracer.tui.editor import Editor
from tracer.tui.footer_and_help import help_text, key_names, own_bindings
from tracer.tui.main_keys import CHART_KEY, KEYS_BY_TASK
from tracer.tui.playback import Playback
from tracer.tui.quiz_screen import QuizScreen
from tracer.tui.saving import ask_format, ask_format_or_figure, ask_to_save

_FRESH_PROBLEMS = 3

Pick = Choice[Playback | str]  # something to show, or an action to run


def show_help(main: CommandTarget) -> None:
    main.app.push_screen(Help(f"{help_text(KEYS_BY_TASK, own_bindings(main))}\n{CHART_KEY}"))


def ask_step(main: CommandTarget) -> None:
    """Asks for a step number, and goes to that step."""
    last = main.view.last

    def read(typed: str) -> int:
        typed = typed.strip()
        if not (typed.isdecimal() and len(typed) < 9 and int(typed) <= last):
            raise InputError(f"Type a step from 0 to {last}.")
        return int(typed)

    main.app.push_screen(Prompt(f"Go to step (0 to {last})", read), main.action_go)


def _take(main: CommandTarget, picked: Playback | str | None) -> None:
    if isinstance(picked, str):
        main.call_next(main.run_action, picked)
    else:
        main.load(picked)


def _solved(main: CommandTarget, request: Request) -> Playback:
    """Runs `request`. If the goal changed or the run works on f′, an opening message says so."""
    problem = validate(request)
    is_same = problem.goal is main.view.problem.goal and not problem.order
    return Playback([SceneRun(run(problem))], greeting="" if is_same else in_words(problem))


def _methods(main: CommandTarget) -> list[Pick]:
    """A choice for each method. For a minimum or maximum, root finders are also offered on f′."""
    problem = main.view.problem
    is_solved_as_one = problem.function.is_equation and problem.goal is Goal.ROOT

    def solve(method: Method, goal: Goal) -> Callable[[], Playback]:
        return partial(_solved, main, replace(Request.of(problem).for_method(method), goal=goal))

    picks: list[Pick] = []
    on_slope: list[Pick] = []
    for family, listed in methods.by_family().items():
        for name, method, implied in listed:
            goal = implied or goal_for(method, problem.goal, is_solved_as_one)
            aliases = (alias for alias in method.aliases if not (alias.options or alias.refusal))
            others = ", ".join(a.name for a in aliases if a.goal is implied and a.name != name)
            title = method.title + (f" ({others})" if others else "")
            picks.append(Choice(name, title, family, solve(method, goal)))
            is_for_roots = goal is Goal.ROOT and not implied
            if is_for_roots and problem.goal is not Goal.ROOT and problem.goal in method.goals:
                group = f"A {problem.goal.noun}, by a root finder on f′"
                on_slope.append(
                    Choice(f"{name} on f′", method.title, group, solve(method, problem.goal))
                )
    return [*picks, *on_slope]


def method(main: CommandTarget) -> None:
    """Asks for another method, and runs it on the same problem."""
    problem = main.view.problem
    is_on_slope = problem.order and problem.method.default_goal is Goal.ROOT
    first = problem.method.name + (" on f′" if is_on_slope else "")
    main.app.push_screen(Picker("Method", _methods(main), first), partial(_take, main))


def edit(main: CommandTarget) -> None:
    """Opens the editor, and then shows the edited problem in the same kind of view."""

    def read(request: Request) -> Playback:
        return Playback([SceneRun(main.view.redone(request), layout=main.scene_run.layout)])

    main.app.push_screen(Editor(Request.of(main.view.problem), read), main.load)


def _played(name: str) -> Playback:
    if name == "-":  # standard input is the keyboard here
        raise InputError("Type a scenario's name or a file's path.")
    scenario = find_scenario(name)
    return Playback(run_whole_scenes(scenario), scenario.title)


def _scenarios() -> list[Pick]:
    picks: list[Pick] = [
        Choice(s.name, s.title, s.group, partial(_played, s.name)) for s in bundled()
    ]
    files = sorted(path.name for path in Path().glob("*.toml") if path.name != "pyproject.toml")
    return picks + [Choice(name, "", "In this folder", partial(_played, name)) for name in files]


def open_scenario(main: CommandTarget) -> None:
    picker = Picker("Open a scenario, or type a file's path", _scenarios(), otherwise=_played)
    main.app.push_screen(picker, partial(_take, main))


def palette(main: CommandTarget) -> None:
    """Opens a searchable list of all commands, tabs, goals, methods and scenarios."""
    request = Request.of(main.view.problem)
    picks: list[Pick] = [
        Choice(
            b.description, f"{b.tooltip} ({key_names(b)[0]})", "Commands", partial(str, b.action)
        )
        for b in own_bindings(main)
    ]
    picks += [
        Choice(f"{name} tab", f"Show it ({n + 1})", "Commands", partial(str, f"tab({n})"))
        for n, name in enumerate(main.view.tabs)
    ]
    for goal in Goal:
        solve = partial(_solved, main, with_goal(request, goal))
        picks.append(Choice(goal.noun, f"Find a {goal.noun} of this function", "Goals", solve))
    picks += [pick._replace(group=f"Methods: {pick.group}") for pick in _methods(main)]
    picks += [pick._replace(group=f"Scenarios: {pick.group}") for pick in _scenarios()]
    title = "Find a command, a goal, a method or a scenario"
    main.app.push_screen(Picker(title, picks), partial(_take, main))


def test(main: CommandTarget) -> None:
    """Starts a quiz on the rest of this run. From the last step, it starts at the beginning."""
    trace = main.subject
    if not isinstance(trace, Trace) or not trace.result.iterations:
        main.tell("There is no iteration to predict here. Open a trace, or press r for fresh ones.")
        return
    after = main.state.position if main.state.position < main.view.last else 0
    main.app.push_screen(QuizScreen(Quiz(iter([trace]), Progress(), after), nested=True))


def practise(main: CommandTarget) -> None:
    """Asks for a method, and starts a quiz on newly generated problems."""

    def quiz(wanted: methods.Listed | None) -> Quiz:
        progress, seed = Progress(), random.randrange(10_000)
        return Quiz(fresh_traces(progress, seed, [wanted] * _FRESH_PROBLEMS), progress)

    def begin(chosen: Quiz | None) -> None:
        if chosen:
            main.app.push_screen(QuizScreen(chosen, nested=True))

    picks = [
        Choice("any", "Any method, more often those that you get wrong", "", partial(quiz, None))
    ]
    picks += [
        Choice(each.name, each.method.title, family, partial(quiz, each))
        for family, listed in methods.by_family().items()
        for each in listed
    ]
    picker = Picker("Practise on fresh problems", picks, main.view.problem.method.name)
    main.app.push_screen(picker, begin)


def save(main: CommandTarget) -> None:
    """Asks for a file name, and saves the problem as a scenario."""
    view = main.view

    def content(path: Path) -> str:
        return scenario_text(view.problem, path.stem, **view.scenario_keys())

    ask_to_save(main.app, "Save this problem as a scenario", "problem.toml", content, main.tell)


def _rendered(main: CommandTarget, form: Format) -> str:
    with ascii_only(getattr(main.app, "ascii_only", False)):
        return render(report_of(main.view.shown(main.state), main.scene_run.layout), form)


def _file_content(main: CommandTarget, form: Format) -> str | bytes:
    if form not in OFFICE:
        return _rendered(main, form)
    from tracer.report.formats.with_figures import office_file

    report = report_of(main.view.shown(main.state), main.scene_run.layout)
    return office_file(report, form, lambda *_: None)


def copy(main: CommandTarget) -> None:
    """Asks for a format, and copies the report to the clipboard."""

    def then(form: Format) -> None:
        main.app.copy_to_clipboard(_rendered(main, form))
        main.tell("Copied. If your terminal keeps its clipboard closed, w writes a file.")

    ask_format(main.app, "Copy the table as", then)


def _chart(main: CommandTarget, path: Path) -> bytes:
    from tracer.plot.figure import image

    return image(main.view.picture(main.state), figure_kind(path))


def export(main: CommandTarget) -> None:
    """Asks for a format and a file name, and writes the report or the chart."""

    def then(kind: str) -> None:
        if isinstance(kind, Format):
            name, table = f"table{SUFFIXES[kind]}", lambda _: _file_content(main, kind)
            ask_to_save(main.app, "Write the table to", name, table, main.tell)
        else:
            chart = partial(_chart, main)
            ask_to_save(main.app, "Write the chart to", f"chart{kind}", chart, main.tell)

    ask_format_or_figure(main.app, then)
