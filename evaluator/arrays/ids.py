"""Number a model's ids, and store each distinct list of ids once."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from evaluator.arrays.bits import NONE
from evaluator.arrays.layout import SIEVE_WORDS, IdSet
from evaluator.arrays.rows import gather
from evaluator.model.complete import all_breaks, all_tasks, refills
from evaluator.model.model import Model, dimensions_of
from evaluator.model.tasks import Relation


def numbered(ids: Iterable[str]) -> dict[str, int]:
    return {name: number for number, name in enumerate(dict.fromkeys(ids))}


def sieves(count: int, sets: NDArray[Any], members: NDArray[Any]) -> NDArray[np.int64]:
    """By word and set: a bit for each member's last few bits. It rules most others out without a search."""
    found = np.zeros((SIEVE_WORDS, count), np.int64)
    np.bitwise_or.at(found, ((members >> 6) % SIEVE_WORDS, sets), np.int64(1) << (members & 63))
    return found


class Ids:
    """The number of each id in a completed model."""

    def __init__(self, model: Model) -> None:
        tasks = all_tasks(model)
        stops = [task.id for task in (*tasks, *refills(model))]
        self.tokens = numbered([*stops, *(listed.id for listed in all_breaks(model))])
        self.vehicles = numbered(vehicle.id for vehicle in model.vehicles)
        self.locations = numbered(location.id for location in model.locations)
        self.dimensions = numbered(dimension.id for dimension in dimensions_of(model))
        self.compartments = numbered(compartment.id for compartment in model.compartments)
        self.alternatives = {task.id: [form.id for form in task.alternatives] for task in tasks if task.alternatives}
        self._other_forms = {name: list(others) for name, others in self.alternatives.items()}
        for listed in all_breaks(model):
            if listed.alternatives:
                self._other_forms.setdefault(listed.id, []).extend(form.id for form in listed.alternatives)

    def in_any_form(self, names: Sequence[str]) -> Sequence[str]:
        """These ids, each followed by those of its alternatives."""
        if self._other_forms.keys().isdisjoint(names):
            return names
        return [form for name in names for form in (name, *self._other_forms.get(name, ()))]


class IdSets:
    """Builds ``id_sets`` and ``members``."""

    def __init__(self) -> None:
        self._rows: list[dict[str, Any]] = []
        self._members: list[int] = []
        self._by_object: dict[tuple[int, int, bool], tuple[int, object]] = {}
        self._by_value: dict[tuple[tuple[str, ...], int, bool], int] = {}

    def add(self, ids: Sequence[str], numbers: Mapping[str, int], inclusive: bool = True) -> int:
        """The row for a list of ids. Many tasks may share one long list, so a list seen before is not read again."""
        identity = (id(ids), id(numbers), inclusive)
        if identity not in self._by_object:
            row = self._by_value.setdefault((tuple(ids), id(numbers), inclusive), len(self._rows))
            if row == len(self._rows):
                members = sorted(set(map(numbers.__getitem__, ids)))
                head = dict(zip(("first", "second", "third", "fourth"), members[:4] + [NONE] * 4, strict=False))
                span = {"members_lo": self.store(members), "members_hi": len(self._members)}
                self._rows.append({**span, **head, "inclusive": inclusive})
            self._by_object[identity] = (row, (ids, numbers))  # holding them keeps their identities unique
        return self._by_object[identity][0]

    def relation(self, relation: Relation | None, numbers: Mapping[str, int]) -> int:
        if relation is None or not relation.ids:
            return NONE
        return self.add(relation.ids, numbers, relation.type == "inclusive")

    def refusals(self, relations: NDArray[Any]) -> NDArray[np.int64]:
        """For each relation, a sieve of the ids that it refuses. NONE refuses none. Empty if all are NONE."""
        if (relations == NONE).all():
            return np.zeros(0, np.int64)
        sizes = [row["members_hi"] - row["members_lo"] for row in self._rows]
        members = [each for row in self._rows for each in self._members[row["members_lo"] : row["members_hi"]]]
        found = sieves(len(sizes) + 1, np.repeat(np.arange(len(sizes)), sizes), np.array(members, np.int64))
        found[:, [*(row["inclusive"] for row in self._rows), False]] = -1
        return np.take(found, relations, axis=1).ravel()

    def store(self, members: Sequence[int]) -> int:
        """Append plain numbers to ``members``, and return where they begin."""
        self._members += members
        return len(self._members) - len(members)

    def arrays(self) -> dict[str, Any]:
        return {"id_sets": gather(IdSet, self._rows), "members": np.array(self._members, np.uint32)}
