"""The routes drawn on the locations' coordinates or geocodes."""

import math
from typing import NamedTuple

from evaluator.model.network import Location
from evaluator.model.tasks import tasks_of
from evaluator.report.report import Report

SIZE = 1000
_MARGIN = 55
_LARGE = 60  # locations

Point = tuple[float, float]


class RouteMap(NamedTuple):
    width: float
    height: float
    points: dict[str, Point]  # by location id
    lines: dict[str, str]  # by vehicle id
    depots: list[Point]
    left_out: list[tuple[Point, str]]

    @property
    def is_large(self) -> bool:
        return len(self.points) > _LARGE


def _flat(locations: list[Location]) -> dict[str, Point]:
    planar = {each.id: (each.coordinates[0], each.coordinates[1]) for each in locations if each.coordinates}
    if len(set(planar.values())) > 1:
        return planar
    geocodes = {each.id: each.geocode for each in locations if each.geocode}
    middle = sum(point.latitude for point in geocodes.values()) / (len(geocodes) or 1)
    return {name: (p.longitude * math.cos(math.radians(middle)), p.latitude) for name, p in geocodes.items()}


def route_map(report: Report) -> RouteMap | None:
    """None unless two locations can be told apart."""
    flat = _flat(list(report.model.locations))
    if len(set(flat.values())) < 2:
        return None
    xs, ys = zip(*flat.values(), strict=True)
    left, top, across, down = min(xs), max(ys), max(xs) - min(xs), max(ys) - min(ys)
    scale = (SIZE - 2 * _MARGIN) / max(across, down)
    inset = (SIZE - across * scale) / 2
    points = {
        name: (round(inset + (x - left) * scale, 1), round(_MARGIN + (top - y) * scale, 1))
        for name, (x, y) in flat.items()
    }

    lines = {}
    depots: dict[Point, None] = {}
    for route in report.routes:
        placed = [(stop, points[stop.location]) for stop in route.stops if stop.location in points]
        lines[route.vehicle] = " ".join(f"{x},{y}" for _, (x, y) in placed)
        depots.update((point, None) for stop, point in placed if stop.job is None)
    unassigned = set(report.unassigned)
    tasks = [task for job in report.model.jobs if job.id in unassigned for task in tasks_of(job)]
    left_out = [(points[task.location_id], task.id) for task in tasks if task.location_id in points]
    return RouteMap(SIZE, round(down * scale + 2 * _MARGIN, 1), points, lines, list(depots), left_out)
