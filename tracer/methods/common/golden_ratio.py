"""The golden-section fraction r = (3 − √5)/2, and the texts that explain it."""

from tracer.core.events import note
from tracer.core.numbers import R
from tracer.core.value import Value

r = Value(R, "r")

DEFINITION = "The golden section is the fraction r = (3 − √5)/2 = 0.38197."
DERIVATION = note(
    "Where r comes from: take a bracket of width 1, with probes at r and 1 − r. A cut leaves the "
    "width 1 − r, with the old probe r from one end. To serve again it must be 1 − r of the new "
    "width from that end: r = (1 − r)², or r² − 3r + 1 = 0. So r = (3 − √5)/2 = 0.38197."
)
