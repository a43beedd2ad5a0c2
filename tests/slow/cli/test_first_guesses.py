"""What a new user types before reading anything."""

import re
import subprocess
import sys
from pathlib import Path

import pytest
from problems import METHODS

ROOT = Path(__file__).parents[3]


@pytest.mark.parametrize(
    ("line", "needed"),
    [
        ("x^2 0 3", {"brent"}),
        ("golden x^2 0 3", {"golden"}),
        ("--help", set()),
        ("mine", {"brent"}),
    ],
)
def test_only_what_is_used_is_loaded(line, needed):
    Path("mine.toml").write_text('formula = "x^2"\nstart = 1\n[[note]]\nevent = "end"')
    code = (
        f"import sys; sys.path.insert(0, {str(ROOT)!r}); from tracer.cli import dispatch; "
        "dispatch(sys.argv[1:]); print(*sys.modules)"
    )
    out = subprocess.check_output([sys.executable, "-X", "utf8", "-c", code, *line.split()])
    loaded = set(out.decode().splitlines()[-1].split())
    files = {
        name.split(".")[-1] for name in loaded if re.match(r"tracer\.methods\.(min|root)", name)
    }
    assert {m for m in METHODS if m.replace("-", "_") in files} == needed
    assert not loaded & {"textual", "plotext", "numpy.ma"}
