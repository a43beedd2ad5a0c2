"""Seeded random formulas."""

FUNCTIONS = [
    "sin",
    "cos",
    "tan",
    "exp",
    "log",
    "sqrt",
    "atan",
    "asin",
    "acos",
    "sinh",
    "cosh",
    "tanh",
]
FUNCTIONS += ["asinh", "acosh", "atanh", "erf", "cot", "sec", "csc", "coth", "acot"]


def generated(random, depth):
    if depth == 0:
        return random.choice(["x", "x", "(x/3)", "(x + 1)", "2"])
    left, right = generated(random, depth - 1), generated(random, random.randrange(depth))
    call = f"{random.choice(FUNCTIONS)}({left})"
    return random.choice(
        [call, call, f"({left})**3", f"({left}{random.choice(['+', '-', '*', '/', '**'])}{right})"]
    )
