"""Special functions, such as gamma and Bessel. Only this module imports SciPy, on first use."""

import math
from collections.abc import Callable
from typing import Any

from tracer.core.errors import InputError


class MissingSciPy(InputError):
    """The formula needs SciPy, which is not installed."""


def from_scipy(name: str) -> Callable[..., Any]:
    """The function of this name in scipy.special, for numbers or arrays."""

    def compute(*arguments: Any) -> Any:
        try:
            from scipy import special
        except ImportError:
            cause = "Bessel functions and the derivatives of gamma need SciPy."
            remedy = "Install it with: python -m pip install scipy"
            raise MissingSciPy(f"{cause} {remedy}", "formula") from None
        return getattr(special, name)(*arguments)

    return compute


def gamma(a: float) -> float:
    """Γ(a). Returns ±∞ on overflow and NaN at a pole, instead of raising."""
    try:
        return math.gamma(a)
    except OverflowError:
        return math.copysign(math.inf, a)
    except ValueError:  # a pole, with a different sign on each side
        return math.nan


def lgamma(a: float) -> float:
    """ln |Γ(a)|. Returns ∞ on overflow or at a pole, instead of raising."""
    try:
        return math.lgamma(a)
    except (OverflowError, ValueError):
        return math.inf
