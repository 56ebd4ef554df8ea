"""Other ways to read an input, where nothing in it settles which is meant. Each is judged beside the reader's own."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Generic, NamedTuple, TypeVar

from evaluator.model.model import Model
from evaluator.model.network import Matrix
from evaluator.model.schedule import Schedule

Read = TypeVar("Read")
Edit = Callable[[Read], Read]  # gives the other reading, and leaves the one that it is given as it was


class Rival(NamedTuple, Generic[Read]):
    """``doubt`` says what is unsure. ``taken`` and ``other`` tell the two readings, as "in the order of the rows" does.

    ``remedy`` says how to settle it, with the flag. One that ``is_usual`` arises in most inputs of its kind, whose
    account says which reading is taken: it is tested like any other, but not warned of. Where the format itself leaves
    the matter open, the reading ``is_chosen`` in the manual: it is never refused, and is warned of where it decides.
    """

    reading: Read
    doubt: str
    taken: str
    other: str
    remedy: str
    is_usual: bool = False
    is_chosen: bool = False


@dataclass(slots=True)
class DoubtedSchedule(Schedule):
    rivals: Sequence[Rival[Schedule]] = ()


@dataclass(slots=True, eq=False)
class DoubtedMatrix(Matrix):
    """Where several of its rivals are taken together, their edits are made in this order."""

    rivals: Sequence[Rival[Edit[Matrix]]] = field(default=(), kw_only=True)


def rivals_of(schedule: Schedule) -> Sequence[Rival[Schedule]]:
    return schedule.rivals if isinstance(schedule, DoubtedSchedule) else ()


def plain_matrix(matrix: Matrix) -> Matrix:
    """Without its rivals, as a model holds it."""
    return Matrix(matrix.values, matrix.location_ids, unit=matrix.unit, drives_diagonal=matrix.drives_diagonal)


def model_rivals(generator_id: str, matrix: Matrix) -> list[Rival[Edit[Model]]]:
    """A matrix's rivals, as those of the model in which it is this generator's."""
    rivals = matrix.rivals if isinstance(matrix, DoubtedMatrix) else ()
    return [Rival(partial(_edited, generator_id, each.reading), *each[1:]) for each in rivals]


def _edited(generator_id: str, edit: Edit[Matrix], model: Model) -> Model:
    generators = [
        replace(each, matrix=edit(each.matrix)) if each.id == generator_id and each.matrix else each
        for each in model.transit_generators
    ]
    return replace(model, transit_generators=generators)
