"""``evaluator suite``."""

import os
from collections import Counter
from typing import Any

import click

from evaluator.cli.console import progress, save, say, say_json, warn
from evaluator.cli.options import (
    claim_options,
    cost_tolerance_option,
    json_option,
    model_options,
    stated,
    supplied_files,
)
from evaluator.model.errors import InputError
from evaluator.output.files import refuse_overwrite
from evaluator.output.text import paragraphs
from evaluator.regression.baseline import baseline_text, read_baseline
from evaluator.regression.cases import Case, find_cases
from evaluator.regression.compare import CostTolerance
from evaluator.regression.jobs import Judged, jobs_of
from evaluator.regression.suite import Outcome, outcomes_of, verdict_of
from evaluator.report.report import VERSION, plain

_BYTES_PER_PROCESS = 2**21  # a process takes about as long to start as this much takes to judge
_LINES_SHOWN = 10  # for one case


@click.command()
@click.argument("path", metavar="FOLDER_OR_MANIFEST")
@click.option("--baseline", metavar="FILE", help="The results to hold to.  [default: FOLDER/baseline.json, if there]")
@click.option("--update", is_flag=True, help="Write the baseline from this run.")
@click.option("--junit", metavar="FILE", help="Write JUnit XML.")
@cost_tolerance_option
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
    cost_tolerance: str,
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
    tolerance = CostTolerance.of(cost_tolerance)
    usual = os.path.join(path, "baseline.json") if os.path.isdir(path) else f"{os.path.splitext(path)[0]}.baseline.json"
    file = baseline or usual
    # Reading it before an update too keeps any other file that is named by mistake from being replaced.
    before = read_baseline(file) if os.path.exists(file) or (baseline and not update) else None
    cases = find_cases(path, skip=[file, *supplied_files(options)])
    if not cases and (update or not before):
        raise InputError(f"{path}: has no cases: no model with a schedule of the same name, or with its own routes")
    inputs = [each for case in cases for each in (case.model, case.schedule, *supplied_files(case.options))]
    inputs = [each for each in (path, *inputs, *supplied_files(options)) if isinstance(each, str)]
    refuse_overwrite([junit, file if update else None], inputs if update else [*inputs, file])

    claims = {"verify_claims": verify_claims, "claim_scale": claim_scale}
    results = _judge([case for case in cases if not case.lacks], stated(options), claims, jobs, scheduler)
    standings = {name: result.standing for name, result in results.items() if result.standing}
    outcomes = outcomes_of(cases, results, standings if update else before, tolerance)
    if update and len(standings) == len(results):
        save(file, baseline_text(standings))
    if junit:
        from evaluator.regression.junit import junit_xml  # the XML library takes a while to import

        save(junit, junit_xml(os.path.basename(os.path.abspath(path)), outcomes))

    statuses = Counter(outcome.status for outcome in outcomes)
    closing = [
        ", ".join(f"{count:,} {'in error' if status == 'error' else status}" for status, count in statuses.items())
    ]
    if update:
        closing.append(f"{file} was left as it is, because of the errors" if statuses["error"] else f"Wrote {file}")
    if as_json:
        say_json({"version": VERSION, "cases": plain(outcomes)})
    else:
        say(paragraphs([[line for outcome in outcomes for line in _lines(outcome)], closing]))
    warn(f"{outcome.name}: {warning}" for outcome in outcomes for warning in outcome.warnings)
    return 2 if statuses["error"] else 1 if statuses["failed"] else 0


def _judge(
    cases: list[Case], options: dict[str, Any], claims: dict[str, Any], processes: int | None, scheduler: str | None
) -> dict[str, Judged]:
    from evaluator.regression.workers import run_locally, run_on_cluster  # multiprocessing takes a while to import

    if processes is None:
        models = {case.model for case in cases if isinstance(case.model, str) and os.path.isfile(case.model)}
        shares = sum(map(os.path.getsize, models)) // _BYTES_PER_PROCESS
        processes = max(1, min(os.cpu_count() or 1, len(models), shares))
    jobs = jobs_of(cases, options, claims)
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
        more = [f"... and {len(said) - _LINES_SHOWN:,} more"] * (len(said) > _LINES_SHOWN)
        lines += [f"{'':<11} {line}" for line in said[:_LINES_SHOWN] + more]
    return lines
