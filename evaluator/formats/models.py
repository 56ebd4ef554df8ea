"""Read a model from whatever holds one, with the travel and data supplied beside it, and validate it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, cast

from evaluator.formats.benchmarks.solomon import read_lilim, read_solomon
from evaluator.formats.benchmarks.vrplib.reader import read_vrplib
from evaluator.formats.detect import MODEL_FORMATS, detect
from evaluator.formats.matrices.supply import supply_matrices
from evaluator.formats.reading.source import Source, opened
from evaluator.formats.solvers.pyvrp_data import is_pyvrp, read_problem_data
from evaluator.formats.vroom.reader import read_vroom
from evaluator.model.complete import complete
from evaluator.model.conform import conform
from evaluator.model.errors import InputError, shown
from evaluator.model.model import Model
from evaluator.model.network import ROUNDINGS, Rounding, takes_rounding
from evaluator.model.validation import validate

_TEXT_READERS = {"vrplib": read_vrplib, "solomon": read_solomon, "lilim": read_lilim}


@dataclass(frozen=True, slots=True)
class Reading:
    """How to read a model. ``load`` explains each of these."""

    format: str | None = None
    rounding: str | None = None
    matrices: Mapping[str, Any] = field(default_factory=dict)
    matrix_units: Mapping[str, str] = field(default_factory=dict)
    data: Mapping[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for name, known in (("format", MODEL_FORMATS), ("rounding", ROUNDINGS)):
            if getattr(self, name) not in (None, *known):
                raise InputError(f"{name}: expected one of {', '.join(known)}, found {shown(getattr(self, name))}")
        for name in ("matrices", "matrix_units", "data"):
            if not isinstance(getattr(self, name), Mapping):
                raise InputError(f"{name}: expected a dict by id, found {shown(getattr(self, name))}")


def read_model(thing: Any, reading: Reading) -> tuple[Model, list[str], str]:
    """A completed, valid model, the warnings about it, and the name of its source."""
    built = isinstance(thing, Model) or is_pyvrp(thing, "ProblemData")
    warnings: list[str] = []
    problems: list[str] = []
    with opened(Source("the model") if built else thing, "model") as source:
        kind = "" if built else reading.format or detect(source)
        if built:
            model = conform(thing, Model) if isinstance(thing, Model) else read_problem_data(thing)
        else:
            model = _parse(source, kind, reading, warnings, problems)
        if reading.rounding:
            model = _rounded(model, cast(Rounding, reading.rounding), kind == "vrplib", warnings)
        try:
            model = complete(model, tuple(reading.matrices))
            if reading.matrices or reading.matrix_units:
                model = complete(supply_matrices(model, reading.matrices, reading.matrix_units, warnings))
            warnings += validate(model)
        except InputError as error:
            problems += error.problems
        if problems:
            raise InputError(problems)
    return model, warnings, source.name


def _parse(source: Source, kind: str, reading: Reading, warnings: list[str], problems: list[str]) -> Model:
    if kind == "ivr":
        from evaluator.formats.ivr.reader import read_ivr_model  # protobuf takes a while to import

        return read_ivr_model(source, reading.data, warnings, problems)
    if kind == "vroom":
        return read_vroom(source.json, warnings)
    if kind in _TEXT_READERS:
        return _TEXT_READERS[kind](source.require_text(), warnings)
    if kind == "routes" and not source.json:
        raise InputError("is empty")
    raise InputError("looks like a schedule, not a model; where both are wanted, give the model first")


def _rounded(model: Model, rounding: Rounding, with_matrices: bool, warnings: list[str]) -> Model:
    generators = [
        replace(each, rounding=rounding) if takes_rounding(each) or (with_matrices and each.matrix) else each
        for each in model.transit_generators
    ]
    if not any(each.rounding == rounding and (each.metric or with_matrices) for each in generators):
        warnings.append(f"the rounding {shown(rounding)} is not applied: this model's travel has a rule of its own")
    return replace(model, transit_generators=generators)
