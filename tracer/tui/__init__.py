"""The screen. It shows what the layers below compute."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from tracer.engine.columns import Rows
from tracer.scenario.model import Cue
from tracer.scenario.perform import Act, Subject
from tracer.tui.app import TracerApp
from tracer.tui.stage import Stage

if TYPE_CHECKING:
    from tracer.study.quiz import Quiz


def show(acts: Sequence[Act], ascii_only: bool, title: str = "", timed: bool = False) -> int:
    return _run(TracerApp(lambda: Stage(acts, title, timed), ascii_only))


def show_one(subject: Subject, ascii_only: bool, hint: str = "", rows: Rows | None = None) -> int:
    return show([Act(subject, {0: [Cue(text=hint)]} if hint else {}, rows=rows)], ascii_only)


def examine(quiz: "Quiz", ascii_only: bool) -> int:
    from tracer.tui.quiz import QuizScreen

    return _run(TracerApp(lambda: QuizScreen(quiz), ascii_only))


def _run(app: TracerApp) -> int:
    app.run()
    return app.return_code or 0
