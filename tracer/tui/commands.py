"""The main screen's commands that ask something first."""

import random
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from tracer import methods
from tracer.core.errors import InputError
from tracer.core.glyphs import ascii_only
from tracer.core.goal import Goal
from tracer.core.method import Method
from tracer.core.trace import Trace
from tracer.engine.intent import goal_for, with_goal
from tracer.engine.pose import Request, pose
from tracer.engine.run import run
from tracer.export.document import SUFFIXES, Format, figure_kind
from tracer.export.render import render
from tracer.export.scenarios import report_of
from tracer.export.traces import in_words
from tracer.scenario.library import bundled, find_scenario
from tracer.scenario.perform import Act, perform_whole
from tracer.scenario.write import scenario_text
from tracer.study.progress import Progress
from tracer.study.quiz import Quiz, fresh_traces
from tracer.tui.dialogs import Choice, Help, Picker, Prompt
from tracer.tui.editor import Editor
from tracer.tui.host import Host
from tracer.tui.keys import help_text, key_names, own_bindings
from tracer.tui.quiz import QuizScreen
from tracer.tui.saving import ask_format, ask_format_or_figure, ask_to_save
from tracer.tui.script import Script
from tracer.tui.stage_keys import CHART_KEY

_FRESH_PROBLEMS = 3

Pick = Choice[Script | str]  # something to show, or an action to run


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


def _take(stage: Host, picked: Script | str | None) -> None:
    if isinstance(picked, str):
        stage.call_next(stage.run_action, picked)
    else:
        stage.load(picked)


def _solved(stage: Host, request: Request) -> Script:
    """A run of `request`. If that changes what is sought, it opens by saying so."""
    problem = pose(request)
    is_same = problem.goal is stage.view.problem.goal and not problem.order
    return Script([Act(run(problem))], greeting="" if is_same else in_words(problem))


def _methods(stage: Host) -> list[Pick]:
    problem = stage.view.problem
    is_solved_as_one = problem.function.is_equation and problem.goal is Goal.ROOT

    def solve(method: Method, goal: Goal) -> Callable[[], Script]:
        return partial(_solved, stage, replace(Request.of(problem).for_method(method), goal=goal))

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


def method(stage: Host) -> None:
    problem = stage.view.problem
    is_on_slope = problem.order and problem.method.default_goal is Goal.ROOT
    first = problem.method.name + (" on f′" if is_on_slope else "")
    stage.app.push_screen(Picker("Method", _methods(stage), first), partial(_take, stage))


def edit(stage: Host) -> None:
    def read(request: Request) -> Script:
        return Script([Act(stage.view.redone(request), rows=stage.act.rows)])

    stage.app.push_screen(Editor(Request.of(stage.view.problem), read), stage.load)


def _played(name: str) -> Script:
    if name == "-":  # standard input is the keyboard here
        raise InputError("Type a scenario's name or a file's path.")
    scenario = find_scenario(name)
    return Script(perform_whole(scenario), scenario.title)


def _scenarios() -> list[Pick]:
    picks: list[Pick] = [
        Choice(s.name, s.title, s.group, partial(_played, s.name)) for s in bundled()
    ]
    files = sorted(path.name for path in Path().glob("*.toml") if path.name != "pyproject.toml")
    return picks + [Choice(name, "", "In this folder", partial(_played, name)) for name in files]


def open_scenario(stage: Host) -> None:
    picker = Picker("Open a scenario, or type a file's path", _scenarios(), otherwise=_played)
    stage.app.push_screen(picker, partial(_take, stage))


def palette(stage: Host) -> None:
    request = Request.of(stage.view.problem)
    picks: list[Pick] = [
        Choice(
            b.description, f"{b.tooltip} ({key_names(b)[0]})", "Commands", partial(str, b.action)
        )
        for b in own_bindings(stage)
    ]
    picks += [
        Choice(f"{name} tab", f"Show it ({n + 1})", "Commands", partial(str, f"tab({n})"))
        for n, name in enumerate(stage.view.tabs)
    ]
    for goal in Goal:
        solve = partial(_solved, stage, with_goal(request, goal))
        picks.append(Choice(goal.noun, f"Find a {goal.noun} of this function", "Goals", solve))
    picks += [pick._replace(group=f"Methods: {pick.group}") for pick in _methods(stage)]
    picks += [pick._replace(group=f"Scenarios: {pick.group}") for pick in _scenarios()]
    title = "Find a command, a goal, a method or a scenario"
    stage.app.push_screen(Picker(title, picks), partial(_take, stage))


def test(stage: Host) -> None:
    trace = stage.subject
    if not isinstance(trace, Trace) or not trace.result.iterations:
        stage.tell(
            "There is no iteration to predict here. Open a trace, or press r for fresh ones."
        )
        return
    after = stage.look.position if stage.look.position < stage.view.last else 0
    stage.app.push_screen(QuizScreen(Quiz(iter([trace]), Progress(), after), nested=True))


def practise(stage: Host) -> None:
    def quiz(method: Method | None) -> Quiz:
        progress, seed = Progress(), random.randrange(10_000)
        return Quiz(fresh_traces(progress, seed, _FRESH_PROBLEMS, method), progress)

    def begin(chosen: Quiz | None) -> None:
        if chosen:
            stage.app.push_screen(QuizScreen(chosen, nested=True))

    picks = [
        Choice("any", "Any method, more often those that you get wrong", "", partial(quiz, None))
    ]
    picks += [
        Choice(name, method.title, family, partial(quiz, method))
        for family, listed in methods.by_family().items()
        for name, method, implied in listed
        if not implied
    ]
    picker = Picker("Practise on fresh problems", picks, stage.view.problem.method.name)
    stage.app.push_screen(picker, begin)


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


def _chart(stage: Host, path: Path) -> bytes:
    from tracer.figures import image

    return image(stage.view.picture(stage.look), figure_kind(path))


def export(stage: Host) -> None:
    def then(kind: str) -> None:
        if isinstance(kind, Format):
            name, table = f"table{SUFFIXES[kind]}", lambda _: _rendered(stage, kind)
            ask_to_save(stage.app, "Write the table to", name, table, stage.tell)
        else:
            chart = partial(_chart, stage)
            ask_to_save(stage.app, "Write the chart to", f"chart{kind}", chart, stage.tell)

    ask_format_or_figure(stage.app, then)
