"""The depot that plans often list before and after a route's tasks, and between its trips."""

from collections.abc import Sequence

from evaluator.formats.base.names import Names
from evaluator.formats.base.words import says_depot
from evaluator.model.complete import shift_stops
from evaluator.model.fleet import ShiftStop


def depot_ends(stops: Sequence[str], vehicle_id: str, names: Names) -> tuple[bool, bool]:
    """Whether the first stop listed is the vehicle's shift start, and whether the last is its shift end."""
    vehicle = names.vehicle_by_id.get(vehicle_id)
    if not stops or vehicle is None or not shift_stops(vehicle):
        return False, False
    first = _stands_for(stops[0], vehicle.start, names)
    return first, len(stops) > first and _stands_for(stops[-1], vehicle.end, names)


def without_depots(stops: Sequence[str], vehicle_id: str, names: Names) -> Sequence[str]:
    first, last = depot_ends(stops, vehicle_id, names)
    return with_reloads(stops[first : len(stops) - last], vehicle_id, names)


def with_reloads(stops: Sequence[str], vehicle_id: str, names: Names) -> Sequence[str]:
    """Between its tasks, a vehicle's depot stands for the reload that it may make there, if there is just one."""
    vehicle = names.vehicle_by_id.get(vehicle_id)
    if vehicle is None or vehicle.start is None or names.tasks.has_all(stops):
        return stops
    home = vehicle.start.location_id
    own = [each.id for each in names.model.reloads if each.location_id == home]
    own = [name for name in own if vehicle.reload_ids is None or name in vehicle.reload_ids]
    if len(own) != 1:
        return stops
    return [own[0] if stop not in names.tasks and (stop.lower() == "depot" or stop == home) else stop for stop in stops]


def is_depot(word: str, names: Names) -> bool:
    """Whether a word may stand for some vehicle's shift start or end."""
    return names.depots.in_cell(word) is not None or (not word.isdecimal() and says_depot(word))


def _stands_for(word: str, stop: ShiftStop | None, names: Names) -> bool:
    """A task stays a task. So does a reload that adds anything, which listing it may be meant to."""
    if stop is None:
        return False
    task = names.task_by_id.get(word)
    if task is None:
        return word not in names.tasks and (says_depot(word) or names.depots.in_cell(word) == (stop.location_id or ""))
    idle = not any(attribute.quantity or attribute.setup for attribute in task.attributes)
    return task.location_id == stop.location_id and idle and any(task is each for each in names.model.reloads)
