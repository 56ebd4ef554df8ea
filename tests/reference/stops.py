"""A used vehicle's route as a list of stops."""

from dataclasses import dataclass, field

from evaluator import Job, Model, Task, Vehicle
from tests.reference.lookup import forms
from tests.reference.records import Finding


@dataclass
class Stop:
    """``role`` is "start", "task", "reload", "station" or "end". ``breaks`` are listed on the leg to it."""

    role: str
    location: str | None
    attributes: list
    task: Task | None = None
    job: Job | None = None
    compartment: str = ""
    breaks: list = field(default_factory=list)

    @property
    def id(self):
        return self.task.id if self.task else None


@dataclass
class Tour:
    """``last_breaks`` are listed after the last stop of a route with no shift end."""

    model: Model
    vehicle: Vehicle
    stops: list
    last_breaks: list

    def finding(self, kind, position, dimension=None, value=None, limit=None, related=()):
        task = None if position is None else self.stops[position].id
        return Finding(kind, self.vehicle.id, task, position, dimension, value, limit, tuple(related))

    def task_positions(self):
        return [position for position, stop in enumerate(self.stops) if stop.role == "task"]

    def is_driven(self):
        return bool(self.task_positions()) or self.vehicle.drives_when_empty

    def first_listings(self, tasks):
        """The position at which each form of these tasks is first listed, in order."""
        ids = [stop.id for stop in self.stops]
        return sorted(ids.index(form.id) for form in forms(tasks) if form.id in ids)

    def trip_start(self, position):
        """The stop that begins the trip of the task at this position."""
        return max(at for at in range(position) if self.stops[at].role in ("start", "reload"))

    def trip_end(self, position):
        """The stop that ends it, or None on an open route."""
        later = range(position + 1, len(self.stops))
        return next((at for at in later if self.stops[at].role in ("reload", "end")), None)

    def arrives(self, position):
        return position > 0 and self.stops[position - 1].location != self.stops[position].location

    def leaves(self, position):
        return position + 1 < len(self.stops) and self.stops[position + 1].location not in (
            None,
            self.stops[position].location,
        )
