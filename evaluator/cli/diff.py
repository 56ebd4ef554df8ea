"""``evaluator diff``."""

from typing import Any

import click

from evaluator.cli.console import argument, say, say_json, warn
from evaluator.cli.help import command
from evaluator.cli.options import cost_tolerance_option, json_option, model_options, stated
from evaluator.cli.regression_options import excess_tolerance_option
from evaluator.loading import load
from evaluator.regression.compare import Tolerances
from evaluator.regression.difference import difference, difference_text


@command(
    "evaluator diff model.json old.csv new.csv",
    "evaluator diff R101.txt best.sol mine.sol --cost-tolerance 2% --json",
)
@click.argument("model")
@click.argument("a")
@click.argument("b")
@json_option
@cost_tolerance_option
@excess_tolerance_option
@model_options
def diff(
    model: str, a: str, b: str, as_json: bool, cost_tolerance: str, excess_tolerance: str | None, **options: Any
) -> int:
    """Show what changes from schedule A to schedule B. The exit status is 1 if B is worse."""
    tolerances = Tolerances.of(cost_tolerance, excess_tolerance)
    problem, schedules = load(argument(model), **stated(options)), [argument(a), argument(b)]
    before, after = map(problem._knowing(schedules).evaluate, schedules)
    found = difference(before, after, tolerances)
    if as_json:
        say_json(found)
    else:
        say(difference_text(before, after, found))
    warn(dict.fromkeys([*found["warnings"], *before.warnings, *after.warnings]))
    return 1 if found["worse"] else 0
