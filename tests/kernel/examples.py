"""Short ways to write the models of the worked examples.

The places lie on a line, 10 apart: depot, a, b, c. Travel between them takes as many minutes as it has kilometres.
"""

import math

import evaluator as ev

PLACES = {"depot": 0, "a": 10, "b": 20, "c": 30}


def minutes(quantity=None, *windows, **options):
    """An attribute on time. A window may be given as (start, end)."""
    return ev.Attribute("time", quantity, [ev.Window(*w) if isinstance(w, tuple) else w for w in windows], **options)


def kg(quantity=None, **options):
    return ev.Attribute("kg", quantity, **options)


def task(name, place, *attributes, **options):
    return ev.Task(name, place, attributes, **options)


def van(name="van", *, leaves=(), capacity=math.inf, **options):
    """A vehicle from the depot and back. ``leaves`` are the windows of its shift start."""
    shift = {"start": ev.ShiftStop("depot", [minutes(None, *leaves)]), "end": ev.ShiftStop("depot")}
    return ev.Vehicle(name, {"kg": capacity}, **(shift | options))


def model(*tasks, vehicles=None, slack_max=math.inf, tardy_max=0, sites=None, **parts):
    """``sites`` gives the attributes of locations, by id."""
    time = ev.Dimension("time", "minutes", slack_max=slack_max, tardy_max=tardy_max)
    defaults = {
        "dimensions": ev.Dimensions(time, ev.Dimension("distance", "kilometres"), [ev.Dimension("kg", "kg")]),
        "locations": [
            ev.Location(name, coordinates=(x, 0), attributes=(sites or {}).get(name, ())) for name, x in PLACES.items()
        ],
        "transit_generators": [ev.TransitGenerator(name, metric="euclidean") for name in ("time", "distance")],
    }
    return ev.Model(tasks, vehicles or [van()], **(defaults | parts))


def tanker(amounts, capacities, *limits, relation=None):
    """Pickups t0, t1... at one place, for compartments c0, c1... The relation is the first job's."""
    jobs = [ev.Job(f"j{at}", task(f"t{at}", "a", kg(amount))) for at, amount in enumerate(amounts)]
    jobs[0].compartment_relation = relation
    compartments = [ev.Compartment(f"c{at}", {"kg": most}) for at, most in enumerate(capacities)]
    sets = [ev.CompartmentSet("set", [each.id for each in compartments], limits)]
    return model(jobs=jobs, vehicles=[van(compartment_set_id="set")], compartments=compartments, compartment_sets=sets)


def drive(model, *ids, **options):
    """The report on one route of the first vehicle, which a batch must agree with."""
    problem = ev.Problem(model, **options)
    report = problem.evaluate([ids])
    assert problem.score([[ids]]).feasible[0] == report.feasible
    return report


def ends(report, dimension):
    return [stop.dimensions[dimension].end for stop in report.routes[0].stops]


def broken(report):
    """Each violation as (kind, task), followed by its value and limit if it has them."""
    return [(v.kind, v.task) + (() if v.value is None else (v.value, v.limit)) for v in report.violations]
