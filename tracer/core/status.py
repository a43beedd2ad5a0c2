"""The names of a run's endings and warnings."""

from enum import StrEnum


class Status(StrEnum):
    CONVERGED = "converged"
    DONE = "done"
    BOUNDARY = "boundary"
    NO_BRACKET = "no-bracket"
    MAX_ITERATIONS = "max-iterations"
    DIVERGED = "diverged"
    CYCLE = "cycle"
    STALLED = "stalled"
    UNDEFINED = "undefined"
    POLE = "pole"
    WRONG_KIND = "wrong-kind"

    @property
    def answered(self) -> bool:
        return self in (Status.CONVERGED, Status.BOUNDARY, Status.DONE)


class Code(StrEnum):
    NOT_GLOBAL = "not-global"
    SEVERAL = "several"
    FLAT = "flat"
    ROUNDING = "rounding"
    INEXACT = "inexact"
    COARSE = "coarse"
    READING = "reading"
