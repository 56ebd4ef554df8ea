"""Read an object of a solver's problem, noting where the solver itself would read it otherwise."""

import difflib
from functools import lru_cache
from typing import Any, Self

from evaluator.formats.reading.fields import Fields
from evaluator.formats.reading.json_data import folded
from evaluator.model.errors import shown

_PASSED_OVER = "ignores these keys, and so they are passed over"
_RESPELT = "ignores these keys as they are spelt, but they are applied here"
_NAMED = 10  # places spelt out in one sentence
_ALIKE = 0.82  # "end_idx" is a slip for "end_index", and "uid" is none for "id"


class Remarks:
    """One sentence for each thing worth a warning, with the first place of each key that it concerns."""

    def __init__(self) -> None:
        self._places: dict[str, dict[str, list[str]]] = {}

    def add(self, sentence: str, key: str, place: str) -> None:
        self._places.setdefault(sentence, {}).setdefault(key, []).append(place)

    def sentences(self) -> list[str]:
        found = []
        for sentence, keys in self._places.items():
            named = [each[0] + f" (and {len(each) - 1:,} more like it)" * (len(each) > 1) for each in keys.values()]
            more = f" and {len(named) - _NAMED:,} more" * (len(named) > _NAMED)
            found.append(f"{sentence}: {', '.join(named[:_NAMED])}{more}")
        return found


class Keys(Fields):
    """For a ``solver`` that looks a key up by its exact name, and never looks at any other."""

    solver = "the solver"

    def __init__(self, data: Any, place: str, problems: list[str]) -> None:
        self.remarks = Remarks()
        self._twins: dict[object, Any] = {}
        super().__init__(data, place, problems)

    def _spelt_twice(self, key: object, value: Any) -> None:
        self._twins[key] = value

    def _inner(self, data: Any, place: str) -> Self:
        inner = super()._inner(data, place)
        inner.remarks = self.remarks
        return inner

    def remark(self, sentence: str, name: str) -> None:
        self.remarks.add(sentence, name, self.at(name[:80]))

    def raw(self, name: str) -> Any:
        if name in self._twins:
            key, value = self._fields[folded(name)]
            self._fields[folded(name)], self._twins[key] = (name, self._twins.pop(name)), value
        return super().raw(name)

    def entries(self, name: str) -> dict[str, Any]:
        """An object whose keys are data, and so count exactly as written."""
        inner = self.object(name)
        return {str(key): value for key, value in (*inner._fields.values(), *inner._twins.items())}

    def member(self, name: str, key: str, value: Any) -> Self:
        """One of the ``entries`` of ``name``."""
        return self._inner(value, self.at(f"{name}.{key[:80]}"))

    def finish(self, *notes: str, ignored: tuple[str, ...] = ()) -> None:
        """Refuse a key that looks like a slip for an absent one. ``ignored`` are known to be none."""
        asked = {folded(name): name for name in self._asked}
        for name, (key, _) in self._fields.items():
            if name in asked:
                if key != asked[name]:
                    self.remark(f"{self.solver} {_RESPELT}", str(key))
            elif name not in map(folded, notes):
                absent = frozenset(asked.keys() - self._fields.keys())
                meant = None if key in ignored else _slip_for(name[:80], absent)
                if meant:
                    slip = f"it looks like a misspelt {shown(asked[meant])}"
                    self.fault(str(key)[:80], f"unknown field, which {self.solver} would ignore; {slip}")
                else:
                    self.remark(f"{self.solver} {_PASSED_OVER}", str(key))
        for key in self._twins:
            self.remark(f"{self.solver} {_PASSED_OVER}", str(key))


@lru_cache(maxsize=1024)
def _slip_for(name: str, known: frozenset[str]) -> str | None:
    near = sorted(each for each in known if abs(len(each) - len(name)) <= 2)
    return next(iter(difflib.get_close_matches(name, near, n=1, cutoff=_ALIKE)), None)
