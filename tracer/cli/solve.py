"""The commands that solve a problem. What only one of them needs is imported there."""

from argparse import Namespace

from tracer.cli.arguments import request_from, rows_from
from tracer.cli.output import Output, plots
from tracer.engine.columns import Rows
from tracer.engine.pose import Request, pose
from tracer.engine.run import run as run_problem
from tracer.export.traces import trace_report
from tracer.methods import find

OPENING = Request("x^2 e^sin(x)", interval=("-pi+1e-5", "pi"))
TOUR_HINT = "New here? Press o, then Enter, for a two-minute tour."


def opening(arguments: Namespace) -> int:
    if arguments.version:
        from importlib.metadata import version

        print("tracer", version("bracket-tracer"))
        return 0
    return _show(OPENING, Output(arguments.format, arguments.ascii), hint=TOUR_HINT)


def run(arguments: Namespace) -> int:
    output = Output(arguments.format or ("table" if arguments.explain else None), arguments.ascii)
    return _show(request_from(arguments), output, arguments.explain, rows_from(arguments))


def _show(
    request: Request,
    output: Output,
    explain: bool = False,
    rows: Rows | None = None,
    hint: str = "",
) -> int:
    trace = run_problem(pose(request))
    if output.on_screen:
        return output.show(trace, hint, rows)
    output.print(trace_report(trace, explain, rows))
    return output.finish(trace)


def methods(arguments: Namespace) -> int:
    from tracer.export.catalogue import catalogue_report, method_report

    name = arguments.name
    report = method_report(find(name)) if name else catalogue_report(arguments.all)
    Output(arguments.format, arguments.ascii).print(report)
    return 0


def extrema(arguments: Namespace) -> int:
    from tracer.export.extrema import extrema_report
    from tracer.study.extrema import find_extrema

    output = Output(arguments.format, arguments.ascii)
    found = find_extrema(request_from(arguments), arguments.starts)
    if output.on_screen:
        return output.show(found)
    output.print(extrema_report(found))
    return 0


def compare(arguments: Namespace) -> int:
    from tracer.export.comparisons import comparison_report
    from tracer.study.compare import compare as compare_methods

    output = Output(arguments.format, arguments.ascii)
    comparison = compare_methods(request_from(arguments), arguments.methods or (), arguments.sweep)
    if output.on_screen:
        return output.show(comparison)
    output.print(comparison_report(comparison, lambda: plots(comparison)))
    return 0 if any(trace.result.status.answered for trace in comparison.traces) else 1
