"""A VROOM problem's locations and matrices."""

import numpy as np

from evaluator.formats.reading.fields import Fields, square_matrix
from evaluator.model import limits
from evaluator.model.errors import InputError, shown
from evaluator.model.network import ROAD_DISTANCE, ROAD_TIME, Geocode, Location, Matrix, TransitGenerator

DEFAULT_PROFILE = "car"
_MATRICES = ("durations", "distances", "costs")


class Places:
    """Locations are named by their matrix index or, with coordinates only, numbered as they first appear."""

    def __init__(self, problem: Fields) -> None:
        self.generators: dict[str, TransitGenerator] = {}
        self._geocodes: dict[int, Geocode | None] = {}
        self._numbers: dict[tuple[float, float], int] = {}
        self._indexed: bool | None = None
        profiles = problem.object("matrices")
        for profile in profiles.names():
            matrices = profiles.object(profile)
            for name in _MATRICES:
                self._add_matrix(f"{profile.lower()} {name}", matrices, name)
            matrices.finish()
        self._add_matrix(f"{DEFAULT_PROFILE} durations", problem, "matrix")
        self._side = min((len(each.matrix.values) for each in self.generators.values() if each.matrix), default=None)

    def _add_matrix(self, generator: str, holder: Fields, name: str) -> None:
        rows = holder.raw(name)
        if rows is None:
            return
        values = square_matrix(rows, holder.at(name))
        if np.diagonal(values).any():
            at = int(np.flatnonzero(np.diagonal(values))[0])
            raise InputError(f"{holder.at(name)}[{at}][{at}]: travel from a location to itself cannot be checked")
        self.generators[generator] = TransitGenerator(
            generator, Matrix(values, [str(row) for row in range(len(values))])
        )

    def generator(self, profile: str, name: str) -> str | None:
        """The id of a profile's matrix. Durations and distances that it lacks come from the road network."""
        profile = profile.lower()
        if f"{profile} {name}" in self.generators:
            return f"{profile} {name}"
        road = {"durations": ROAD_TIME, "distances": ROAD_DISTANCE}.get(name)
        return road and (road if profile == DEFAULT_PROFILE else f"{road}:{profile}")

    def of(self, holder: Fields, name: str, required: bool = True) -> str | None:
        """The location that the fields ``name`` and ``name_index`` give."""
        index, stated = holder.number(f"{name}_index"), holder.raw(name)
        point = None if stated is None else holder.pair(name, stated)
        if index is None and point is None:
            if required:
                holder.fault(name, f"is missing, and so is {name}_index")
            return "0" if required else None
        if self._indexed is None:
            self._indexed = index is not None or self._side is not None
        if (index is not None) != self._indexed:
            holder.fault(
                f"{name}_index", "must be given for every location or for none, and for all if there are matrices"
            )
        if index is None:
            number = self._numbers.setdefault(point or (0, 0), len(self._numbers))
        elif index % 1 or index >= (self._side or limits.COUNT):
            holder.fault(f"{name}_index", f"{shown(holder.raw(f'{name}_index'))} is not a row of the matrices")
            return "0"
        else:
            number = int(index)
        self._geocodes[number] = self._geocodes.get(number) or (Geocode(*point) if point else None)
        return str(number)

    def locations(self) -> list[Location]:
        sides = [len(each.matrix.values) for each in self.generators.values() if each.matrix]
        count = max([*sides, max(self._geocodes, default=0) + 1])
        return [Location(str(number), geocode=self._geocodes.get(number)) for number in range(count)]
