"""``evaluator batch``."""

import json
import sys
from collections.abc import Iterator
from dataclasses import fields
from typing import Any

import click
import numpy as np

from evaluator.cli.console import argument, progress, say, warn
from evaluator.cli.help import command
from evaluator.cli.options import model_options, stated
from evaluator.cli.regression_options import list_passed_over_option, supplied_reasons
from evaluator.loading import load
from evaluator.model.errors import InputError, number, printable
from evaluator.model.network import rounding_of
from evaluator.output.sheets import csv_text
from evaluator.output.text import aligned
from evaluator.regression.bulk import Result, Summary, score_stream
from evaluator.regression.candidates import Candidate, stream_candidates
from evaluator.regression.compare import jobs_text, left_out_text
from evaluator.regression.files import PassedOver, passed_over_lines
from evaluator.report.lines import paragraphs
from evaluator.report.report import VERSION

_COLUMNS = [field.name for field in fields(Result)]
_TABLE_ROW = "{:<10}  {:>14}  {}"


@command(
    "evaluator batch R101.txt candidates/",
    "evaluator batch model.json plans.jsonl --csv",
)
@click.argument("model")
@click.argument("candidates", nargs=-1)
@click.option("--json", "as_json", is_flag=True, help="Print one line of JSON for each candidate.")
@click.option("--csv", "as_csv", is_flag=True, help="Print CSV.")
@click.option("--threads", type=click.IntRange(min=1), help="How many to score on.  [default: all, when it pays]")
@click.option("--depot", type=int, help="The number that parts the routes of tours in .npy.  [default: the depot's id]")
@list_passed_over_option
@model_options
def batch(
    model: str,
    candidates: tuple[str, ...],
    as_json: bool,
    as_csv: bool,
    threads: int | None,
    depot: int | None,
    list_passed_over: bool,
    **options: Any,
) -> int:
    """Score many CANDIDATES: schedule files, folders of them, JSON Lines, tours in .npy, or "-" for standard input.

    With --json or --csv the summary goes to standard error.
    """
    if as_json and as_csv:
        raise click.UsageError("give --json or --csv, not both")
    if not candidates and sys.stdin.isatty():
        raise click.UsageError("give some candidates, or pipe them in")
    problem = load(argument(model), **stated(options))
    warn(problem.warnings)
    rows = _json_rows if as_json else _csv_rows if as_csv else _table_rows
    passed_over: list[PassedOver] = []
    stream = stream_candidates(candidates or ["-"], {model: "the model", **supplied_reasons(options)}, passed_over)
    if depot is not None:
        problem.encode_tours(np.zeros((0, 1), int), depot=depot)  # refuses a bad number once, and not for each row
        stream = _expecting_tours(stream)
    summary = Summary()
    with progress("candidates", None) as advance:
        for results in score_stream(problem, stream, threads, depot):
            advance(len(results), "".join(rows(results, not summary.candidates)))
            for result in results:
                summary.add(result)
    if not summary.candidates:
        raise InputError(f"{', '.join(candidates) or 'stdin'}: holds no candidates")
    rounding = rounding_of(problem.model.transit_generators)
    text = _summary_text(summary, rounding, passed_over_lines(passed_over, list_passed_over))
    if as_json or as_csv:
        click.echo(text, err=True, nl=False)
    else:
        say("\n" + text)
    return 2 if summary.errors else 1 if summary.feasible < summary.candidates else 0


def _expecting_tours(stream: Iterator[Candidate]) -> Iterator[Candidate]:
    has_tours = False
    for candidate in stream:
        has_tours |= isinstance(candidate[1], np.ndarray)
        yield candidate
    if not has_tours:
        warn(["--depot is not used: no candidate is a tour in a .npy file"])


def _kinds(result: Result) -> str:
    return ", ".join(f"{count} {kind}" for kind, count in result.violations.items())


def _json_rows(results: list[Result], first: bool) -> Iterator[str]:
    for result in results:
        yield json.dumps({"version": VERSION, **{name: getattr(result, name) for name in _COLUMNS}}) + "\n"


def _csv_rows(results: list[Result], first: bool) -> Iterator[str]:
    as_text = [{"violations": _kinds(each), "warnings": "; ".join(each.warnings)} for each in results]
    rows = [
        [texts.get(name, getattr(each, name)) for name in _COLUMNS]
        for each, texts in zip(results, as_text, strict=True)
    ]
    yield csv_text([_COLUMNS, *rows] if first else rows)


def _table_rows(results: list[Result], first: bool) -> Iterator[str]:
    if first:
        yield _TABLE_ROW.format("verdict", "objective", "candidate") + "\n"
    for result in results:
        if result.objective is None:
            yield printable(_TABLE_ROW.format("error", "", result.error)) + "\n"
            continue
        left_out = f"{jobs_text(result.left_out)} left out" if result.left_out else ""
        notes = [_kinds(result), left_out, "on estimated travel" * result.estimated, "inexact search" * result.inexact]
        name = result.candidate + (f"  ({'; '.join(filter(None, notes))})" if any(notes) else "")
        yield (
            printable(
                _TABLE_ROW.format("feasible" if result.feasible else "infeasible", number(result.objective), name)
            )
            + "\n"
        )
        for warning in result.warnings:
            yield printable(_TABLE_ROW.format("", "", f"  warning: {warning}")) + "\n"


def _summary_text(summary: Summary, rounding: str | None, passed_over: list[str]) -> str:
    share = 100 * summary.feasible / summary.candidates
    lines = [f"{summary.feasible:,} of {summary.candidates:,} candidates are feasible ({share:.1f}%)"]
    if (best := summary.best) is not None:
        lines.append(
            f"Best feasible: {best.candidate}, objective {number(best.objective or 0.0)}{left_out_text(best.left_out)}"
        )
    if rounding:
        doubt = " (`evaluator check` tells if another rule would change a verdict)" * bool(
            summary.violations and not summary.feasible
        )
        lines.append(f"Rounding of legs: {rounding}{doubt}")
    for count, what in (
        (summary.errors, "could not be read"),
        (summary.warned, "were read with warnings"),
        (summary.leaving_out, "leave out jobs that carry no penalty"),
        (summary.estimated, "rest on travel estimated from geocodes"),
        (summary.inexact, "rest on a search for their timing that is not exact"),
    ):
        lines += [f"{count:,} {what}"] * bool(count)
    kinds = [(kind, f"{count:,}", f"{summary.affected[kind]:,}") for kind, count in summary.violations.most_common()]
    return paragraphs([lines + passed_over + aligned([("violation", "count", "candidates"), *kinds]) * bool(kinds)])
