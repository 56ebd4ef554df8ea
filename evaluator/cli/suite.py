"""``evaluator suite``."""

import os
from collections.abc import Iterator
from typing import Any

import click

from evaluator.cli.console import progress, save, say, say_json, warn
from evaluator.cli.help import command
from evaluator.cli.options import (
    claim_options,
    cost_tolerance_option,
    json_option,
    model_options,
    stated,
    supplied_files,
)
from evaluator.cli.regression_options import excess_tolerance_option, list_passed_over_option, supplied_reasons
from evaluator.model.errors import InputError, printable
from evaluator.output.files import refuse_overwrite
from evaluator.regression.baseline import baseline_text, read_baseline
from evaluator.regression.cases import Case, cases_in
from evaluator.regression.compare import Tolerances
from evaluator.regression.files import PassedOver, Sources, passed_over_lines
from evaluator.regression.jobs import Job, Judged, jobs_of
from evaluator.regression.manifest import read_manifest
from evaluator.regression.suite import Outcome, accept, obstacles, outcomes_of, tally, verdict_of
from evaluator.report.lines import paragraphs
from evaluator.report.report import VERSION, plain

_BYTES_PER_PROCESS = 2**21  # a process takes about as long to start as this much takes to judge
_LINES_SHOWN = 10  # for one case


@command(
    "evaluator suite cases/ --update",
    "evaluator suite cases/ --cost-tolerance 1% --junit results.xml",
)
@click.argument("path", metavar="FOLDER_OR_MANIFEST")
@click.option("--baseline", metavar="FILE", help="The results to hold to.  [default: FOLDER/baseline.json, if there]")
@click.option("--update", is_flag=True, help="Accept this run, and write the baseline from it.")
@click.option("--junit", metavar="FILE", help="Write JUnit XML.")
@click.option("--markdown", metavar="FILE", help="Write a table of what changed.")
@list_passed_over_option
@cost_tolerance_option
@excess_tolerance_option
@click.option("--jobs", type=click.IntRange(min=1), help="Local processes.  [default: all cores, when it pays]")
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster instead.")
@json_option
@claim_options
@model_options
def suite(
    path: str,
    baseline: str | None,
    update: bool,
    junit: str | None,
    markdown: str | None,
    list_passed_over: bool,
    cost_tolerance: str,
    excess_tolerance: str | None,
    jobs: int | None,
    scheduler: str | None,
    as_json: bool,
    verify_claims: bool,
    claim_scale: float,
    **options: Any,
) -> int:
    """Judge a folder of models and schedules, or a manifest, and fail on what got worse.

    Without a baseline, every schedule must be feasible.
    """
    piped = [junit, markdown].count("-")
    if piped + as_json > 1:
        raise click.UsageError("only one output can go to standard output")
    tolerances = Tolerances.of(cost_tolerance, excess_tolerance)
    usual = os.path.join(path, "baseline.json") if os.path.isdir(path) else f"{os.path.splitext(path)[0]}.baseline.json"
    file = baseline or usual
    # Reading it before an update too keeps any other file that is named by mistake from being replaced.
    is_due = not update and (baseline or os.path.islink(file))  # a broken link is a baseline that went missing
    before = read_baseline(file) if os.path.exists(file) or is_due else None
    sources = Sources()
    passed_over: list[PassedOver] = []
    warnings: list[str] = []
    skip = {file: "the baseline", **supplied_reasons(options)}
    cases = cases_in(path, skip, sources, passed_over) if os.path.isdir(path) else read_manifest(path, warnings)
    warn(warnings)
    cases.sort(key=lambda case: case.name)
    passed_over.sort(key=lambda each: each.path)
    if not cases and (update or not before):
        raise InputError(f"{path}: has no cases: no model with a schedule of the same name, or with its own routes")
    inputs = [each for case in cases for each in (case.model, case.schedule, *supplied_files(case.options))]
    inputs = [each for each in (path, *inputs, *supplied_files(options)) if isinstance(each, str)]
    refuse_overwrite([junit, markdown, file if update else None], inputs if update else [*inputs, file])

    claims = {"verify_claims": verify_claims, "claim_scale": claim_scale}
    whole = [case for case in cases if not case.lacks]
    results = _judge(whole, jobs_of(whole, stated(options), claims, sources), jobs, scheduler)
    outcomes = outcomes_of(cases, results, before, tolerances)
    blocking = obstacles(cases, results, tolerances.cost) if update else []
    if update and not blocking:
        accept(outcomes)
    _write_pages(os.path.basename(os.path.abspath(path)), outcomes, len(passed_over), junit, markdown)
    if as_json:
        say_json({"version": VERSION, "cases": plain(outcomes), "passed_over": plain(passed_over)})
    else:
        closing = [tally(outcomes), *passed_over_lines(passed_over, list_passed_over)]
        text = paragraphs([[line for outcome in outcomes for line in _lines(outcome)], closing])
        if piped:
            click.echo(text, err=True, nl=False)
        else:
            say(text)
    warn(f"{outcome.name}: {warning}" for outcome in outcomes for warning in outcome.warnings)
    if update:  # last, so that nothing can fail once the baseline is written
        click.echo(printable(_update(file, results, blocking)), err=as_json or bool(piped))
    statuses = {outcome.status for outcome in outcomes}
    return 2 if "error" in statuses else 1 if "failed" in statuses else 0


def _write_pages(name: str, outcomes: list[Outcome], passed_over: int, junit: str | None, markdown: str | None) -> None:
    if junit:
        from evaluator.regression.junit import junit_xml  # the XML library takes a while to import

        save(junit, junit_xml(name, outcomes))
    if markdown:
        from evaluator.regression.markdown import markdown_text  # so does statistics

        save(markdown, markdown_text(name, outcomes, passed_over))


def _update(file: str, results: dict[str, Judged], blocking: list[str]) -> str:
    """Write the baseline unless some case keeps it from that, and say which happened."""
    if blocking:
        more = f" and {len(blocking) - 1:,} more" * (len(blocking) > 1)
        return f"{file} was left as it is, because of {blocking[0]}{more}"
    save(file, baseline_text({name: result.standing for name, result in results.items() if result.standing}))
    return f"Wrote {file}"


def _judge(cases: list[Case], jobs: Iterator[Job], processes: int | None, scheduler: str | None) -> dict[str, Judged]:
    from evaluator.regression.workers import run_locally, run_on_cluster  # multiprocessing takes a while to import

    if processes is None:
        models = {case.model for case in cases if isinstance(case.model, str) and os.path.isfile(case.model)}
        shares = sum(map(os.path.getsize, models)) // _BYTES_PER_PROCESS
        processes = max(1, min(os.cpu_count() or 1, len(models), shares))
    results: dict[str, Judged] = {}
    with progress("cases", len(cases)) as advance:
        for judged in run_on_cluster(jobs, scheduler) if scheduler else run_locally(jobs, processes):
            results.update((result.name, result) for result in judged)
            advance(len(judged), "")
    return results


def _lines(outcome: Outcome) -> list[str]:
    status = outcome.status.upper() if outcome.reasons else outcome.status
    lines = [f"{status:<9} {outcome.name}  {verdict_of(outcome)}".rstrip()]
    for said in (outcome.reasons, outcome.notes):
        more = [f"... and {len(said) - _LINES_SHOWN:,} more; --json lists them all"] * (len(said) > _LINES_SHOWN)
        lines += [f"{'':<11} {line}" for line in said[:_LINES_SHOWN] + more]
    return lines
