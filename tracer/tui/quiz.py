"""The quiz screen. It shows the state before a step, and nothing that comes after."""

from collections.abc import Hashable
from functools import partial
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import BindingType
from textual.screen import Screen
from textual.widgets import Input

from tracer.charts.explanation import explanation_rows
from tracer.charts.rows import Row, block, piece, wrap
from tracer.charts.step_chart import kind_role, legend, step_chart
from tracer.core.errors import InputError
from tracer.core.step import Step
from tracer.core.trace import Trace
from tracer.export.traces import formula_text
from tracer.study.questions import givens, known_points
from tracer.study.quiz import Quiz
from tracer.tui.keys import footer, key, own_bindings
from tracer.tui.layout import Pane, chart_pane_tabs, header, text_width, too_small
from tracer.tui.sheet import Painter, Sheet
from tracer.tui.trace_view import TraceView


class _Reply(Input):
    def check_consume_key(self, key: str, character: str | None) -> bool:
        """No answer begins with q or holds a question mark, so those keys stay commands."""
        is_command = character == "?" or (character == "q" and not self.value)
        return not is_command and super().check_consume_key(key, character)


class QuizScreen(Screen[None]):
    BINDINGS: ClassVar[list[BindingType]] = [
        key("enter", "submit", "answer, go on", "Give the answer, or go on", True, priority=True),
        key(
            "question_mark",
            "hint",
            "hint",
            "The rule, with the numbers put in",
            True,
            priority=True,
        ),
        key("down", "scroll(1)", "down", "Scroll a long pane"),
        key("up", "scroll(-1)", "up", "Scroll back"),
        key("escape", "finish", "finish", "Finish, and see the score", True),
        key("q", "app.quit", "quit", "Quit", True, priority=True),
    ]

    def __init__(self, quiz: Quiz, nested: bool = False) -> None:
        super().__init__()
        self.quiz, self._nested = quiz, nested
        self._view = _view(quiz.trace)
        self._hinted, self._scroll, self._version = False, 0, 0
        self._message = self._notice = quiz.progress.notice
        self._sheet = Sheet(self._picture)

    def compose(self) -> ComposeResult:
        yield self._sheet
        yield _Reply(placeholder="Your answer", compact=True)

    def _picture(self) -> tuple[Hashable, Painter]:
        return self._version, self._paint

    def _redraw(self, message: str = "") -> None:
        if self.quiz.progress.notice != self._notice:
            message = self._notice = self.quiz.progress.notice
        self._message, self._version = message, self._version + 1
        self._sheet.refresh()

    def action_submit(self) -> None:
        quiz, reply = self.quiz, self.query_one(Input)
        if quiz.finished:
            self.action_finish()
            return
        if quiz.question is None:
            quiz.advance()
            if quiz.trace is not self._view.trace:
                self._view = _view(quiz.trace)
        else:
            try:
                quiz.answer(reply.value)
            except InputError as error:
                self._redraw(
                    str(error) if reply.value.strip() else "Type an answer, or ? for a hint."
                )
                return
        reply.value, self._hinted, self._scroll = "", False, 0
        reply.placeholder = "Your answer" if quiz.question else "Enter goes on"
        self._redraw()

    def action_hint(self) -> None:
        self._hinted = not self._hinted
        self._redraw()

    def action_scroll(self, lines: int) -> None:
        if self._sheet.offers("scroll(3)" if lines > 0 else "scroll(-3)"):
            self._scroll = max(self._scroll + lines, 0)
            self._redraw()

    def action_finish(self) -> None:
        if not self.quiz.finished:
            self.quiz.finished = True
            self._redraw()
        elif self._nested:
            self.app.pop_screen()
        else:
            self.app.exit()

    def _paint(self, width: int, height: int) -> list[Row]:
        if notice := too_small(width, height + 1):
            return notice
        quiz, view = self.quiz, self._view
        index = quiz.index - (quiz.question is not None)
        step = _before(view.trace, quiz.index) if quiz.question else view.trace.steps[index]
        # The number of steps would tell whether this one is the last.
        total = view.last if index == view.last else "?"
        place = f"Score {quiz.right}/{quiz.asked} · Step {index}/{total}"
        top = header(formula_text(view.problem), view.details(), place, width)
        chart, table = (
            partial(step_chart, step, view.whole, True),
            partial(view.table.rows, index, index),
        )
        pane = self._pane(text_width(width))
        body = chart_pane_tabs(legend(step), chart, pane, table, self._scroll, width, height - 2)
        foot = (
            wrap(self._message, width, "caution bold")[:3]
            if self._message
            else [footer(own_bindings(self), width)]
        )
        return [*block([top, *body], width, height - len(foot)), *foot]

    def _pane(self, width: int) -> Pane:
        quiz, question = self.quiz, self.quiz.question
        if quiz.finished:
            share = f" ({quiz.right / quiz.asked:.0%})" if quiz.asked else ""
            score = wrap(f"Score: {quiz.right} of {quiz.asked} right{share}.", width, "bold")
            return Pane(
                [piece("Finished", "good bold")], [*score, [], *wrap("Enter leaves.", width)]
            )
        marks = [
            row
            for asked, right in quiz.marks
            for row in wrap(
                f"{'✓ Correct' if right else '✗ The answer is'}: {asked.answer}",
                width,
                "good" if right else "bad",
            )
        ]
        if question is None:
            step = quiz.trace.steps[quiz.index]
            title = [piece(step.title, f"{kind_role(step.kind)} bold")]
            return Pane(title, [*marks, *explanation_rows(quiz.trace.lines(step), width)])
        rows = [row for fact in givens(quiz.trace, quiz.index) for row in wrap(fact, width, "dim")]
        asked = wrap(question.prompt, width, "bold")
        for n, choice in enumerate(question.choices, 1):
            asked += wrap(f"{n}. {choice}", width, "key")
        hint = wrap(f"Hint: {question.hint}", width, "narration") if self._hinted else []
        return Pane(
            [piece(f"Predict step {quiz.index}", "bold")],
            [*marks, *asked, *hint, [], [piece("Before this step:", "dim")], *rows],
        )


def _before(trace: Trace, index: int) -> Step:
    """The state that step `index` sets out from. A midpoint x might be the answer, so it goes."""
    step, points = trace.steps[index - 1], known_points(trace, index)
    x = step.x if step.x in step.state.values() else points[0][1]
    return step._replace(
        x=x, points=points, model=None, rejected=None, bracket_before=None, working=()
    )


def _view(trace: Trace) -> TraceView:
    has_midpoint = any(step.x not in step.state.values() for step in trace.steps[1:3])
    return TraceView(trace, hidden=("error", "x", "f(x)", "f′(x)") if has_midpoint else ("error",))
