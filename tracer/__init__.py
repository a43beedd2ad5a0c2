"""Step through the methods that find a minimum, maximum or root of a function of one variable.

The names in `__all__` are the whole public API; docs/api.md describes them.
"""

from tracer.api import steps, trace
from tracer.core.errors import InputError
from tracer.core.step import Step
from tracer.core.story import Check
from tracer.core.trace import Result, Trace

__all__ = ["Check", "InputError", "Result", "Step", "Trace", "steps", "trace"]
