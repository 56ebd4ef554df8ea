"""What a mistyped id may have meant: a task that no route serves, or a vehicle that has none."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice

from evaluator.explain import wording
from evaluator.model.errors import InputError, nearest
from evaluator.model.schedule import Route, Schedule
from evaluator.report.explanation import Spelling
from evaluator.report.report import Report, details_of

_MOST = 20  # unknown ids that are looked up; each suggestion judges the whole schedule


def spellings(report: Report, judge: Callable[[Schedule], Report]) -> Iterator[Spelling]:
    details = details_of(report)
    schedule, ids = details.schedule, details.built.ids
    routes = schedule.routes if schedule else ()
    served = {task for route in routes for task in route.task_ids}
    idle = ids.vehicles.keys() - {route.vehicle_id for route in routes}
    unknown = [(at, -1, route.vehicle_id) for at, route in enumerate(routes) if route.vehicle_id not in ids.vehicles]
    unknown += [
        (at, k, name) for at, e in enumerate(routes) for k, name in enumerate(e.task_ids) if name not in ids.tokens
    ]
    unserved = ids.tokens.keys() - served if unknown else set()
    for at, stop, written in islice(unknown, _MOST):
        free = idle if stop < 0 else unserved
        if (meant := written.lstrip("0") if written.lstrip("0") in free else nearest(written, free, 0.7)) is None:
            continue
        route = _with(routes[at], stop, meant)
        try:
            mended = judge(Schedule([*routes[:at], route, *routes[at + 1 :]]))
        except InputError:  # the model cannot judge that route, so nothing can be promised of it
            continue
        change = mended.objective - report.objective
        message = wording.spelling(written, meant, len(mended.violations), change)
        yield Spelling(written, meant, {route.vehicle_id: list(route.task_ids)}, change, message)


def _with(route: Route, stop: int, name: str) -> Route:
    if stop < 0:
        return replace(route, vehicle_id=name)
    return replace(route, task_ids=[*route.task_ids[:stop], name, *route.task_ids[stop + 1 :]])
