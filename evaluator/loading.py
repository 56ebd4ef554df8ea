"""From a file, or anything else that holds a model, to a Problem."""

from collections.abc import Mapping
from typing import Any

from evaluator.formats.models import Reading, read_model
from evaluator.model.collector import collector_paused
from evaluator.problem.problem import Problem
from evaluator.tables.options import Options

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
) -> Problem:
    """Read and validate a model.

    Args:
        source: A path, the bytes of a file, parsed JSON, an IVR7 or IVR8 message, a PyVRP ProblemData, or a Model.
        format: "ivr", "vroom", "vrplib", "solomon" or "lilim". None tells them apart by content.
        rounding: For each leg between coordinates: "none", "round", "trunc", "dimacs" (down to one decimal)
            or "exact" (to three decimals). None uses the format's own rule.
        matrices: Travel by generator id: an array, a ``Matrix``, or a CSV, .npy or OSRM table file.
        matrix_units: By generator id, the unit of a matrix that is not in its dimension's, such as "seconds".
        data: By ``modelID`` or ``requestId``, the file that holds what was uploaded under it.

    ``Problem`` explains the other arguments.

    Raises:
        InputError: With every fault found, each naming the file and the place.
    """
    options = Options(tolerance, relation_scope, speed, detour, compartment_budget)
    supplied = [{} if each is None else each for each in (matrices, matrix_units, data)]
    with collector_paused():
        model, warnings, name = read_model(source, Reading(format, rounding, *supplied))
        return Problem._of(model, options, warnings, name)
