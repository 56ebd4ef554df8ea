"""What the registry knows of one format."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any, Literal, NamedTuple

from evaluator.formats.base.choices import Choices
from evaluator.formats.base.names import Names
from evaluator.formats.base.rivals import Edit, Rival
from evaluator.formats.base.tabular import Account, TableOptions
from evaluator.formats.reading.source import Source
from evaluator.model.model import Model
from evaluator.model.network import Matrix
from evaluator.model.schedule import Schedule

Role = Literal["model", "model with routes", "schedule", "unreadable"]

NO_MODEL = "is not a model in any format that is read; if it is a schedule, give the model first"
EVERY_ROAD = "*"  # in place of a matrix's id: each road-network generator that has no matrix of its own


def is_unnamed(key: object) -> bool:
    """Whether a matrix is supplied with no id. After the first, such matrices are "*2", "*3", ..."""
    return isinstance(key, str) and key.rstrip("0123456789") == EVERY_ROAD


class Likeness(IntEnum):
    """How much a source looks like a format."""

    NONE = 0
    MARKED = 1  # it has one of the format's marks, as a mere title might; enough to choose whose error is shown
    LIKELY = 2  # it has the format's kind of content
    SURE = 3  # it has the format's structure, which no title or comment makes


@dataclass(slots=True)
class ModelReading:
    """``data`` holds uploads by id. Faults that leave the rest of the model readable go to ``problems``.

    Each of the ``rivals`` edits the completed model into another reading of the file, with the same ids.
    A reader takes out of ``matrices`` those that are in its own format; the rest are supplied to its model.
    ``finish`` is given the model once those are supplied, for what rests on them. ``seconds_per_metre`` is what a
    great circle is estimated to take. ``tables`` is for a model in tables.
    """

    data: Mapping[str, Any]
    warnings: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    rivals: list[Rival[Edit[Model]]] = field(default_factory=list)
    matrices: dict[str, Any] = field(default_factory=dict)
    tables: TableOptions = field(default_factory=TableOptions)
    account: Account = field(default_factory=Account)
    seconds_per_metre: float = 0.0
    finish: Callable[[Model], Model] = lambda model: model


class WantedMatrix(NamedTuple):
    """``measure`` is "time" or "distance", if the generator serves just that one. ``unit`` is the user's word.

    ``named`` says that the file was given for this generator; if not, it has to say itself what it holds.
    """

    generator: str
    measure: str | None
    dimension_unit: str | None
    unit: str | None
    named: bool
    model: Model
    columns: Mapping[str, str]


def _unlike(_: Source) -> Likeness:
    return Likeness.NONE


@dataclass(frozen=True, slots=True)
class Format:
    """A format holds what it has a reader for.

    Attributes:
        likeness: Judged without a model, and without raising.
        takes: Whether a Python object is of this format. Its readers then find it in ``Source.held``.
        fit: How many of a model's tasks it finds in a source, to choose between formats that are equally likely.
        role: What a source holds, for formats where that varies.
        models_named: For a file with schedules for many models, the names of their files.
        read_schedule: Gives None for a model with no routes.
        read_matrix: Gives None if the source has no travel of the wanted measure. Its list is for warnings.
    """

    name: str
    likeness: Callable[[Source], Likeness] = _unlike
    takes: Callable[[object], bool] | None = None
    fit: Callable[[Source, Names], int] | None = None
    role: Callable[[Source], Role] | None = None
    models_named: Callable[[Source], list[str]] | None = None
    read_model: Callable[[Source, ModelReading], Model] | None = None
    read_schedule: Callable[[Source, Names, Choices], Schedule | None] | None = None
    read_matrix: Callable[[Source, WantedMatrix, list[str]], Matrix | None] | None = None


def likeness(sure: object = False, likely: object = False, marked: object = False) -> Likeness:
    """The highest grade whose evidence is there."""
    return Likeness.SURE if sure else Likeness.LIKELY if likely else Likeness.MARKED if marked else Likeness.NONE
