"""Which routes draw most on a shared stock."""

from evaluator.arrays import bits
from evaluator.model.errors import number
from evaluator.model.lookup import attribute_for
from evaluator.model.tasks import Task
from evaluator.report.trace import Found, Trace
from evaluator.report.words import series, vehicle_name

_NAMED = 3


def who_draws(trace: Trace, found: Found) -> str:
    reloads = set(trace.model.stocks[found.other].reload_ids)
    drawn = {trace.vehicle(route): _drawn(trace, route, found.dimension, reloads) for route in trace.used_routes()}
    largest = sorted((name for name in drawn if drawn[name] > 0), key=lambda name: -drawn[name])
    return "it is loaded by " + series([f"{vehicle_name(name)} ({number(drawn[name])})" for name in largest], _NAMED)


def _drawn(trace: Trace, route: int, dimension: int, reloads: set[str]) -> float:
    coef, total, draws = trace.task_coef(route, dimension), 0.0, False
    for site in trace.visits(route)["site"].tolist():
        stop, is_reload = trace.built.owners[site], trace.arrays.sites["flags"][site] & bits.RELOAD
        draws = trace.site_id(site) in reloads if is_reload else draws
        if draws and isinstance(stop, Task):
            attribute = attribute_for(stop.attributes, trace.dimensions[dimension].id, trace.vehicle(route))
            total += max(0.0, coef * (attribute.quantity or 0.0)) if is_reload else coef * attribute.delivery
    return total
