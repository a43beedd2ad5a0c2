"""The commands that solve a problem. The screen and the charts are imported only when needed."""

from typing import Annotated

import typer

from tracer import methods as catalogue
from tracer.cli import flags
from tracer.cli.output import Output, plots
from tracer.engine.pose import Request, pose, read_settings
from tracer.engine.run import run as run_problem
from tracer.export.document import Format
from tracer.export.traces import trace_report

OPENING = Request("x^2 e^sin(x)", interval=("-pi+1e-5", "pi"))
TOUR_HINT = "New here? Press o, then Enter, for a two-minute tour."


def opening(
    context: typer.Context,
    form: flags.Format = None,
    ascii: flags.Ascii = False,
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    """Step through the methods that find a minimum, maximum or root of a function.

    With no command, it opens Brent's method on x^2 e^sin(x).
    """
    if version:
        from importlib.metadata import version as version_of

        print("tracer", version_of("bracket-tracer"))
        raise typer.Exit
    if context.invoked_subcommand is None:
        _show(OPENING, Output(form, ascii), hint=TOUR_HINT)
    elif ascii:
        context.default_map = {context.invoked_subcommand: {"ascii": True}}


def run(
    formula: flags.Formula,
    interval: flags.Interval = None,
    bracket: flags.Bracket = None,
    start: flags.Start = None,
    method: flags.Method = None,
    goal: flags.Goal = None,
    tol: flags.Tol = None,
    max_iter: flags.MaxIter = None,
    settings: flags.Settings = None,
    form: flags.Format = None,
    explain: Annotated[
        bool, typer.Option("--explain", help="Print each step's explanation.")
    ] = False,
    ascii: flags.Ascii = False,
) -> int:
    """Step through one run."""
    options = read_settings(settings or ())
    request = Request(formula, interval, bracket, start, method, goal, tol, max_iter, options)
    return _show(request, Output(form or (Format.TABLE if explain else None), ascii), explain)


def _show(request: Request, output: Output, explain: bool = False, hint: str = "") -> int:
    trace = run_problem(pose(request))
    if output.on_screen:
        from tracer import tui

        return tui.show_one(trace, output.ascii, hint)
    output.print(trace_report(trace, explain))
    return output.finish(trace)


def methods(
    name: Annotated[str | None, typer.Argument(metavar="[NAME]")] = None,
    in_full: Annotated[bool, typer.Option("--all", help="Every method's page.")] = False,
    form: flags.Format = None,
    ascii: flags.Ascii = False,
) -> None:
    """List the methods, or show one method's rule and options."""
    from tracer.export.catalogue import catalogue_report, method_report

    report = method_report(catalogue.find(name)) if name else catalogue_report(in_full)
    Output(form, ascii).print(report)


def extrema(
    formula: flags.Formula,
    interval: flags.Interval = None,
    starts: Annotated[int, typer.Option(metavar="N", help="How many starts for Newton.")] = 50,
    tol: flags.Tol = None,
    max_iter: flags.MaxIter = None,
    settings: flags.Settings = None,
    form: flags.Format = None,
    ascii: flags.Ascii = False,
) -> int:
    """Find every minimum and maximum on an interval."""
    from tracer.export.extrema import extrema_report
    from tracer.study.extrema import find_extrema

    output, options = Output(form, ascii), read_settings(settings or ())
    request = Request(formula, interval, tol=tol, max_iter=max_iter, options=options)
    found = find_extrema(request, starts)
    if output.on_screen:
        from tracer import tui

        return tui.show_one(found, output.ascii)
    output.print(extrema_report(found))
    return 0


def compare(
    formula: flags.Formula,
    interval: flags.Interval = None,
    bracket: flags.Bracket = None,
    start: flags.Start = None,
    names: Annotated[
        list[str] | None,
        typer.Option("--method", "-m", metavar="NAME", help="May repeat. Default: all that apply."),
    ] = None,
    goal: flags.Goal = None,
    tol: flags.Tol = None,
    max_iter: flags.MaxIter = None,
    settings: flags.Settings = None,
    sweep: Annotated[bool, typer.Option("--sweep", help="Tolerances from 1e-1 to 1e-8.")] = False,
    form: flags.Format = None,
    ascii: flags.Ascii = False,
) -> int:
    """Run several methods on one problem."""
    from tracer.export.comparisons import comparison_report
    from tracer.study.compare import compare as compare_methods

    output, options = Output(form, ascii), read_settings(settings or ())
    request = Request(formula, interval, bracket, start, None, goal, tol, max_iter, options)
    comparison = compare_methods(request, names or (), sweep)
    if output.on_screen:
        from tracer import tui

        return tui.show_one(comparison, output.ascii)

    output.print(comparison_report(comparison, lambda: plots(comparison)))
    return 0 if any(trace.result.status.answered for trace in comparison.traces) else 1
