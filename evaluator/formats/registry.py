"""Every format, and the choice among them by content."""

from collections.abc import Sequence
from typing import Any

from evaluator.formats.base.format import Format, Likeness, Role
from evaluator.formats.base.names import Names
from evaluator.formats.base.unrecognised import likeliest_cause
from evaluator.formats.benchmarks.entry import BENCHMARKS
from evaluator.formats.ivr.entry import IVR, MATRIX_RESPONSE, TASK_SEQUENCES
from evaluator.formats.matrices.arrays import JSON_ROWS, NPY
from evaluator.formats.matrices.osrm import OSRM
from evaluator.formats.objects.entry import MODEL, SCHEDULE
from evaluator.formats.reading.npy import is_npy
from evaluator.formats.reading.source import Source, open_source
from evaluator.formats.routes.json_routes import JSON_ROUTES
from evaluator.formats.routes.printed import PRINTED_ROUTES
from evaluator.formats.sheets.entry import TABLE
from evaluator.formats.solvers.google.entry import GOOGLE, GOOGLE_MESSAGE, GOOGLE_RESPONSE
from evaluator.formats.solvers.ortools.entry import ASSIGNMENT, ROUTING_MODEL
from evaluator.formats.solvers.pragmatic.entry import PRAGMATIC, PRAGMATIC_SOLUTION
from evaluator.formats.solvers.pyvrp.reader import PYVRP_DATA, PYVRP_SOLUTION
from evaluator.formats.solvers.vroom.entry import VROOM, VROOM_SOLUTION
from evaluator.model.errors import InputError

# Of formats that are equally likely and fit equally well, the first is taken.
FORMATS = (
    MODEL,
    SCHEDULE,
    PYVRP_DATA,
    PYVRP_SOLUTION,
    ROUTING_MODEL,
    ASSIGNMENT,
    NPY,
    OSRM,
    MATRIX_RESPONSE,
    JSON_ROWS,
    PRAGMATIC_SOLUTION,
    PRAGMATIC,
    GOOGLE,
    GOOGLE_MESSAGE,
    GOOGLE_RESPONSE,
    TASK_SEQUENCES,
    JSON_ROUTES,
    VROOM_SOLUTION,
    VROOM,
    IVR,
    *BENCHMARKS,
    PRINTED_ROUTES,
    TABLE,
)
MODEL_FORMATS = {each.name: each for each in FORMATS if each.read_model and not each.takes}

_ROUTING = [each for each in FORMATS if each.read_model or each.read_schedule]
_TRAVEL = [each for each in FORMATS if each.read_matrix]


def source_of(thing: Any, role: str) -> Source:
    """A Source for a file or its content, or for an object that a format takes."""
    if any(each.takes and each.takes(thing) for each in FORMATS):
        return Source(f"the {role}", held=thing)
    return open_source(thing, role)


def format_of(source: Source, names: Names | None = None) -> Format:
    """The likeliest format of a model or a schedule. The ``names`` of a schedule's model settle ties."""
    if is_npy(source.data) or ("code" in source.top and source.top.keys() & {"durations", "distances"}):
        raise InputError("is a matrix or an array; give travel with --matrix, and giant tours to `evaluator batch`")
    tied = _likeliest(source, _ROUTING, wants_ties=names is not None)
    if names is None or sum(each.fit is not None for each in tied) < 2:
        return tied[0]
    return max(tied, key=lambda each: each.fit(source, names) if each.fit else -1)


def matrix_format_of(source: Source) -> Format:
    return _likeliest(source, _TRAVEL)[0]


def role_of(source: Source) -> Role:
    """What a file holds, as far as that shows without a model."""
    try:
        found = format_of(source)
        return found.role(source) if found.role else "model" if found.read_model else "schedule"
    except InputError:
        return "unreadable"


def models_named_in(source: Source) -> list[str]:
    """The file names of the models that a file of many schedules is for. Any other schedule names none."""
    named = format_of(source).models_named
    return named(source) if named else []


def _likeliest(source: Source, formats: Sequence[Format], wants_ties: bool = False) -> list[Format]:
    if source.held is not None:
        return [each for each in FORMATS if each.takes and each.takes(source.held)]
    grades = []
    for each in formats:
        grades.append(each.likeness(source))
        if grades[-1] == Likeness.SURE and not wants_ties:
            return [each]
    if max(grades) == Likeness.NONE:
        raise InputError(likeliest_cause(source))
    return [each for each, grade in zip(formats, grades, strict=True) if grade == max(grades)]
