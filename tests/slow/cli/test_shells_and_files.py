"""Windows' shells and paths, as far as they can be imitated, and output that fails."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]
SCENARIO = 'title = "Золотое сечение"\nformula = "x^2"\ninterval = [-1, 2]\n'
needs_full_device = pytest.mark.skipif(sys.platform != "linux", reason="no /dev/full")


def process(*words, environment=(), **more):
    variables = {**os.environ, "PYTHONPATH": str(ROOT), "PYTHONIOENCODING": "", **dict(environment)}
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **more}
    return subprocess.run([sys.executable, *words], env=variables, **streams)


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


def test_no_screen_opens_on_the_null_device():
    """On Windows, NUL claims to be a terminal."""
    null, command = subprocess.DEVNULL, [sys.executable, "-m", "tracer", "x^2", "-1", "2"]
    assert subprocess.run(command, stdin=null, stdout=null, timeout=60).returncode == 0
