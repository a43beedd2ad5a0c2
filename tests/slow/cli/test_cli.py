import os
import subprocess
import sys


def test_ascii_is_chosen_when_the_terminal_cannot_encode():
    environment = {**os.environ, "PYTHONIOENCODING": "ascii"}
    out = subprocess.check_output([sys.executable, "-m", "tracer"], env=environment)
    assert out.startswith(b"f(x) = x^2*e^sin(x)")
