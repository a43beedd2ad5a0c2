"""Questions about a step, made from the step and its checks, so that every method has them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import takewhile

from tracer.core.errors import InputError
from tracer.core.numbers import plain, pretty
from tracer.core.problem import PRIMES
from tracer.core.step import Points, Step
from tracer.core.story import Check, Note
from tracer.core.text import listed
from tracer.core.trace import Trace
from tracer.core.wording import render
from tracer.formula import read_number
from tracer.study.working import digits_for, worked

_HAND_PRECISION = 0.005  # of the distance that the step is about
_ROLES = ("uxw", "xuw", "xwu", "xwv")


@dataclass(frozen=True)
class Question:
    topic: str
    prompt: str
    hint: str
    answer: str
    choices: tuple[str, ...] = ()
    right: tuple[int, ...] = ()  # of the choices
    value: float = 0.0
    scale: float = 0.0

    def accepts(self, reply: str) -> bool:
        """Whether `reply` is right. A reply that cannot be read is an InputError, not a mistake."""
        return self._chosen(reply) in self.right if self.choices else self._is_near(reply)

    def _chosen(self, reply: str) -> int:
        reply = reply.strip().lower()
        numbers = [str(n) for n in range(1, len(self.choices) + 1)]
        named = [n for n, choice in enumerate(self.choices) if choice.lower().startswith(reply)]
        if reply in numbers:
            return numbers.index(reply)
        if len(named) != 1:
            raise InputError(f"Type a number from 1 to {len(self.choices)}.")
        return named[0]

    def _is_near(self, reply: str) -> bool:
        given = read_number(reply, "answer")
        error = abs(given - self.value)
        rounded = any(given == float(plain(self.value, digits)) for digits in (3, 4))
        close = error <= max(_HAND_PRECISION * self.scale, 5e-5 * abs(self.value))
        return close or (rounded and error <= self.scale / 10)


def givens(trace: Trace, index: int) -> list[str]:
    """What the student knows before step `index`."""
    before, step = trace.steps[index - 1], trace.steps[index]
    problem, digits = trace.problem, digits_for(step)
    remembered = dict(problem.method.remembers)
    gaps = (option.name for option in problem.method.own_options if not option.choices)
    return [
        *(_point(step, name, x) for name, x in known_points(trace, index)),
        *(
            f"{n} = {pretty(v, digits)}, {remembered[n]}"
            for n, v in before.state.items()
            if n in remembered
        ),
        *(f"{name} = {pretty(problem.number(name))}" for name in gaps),
    ]


def known_points(trace: Trace, index: int) -> Points:
    """The points that step `index` sets out from, under the names that it uses."""
    before, step = trace.steps[index - 1], trace.steps[index]
    return tuple(point for point in step.points if point not in _fresh(step, before))


def _point(step: Step, name: str, x: float) -> str:
    f, digits = step.f, digits_for(step)
    facts = [f"{name} = {pretty(x, digits)}"]
    if f.known(x) is not None:
        facts.append(f"{PRIMES[f.order]} = {pretty(f.peek(x), digits + 1)}")
    if step.model and step.model.slopes:
        facts.append(f"{PRIMES[f.order + 1]} = {pretty(f.peek(x, f.order + 1), digits + 1)}")
    return ", ".join(facts)


def questions(trace: Trace, index: int) -> list[Question]:
    """In the order in which the method settles them; each may give away the one before."""
    step = trace.steps[index]
    if not step.is_iteration:
        return []
    before = trace.steps[index - 1]
    makers = (_kind, _deciding_check, _new_points, _cut, _roles, _stop)
    return [question for make in makers for question in make(step, before)]


def _choice(topic: str, prompt: str, hint: str, choices: Iterable[str], *right: int) -> Question:
    options = tuple(choices)
    return Question(topic, prompt, hint, options[right[0]], options, right)


def _unmarked(step: Step, items: Iterable[Note | Check]) -> str:
    """These parts of the story, with the checks put as questions."""
    lines = render(tuple(items), step.f, [x for _, x in step.points])
    return "\n".join(
        f"{n.text}: {n.numbers}?" if n.numbers else n.text for n in lines if not n.caution
    )


def _tests(step: Step) -> list[Check]:
    """The checks made before f was evaluated at the new point."""
    checks = (item for item in step.story if isinstance(item, Check))
    return list(takewhile(lambda check: not check.at, checks))


def _candidate_hint(step: Step) -> str:
    first = step.story[0]
    after_candidate = isinstance(first, Note) and step.model
    tests = _tests(step)[:2] if after_candidate else []
    return _unmarked(step, [first, *tests])


def _kind(step: Step, before: Step) -> Iterator[Question]:
    kinds = step.f.problem.method.kinds
    if len(kinds) > 1:
        prompt = "Which kind of step is taken?"
        yield _choice("kind", prompt, _candidate_hint(step), kinds, kinds.index(step.kind))


def _deciding_check(step: Step, before: Step) -> Iterator[Question]:
    tests = _tests(step)[:2]
    if step.rejected and step.rejected.check in tests and len(tests) > 1:
        prompt = f"The candidate {pretty(step.rejected.x, digits_for(step))} fails a check. Which?"
        names = (test.wording.format(**step.f.words) for test in tests)
        failed = (n for n, test in enumerate(tests) if not test)
        yield _choice("check", prompt, _candidate_hint(step), names, *failed)


def _fresh(step: Step, before: Step) -> list[tuple[str, float]]:
    named = dict(step.working).keys() | {"u"}
    known = () if "u" in dict(step.points) else before.state.values()
    return [(name, x) for name, x in step.points if name in named and x not in known]


def _new_points(step: Step, before: Step) -> Iterator[Question]:
    for name, x in _fresh(step, before):
        hint = (
            worked(step, name, before) or "The rule would leave the interval, so it takes an end."
        )
        others = [abs(x - other) for _, other in step.points if other != x]
        scale = min(before.width or abs(x - before.x), 10 * min(others, default=0.0))
        prompt, answer = f"Where does the new point {name} fall?", pretty(x, digits_for(step))
        yield Question("point", prompt, hint, f"{name} = {answer}", value=x, scale=scale)


def _news(step: Step) -> str:
    named = dict(step.working).keys() | {"u"}
    return listed([_point(step, name, x) for name, x in step.points if name in named]) + "."


def _comparisons(step: Step) -> list[Check]:
    checks = [item for item in step.story if isinstance(item, Check)]
    return [check for check in checks if check.at] or checks[-1:]


def _cut(step: Step, before: Step) -> Iterator[Question]:
    if not (step.bracket and before.bracket and step.width and _comparisons(step)):
        return
    moved = (step.lower != before.lower, step.upper != before.upper)
    cuts = {(True, False): "left part", (False, True): "right part", (True, True): "both sides"}
    if moved in cuts:
        prompt = f"Now {_news(step)} Which part of the bracket is cut away?"
        hint = _unmarked(step, _comparisons(step)[: 1 if step.w is not None else 2])
        yield _choice("cut", prompt, hint, cuts.values(), list(cuts).index(moved))


def _roles(step: Step, before: Step) -> Iterator[Question]:
    if step.w is not None:
        old, now = dict(step.points), (step.x, step.w, step.v)
        right = (n for n, names in enumerate(_ROLES) if tuple(old[name] for name in names) == now)
        prompt = f"With {_news(step)[:-1]}, what do x, w, v become?"
        hint = "x is the best point, w the second best, v the previous w.\n"
        hint += _unmarked(step, _comparisons(step)[:1])
        yield _choice("roles", prompt, hint, map(", ".join, _ROLES), *right)


def _stop(step: Step, before: Step) -> Iterator[Question]:
    if step.stop:
        problem, digits = step.f.problem, digits_for(step)
        now = f"x = {pretty(step.x, digits)}"
        if step.bracket:
            now += f" in [{', '.join(pretty(end, digits) for end in step.bracket)}]"
        rule = problem.method.stop_rule(problem).text
        prompt = f"Now {now}, and tol = {pretty(problem.tol)}. The stop rule is: {rule}. Is it met?"
        yield _choice(
            "stop", prompt, _unmarked(step, step.stop), ("yes", "no"), 0 if any(step.stop) else 1
        )
