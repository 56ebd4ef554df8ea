"""A VROOM problem's locations and matrices."""

from collections import Counter
from collections.abc import Mapping

import numpy as np

from evaluator.formats.reading.fields import square_matrix
from evaluator.formats.solvers.vroom.keys import Keys
from evaluator.model import limits
from evaluator.model.errors import shown
from evaluator.model.network import ROAD_DISTANCE, ROAD_TIME, Geocode, Location, Matrix, TransitGenerator

_DEFAULT_PROFILE = "car"
_MATRICES = ("durations", "distances", "costs")
_OTHER_CASE = "VROOM ignores matrices whose profile differs in case from a vehicle's, but they are applied here"


def profile_of(vehicle: Keys) -> str:
    return vehicle.id("profile", "") or _DEFAULT_PROFILE


class Places:
    """Locations are named by their matrix index or, with coordinates only, numbered as they first appear."""

    def __init__(self, problem: Keys, in_use: set[str]) -> None:
        self.generators: dict[str, TransitGenerator] = {}
        self._points: dict[int, tuple[float, float] | None] = {}
        self._numbers: dict[tuple[float, float], int] = {}
        self._indexed: bool | None = None
        self._sides: dict[str, int] = {}  # by generator
        self._prefixes: dict[str, str] = {}  # of generator ids, by profile
        self._read_matrices(problem)
        self._match_profiles(problem, in_use)
        used = [self.generator(profile, name) for profile in in_use for name in _MATRICES]
        self._side = min((self._sides[name] for name in used if name in self._sides), default=limits.COUNT)

    def _read_matrices(self, problem: Keys) -> None:
        if not problem.has("matrices"):
            if problem.raw("matrix") is not None:
                self._prefixes[_DEFAULT_PROFILE] = _DEFAULT_PROFILE
                self._add_matrix(f"{_DEFAULT_PROFILE} durations", problem, "matrix")
        elif problem.raw("matrix") is not None:
            problem.remark("VROOM ignores matrix beside matrices, and so it is passed over", "matrix")
        profiles = problem.entries("matrices")
        spellings = Counter(profile.lower() for profile in profiles)
        for profile, stated in profiles.items():
            if not isinstance(stated, Mapping):
                problem.remark("VROOM ignores a profile that is no object of matrices", f"matrices.{profile}")
                continue
            matrices = problem.member("matrices", profile, stated)
            prefix = self._prefixes[profile] = profile.lower() if spellings[profile.lower()] == 1 else profile
            for name in _MATRICES:
                self._add_matrix(f"{prefix} {name}", matrices, name)
            matrices.finish()

    def _match_profiles(self, problem: Keys, in_use: set[str]) -> None:
        """A profile with no matrices under its exact name takes those that differ from it in case alone."""
        by_prefix = {prefix: name for name, prefix in self._prefixes.items()}
        for profile in sorted(in_use - self._prefixes.keys()):
            if name := by_prefix.get(profile.lower()):
                self._prefixes[profile] = profile.lower()
                problem.remark(_OTHER_CASE, f"matrices.{name}" if problem.has("matrices") else "matrix")

    def _add_matrix(self, generator: str, holder: Keys, name: str) -> None:
        rows = holder.raw(name)
        if rows is None:
            return
        values = square_matrix(rows, holder.at(name))
        ids = [str(row) for row in range(len(values))]
        matrix = Matrix(values, ids, drives_diagonal=bool(np.diagonal(values).any()))
        self.generators[generator], self._sides[generator] = TransitGenerator(generator, matrix), len(values)

    def _matrix(self, profile: str, name: str) -> str | None:
        generator = f"{self._prefixes[profile]} {name}" if profile in self._prefixes else None
        return generator if generator in self.generators else None

    def generator(self, profile: str, name: str) -> str | None:
        """The id of a profile's matrix. Durations and distances that it lacks come from the road network."""
        road = {"durations": ROAD_TIME, "distances": ROAD_DISTANCE}.get(name)
        suffix = f":{profile.lower()}" * (profile.lower() != _DEFAULT_PROFILE)
        return self._matrix(profile, name) or (road and road + suffix)

    def lacks_distances(self, profile: str) -> bool:
        """Whether it has durations only. VROOM then asks no routing server, and takes every distance for 0."""
        return bool(self._matrix(profile, "durations")) and not self._matrix(profile, "distances")

    def of(self, holder: Keys, name: str, required: bool = True) -> str | None:
        """The location that the fields ``name`` and ``name_index`` give."""
        index, stated = holder.number(f"{name}_index"), holder.raw(name)
        point = None if stated is None else holder.pair(name, stated)
        if index is None and point is None:
            if required:
                holder.fault(name, f"is missing, and so is {name}_index")
            return "0" if required else None
        if self._indexed is None:
            self._indexed = index is not None or bool(self.generators)
        if (index is not None) != self._indexed:
            holder.fault(
                f"{name}_index", "must be given for every location or for none, and for all if there are matrices"
            )
        if index is None:
            number = self._numbers.setdefault(point or (0, 0), len(self._numbers))
        elif index % 1 or index >= self._side:
            holder.fault(f"{name}_index", f"{shown(holder.raw(f'{name}_index'))} is not a row of the matrices")
            return "0"
        else:
            number = int(index)
        self._points[number] = self._points.get(number) or point
        return str(number)

    def locations(self) -> list[Location]:
        """Beside indices, points may be of any kind. If one is off the globe, they are all planar."""
        count = max([*self._sides.values(), max(self._points, default=0) + 1])
        points = [self._points.get(number) for number in range(count)]
        if self._indexed and any(abs(x) > 360 or abs(y) > 90 for x, y in filter(None, points)):
            return [Location(str(number), coordinates=point or ()) for number, point in enumerate(points)]
        return [Location(str(at), geocode=Geocode(*point) if point else None) for at, point in enumerate(points)]
