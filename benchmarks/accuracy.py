"""Prints how often marking is right. docs/exam-practice.md has the figures and their method."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests" / "support"))

from planted_slips import rates


def causes() -> None:
    for digits in (6, 4):
        counts = rates(problems=4, digits=digits)
        planted = counts["right"] + counts["wrong"] + counts["none"]
        shares = ", ".join(
            f"{kind} {counts[kind] / planted:.1%}" for kind in ("right", "wrong", "none")
        )
        print(f"the cause of {planted:,} planted slips, written to {digits} digits: {shares}")
    wrong = counts["random"] + counts["random, named"]
    print(f"a cause for {wrong:,} random wrong numbers: {counts['random, named'] / wrong:.1%}")


if __name__ == "__main__":
    causes()
