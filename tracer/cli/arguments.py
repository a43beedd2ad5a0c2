"""The commands and their flags. argparse, because Typer alone would add a third to the start-up."""

from argparse import SUPPRESS, ArgumentParser, Namespace
from collections.abc import Sequence
from typing import Any, NoReturn

from tracer.core.errors import InputError, choose, nearest
from tracer.core.text import quoted
from tracer.engine.columns import Rows
from tracer.engine.pose import Request, read_settings

_ARGUMENTS: dict[str, dict[str, Any]] = {
    "formula": {"metavar": "FORMULA", "help": "as you would write it: 'x^2 - sin x'"},
    "table": {"metavar": "TABLE", "help": "a file, or - for standard input"},
    "scenario": {"metavar": "NAME|FILE"},
    "--interval": {"nargs": 2, "metavar": ("A", "B"), "help": "where to look"},
    "--bracket": {"nargs": 3, "metavar": ("A", "B", "C"), "help": "with f(B) the best"},
    "--start": {"action": "append", "metavar": "X", "help": "a starting point; may repeat"},
    "--method": {"metavar": "NAME", "help": "see `tracer methods` (default: brent)"},
    "--goal": {"metavar": "min|max|root", "help": "what to find"},
    "--tol": {"metavar": "T", "help": "the tolerance (default: 1e-5)"},
    "--max-iter": {"metavar": "N", "help": "the most iterations (default: 500)"},
    "--set": {"action": "append", "metavar": "KEY=VALUE", "help": "a method's option; may repeat"},
    "--count": {"type": int, "default": 3, "metavar": "N", "help": "how many problems"},
    "--seed": {"type": int, "metavar": "S", "help": "the same seed gives the same problems"},
    "--explain": {"action": "store_true", "help": "print each step's explanation"},
    "--rows": {"metavar": "before|after", "help": "show each iteration's bracket, or its result"},
    "--all": {"action": "store_true", "help": "every method's page"},
    "--starts": {"type": int, "default": 50, "metavar": "N", "help": "how many, for Newton"},
    "--sweep": {"action": "store_true", "help": "tolerances from 1e-1 to 1e-8"},
    "--timed": {"action": "store_true", "help": "play by itself, at reading pace"},
    "--part": {"default": "both", "metavar": "sheet|key|both", "help": "what to print"},
    "--columns": {"metavar": "NAMES", "help": "what the columns are, as in k,a,b,x1,x2"},
    "--format": {"default": SUPPRESS, "metavar": "table|json|csv|markdown|latex", "help": "print"},
    "--ascii": {"default": SUPPRESS, "action": "store_true", "help": "use only ASCII"},
}
_PROBLEM = "formula --interval --bracket --start --method --goal --tol --max-iter --set"
_OPTIONAL = {"nargs": "?"}

# name: (handler, help, arguments, what differs from _ARGUMENTS)
_COMMANDS: dict[str, tuple[str, str, str, dict[str, dict[str, Any]]]] = {
    "run": ("solve:run", "step through one run", f"{_PROBLEM} --explain --rows", {}),
    "methods": (
        "solve:methods",
        "list the methods, or show one method's rule and options",
        "name --all",
        {"name": {"metavar": "NAME", **_OPTIONAL}},
    ),
    "extrema": (
        "solve:extrema",
        "find every minimum and maximum on an interval",
        "formula --interval --starts --tol --max-iter --set",
        {},
    ),
    "compare": (
        "solve:compare",
        "run several methods on one problem",
        f"{_PROBLEM} --sweep",
        {"--method": {"action": "append", "dest": "methods", "help": "may repeat (default: all)"}},
    ),
    "list": ("scenarios:list_scenarios", "list the bundled scenarios", "", {}),
    "play": (
        "scenarios:play",
        "replay a scenario; printed, it is a handout",
        "scenario --timed --rows",
        {},
    ),
    "verify": (
        "scenarios:verify",
        "check scenarios' expectations (default: all the bundled ones)",
        "scenario",
        {"scenario": {"nargs": "*"}},
    ),
    "quiz": (
        "practice:quiz",
        "predict each step before it is shown: of a scenario, or of fresh problems",
        "scenario --method --count --seed",
        {"scenario": _OPTIONAL, "--method": {"help": "practise only this one"}},
    ),
    "worksheet": (
        "practice:worksheet",
        "print problems to work by hand, with a key",
        "--method --count --seed --part --rows",
        {"--method": {"required": True, "help": "see `tracer methods`"}},
    ),
    "check": ("practice:check", "mark your own iteration table", f"table {_PROBLEM} --columns", {}),
}
_ABOUT = (
    "Step through the methods that find a minimum, maximum or root of a function. "
    "With no command, it opens Brent's method on x^2 e^sin(x)."
)


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message[:1].upper()}{message[1:]}. See `{self.prog} --help`.")

    def take(self, names: str, changes: dict[str, dict[str, Any]]) -> None:
        for name in (*names.split(), "--format", "--ascii"):
            spellings = ("-m", name) if name == "--method" else (name,)
            self.add_argument(*spellings, **_ARGUMENTS.get(name, {}) | changes.get(name, {}))


def parse(words: Sequence[str]) -> Namespace:
    words = [_shielded(word) for word in words]
    at = next(
        (i for i, w in enumerate(words) if w[:1] != "-" and words[i - 1 : i] != ["--format"]), None
    )
    if at is not None:
        words[at] = choose(words[at], _COMMANDS, "command")
    parser = _Parser("tracer", description=_ABOUT, allow_abbrev=False)
    parser.take("", {})
    parser.add_argument("--version", action="store_true", help="print the version")
    parser.set_defaults(handler="solve:opening", format=None, ascii=False)
    commands = parser.add_subparsers(metavar="COMMAND")
    for name, (handler, about, names, changes) in _COMMANDS.items():
        command = commands.add_parser(name, help=about, description=about, allow_abbrev=False)
        command.take(names, changes)
        command.set_defaults(handler=handler)
    arguments, extra = parser.parse_known_args(words)
    if extra:
        raise _unexpected(extra[0], "" if at is None else words[at])
    return arguments


def _shielded(word: str) -> str:
    """Flags in lower case. A leading space keeps -x^2 or -pi from being taken for a flag."""
    if word.startswith("--") or word.lower() in ("-m", "-h"):
        flag, equals, value = word.partition("=")
        return flag.lower() + equals + value
    return " " + word if word.startswith("-") and word != "-" else word


def _unexpected(word: str, command: str) -> InputError:
    if not word.startswith("--"):
        return InputError(f"Unexpected {quoted(word)}. Put a formula that has spaces in quotes.")
    names = [*(_COMMANDS[command][2].split() if command else ()), "--format", "--ascii"]
    guess = nearest(word, (name for name in names if name.startswith("--")))
    hint = f"Did you mean {guess}?" if guess else "See --help."
    return InputError(f"Unknown flag {quoted(word)}. {hint}")


def rows_from(arguments: Namespace) -> Rows | None:
    return Rows(choose(arguments.rows, Rows, "rows")) if arguments.rows else None


def request_from(arguments: Namespace) -> Request:
    """The problem that the flags describe; a command may lack some of them."""
    given = vars(arguments)
    names = ("interval", "bracket", "start", "method", "goal", "tol", "max_iter")
    problem: dict[str, Any] = {name: given.get(name) for name in names}
    return Request(arguments.formula, options=read_settings(arguments.set or ()), **problem)
