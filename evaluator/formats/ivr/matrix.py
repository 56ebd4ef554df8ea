"""The answer of Icepack's matrix service as travel."""

import numpy as np

from evaluator.formats.base.format import WantedMatrix
from evaluator.formats.ivr.document import read_document, unwrapped
from evaluator.formats.ivr.schema import TOP, Place, Tree
from evaluator.formats.reading.source import Source
from evaluator.model import limits
from evaluator.model.errors import InputError, number, shown
from evaluator.model.network import Matrix

# The message states no units. These are the service's defaults.
_MEASURES = {"time": ("duration", "minutes"), "distance": ("distance", "kilometres")}


def read_matrix_response(source: Source, wanted: WantedMatrix, warnings: list[str]) -> Matrix:
    """Its durations or its distances, between the model's locations. A leg that it lacks has no value."""
    problems: list[str] = []
    messages = ("MatrixResponse", "ProblemEnvelope", "SolverResponse")
    message, tree, _ = unwrapped(read_document(source, messages, problems))
    if problems or message != "MatrixResponse":
        raise InputError(problems or f"holds a {message}, not a MatrixResponse")
    if wanted.measure not in _MEASURES:
        raise InputError("a MatrixResponse gives time or distance, and this generator is not used for just one of them")
    field, unit = _MEASURES[wanted.measure]
    if not wanted.unit:
        advice = f"pass --matrix-unit {wanted.generator}=UNIT if you asked for another"
        warnings.append(f"{source.name} states no units, so each {field} is read in the default, {unit}; {advice}")
    known = {location.id for location in wanted.model.locations}
    legs = {leg: value for leg, value in _legs(tree.get("elements", []), field).items() if known.issuperset(leg)}
    if not legs:
        first = shown(tree["elements"][0]["fromId"])
        raise InputError(f"has no leg between two of the model's locations; its first id is {first}")
    rows = {name: row for row, name in enumerate(dict.fromkeys(name for leg in legs for name in leg))}
    limits.check_count("locations in the matrix", len(rows), limits.MATRIX_SIDE)
    values = np.full((len(rows), len(rows)), np.nan)
    np.fill_diagonal(values, 0.0)
    values[[rows[origin] for origin, _ in legs], [rows[target] for _, target in legs]] = list(legs.values())
    gaps = np.isnan(values)
    return Matrix(np.ma.masked_array(values, gaps) if gaps.any() else values, list(rows), unit=wanted.unit or unit)


def _legs(elements: list[Tree], field: str) -> dict[tuple[str, str], float]:
    if not elements:
        raise InputError("is a MatrixResponse with no elements")
    legs: dict[tuple[str, str], float] = {}
    for at, element in enumerate(elements):
        origin, target, value = element.get("fromId"), element.get("toId"), element.get(field)
        if not origin or not target or value is None:
            fault = f"needs a fromId, a toId and a {field}"
        elif not 0 <= value <= limits.MAGNITUDE:
            fault = f"its {field} {number(value)} is negative or not a finite number"
        elif legs.setdefault((origin, target), value) != value:
            fault = f"gives a second, different {field} from {shown(origin)} to {shown(target)}"
        else:
            continue
        raise InputError(f"{Place(TOP, 'elements', at)}: {fault}")
    return legs
