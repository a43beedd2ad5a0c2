"""Windows' shells and paths, as far as they can be imitated, and output that fails."""

import errno
import io
import os
from pathlib import Path

import pytest

from tracer import InputError
from tracer.files import typed_path, write_file

ROOT = Path(__file__).parents[3]
SCENARIO = 'title = "Золотое сечение"\nformula = "x^2"\ninterval = [-1, 2]\n'


@pytest.mark.parametrize(
    "line",
    [
        "run 'x2 - 1' --interval 0 3",
        "'x2-1' 0 3",
        "'sinx' 0 3",
        "compare 'cos x = x' 0 1",
        "x+'1'+2 0 3",
        "x --interval '[0,1]'",
        "x '[0,1]'",
        "x 0 1 -m 'golden section'",
    ],
)
def test_single_quotes_as_cmd_passes_them_are_named(cli, line):
    done = cli("", *line.split())
    assert done.code == 2
    assert "single quotes are the cause" in done.err


def test_a_prime_is_not_taken_for_a_quote(cli):
    assert "single quotes" not in cli("run --interval 0 1", "f'(x) = x").err


def test_a_worksheets_key_has_double_quotes(cli):
    key = cli("worksheet -m golden --seed 1 --part key").out
    commands = [line for line in key.splitlines() if line.startswith("tracer run")]
    assert len(commands) == 3
    assert all(line.startswith('tracer run "') and "'" not in line for line in commands)


@pytest.mark.parametrize("number", [errno.EPIPE, errno.EINVAL])
def test_a_closed_pipe_ends_quietly(cli, monkeypatch, number):
    class Closed(io.StringIO):
        def write(self, _):
            raise OSError(number, os.strerror(number))

    monkeypatch.setattr("sys.stdout", Closed())
    assert cli("x^2 0 3") == (0, "", "")


@pytest.mark.parametrize(
    ("typed", "path"),
    [
        ("lab 1.2", "lab 1.2.toml"),
        (' "my labs/lab 1.2" ', "my labs/lab 1.2.toml"),
        ("'lab.TOML'", "lab.TOML"),
        ("notes.v2", "notes.v2.toml"),
        ("table.csv", "table.csv"),
        ("Newton's", "Newton's.toml"),
        ("~/lab", Path.home() / "lab.toml"),
        ("labs/", "labs"),
        ("", ""),
    ],
)
def test_a_typed_path(typed, path):
    assert typed_path(typed, ".toml") == Path(path)


@pytest.mark.parametrize("typed", ["lab 1.2", '"lab 1.2.toml"', '"./lab 1.2"'])
@pytest.mark.parametrize("command", ["", "play", "verify"])
def test_a_scenario_is_found_as_it_is_typed(cli, command, typed):
    Path("lab 1.2.toml").write_text(SCENARIO, encoding="utf-8")
    assert cli(command, typed).code == 0


def test_a_table_may_be_named_in_quotes(cli):
    table = ROOT / "docs" / "examples" / "golden.csv"
    assert "Row 4" in cli("check -m golden", f'"{table}"', "x^2 - 2 sin x", 0, 2).out


def test_a_forbidden_folder_is_tried_once(monkeypatch):
    tries = []

    def forbid(path, *_):
        tries.append(path)
        raise PermissionError(errno.EACCES, "Permission denied")

    with monkeypatch.context() as patch, pytest.raises(InputError, match="permission denied"):
        patch.setattr(Path, "open", forbid)
        write_file(Path("mine.toml"), "text")
    assert len(tries) == 1


def test_a_later_word_may_end_in_an_apostrophe(cli):
    assert cli("run x^2 -1 2 --format csv --output", "the students'").code == 0
