"""``evaluator check`` and ``evaluator validate``."""

from typing import Any

import click

from evaluator.cli.console import argument, page_title, save, say, say_json, warn
from evaluator.cli.help import command
from evaluator.cli.options import (
    ENCODINGS,
    claim_options,
    clock_options,
    json_option,
    model_options,
    stated,
    supplied_files,
    take_judging,
)
from evaluator.intake.mapping import mapping_text
from evaluator.loading import load
from evaluator.model.collector import collector_paused
from evaluator.model.errors import InputError, shown
from evaluator.output import timetable_csv, to_html, to_solution_response, to_text, violations_csv
from evaluator.output.files import refuse_overwrite
from evaluator.problem.problem import Problem
from evaluator.report.lines import paragraphs
from evaluator.report.report import VERSION


@command(
    "evaluator check model.json plan.csv --clock --html report.html",
    "evaluator check R101.txt R101.sol --verify-claims --json",
)
@click.argument("model")
@click.argument("schedule", required=False)
@json_option
@click.option("--timetable", is_flag=True, help="Print each vehicle's timetable too.")
@click.option("--html", metavar="FILE", help="Write the report as one web page.")
@click.option("--timetable-csv", "timetable_file", metavar="FILE", help="Write the timetable as CSV.")
@click.option("--violations-csv", "violations_file", metavar="FILE", help="Write the violations as CSV.")
@click.option("--response", metavar="FILE", help="Write an IVR SolutionResponse: .pb, .textproto or .json.")
@click.option("--response-encoding", type=ENCODINGS, help="Its encoding.  [default: by extension]")
@click.option("--response-envelope", is_flag=True, help="Wrap it in an OUTPUT envelope, as Icepack's clients expect.")
@clock_options
@claim_options
@model_options
@collector_paused()
def check(
    model: str,
    schedule: str | None,
    as_json: bool,
    timetable: bool,
    html: str | None,
    timetable_file: str | None,
    violations_file: str | None,
    response: str | None,
    response_encoding: str | None,
    response_envelope: bool,
    **options: Any,
) -> int:
    """Judge one schedule: SCHEDULE, or the routes inside MODEL.

    Any one file may be "-", for standard input or output.
    """
    outputs = [html, timetable_file, violations_file, response]
    refuse_overwrite(outputs, [model, schedule, *supplied_files(options)])
    if outputs.count("-") + as_json > 1:
        raise click.UsageError("only one output can go to standard output")
    if response_encoding and not response:
        warn(["--response-encoding is not used without --response"])
    if response_envelope and not response:
        warn(["--response-envelope is not used without --response"])
    if response and not response_encoding:
        from evaluator.formats.ivr.writer import encoding_for  # protobuf takes a while to import

        response_encoding = encoding_for(response)
    judging = take_judging(options)
    problem = load(argument(model), **stated(options))
    report = problem.evaluate(argument(schedule), **judging)
    if html:
        save(html, to_html(report, page_title(model, schedule)))
    if timetable_file:
        save(timetable_file, timetable_csv(report))
    if violations_file:
        save(violations_file, violations_csv(report))
    if response and response_encoding:
        save(response, to_solution_response(report, response_encoding, envelope=response_envelope))
    if as_json:
        say_json(report.to_dict())
    elif "-" not in outputs:
        say(to_text(report, timetable=timetable, warnings=False))
    warn(report.warnings)
    return 0 if report.feasible else 1


@command(
    "evaluator validate model.json",
    "evaluator validate model.json --matrix travel.csv --json",
)
@click.argument("model")
@json_option
@click.option("--save-mapping", metavar="FILE", help="Save --column, --duration-unit and --assume for --mapping.")
@model_options
def validate(model: str, as_json: bool, save_mapping: str | None, **options: Any) -> None:
    """List every fault of MODEL, and say how its tables are read, without judging a schedule."""
    refuse_overwrite([save_mapping], [model, *supplied_files({**options, "mapping": None})])
    try:
        problem = load(argument(model), **stated(options))
    except InputError as error:
        if as_json:
            say_json({"version": VERSION, "valid": False, "problems": error.problems, "warnings": []})
        raise
    warnings = problem.warnings + _unknown_in_routes(problem)
    if save_mapping:
        save(save_mapping, mapping_text(model, options))
    if as_json:
        reading = {"reading": problem.reading} if problem.reading else {}
        say_json({"version": VERSION, **reading, "valid": True, "problems": [], "warnings": warnings})
    else:
        counts = {"jobs": problem.model.jobs, "vehicles": problem.model.vehicles, "locations": problem.model.locations}
        sizes = ", ".join(
            f"{len(things):,} {noun[:-1] if len(things) == 1 else noun}" for noun, things in counts.items()
        )
        say(paragraphs([problem.reading, [f"{model} is valid: {sizes}"]]))
    warn(warnings)


def _unknown_in_routes(problem: Problem) -> list[str]:
    """These are no faults of the model, but ``check`` would find them."""
    routes, tasks, vehicles = problem.model.routes, set(problem.task_ids), set(problem.vehicle_ids)
    unknown = [f"vehicle {shown(route.vehicle_id)}" for route in routes if route.vehicle_id not in vehicles]
    unknown += [f"task {shown(name)}" for route in routes for name in route.task_ids if name not in tasks]
    return [f"the model's own routes name the unknown {each}" for each in dict.fromkeys(unknown)]
