"""Detour limits as lags. Each rests on the direct travel from a pickup to its delivery."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from evaluator.formats.solvers.google.ids import TIME
from evaluator.formats.solvers.google.legs import Legs, with_driven_legs
from evaluator.model.fleet import VehicleClass
from evaluator.model.model import Model
from evaluator.model.schedule import Schedule
from evaluator.model.tasks import Task, dropoffs_of, forms_of, pickups_of
from evaluator.model.ties import Lag


class Detour(NamedTuple):
    absolute: float | None
    relative: float | None

    def most(self, direct: float) -> float:
        """From the pickup's start to the delivery's."""
        bounds = [] if self.absolute is None else [direct + self.absolute]
        return min(bounds + ([] if self.relative is None else [math.ceil(round(direct * (1 + self.relative), 6))]))


class Detours(NamedTuple):
    """``limits`` are by a job's index. ``per_metre`` gives the seconds of an estimate from the great circle."""

    limits: Mapping[int, Detour]
    per_metre: float

    def applied(self, model: Model) -> Model:
        """In place of any that the model has from fewer known legs."""
        if not self.limits:
            return model
        others = [each for each in model.lags if not each.these_forms_only]
        return replace(model, lags=[*others, *self._lags(model)])

    def with_legs(self, model: Model, schedules: Sequence[Schedule]) -> Model:
        """The model once the legs of these schedules are known; the same one if they state none."""
        known = with_driven_legs(model, schedules)
        return model if known is model else self.applied(known)

    def _lags(self, model: Model) -> Iterator[Lag]:
        legs, kinds = Legs(model), model.vehicle_classes
        members = {kind.id: [each.id for each in model.vehicles if each.class_id == kind.id] for kind in kinds}
        for index, limit in self.limits.items():
            job = model.jobs[index]
            for pickup, dropoff, kind in product(forms_of(*pickups_of(job)), forms_of(*dropoffs_of(job)), kinds):
                known = legs.known(kind, TIME, pickup.location_id, dropoff.location_id)
                direct = self._estimate(legs, kind, pickup, dropoff) if known is None else known
                yield Lag(
                    pickup.id,
                    dropoff.id,
                    most=None if direct is None else limit.most(direct),
                    these_forms_only=True,
                    vehicle_ids=members[kind.id] if len(kinds) > 1 else (),
                    estimated=known is None,
                )

    def _estimate(self, legs: Legs, kind: VehicleClass, pickup: Task, dropoff: Task) -> float | None:
        metres = legs.metres(pickup.location_id, dropoff.location_id)
        return (
            None
            if metres is None
            else metres
            * self.per_metre
            * (next(each for each in kind.attributes if each.dimension_id == TIME).transit_coef or 1.0)
        )
