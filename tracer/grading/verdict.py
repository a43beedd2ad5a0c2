"""The three verdicts of marking."""

from enum import StrEnum


class Verdict(StrEnum):
    """What marking found. If no reading is well supported, it refuses, and gives no verdict."""

    CORRECT = "correct"  # everything is explained, and there is enough of it
    MISTAKE = "mistake"
    PARTIAL = "partial"  # no mistake was found, but a part was not checked
