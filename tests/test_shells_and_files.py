"""Windows' shells and paths, as far as they can be imitated, and output that fails."""

import errno
import io
import os
import subprocess
import sys
from pathlib import Path

import pytest

from tracer import InputError
from tracer.files import typed_path, write_file

ROOT = Path(__file__).parents[1]
SCENARIO = 'title = "Золотое сечение"\nformula = "x^2"\ninterval = [-1, 2]\n'
needs_full_device = pytest.mark.skipif(not Path("/dev/full").exists(), reason="no /dev/full")


def process(*words, environment=(), **more):
    variables = {**os.environ, "PYTHONPATH": str(ROOT), "PYTHONIOENCODING": "", **dict(environment)}
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **more}
    return subprocess.run([sys.executable, *words], env=variables, **streams)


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


def test_redirected_output_is_utf_8_whatever_the_code_page():
    Path("mine.toml").write_text(SCENARIO, encoding="utf-8")
    code = (
        "import sys; from tracer.cli import main; sys.stdout.reconfigure(encoding='cp1252'); "
        "sys.stderr.reconfigure(encoding='cp1252'); main()"
    )
    assert process("-c", code, "mine").stdout.decode().startswith("Золотое сечение")
    assert "'щщ'" in process("-c", code, "play", "щщ").stderr.decode()


@needs_full_device
@pytest.mark.parametrize("line", ["x^2 0 3", "--help", "--version"])
def test_a_full_disk_gets_a_message_and_exit_3(line):
    with Path("/dev/full").open("w") as full:
        done = process("-m", "tracer", *line.split(), stdout=full)
    message = b"tracer: Cannot write the output: no space left on device.\n"
    assert (done.returncode, done.stderr) == (3, message)


@needs_full_device
def test_the_exit_code_survives_a_message_that_cannot_be_written():
    with Path("/dev/full").open("w") as full:
        assert process("-m", "tracer", stdout=full, stderr=full).returncode == 3


def test_a_disk_that_fills_half_way_is_noticed_even_unbuffered():
    pytest.importorskip("resource")
    code = (
        "import resource as r; from tracer.cli import main; "
        "r.setrlimit(r.RLIMIT_FSIZE, (100, 100)); main()"
    )
    with Path("out.txt").open("w") as out:
        assert process("-u", "-B", "-c", code, "--help", stdout=out).returncode == 3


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
