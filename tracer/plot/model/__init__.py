"""Describes what each chart shows, as data. `plot.terminal` and `plot.figure` both draw it."""
