"""Marks a student's own program by its calls of f: record, identify, recognise, follow, explain."""

from tracer.engine.pose import Request
from tracer.watch.calls import Recording
from tracer.watch.program import Launch, record_program
from tracer.watch.review import Review, check_request, review
from tracer.watch.sources import is_python, listed_points, read_source

__all__ = ["Launch", "Review", "watch"]


def watch(name: str, request: Request, launch: Launch) -> Review:
    check_request(request)
    source = read_source(name)
    if is_python(source):
        return review(record_program(source, launch), request)
    return review(Recording(source, points=listed_points(source)), request)
