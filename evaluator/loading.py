"""From a file, or anything else that holds a model, to a Problem."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from evaluator.arrays.options import Options
from evaluator.formats.base.choices import MATRIX_ROLES, Choices, checked_columns
from evaluator.formats.solvers.ortools.entry import solver_of
from evaluator.formats.solvers.ortools.view import routing_of
from evaluator.intake.models import Reading, read_model
from evaluator.model.collector import collector_paused
from evaluator.problem.problem import Problem

_DEFAULTS = Options()


def load(
    source: Any,
    *,
    format: str | None = None,
    rounding: str | None = None,
    tolerance: float = _DEFAULTS.tolerance,
    relation_scope: str = _DEFAULTS.relation_scope,
    matrices: Mapping[str, Any] | None = None,
    matrix_units: Mapping[str, str] | None = None,
    data: Mapping[str, Any] | None = None,
    speed: float = _DEFAULTS.speed,
    detour: float = _DEFAULTS.detour,
    compartment_budget: int = _DEFAULTS.compartment_budget,
    timing: str | None = None,
    engine: str = _DEFAULTS.engine,
    columns: Mapping[str, str | int | None] | None = None,
    sheet: str | None = None,
    manager: Any = None,
    pairs: Iterable[Sequence[int]] | None = None,
    time_dimension: str | None = None,
    vehicles: Any = None,
    depots: Any = None,
    duration_unit: str | None = None,
    assume: Mapping[str, Any] | None = None,
    mapping: Any = None,
) -> Problem:
    """Read and validate a model.

    Args:
        source: A path, the bytes of a file, parsed JSON, an IVR7 or IVR8 message, a PyVRP Model or
            ProblemData, an OR-Tools RoutingModel, Google's OptimizeToursRequest, or a Model.
            Loading a RoutingModel closes it.
            Or a workbook of orders and vehicles, or a table of orders as a file or a DataFrame.
        format: Such as "ivr", "vroom", "google", "vrplib" or "solomon". None tells the formats apart by content.
        rounding: For each leg between coordinates: "none", "round", "trunc", "dimacs" (down to one decimal)
            or "exact" (to three decimals). None uses the format's own rule.
        matrices: Travel by generator id: an array, a ``Matrix``, a DataFrame, or a CSV, workbook, .npy or OSRM
            table file. Under "*", a table that serves every road-network generator. For a Google request
            that may also be a response, whose legs are then known.
        matrix_units: By generator id, the unit of a matrix that is not in its dimension's, such as "seconds".
        data: By ``modelID`` or ``requestId``, the file that holds what was uploaded under it.
        columns: A header by role, for every plan that is a table, as ``Problem.evaluate`` explains. For a matrix the
            roles are "from", "to", and a generator's id for the column or sheet of its values. For a model in
            tables they are such as "orders.service".
        sheet: The sheet of every plan that is a workbook.
        timing: None is "cheapest" for a RoutingModel or a Google request, and "earliest" for all else.
        manager: The RoutingIndexManager of a RoutingModel.
        pairs: Its pickups and deliveries as pairs of nodes, where no constraint puts them on one vehicle.
        time_dimension: The name of its dimension that is time, where several may be.
        vehicles: The table of vehicles that goes with a table of orders.
        depots: A table of their depots.
        duration_unit: That of every duration in those tables that states none, such as "minutes".
        assume: An answer by topic to what those tables leave open, such as ``{"windows": "end"}``.
        mapping: A file that holds ``columns``, ``duration_unit`` and ``assume`` for those tables. None is the
            ``evaluator-mapping.json`` beside the source, if there is one.

    ``Problem`` explains the other arguments.

    Raises:
        InputError: With every fault found, each naming the file and the place.
    """
    routing = routing_of(source, manager, pairs, time_dimension)
    usual = "cheapest" if routing else _DEFAULTS.timing
    options = Options(
        tolerance, relation_scope, speed, detour, compartment_budget, usual if timing is None else timing, engine
    )
    reading = Reading(
        format,
        rounding,
        matrices={} if matrices is None else matrices,
        matrix_units={} if matrix_units is None else matrix_units,
        data={} if data is None else data,
        columns=checked_columns(columns),
        vehicles=vehicles,
        depots=depots,
        duration_unit=duration_unit,
        assume=assume,
        mapping=mapping,
        speed=speed,
        seconds_per_metre=options.seconds_per_metre,
    )
    with collector_paused():
        model, warnings, name, rivals, account = read_model(routing or source, reading)
        options = replace(options, timing=timing or account.timing or usual)
        columns = account.columns if account.reading else columns
        travel = [*MATRIX_ROLES, *(each.id for each in model.transit_generators if each.matrix)]
        travel *= bool(matrices or account.reading)
        choices = Choices(indexing=routing.indexing if routing else None, model_name=name, account=account).overlaid(
            columns, sheet, travel
        )
        solver = solver_of(routing, model) if routing else None
        return Problem._of(model, options, warnings, name, choices, rivals, solver)
