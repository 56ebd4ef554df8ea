"""Read a model from whatever holds one, with the travel and data supplied beside it, and validate it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, cast

from evaluator.arrays.options import Options
from evaluator.formats.base.format import NO_MODEL, Format, ModelReading
from evaluator.formats.base.rivals import Rival
from evaluator.formats.base.tabular import Account, TableOptions
from evaluator.formats.benchmarks.instance import is_instance
from evaluator.formats.reading.source import Source, opened
from evaluator.formats.registry import MODEL_FORMATS, format_of, source_of
from evaluator.formats.routes.json_routes import JSON_ROUTES
from evaluator.formats.sheets.entry import TABLE
from evaluator.intake.matrices import supply_matrices
from evaluator.intake.rivals import rival_models
from evaluator.intake.tables import read_tabular, require_table, unused_options
from evaluator.model.complete import complete
from evaluator.model.errors import InputError, shown
from evaluator.model.model import Model
from evaluator.model.network import ROUNDINGS, Rounding, takes_rounding
from evaluator.model.validation import validate


@dataclass(frozen=True, slots=True)
class Reading:
    """How to read a model. ``load`` explains each of these."""

    format: str | None = None
    rounding: str | None = None
    matrices: Mapping[str, Any] = field(default_factory=dict)
    matrix_units: Mapping[str, str] = field(default_factory=dict)
    data: Mapping[str, Any] = field(default_factory=dict)
    columns: Mapping[str, str] = field(default_factory=dict)
    vehicles: Any = None
    depots: Any = None
    duration_unit: str | None = None
    assume: Mapping[str, Any] | None = None
    mapping: Any = None
    speed: float = TableOptions().speed
    seconds_per_metre: float = Options().seconds_per_metre

    def __post_init__(self) -> None:
        for name, known in (("format", MODEL_FORMATS), ("rounding", ROUNDINGS)):
            if getattr(self, name) not in (None, *known):
                raise InputError(f"{name}: expected one of {', '.join(known)}, found {shown(getattr(self, name))}")
        for name in ("matrices", "matrix_units", "data"):
            if not isinstance(getattr(self, name), Mapping):
                raise InputError(f"{name}: expected a dict by id, found {shown(getattr(self, name))}")


class ReadModel(NamedTuple):
    """A completed, valid model. ``name`` is its source's."""

    model: Model
    warnings: list[str]
    name: str
    rivals: list[Rival[Model]]
    account: Account


def read_model(thing: Any, reading: Reading) -> ReadModel:
    notes = ModelReading(reading.data, matrices=dict(reading.matrices), seconds_per_metre=reading.seconds_per_metre)
    warnings, problems = notes.warnings, notes.problems
    with opened(source_of(thing, "model"), "model") as source:
        found = _format(source, reading)
        model = read_tabular(source, reading, notes) if found is TABLE else _read(source, found, notes)
        warnings += () if found is TABLE else unused_options(reading)
        if reading.data and found.name != "ivr":
            warnings += [f"data is supplied for {shown(name)}, but only IVR asks for any" for name in reading.data]
        if reading.rounding:
            model = _rounded(model, cast(Rounding, reading.rounding), is_instance(model), warnings)
        try:
            model = complete(model, tuple(notes.matrices))
            if found is not TABLE and (notes.matrices or reading.matrix_units):
                model = complete(supply_matrices(model, notes.matrices, reading.matrix_units, reading.columns, notes))
            model = model if found is TABLE else notes.finish(model)
            warnings += validate(model)
        except InputError as error:
            problems += error.problems
        if problems:
            raise InputError(problems)
    return ReadModel(model, warnings, source.name, rival_models(model, notes.rivals), notes.account)


def _format(source: Source, reading: Reading) -> Format:
    if reading.vehicles is not None or reading.depots is not None:
        return require_table(source)
    return MODEL_FORMATS[reading.format] if reading.format and source.held is None else format_of(source)


def _read(source: Source, found: Format, notes: ModelReading) -> Model:
    if found.read_model:
        return found.read_model(source, notes)
    if found is JSON_ROUTES and not source.json:
        raise InputError("is empty")
    raise InputError(NO_MODEL)


def _rounded(model: Model, rounding: Rounding, with_matrices: bool, warnings: list[str]) -> Model:
    generators = [
        replace(each, rounding=rounding) if takes_rounding(each) or (with_matrices and each.matrix) else each
        for each in model.transit_generators
    ]
    if not any(each.rounding == rounding and (each.metric or with_matrices) for each in generators):
        warnings.append(f"the rounding {shown(rounding)} is not applied: this model's travel has a rule of its own")
    return replace(model, transit_generators=generators)
