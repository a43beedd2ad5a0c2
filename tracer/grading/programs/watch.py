"""Marks a student's own program by its calls of f: record, identify, recognise, follow, explain."""

from tracer.engine.request import Request
from tracer.grading.programs.calls import Recording
from tracer.grading.programs.launch import Launch, record_program
from tracer.grading.programs.review import Review, check_request, review
from tracer.grading.programs.sources import is_python, listed_points, read_source

__all__ = ["Launch", "Review", "watch"]


def watch(name: str, request: Request, launch: Launch) -> Review:
    """Marks the file `name`.

    A Python program is run; any other file is read as a list of points.
    """
    check_request(request)
    source = read_source(name)
    if is_python(source):
        return review(record_program(source, launch), request)
    return review(Recording(source, points=listed_points(source)), request)
