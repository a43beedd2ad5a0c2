"""The screen. It shows what the layers below compute."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from tracer.engine.columns import Rows
from tracer.engine.pose import Request
from tracer.scenario.perform import Act, Subject
from tracer.tui.app import TracerApp
from tracer.tui.script import Script
from tracer.tui.stage import Stage

if TYPE_CHECKING:
    from tracer.study.quiz import Quiz
    from tracer.watch import Review


def show(acts: Sequence[Act], ascii_only: bool, title: str = "", timed: bool = False) -> int:
    return _run(TracerApp(lambda: Stage(Script(acts, title), timed), ascii_only))


def show_one(subject: Subject, ascii_only: bool, hint: str = "", rows: Rows | None = None) -> int:
    script = Script([Act(subject, rows=rows)], greeting=hint)
    return _run(TracerApp(lambda: Stage(script), ascii_only))


def show_at(act: Act, position: int, ascii_only: bool) -> int:
    return _run(TracerApp(lambda: Stage(Script([act]), position=position), ascii_only))


def show_program(review: "Review", ascii_only: bool) -> int:
    from tracer.tui.watch_view import script_for

    script = script_for(review)
    return _run(TracerApp(lambda: Stage(script), ascii_only))


def fill_in(request: Request, solve: Callable[[Request], Subject], ascii_only: bool) -> int:
    """Opens the editor on a problem that lacks something, and then shows what `solve` makes."""
    from tracer.tui.lobby import Lobby

    lobby = Lobby(
        request, solve
    )  # a formula that cannot be read is refused before the screen opens
    return _run(TracerApp(lambda: lobby, ascii_only))


def examine(quiz: "Quiz", ascii_only: bool) -> int:
    from tracer.tui.quiz import QuizScreen

    return _run(TracerApp(lambda: QuizScreen(quiz), ascii_only))


def _run(app: TracerApp) -> int:
    app.run()
    return app.return_code or 0
