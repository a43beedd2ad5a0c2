"""Finds the method and the settings that a run of calls follows best."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from itertools import pairwise, permutations
from typing import NamedTuple

from tracer import methods
from tracer.core.errors import InputError
from tracer.core.goal import Goal
from tracer.core.method import Method, Needs
from tracer.core.numbers import Span
from tracer.core.problem import Problem
from tracer.engine.request import Request, read_goal, read_places, written
from tracer.engine.validate import validate
from tracer.grading.alternatives import only_has_a_maximum, other_plans
from tracer.grading.programs.follow import Followed, follow, order_called
from tracer.grading.programs.runs import Run, differenced
from tracer.grading.replay import TrueRun

SURE = 3  # this many correct iterations identify the method


class RunReading(NamedTuple):
    """One interpretation of a run: a method and settings, and how well the calls follow them."""

    followed: Followed
    flags: str = ""  # the settings that were taken from the calls
    fitted: int = 0  # new points that were used to find those settings, and so prove nothing
    is_as_asked: bool = True  # false for another goal, or another variant of the method

    @property
    def method(self) -> Method:
        return self.followed.problem.method

    @property
    def score(self) -> int:
        return max(self.followed.matched - self.fitted, 0)

    @property
    def is_sound(self) -> bool:
        return self.followed.fault is None and self.score > 0

    @property
    def is_sure(self) -> bool:
        return self.is_sound and len(self.followed.turns) >= SURE

    @property
    def wanders(self) -> bool:
        """Whether the method finds its optimum at once, while the program goes on elsewhere."""
        followed = self.followed
        if not self.is_sound or self.is_sure or self.method.finds_zeros or not followed.turns:
            return False
        xs, found = [call.x for call in followed.run.calls], followed.turns[-1].step.x
        near = (max(xs) - min(xs)) / 100
        return len({c.x for c in followed.unjudged if abs(c.x - found) > near}) > SURE


class _Setting(NamedTuple):
    """A request to try. `flags` and `fitted` are as in `RunReading`."""

    request: Request
    flags: str = ""
    fitted: int = 0


class Recogniser:
    """Tries methods, goals and settings on a run of calls, and ranks them."""

    def __init__(self, request: Request, names: str) -> None:
        """`names` is the program's name and text. A method that it mentions wins a tie."""
        self._request = replace(request, formula=request.function, let={})
        self.goal = read_goal(request.goal, self._request.function)
        self.named = methods.find(request.method) if request.method else None
        if alias := request.method and methods.alias_for(request.method):
            self.goal = self.goal or alias.goal
        self._words = re.sub(r"[^a-z]", "", names.lower())
        self._true: dict[str, TrueRun | None] = {}
        self._plans = cache(_other_plans)
        self._seeks_a_maximum = cache(partial(only_has_a_maximum, self._request))

    def is_mentioned(self, method: Method) -> bool:
        names = (method.name, *(alias.name for alias in method.aliases))
        return any(name.replace("-", "")[:6] in self._words for name in names)

    def readings(self, run: Run, orders: Sequence[int], only: Method | None) -> list[RunReading]:
        """The best reading of each method that calls one of these `orders`, the best first."""
        found = []
        for method in [only] if only else methods.CATALOGUE.values():
            for is_as_asked in (True, False):
                best = _best(self._of_method(method, run, orders, is_as_asked))
                found += [best] if best else []
                if best and best.is_sure:
                    break
        return sorted(found, key=self._rank)

    def _rank(self, reading: RunReading) -> tuple[int | bool, ...]:
        method = reading.method
        is_exact = reading.followed.is_exact
        ties = (not self.is_mentioned(method), not is_exact, method.is_hybrid, bool(reading.flags))
        # Of two that explain the same calls, the one that needs no settings fitted is likelier.
        whole = reading.is_sound and not reading.followed.unjudged
        is_counted = (reading.is_as_asked or reading.is_sure) and not reading.wanders
        return not is_counted, not (whole and reading.is_sure), -reading.score * (not whole), *ties

    def _of_method(
        self, method: Method, run: Run, orders: Sequence[int], is_as_asked: bool
    ) -> Iterator[RunReading]:
        """Yields a reading of the run for each goal and setting of `method` that may apply."""
        base = self._request.for_method(method)
        base = replace(base, method=self._request.method) if method is self.named else base
        views = [run]
        if method.finds_zeros and not method.schema.ends and 0 in orders:
            views += filter(None, [differenced(run)])
        for view in views:
            for goal in self._goals(method, is_as_asked):
                for setting in self._settings(replace(base, goal=goal), method, view):
                    true = self._true_run(setting.request)
                    if true is None:
                        continue
                    problem, order = true.problem, order_called(true.problem)
                    is_usual = is_as_asked and (not setting.flags or _is_plain(problem, base))
                    is_called = order in orders or (view.is_differenced and order == 1)
                    if is_called and (is_usual or not is_as_asked):
                        yield RunReading(
                            follow(true, view), setting.flags, setting.fitted, is_usual
                        )

    def _goals(self, method: Method, is_as_asked: bool) -> Sequence[Goal]:
        if not is_as_asked:
            return sorted(method.goals, key=lambda goal: goal is not self.goal)
        if self.goal:
            return [self.goal] if self.goal in method.goals else []
        optimum = Goal.MAX if self._seeks_a_maximum() else Goal.MIN
        return [goal for goal in (Goal.ROOT, optimum) if goal in method.goals]

    def _true_run(self, request: Request) -> TrueRun | None:
        key = repr(replace(request, formula=""))
        if key not in self._true:
            self._true[key] = None
            with suppress(InputError):
                self._true[key] = TrueRun(validate(request))
        return self._true[key]

    def _settings(self, base: Request, method: Method, run: Run) -> Iterator[_Setting]:
        """The request itself, then with each setting that the program may have chosen."""
        xs = list(dict.fromkeys(call.x for call in run.calls[: run.setup + 12]))[: run.setup + 4]
        places = [_Setting(base), *_first_points(base, method, xs, run.setup)]
        for place in places:
            sized = [place, *_spacings(place, method, xs)]
            yield from sized
            yield from (choice for setting in sized for choice in _choices(setting, method))
        if (true := self._true_run(base)) and not true.problem.iterations:
            yield from self._plans(true)


def _best(readings: Iterable[RunReading]) -> RunReading | None:
    def merit(reading: RunReading) -> tuple[int, ...]:
        followed = reading.followed
        if reading.is_sure and len(followed.unjudged) < SURE:
            return True, followed.is_exact
        return False, reading.score, reading.is_sound, followed.matched > 0

    best = None
    for reading in readings:
        best = max(best or reading, reading, key=merit)
        if merit(best) == (True, True):
            break
    return best


def _is_plain(problem: Problem, asked: Request) -> bool:
    """False if an option that was not asked for changes the method, as a frozen slope does."""
    is_variant = problem.method is not methods.find(asked.method)
    return not is_variant or problem.options.keys() <= asked.options.keys()


def _other_plans(true: TrueRun) -> list[_Setting]:
    plans = (request for request, _ in other_plans(true.problem, finest=1e-13))
    return [_Setting(plan, f"--tol {written(plan.tol or 0)}") for plan in plans]


def _first_points(base: Request, method: Method, xs: list[float], setup: int) -> Iterator[_Setting]:
    """Yields settings that take the starts, or a bracket's middle point, from the first calls.

    This is for when the user gave only an interval or one start.
    """
    (starts, ends), needs = _places(base), method.needs
    for first in range(setup + 1 if needs.starts else 0):
        points = xs[first : first + needs.points]
        if len(points) < needs.points or not set(starts) <= set(points):
            continue
        if needs is Needs.TRIPLE and base.interval and (min(points), max(points)) == ends:
            flags = "--bracket " + " ".join(map(written, sorted(points)))
            yield _Setting(replace(base, interval=None, bracket=points), flags)
        elif not needs.walks and (not ends or ends[0] <= points[0] <= ends[1]):
            for order in permutations(points):
                flags = " ".join(f"--start {written(x)}" for x in order)
                # Reversing the user's starts counts as a setting fitted to one new point.
                is_turned = order[::-1] == (starts or ends) != order
                request = replace(base, interval=None, bracket=None, start=order)
                yield _Setting(request, flags, fitted=int(is_turned))


def _places(request: Request) -> tuple[tuple[float, ...], Span | None]:
    interval, bracket, starts = read_places(request)
    ends = interval + bracket
    return starts, ((min(ends), max(ends)) if ends else None)


def _with(setting: _Setting, options: Mapping[str, float | str], fitted: int = 0) -> _Setting:
    request = replace(setting.request, options={**setting.request.options, **options})
    flags = [setting.flags, *(f"--set {name}={_short(value)}" for name, value in options.items())]
    return _Setting(request, " ".join(filter(None, flags)), setting.fitted + fitted)


def _short(value: float | str) -> str:
    return value if isinstance(value, str) else written(float(f"{value:.6g}"))


def _spacings(setting: _Setting, method: Method, xs: list[float]) -> Iterator[_Setting]:
    request = setting.request
    a, b = _places(request)[1] or (0.0, 0.0)
    for option in method.options.values():
        is_used = option in method.own_options or request.start
        if not (option.from_spacing and is_used) or option.name in request.options:
            continue
        spacings = (abs(q - p) for p, q in pairwise(xs))
        for value in dict.fromkeys(option.from_spacing(h, b - a) for h in spacings if h < 1e150):
            sized = _with(setting, {option.name: value}, fitted=2)
            tol = 2 * value if option.times_tol else request.tol  # when it stops is not judged
            yield sized._replace(request=replace(sized.request, tol=tol))


def _choices(setting: _Setting, method: Method) -> Iterator[_Setting]:
    options = [*method.own_options, *([method.options["walk"]] if method.needs.walks else [])]
    for option in options:
        is_used = option in method.own_options or setting.request.start
        values: list[float | str] = [*option.choices, *option.usual]
        for value in values if is_used else ():
            if value != option.default and option.name not in setting.request.options:
                yield _with(setting, {option.name: value})
