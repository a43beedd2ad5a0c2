"""Seeded problems whose answers are known by construction."""

from typing import NamedTuple

from tracer.methods import CATALOGUE

METHODS = list(CATALOGUE)

# Each is smooth, and strictly unimodal with its minimum at t = 0.
BOWLS = (
    "{k}*t^2 + {c}",
    "cosh({k}*t/2) + {c}",
    "e^({k}*t/3) - {k}*t/3 + {c}",
    "t^4 + {k}*t^2 + {c}",
    "sqrt(1 + {k}*t^2) + {c}",
    "t^2*({k} + 1 + sin(t)/4) + {c}",
    "ln(1 + t^2) + {k}*t^2",
)
# Each rises through zero at t = 0.
RAMPS = ("{k}*t + t^3", "e^({k}*t/3) - 1", "atan(t) + {k}*t", "t + sin(t)/2", "sinh({k}*t/2)")


class Known(NamedTuple):
    formula: str
    answer: float
    arguments: dict


def known_problem(random, method, goal=None):
    goal = goal or random.choice(CATALOGUE[method].goals)
    answer = round(random.uniform(-3, 3), 3)
    shape = random.choice(RAMPS if goal == "root" else BOWLS)
    shape = shape.format(k=round(random.uniform(0.7, 3), 2), c=random.randint(-3, 3))
    formula = shape.replace("sqrt", "√").replace("atan", "ATAN").replace("t", f"(x - ({answer}))")
    left, right = random.uniform(0.5, 2), random.uniform(0.5, 2)
    arguments = {"method": method, "goal": goal}
    if CATALOGUE[method].needs.points == 3:
        middle = answer + random.uniform(-0.2, 0.2)
        arguments["bracket"] = (answer - left, middle, answer + right)
    else:
        arguments["interval"] = (answer - left, answer + right)
    return Known(f"-({formula})" if goal == "max" else formula, answer, arguments)
