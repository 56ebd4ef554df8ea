"""Give numbered routes to vehicles."""

from collections.abc import Iterable, Sequence

from evaluator.formats.base.names import is_alike
from evaluator.model.model import Model
from evaluator.model.schedule import Route


def in_turn(numbered: Iterable[tuple[int, Sequence[str]]], model: Model) -> list[Route]:
    """Route k is the k-th vehicle's. One beyond the fleet is kept, to be judged, unless it is empty."""
    routes = [(number, tasks) for number, tasks in numbered if tasks or 1 <= number <= len(model.vehicles)]
    numbers = [number for number, _ in routes]
    if not _fits(numbers, model) and is_alike(model):
        routes = [(number, tasks) for number, tasks in routes if tasks]
    vehicles = vehicles_of([number for number, _ in routes], model)
    return [Route(vehicle, tasks) for vehicle, (_, tasks) in zip(vehicles, routes, strict=True)]


def vehicles_of(numbers: Sequence[int], model: Model) -> list[str]:
    """The vehicle of each route. Where all are alike the numbers are mere labels, and any free vehicle will do."""
    fleet = [vehicle.id for vehicle in model.vehicles]
    if not _fits(numbers, model) and is_alike(model):
        numbers = _relabelled(numbers, len(fleet))
    taken = set(fleet)
    return [fleet[number - 1] if 1 <= number <= len(fleet) else _beyond(number, taken) for number in numbers]


def from_one(numbers: Sequence[int]) -> list[int]:
    """Routes are counted from 0 if one of them is."""
    shift = 0 in numbers
    return [number + shift for number in numbers]


def _fits(numbers: Sequence[int], model: Model) -> bool:
    return len(set(numbers)) == len(numbers) and all(1 <= number <= len(model.vehicles) for number in numbers)


def _relabelled(numbers: Sequence[int], size: int) -> list[int]:
    """Each vehicle keeps the first route that has its number."""
    owners = {number: at for at, number in reversed(list(enumerate(numbers))) if 1 <= number <= size}
    free = (number for number in range(1, size + len(numbers) + 1) if number not in owners)
    return [number if owners.get(number) == at else next(free) for at, number in enumerate(numbers)]


def _beyond(number: int, taken: set[str]) -> str:
    name = str(number)
    while name in taken:
        name = "#" + name
    return name
