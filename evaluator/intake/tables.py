"""Read a model from tables, with the files, the mapping and the matrices that come beside them."""

import os
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

from evaluator.formats.base.format import Format, Likeness, ModelReading
from evaluator.formats.reading.source import Source, open_source
from evaluator.formats.registry import MODEL_FORMATS
from evaluator.formats.sheets.entry import TABLE
from evaluator.intake.mapping import USUAL_NAME, checked_options, mapping_beside, with_mapping
from evaluator.intake.matrices import supply_matrices
from evaluator.model.errors import InputError, Located
from evaluator.model.model import Model
from evaluator.model.network import ROAD_DISTANCE, ROAD_TIME

if TYPE_CHECKING:
    from evaluator.intake.models import Reading

_GENERATORS = {"time": ROAD_TIME, "distance": ROAD_DISTANCE}


def require_table(source: Source) -> Format:
    """The format of a source that comes with a table of vehicles or depots."""
    others = (each for each in MODEL_FORMATS.values() if each is not TABLE)
    if source.held is not None or any(each.likeness(source) == Likeness.SURE for each in others):
        raise InputError("is a whole model, but --vehicles and --depots go with a table of orders")
    return TABLE


def unused_options(reading: "Reading") -> Iterator[str]:
    """Warnings, for a model that is no table. A mapping that serves a whole folder need not serve each file in it."""
    is_own = reading.mapping is not None and os.path.basename(getattr(reading.mapping, "name", "")) != USUAL_NAME
    for flag, given in (
        ("--duration-unit", reading.duration_unit),
        ("--assume", reading.assume),
        ("--mapping", is_own),
    ):
        if given:
            yield f"{flag} is not used: the model is no table"


def read_tabular(source: Source, reading: "Reading", notes: ModelReading) -> Model:
    options, said = checked_options(reading.columns, reading.duration_unit, reading.assume), []
    mapping = mapping_beside(source.name) if reading.mapping is None else reading.mapping
    if mapping is not None:
        options, name = with_mapping(options, mapping)
        said.append(f"Mapping: {name}")
    matrices = {key: _opened(thing) for key, thing in _by_generator(reading.matrices).items()}
    notes.tables = options._replace(
        vehicles=reading.vehicles,
        depots=reading.depots,
        columns=_by_generator(options.columns),
        matrices=matrices,
        speed=reading.speed,
    )
    assert TABLE.read_model is not None
    model = TABLE.read_model(source, notes)
    units = _by_generator(reading.matrix_units)
    if matrices or units:
        try:
            model = supply_matrices(model, matrices, units, notes.account.columns, notes, ROAD_TIME)
        except InputError as error:
            notes.problems += map(Located, error.problems)
    if notes.problems:
        raise InputError(dict.fromkeys(notes.problems))
    model = notes.finish(model)
    notes.account = notes.account._replace(reading=[*said, *notes.account.reading])
    return model


def _by_generator(given: Mapping[str, Any]) -> dict[str, Any]:
    return {_GENERATORS.get(key, key): each for key, each in given.items()}


def _opened(matrix: Any) -> Any:
    """A file is opened once, though it is read for its names and then for its values."""
    try:
        return open_source(matrix, "matrix") if isinstance(matrix, str | os.PathLike | bytes) else matrix
    except InputError as error:
        raise InputError(map(Located, error.problems)) from None
