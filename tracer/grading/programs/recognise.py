"""Finds the method and the settings that a run of calls follows best."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from itertools import combinations, pairwise, permutations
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
_MOST_OWN = 8  # intervals or brackets of a run's own variables that are tried
_OWN = 1  # choosing one of them is worth this many matching points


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
    def exact_iterations(self) -> int:
        """The iterations that are not chance, as a rough match or a whole number may be."""
        telling = sum(any(x % 1 for x in turn.own) for turn in self.followed.turns)
        return max(telling - self.fitted, 0) * self.followed.is_exact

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


def mentions(text: str, method: Method) -> bool:
    """Whether `text`, such as a function's name, has the start of one of the method's names."""
    letters = re.sub(r"[^a-z]", "", text.lower())
    family = method.name.partition("-")[0]
    names = [method.name, *(alias.name for alias in method.aliases)]
    names += [family] * (family in methods.CATALOGUE)
    return any(name.replace("-", "")[:6] in letters for name in names)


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
        self._words = names
        self.has_several_runs = False  # then the goal that was given need not be that of each
        self._true: dict[str, TrueRun | None] = {}
        self._plans = cache(_other_plans)
        self._seeks_a_maximum = cache(partial(only_has_a_maximum, self._request))

    def is_given(self, x: float) -> bool:
        """Whether x is one of the starts or ends that the user gave."""
        starts, ends = _places(self._request)
        return x in (*starts, *(ends or ()))

    def is_mentioned(self, method: Method) -> bool:
        return mentions(self._words, method)

    @property
    def family(self) -> list[Method]:
        """The named method and its other forms, as golden-triple is one of golden."""
        prefix = f"{self.named.name}-" if self.named else None
        forms = (m for m in methods.CATALOGUE.values() if prefix and m.name.startswith(prefix))
        return [self.named, *forms] if self.named else []

    def readings(
        self, run: Run, orders: Sequence[int], only: Sequence[Method] = (), is_own: bool = False
    ) -> list[RunReading]:
        """The best reading of each method that calls one of these `orders`, the best first.

        With `is_own`, the interval or start is taken from the run, and not from the user.
        """
        found = []
        # A line search fits almost any few points that close in on one end.
        usual = (
            m
            for m in methods.CATALOGUE.values()
            if not m.is_line_search or m is self.named or self.is_mentioned(m)
        )
        for method in only or usual:
            for is_as_asked in (True, False):
                best = _best(self._of_method(method, run, orders, is_as_asked, is_own))
                found += [best] if best else []
                if best and best.is_sure:
                    break
        return self.ranked(found)

    def ranked(self, readings: Iterable[RunReading]) -> list[RunReading]:
        return sorted(readings, key=self._rank)

    def _rank(self, reading: RunReading) -> tuple[int | bool, ...]:
        method = reading.method
        is_exact = reading.followed.is_exact
        ties = (not self.is_mentioned(method), not is_exact, method.is_hybrid, bool(reading.flags))
        # Of two that explain the same calls, the one that needs no settings fitted is likelier.
        whole = reading.is_sound and not reading.followed.unjudged
        is_counted = (reading.is_as_asked or reading.is_sure) and not reading.wanders
        return not is_counted, not (whole and reading.is_sure), -reading.score * (not whole), *ties

    def _of_method(
        self, method: Method, run: Run, orders: Sequence[int], is_as_asked: bool, is_own: bool
    ) -> Iterator[RunReading]:
        """Yields a reading of the run for each goal and setting of `method` that may apply."""
        base = self._request.for_method(method)
        base = replace(base, method=self._request.method) if method is self.named else base
        views = [run]
        if method.finds_zeros and not method.schema.ends and 0 in orders:
            views += filter(None, [differenced(run)])
        for view in views:
            for goal in self._goals(method, is_as_asked):
                for setting in self._settings(replace(base, goal=goal), method, view, is_own):
                    true = self._true_run(setting.request)
                    if true is None:
                        continue
                    problem, order = true.problem, order_called(true.problem)
                    is_usual = is_as_asked and (not setting.flags or _is_plain(problem, base))
                    is_called = order in orders or (view.is_differenced and order == 1)
                    if is_called and (is_usual or not is_as_asked):
                        followed = follow(true, view)
                        is_usual = is_usual or (
                            _is_plain(problem, base) and self._may_seek(followed)
                        )
                        yield RunReading(followed, setting.flags, setting.fitted, is_usual)

    def _may_seek(self, followed: Followed) -> bool:
        """Whether a goal that was not asked for is the program's own: it reaches such a point.

        A comparison that is the wrong way round only slides to an end.
        """
        turns, ends = followed.turns, followed.problem.ends or ()
        if len(turns) < SURE or (self.goal and not self.has_several_runs):
            return False
        return not {*(turns[-1].step.bracket or ())} & {*ends}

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

    def _settings(
        self, base: Request, method: Method, run: Run, is_own: bool
    ) -> Iterator[_Setting]:
        """The request itself, then with each setting that the program may have chosen."""
        tried = (call.x for call in run.calls[: run.setup + 12] if math.isfinite(call.x))
        xs = list(dict.fromkeys(tried))[: run.setup + 4]
        if is_own:
            places = list(_own_places(base, method, run, xs))
        else:
            places = [_Setting(base), *_first_points(base, method, xs, run.setup)]
        for place in places:
            sized = [place, *_spacings(place, method, xs)]
            yield from sized
            yield from (choice for setting in sized for choice in _choices(setting, method))
        for place in places[: 1 + _MOST_OWN // 2] if method.planned else ():
            if (true := self._true_run(place.request)) and not true.problem.iterations:
                yield from (
                    plan._replace(flags=f"{place.flags} {plan.flags}".strip(), fitted=place.fitted)
                    for plan in self._plans(true)
                )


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
    is_variant, options = problem.method is not methods.find(asked.method), problem.method.options
    changed = {name for name in problem.options if not options[name].is_convention}
    return not is_variant or changed <= asked.options.keys()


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


def _own_places(base: Request, method: Method, run: Run, xs: list[float]) -> Iterator[_Setting]:
    """Yields settings for a problem of the run's own, from its first calls and variables."""
    bare, needs = replace(base, interval=None, bracket=None, start=None), method.needs
    first, held = (
        run.calls[run.setup].x,
        sorted(filter(math.isfinite, {*run.calls[run.setup].variables.values(), *xs[: run.setup]})),
    )
    if needs in (Needs.INTERVAL, Needs.SIGN_CHANGE, Needs.ENDS):
        pairs = (
            (a, b) for a, b in combinations(held, 2) if a <= first <= b and _may_hold(run, a, b)
        )
        for a, b in sorted(pairs, key=lambda pair: pair[1] - pair[0])[:_MOST_OWN]:
            yield _Setting(
                replace(bare, interval=(a, b)), f"--interval {_short(a)} {_short(b)}", _OWN
            )
        return
    choices = [xs[n : n + needs.points] for n in range(run.setup + 1)]
    if needs is Needs.TRIPLE:
        choices += [
            [*t] for t in combinations(held, 3) if _may_hold(run, t[0], t[2]) and t[1] in xs
        ][:_MOST_OWN]
    for points in (points for points in choices if len(set(points)) == needs.points):
        if needs is Needs.TRIPLE:
            flags = "--bracket " + " ".join(map(_short, sorted(points)))
            yield _Setting(replace(bare, bracket=points), flags, _OWN)
        else:
            for order in dict.fromkeys((tuple(points), tuple(points[::-1]))):
                flags = " ".join(f"--start {_short(x)}" for x in order)
                yield _Setting(replace(bare, start=order), flags, _OWN)


def _may_hold(run: Run, a: float, b: float) -> bool:
    return all(a <= call.x <= b for call in run.calls[run.setup : run.setup + 2])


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
