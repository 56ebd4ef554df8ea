"""The options that several commands share, as the keyword arguments of ``load`` and ``evaluate``."""

import os
from collections.abc import Callable
from typing import Any, TypeVar

import click

from evaluator.arrays.options import ENGINES, RELATION_SCOPES, TIMINGS, Options
from evaluator.formats.base.format import EVERY_ROAD, is_unnamed
from evaluator.formats.registry import MODEL_FORMATS
from evaluator.intake.mapping import TABLE_FILES, USUAL_NAME
from evaluator.model import units
from evaluator.model.network import ROUNDINGS

F = TypeVar("F", bound=Callable[..., Any])

ENCODINGS = click.Choice(("binary", "text", "json"), case_sensitive=False)
_DEFAULTS = Options()


def _pairs(_: click.Context, option: click.Parameter, values: tuple[str, ...]) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for value in values:
        name, equals, rest = value.partition("=")
        if option.name == "matrices" and (not equals or os.path.exists(value)):
            count = sum(map(is_unnamed, pairs))
            found = {f"{EVERY_ROAD}{count + 1 if count else ''}": value}
        elif name and rest:
            found = {name: rest}
        else:
            raise click.BadParameter(f"expected {option.metavar}, found {value!r}")
        if pairs.keys() & found.keys():
            raise click.BadParameter(f"{next(iter(found))} is given twice")
        pairs.update(found)
    return pairs


def _stacked(*options: Callable[[Any], Any]) -> Callable[[F], F]:
    def apply(command: F) -> F:
        for option in reversed(options):
            command = option(command)
        return command

    return apply


def _by_id(flag: str, name: str, metavar: str, text: str) -> Callable[[Any], Any]:
    return click.option(flag, name, multiple=True, metavar=metavar, callback=_pairs, help=text)


def _choice(flag: str, choices: tuple[str, ...], text: str) -> Callable[[Any], Any]:
    return click.option(flag, type=click.Choice(choices, case_sensitive=False), help=text)


def _figure(flag: str, kind: type, text: str) -> Callable[[Any], Any]:
    return click.option(flag, type=kind, help=f"{text}  [default: {getattr(_DEFAULTS, flag[2:].replace('-', '_'))}]")


reading_options = _stacked(
    _choice("--format", tuple(sorted(MODEL_FORMATS)), "The model's format.  [default: by content]"),
    _choice("--rounding", ROUNDINGS, "How each leg is rounded.  [default: the format's own rule]"),
    _by_id(
        "--matrix", "matrices", "[ID=]FILE", "A file of travel times or distances. ID says which, if the file does not."
    ),
    _by_id("--matrix-unit", "matrix_units", "ID=UNIT", f"One of {', '.join(units.UNITS)}."),
    _by_id("--data", "data", "ID=FILE", "For Icepack: what was uploaded under a modelID or requestId."),
    _by_id(
        "--column",
        "columns",
        "ROLE=HEADER",
        "A plan's column for vehicle, task, order, start, compartment, day or status; a model's, as orders.service.",
    ),
    click.option("--vehicles", metavar="FILE", help="The table of vehicles, where the model is a table of orders."),
    click.option("--depots", metavar="FILE", help="A table of their depots."),
    _choice("--duration-unit", units.TIME_UNITS, "The unit of those tables' durations that state none."),
    _by_id("--assume", "assume", "TOPIC=ANSWER", "Settle what those tables leave open, such as windows=end."),
    click.option(
        "--mapping", metavar="FILE", help=f"Saved flags for those tables.  [default: {USUAL_NAME} beside them]"
    ),
)
model_options = _stacked(
    reading_options,
    click.option("--sheet", metavar="NAME", help="The sheet that holds the plan.  [default: by content]"),
    _figure("--tolerance", float, "By how much a limit may be passed."),
    _choice("--relation-scope", RELATION_SCOPES, "What predecessors and successors restrict.  [default: direct]"),
    _choice(
        "--timing",
        TIMINGS,
        "Which timing is priced; stated checks the schedule's own times.  [default: earliest; for Google, cheapest]",
    ),
    _figure("--speed", float, "km/h, for travel estimated from geocodes."),
    _figure("--detour", float, "Road over great-circle distance, for that estimate."),
    _figure("--compartment-budget", int, "Steps of the compartment search, per route."),
    _choice("--engine", ENGINES, "How the rules are run; the results are the same.  [default: auto]"),
)
claim_options = _stacked(
    click.option("--verify-claims", is_flag=True, help="Make a false stated cost or time a violation."),
    click.option("--claim-scale", type=float, default=1.0, help="The stated cost is this many times the real one."),
)
clock_options = _stacked(
    click.option("--clock", is_flag=True, help="Write times as 08:21, and Unix times with their dates."),
    click.option("--time-zone", metavar="ZONE", help="The zone of those dates; implies --clock.  [default: UTC]"),
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
cost_tolerance_option = click.option(
    "--cost-tolerance", default="0", metavar="AMOUNT|N%", help="How much the cost may rise.  [default: 0]"
)


def take_judging(options: dict[str, Any]) -> dict[str, Any]:
    """Remove the clock and claim options, and give them as the keyword arguments of ``evaluate``."""
    taken = {name: options.pop(name) for name in ("clock", "verify_claims", "claim_scale")}
    zone = options.pop("time_zone")
    return {**taken, "clock": (taken["clock"] or None) if zone is None else zone}


def stated(options: dict[str, Any]) -> dict[str, Any]:
    """Those that were given, so that the rest keep the library's defaults."""
    return {name: value for name, value in options.items() if value is not None and value != {}}


def supplied_files(options: dict[str, Any]) -> list[str]:
    by_id = (path for name in ("matrices", "data") for path in options.get(name, {}).values())
    return [path for path in (*by_id, *map(options.get, TABLE_FILES)) if isinstance(path, str)]
