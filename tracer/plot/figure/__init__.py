"""Pictures for print, painted by Matplotlib. It is slow to import, so import this when needed."""

from tracer.plot.figure.layout import Figure, figure, image

__all__ = ["Figure", "figure", "image"]
