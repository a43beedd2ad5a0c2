"""The public API. What is asserted here is promised to every later release."""

import subprocess
import sys


def test_importing_loads_neither_textual_nor_plotext():
    code = "import sys, tracer; tracer.trace; print({'textual', 'plotext'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
