"""The sentences and causes for alternatives, ranks, jobs kept together, types and the fleet."""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from evaluator.arrays import bits, kinds
from evaluator.model.errors import number
from evaluator.model.tasks import Job, Task, forms_of, pickups_of, tasks_of
from evaluator.model.ties import Requirement
from evaluator.report.trace import Found, Trace
from evaluator.report.words import job_name, series, task_name, vehicle_name

if TYPE_CHECKING:
    from evaluator.report.messages import Wording

_LISTED = 5


def related_across_routes(trace: Trace, found: Found) -> list[str] | None:
    """The served tasks that a finding of no one route concerns; None for any other finding."""
    if found.kind == kinds.GROUP and found.detail == bits.OF_FORMS:
        sites: list[int] = list(range(found.other, trace.arrays.parts["forms_hi"][found.other]))
    elif found.kind == kinds.SAME_ROUTE:
        together, rows, tokens = trace.model.together[found.other], trace.arrays.jobs, trace.built.ids.tokens
        jobs = {trace.job_numbers[name] for name in together.job_ids}
        jobs |= {
            trace.arrays.links["job"][at]
            for at in map(tokens.__getitem__, together.sequence)
            if at < trace.arrays.tasks
        }
        sites = [site for job in sorted(jobs) for site in range(rows["tasks_lo"][job], rows["tasks_hi"][job])]
    else:
        return None
    return [trace.site_id(site) or "" for site in sites if site in trace.routes_by_task]


def _by_vehicle(trace: Trace, tasks: list[str]) -> str:
    """As in "a and b on van; c on truck"."""
    held: dict[int, list[str]] = {}
    for name in tasks:
        for route in trace.routes_by_task[trace.built.ids.tokens[name]]:
            held.setdefault(route, []).append(task_name(name))
    parts = [f"{series(held[route], _LISTED)} on {vehicle_name(trace.vehicle(route))}" for route in sorted(held)]
    return "; ".join(parts[:_LISTED]) + f"; and {len(parts) - _LISTED:,} more" * (len(parts) > _LISTED)


def several_forms(w: "Wording") -> str:
    served = f"{number(w.found.value)} forms of {w.trace.site_name(w.found.other)} are served"
    return f"{served} ({_by_vehicle(w.trace, w.related)}), but only one may be"


def _same_route(w: "Wording") -> str:
    jobs = f"the jobs of {w.trace.model.together[w.found.other].id} must share a route"
    return f"{jobs}, but are on {number(w.found.value)}: {_by_vehicle(w.trace, w.related)}"


def _sequence(w: "Wording") -> str:
    other = w.trace.site_name(w.found.other)
    if w.found.detail == bits.BY_RANK:
        own, higher = (number(w.trace.arrays.parts["rank"][site]) for site in (w.site, w.found.other))
        return f"{w.stop}, of rank {own}, comes after {other}, of rank {higher}, on {w.vehicle}; ranks may not fall"
    row, cause = divmod(w.found.detail, bits.SEQUENCE_CAUSES)
    together = w.trace.model.together[row]
    sequence = f"the sequence {together.id} ({series(together.sequence, _LISTED)})"
    if cause == bits.NO_REFILL:
        return f"{sequence} needs {other}, but {w.vehicle} serves {w.stop} without it"
    if cause == bits.OUT_OF_ORDER:
        return f"{sequence} needs {w.stop} after {other}, but on {w.vehicle} it comes only before"
    if cause == bits.INTERRUPTED:
        return f"{sequence} allows no stop between its own, but on {w.vehicle} {other} comes ahead of {w.stop}"
    if cause == bits.NOT_OPENING:
        return f"{sequence} must open {w.vehicle}'s route, but {other} comes before {w.stop}"
    return f"{sequence} must close {w.vehicle}'s route, but {other} comes after {w.stop}"


def _job(trace: Trace, site: int) -> Job:
    return trace.model.jobs[int(trace.arrays.links["job"][site])]


def _incompatible(w: "Wording") -> str:
    rule = w.trace.model.incompatibilities[w.found.detail]
    jobs = [_job(w.trace, site) for site in (w.site, w.found.other)]
    one, other = (f"{job_name(job.id)} ({', '.join(name for name in job.types if name in rule.types)})" for job in jobs)
    if rule.scope == "route":
        return f"{one} is on {w.vehicle} with {other}, but these types may not share a route"
    return f"{one} is aboard {w.vehicle} with {other}, but these types may not be aboard at once"


def _requirement(trace: Trace, found: Found) -> Requirement:
    return trace.model.requirements[found.detail - len(trace.model.incompatibilities)]


def _missing_requirement(w: "Wording") -> str:
    rule, job = _requirement(w.trace, w.found), _job(w.trace, w.site)
    who = f"{job_name(job.id)} ({', '.join(name for name in job.types if name in rule.types)})"
    needs = f"{who} needs another job of type {' or '.join(rule.required_types)}"
    if rule.scope == "route":
        return f"{needs} on its route, but {w.vehicle} has none"
    return f"{needs} aboard at its {rule.scope}, but at {w.stop} {w.vehicle} has none"


def _max_vehicles(w: "Wording") -> str:
    routes = w.trace.serving_routes()
    used = f"{number(w.found.value)} vehicle{'s are' if routes[1:] else ' is'} used"
    names = series(list(map(w.trace.vehicle, routes)), _LISTED)
    return f"{used} ({names}), {w.excess} the model's limit of {number(w.found.limit)}"


def _unused_vehicle(w: "Wording") -> str:
    return f"{vehicle_name(w.trace.model.vehicles[w.found.other].id)} must be used, but serves no task"


SENTENCES: dict[int, Callable[["Wording"], str]] = {
    kinds.SAME_ROUTE: _same_route,
    kinds.SEQUENCE: _sequence,
    kinds.INCOMPATIBLE: _incompatible,
    kinds.MISSING_REQUIREMENT: _missing_requirement,
    kinds.MAX_VEHICLES: _max_vehicles,
    kinds.UNUSED_VEHICLE: _unused_vehicle,
}


def cause_of(trace: Trace, found: Found) -> str | None:
    """Where the sentence leaves open how it came about."""
    if found.kind == kinds.MISSING_REQUIREMENT:
        return _where_the_required_are(trace, found)
    if found.kind == kinds.INCOMPATIBLE and trace.model.incompatibilities[found.detail].scope == "aboard":
        return "; ".join(_stay(trace, found.route, site) for site in (found.other, trace.site(found.route, found.stop)))
    if found.kind == kinds.SPLIT_JOB:
        forms = range(
            found.other, trace.arrays.parts["forms_hi"][found.other] if len(trace.arrays.parts) else found.other + 1
        )
        served = [trace.site_id(site) or "" for site in forms if site in trace.routes_by_task]
        return (
            f"the schedule has {_by_vehicle(trace, served)}"
            if served
            else f"no vehicle serves {trace.site_name(found.other)}"
        )
    return None


def _on_route(trace: Trace, route: int, tasks: list[Task]) -> Iterator[tuple[int, str]]:
    for form in forms_of(*tasks):
        stop = trace.routes_by_task.get(trace.built.ids.tokens[form.id], {}).get(route)
        if stop is not None:
            yield stop, task_name(form.id)


def _stay(trace: Trace, route: int, site: int) -> str:
    job = _job(trace, site)
    stops, pickups = (sorted(_on_route(trace, route, side(job))) for side in (tasks_of, pickups_of))
    since = stops[0][1] if pickups else "its trip's start"
    until = stops[-1][1] if len(stops) > len(pickups) else "its trip's end"
    return f"{job_name(job.id)} is aboard from {since} to {until}"


def _where_the_required_are(trace: Trace, found: Found) -> str:
    own = trace.job_numbers[_job(trace, trace.site(found.route, found.stop)).id]
    by_type = (trace.jobs_by_type.get(name, ()) for name in _requirement(trace, found).required_types)
    jobs = sorted({job for each in by_type for job in each[: _LISTED + 2]} - {own})
    notes = []
    for job in jobs[:_LISTED]:
        row, name = trace.arrays.jobs[job], job_name(trace.model.jobs[job].id)
        routes = [
            route for site in range(row["tasks_lo"], row["tasks_hi"]) for route in trace.routes_by_task.get(site, ())
        ]
        if found.route in routes:
            notes.append(_stay(trace, found.route, row["tasks_lo"]))
        else:
            notes.append(f"{name} is on {vehicle_name(trace.vehicle(routes[0]))}" if routes else f"{name} is left out")
    return "; ".join(notes) + "; and there are others" * (len(jobs) > _LISTED) or "the model has no other such job"
