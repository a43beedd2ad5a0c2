"""The commands for scenarios."""

from typing import Annotated

import typer

from tracer.cli import flags
from tracer.cli.output import Output, plots
from tracer.core.trace import Trace


def list_scenarios(form: flags.Format = None, ascii: flags.Ascii = False) -> None:
    """List the bundled scenarios, in a suggested order of study."""
    from tracer.export.scenarios import list_report
    from tracer.scenario.library import bundled

    Output(form, ascii).print(list_report(bundled()))


def play(
    name: Annotated[str, typer.Argument(metavar="NAME|FILE")],
    timed: Annotated[
        bool, typer.Option("--timed", help="Play by itself, at reading pace.")
    ] = False,
    form: flags.Format = None,
    ascii: flags.Ascii = False,
) -> int:
    """Replay a scenario; printed, it is a handout."""
    from tracer.export.scenarios import handout
    from tracer.scenario.library import find_scenario
    from tracer.scenario.perform import perform_whole

    scenario = find_scenario(name)
    output, acts = Output(form or scenario.format, ascii or scenario.ascii), perform_whole(scenario)
    if output.on_screen:
        from tracer import tui

        return tui.show(acts, output.ascii, scenario.title, timed)
    output.print(handout(scenario, acts, plots))
    return output.finish(acts[0].subject) if isinstance(acts[0].subject, Trace) else 0


def verify(
    names: Annotated[list[str] | None, typer.Argument(metavar="[NAME|FILE ...]")] = None,
    form: flags.Format = None,
    ascii: flags.Ascii = False,
) -> int:
    """Check scenarios' expectations; by default, of all the bundled ones."""
    from tracer.export.scenarios import verify_report
    from tracer.scenario.library import bundled, find_scenario
    from tracer.scenario.verify import verify as verify_one

    output = Output(form, ascii)
    scenarios = {n: find_scenario(n) for n in names} if names else {s.name: s for s in bundled()}
    results = {name: verify_one(scenario) for name, scenario in scenarios.items()}
    output.print(verify_report(results))
    return 0 if all(finding.holds for found in results.values() for finding in found) else 1
