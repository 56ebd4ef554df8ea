"""``evaluator explain``."""

import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

import click

from evaluator.cli.console import argument, page_title, progress, save, say, say_json, warn
from evaluator.cli.help import command
from evaluator.cli.options import (
    claim_options,
    clock_options,
    json_option,
    model_options,
    stated,
    supplied_files,
    take_judging,
)
from evaluator.loading import load
from evaluator.model.collector import collector_paused
from evaluator.model.limits import EXPLAIN_BUDGET
from evaluator.output import to_html, to_text
from evaluator.output.files import refuse_overwrite

_QUIET_SECONDS = 0.5


@command(
    "evaluator explain model.json plan.csv --clock",
    "evaluator explain request.json response.json --html why.html",
)
@click.argument("model")
@click.argument("schedule", required=False)
@json_option
@click.option("--html", metavar="FILE", help="Write the report and the suggestions as one web page.")
@click.option("--budget", default=EXPLAIN_BUDGET, show_default=True, help="Routes to try in mending one broken route.")
@clock_options
@claim_options
@model_options
@collector_paused()
def explain(
    model: str,
    schedule: str | None,
    as_json: bool,
    html: str | None,
    budget: int,
    **options: Any,
) -> int:
    """Judge one schedule, and say where each job left out would fit and what would mend each broken route.

    The exit status is that of check. Any one file may be "-", for standard input or output.
    """
    refuse_overwrite([html], [model, schedule, *supplied_files(options)])
    if html == "-" and as_json:
        raise click.UsageError("only one output can go to standard output")
    judging = take_judging(options)
    problem = load(argument(model), **stated(options))
    with _progress_when_slow() as show:
        explanation = problem.explain(argument(schedule), budget=budget, progress=show, **judging)
    if html:
        save(html, to_html(explanation, page_title(model, schedule)))
    if as_json:
        say_json(explanation.to_dict())
    elif html != "-":
        say(to_text(explanation, warnings=False))
    warn(explanation.warnings)
    return 0 if explanation.report.feasible else 1


@contextmanager
def _progress_when_slow() -> Iterator[Callable[[int, int], None]]:
    """A bar takes longer to import than most schedules take to explain."""
    began, shown = time.monotonic(), 0
    advance: Callable[[int, str], None] | None = None

    def show(done: int, total: int) -> None:
        nonlocal advance, shown
        if time.monotonic() - began >= _QUIET_SECONDS:
            advance = advance or stack.enter_context(progress("jobs tried", total))
            advance(done - shown, "")
            shown = done

    with ExitStack() as stack:
        yield show
