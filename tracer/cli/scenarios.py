"""The commands for scenarios."""

from argparse import Namespace
from dataclasses import replace

from tracer.cli.arguments import rows_from
from tracer.cli.output import Output
from tracer.core.trace import Trace
from tracer.export.replay import replay
from tracer.export.scenarios import handout, list_report, verify_report
from tracer.scenario.library import bundled, find_scenario
from tracer.scenario.perform import perform_whole
from tracer.scenario.verify import verify as verify_one


def list_scenarios(arguments: Namespace) -> int:
    Output(arguments).print(list_report(bundled()))
    return 0


def play(arguments: Namespace) -> int:
    scenario = find_scenario(arguments.scenario)
    scenario = replace(scenario, rows=rows_from(arguments) or scenario.rows)
    output = Output(arguments, scenario.format, scenario.ascii)
    acts = perform_whole(scenario)
    if output.on_screen:
        from tracer import tui

        return tui.show(acts, output.ascii, scenario.title, arguments.timed)
    output.draw(acts[0].subject)
    report = handout(scenario, acts, output.plots)
    output.print(replace(report, replay=lambda: replay(acts, output.plots)))
    return output.finish(acts[0].subject) if isinstance(acts[0].subject, Trace) else 0


def verify(arguments: Namespace) -> int:
    output, names = Output(arguments), arguments.scenario
    scenarios = {n: find_scenario(n) for n in names} if names else {s.name: s for s in bundled()}
    results = {name: verify_one(scenario) for name, scenario in scenarios.items()}
    output.print(verify_report(results))
    return 0 if all(finding.holds for found in results.values() for finding in found) else 1
