"""Turn schedules into flat integer arrays."""

import math
import re
import struct
from collections.abc import Iterable, Mapping, Sequence
from functools import partial, reduce
from itertools import chain, repeat
from operator import iconcat, itemgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from evaluator.arrays import bits
from evaluator.arrays.build import Built
from evaluator.arrays.run import NO_INDICES, NO_NUMBERS, STATED_FIGURES, Candidates
from evaluator.claims.timetable import untimed
from evaluator.formats.base.choices import Choices
from evaluator.formats.base.names import Names
from evaluator.intake.schedules import read_schedule
from evaluator.model import limits
from evaluator.model.cached import cached_property
from evaluator.model.errors import InputError
from evaluator.model.frames import is_frame
from evaluator.model.schedule import Schedule
from evaluator.problem.doubts import Score, settled
from evaluator.problem.integer_ids import IntegerIds

is_decimal = re.compile(r"0|-?[1-9][0-9]{0,17}").fullmatch
_LISTS = {list, tuple}
_BULK = 100  # from so many integer ids on, each with two codes, packing them beats looking each one up


def _codes(numbers: Mapping[str, int]) -> dict[object, int]:
    """Each id's number, under the integer that stands for it too."""
    codes: dict[object, int] = {int(name): number for name, number in numbers.items() if is_decimal(name)}
    codes.update(numbers.items())
    return codes


def _known(codes: Mapping[Any, int], names: Sequence[object]) -> bytes:
    """The names' numbers, by the fastest way that Python has. Raises KeyError for an unknown one."""
    numbers = itemgetter(*names)(codes) if len(names) > 1 else [codes[name] for name in names]
    return struct.pack(f"={len(names)}I", *numbers)


def _joined(codes: Mapping[Any, int], names: Iterable[str]) -> bytes:
    return np.fromiter(map(codes.get, names, repeat(bits.UNKNOWN)), np.uint32).tobytes()


class Codes:
    """What a problem's ids are encoded as."""

    def __init__(self, built: Built) -> None:
        self.built, self.names = built, Names(built.model)
        self.tokens, self.vehicles = _codes(built.ids.tokens), _codes(built.ids.vehicles)
        self.compartments = {**_codes(built.ids.compartments), "": bits.NOT_GIVEN}
        self.in_order = np.arange(len(built.ids.vehicles), dtype=np.uint32).tobytes()

    @cached_property
    def integers(self) -> IntegerIds:
        return IntegerIds(self.tokens)

    @cached_property
    def fingerprint(self) -> str:
        ids = self.built.ids
        names = [list(each) for each in (ids.tokens, ids.vehicles, ids.compartments, ids.dimensions)]
        import hashlib  # it takes a while, and one schedule needs no fingerprint

        return hashlib.sha256(ascii(names).encode()).hexdigest()


class Encoder:
    """Collects candidates. ``score`` judges the readings of one that can be read in several ways."""

    __slots__ = (
        "_choices",
        "_codes",
        "_detailed",
        "_lengths",
        "_offsets",
        "_score",
        "_tokens",
        "_vehicles",
        "warnings",
    )

    def __init__(self, codes: Codes, choices: Choices, score: Score) -> None:
        self._codes, self._choices, self._score = codes, choices, score
        self._tokens, self._vehicles = bytearray(), bytearray()
        self._lengths = bytearray(8)  # of the routes, after a 0
        self._offsets = [0]
        self._detailed: list[tuple[int, Schedule]] = []  # by first route: those with compartments or stated figures
        self.warnings: dict[int, Sequence[str]] = {}

    def add(self, source: Any) -> Schedule | None:
        """Add one candidate. Returns it as a Schedule, unless it was plain lists of known ids."""
        if self._add_plain(source):
            if self._choices.reads_times:
                self.warnings[len(self._offsets) - 2] = untimed(None, self._codes.built)
            return None
        schedule = read_schedule(source, self._codes.names, self._choices, partial(settled, score=self._score))
        warnings = [*schedule.warnings, *(untimed(schedule, self._codes.built) if self._choices.reads_times else ())]
        if warnings:
            self.warnings[len(self._offsets) - 1] = warnings
        routes = [route.task_ids for route in schedule.routes]
        if any(route.compartment_ids or route.stated for route in schedule.routes):
            self._detailed.append((self._offsets[-1], schedule))
        vehicles = _joined(self._codes.vehicles, (route.vehicle_id for route in schedule.routes))
        self._append(vehicles, _joined(self._codes.tokens, chain.from_iterable(routes)), routes)
        return schedule

    def _add_plain(self, source: Any) -> bool:
        codes = self._codes
        try:
            if type(source) is dict:
                vehicles, routes = _known(codes.vehicles, list(source)), list(source.values())
            elif type(source) in _LISTS and 4 * len(source) <= len(codes.in_order):
                vehicles, routes = codes.in_order[: 4 * len(source)], source
            else:
                return False
            tokens = codes.integers.packed(routes) if len(codes.tokens) >= 2 * _BULK else None
            if tokens is None:
                if not _LISTS.issuperset(map(type, routes)):
                    return False
                tokens = _known(codes.tokens, reduce(iconcat, routes, []))
        except (KeyError, TypeError):
            return False
        self._append(vehicles, tokens, routes)
        return True

    def _append(self, vehicles: bytes, tokens: bytes, routes: Sequence[Sequence[object]]) -> None:
        limits.check_count("stops in one schedule", len(tokens) // 4)
        self._vehicles += vehicles
        self._tokens += tokens
        self._lengths += struct.pack(f"{len(routes)}q", *map(len, routes))
        self._offsets.append(self._offsets[-1] + len(routes))

    def candidates(self) -> tuple[Candidates, int]:
        """With the length of the longest route."""
        lengths = np.frombuffer(self._lengths, np.int64)
        route_offsets, longest = np.add.accumulate(lengths), lengths.item(lengths.argmax())
        vehicles, tokens = np.frombuffer(self._vehicles, np.uint32), np.frombuffer(self._tokens, np.uint32)
        compartments, legs, starts = NO_INDICES, NO_NUMBERS, NO_NUMBERS
        if self._detailed:
            compartments, legs = self._compartments(route_offsets), self._legs(route_offsets)
            starts = self._starts(route_offsets)
        offsets = np.array(self._offsets, np.int64)
        return Candidates(offsets, route_offsets, vehicles, tokens, compartments, legs, starts), longest

    def _compartments(self, route_offsets: NDArray[np.int64]) -> NDArray[Any]:
        codes = NO_INDICES
        for first, schedule in self._detailed:
            for number, route in enumerate(schedule.routes, first):
                if route.compartment_ids:
                    codes = codes if len(codes) else np.full(route_offsets[-1], bits.NOT_GIVEN, np.uint32)
                    named = np.frombuffer(_joined(self._codes.compartments, route.compartment_ids), np.uint32)
                    codes[route_offsets[number] : route_offsets[number + 1]] = named
        return codes

    def _legs(self, route_offsets: NDArray[np.int64]) -> NDArray[np.float64]:
        dimensions = self._codes.built.ids.dimensions
        legs = NO_NUMBERS
        for first, schedule in self._detailed:
            for number, route in enumerate(schedule.routes, first):
                for entry, stop in enumerate(route.stated, route_offsets[number] + 2 * number):
                    for name in stop.travel.keys() & dimensions.keys():
                        if not len(legs):
                            legs = np.full((route_offsets[-1] + 2 * self._offsets[-1], len(dimensions)), math.nan)
                        legs[entry, dimensions[name]] = stop.travel[name]
        return legs.ravel()

    def _starts(self, route_offsets: NDArray[np.int64]) -> NDArray[np.float64]:
        starts = NO_NUMBERS
        for first, schedule in self._detailed:
            for number, route in enumerate(schedule.routes, first):
                if any(stop.start is not None for stop in route.stated):
                    if not len(starts):
                        starts = np.full((route_offsets[-1] + 2 * self._offsets[-1], STATED_FIGURES), math.nan)
                    entry = route_offsets[number] + 2 * number
                    figures = [(stop.start, stop.end, schedule.time_precision) for stop in route.stated]
                    starts[entry : entry + len(figures)] = np.array(figures, np.float64)
        return starts.ravel()


def encode_all(codes: Codes, choices: Choices, score: Score, schedules: Iterable[Any]) -> Encoder:
    if isinstance(schedules, str | bytes | Mapping) or is_frame(schedules) or not np.iterable(schedules):
        raise InputError("expected a list or other iterable of schedules; use evaluate() for a single one")
    if isinstance(schedules, np.ndarray) and schedules.ndim == 2 and schedules.dtype.kind in "iuf" and schedules.size:
        raise InputError("expected schedules, found a 2-D array of numbers; if its rows are tours, use encode_tours")
    encoder = Encoder(codes, choices, score)
    for number, schedule in enumerate(schedules):
        try:
            encoder.add(schedule)
        except InputError as error:
            raise InputError(f"candidate {number}: {problem}" for problem in error.problems) from None
    return encoder
