"""The bundled scenarios."""

from importlib.resources import files
from pathlib import Path

from tracer.core.errors import InputError, nearest
from tracer.core.text import quoted
from tracer.scenario.model import Scenario
from tracer.scenario.read import parse_scenario, read_scenario


def _names() -> list[str]:
    entries = files("tracer_scenarios").iterdir()
    return [entry.name.removesuffix(".toml") for entry in entries if entry.name.endswith(".toml")]


def _load(name: str) -> Scenario:
    file = files("tracer_scenarios") / f"{name}.toml"
    return parse_scenario(file.read_text(encoding="utf-8"), file.name)


def bundled() -> list[Scenario]:
    """In the suggested order of study."""
    return sorted(map(_load, _names()), key=lambda scenario: scenario.order)


def find_scenario(name: str) -> Scenario:
    """A bundled scenario by its name, or else a file."""
    if name.lower() in _names():
        return _load(name.lower())
    if name == "-" or "." in name or "/" in name or Path(name[:200]).is_file():
        return read_scenario(name)
    guess = nearest(name, _names())
    hint = f"Did you mean {guess}?" if guess else "See `tracer list`."
    raise InputError(f"There is no scenario or file called {quoted(name)}. {hint}")
