"""Batteries and stations, worked by hand. A kilometre takes a minute, and by default a unit of charge."""

import evaluator as ev
from tests.kernel.examples import broken, drive, ends, kg, minutes, model, task, van
from tests.support import starts


def electric(*tasks, capacity=40, station=None, vehicle=None, **battery):
    """There is a station at b, 20 from the depot."""
    fleet = [van(battery=ev.Battery(capacity, **battery), **(vehicle or {}))]
    return model(*tasks or [task("c", "c")], vehicles=fleet, stations=[station or task("plug", "b")])


def test_a_battery_may_reach_nothing_but_not_less():
    """Out to c and back to b is 40."""
    report = drive(electric(), "c", "plug")
    assert [(stop.charge, stop.charged) for stop in report.routes[0].stops] == [(40, 0), (10, 0), (0, 40), (20, 0)]
    assert broken(report) == []
    assert broken(drive(electric(capacity=39), "c", "plug")) == [("out_of_charge", "plug", 40, 39)]


def test_each_stretch_is_reported_once_where_the_charge_ends_with_all_that_it_needs():
    """At 2 a kilometre the stretches need 40 and 80. The second leaves 5 at c, and the way home takes 60."""
    report = drive(electric(capacity=25, consumption=2), "plug", "c")
    assert broken(report) == [("out_of_charge", "plug", 40, 25), ("out_of_charge", None, 80, 25)]
    assert [(each.message, each.cause) for each in report.violations] == [
        (
            "van runs out of charge on the way to station plug: from the shift start to station plug it needs 40, "
            "15 over its battery's capacity of 25",
            "it leaves the shift start full, with 25, and the next leg takes 40",
        ),
        (
            "van runs out of charge on the way to the shift end: from station plug to the shift end it needs 80, "
            "55 over its battery's capacity of 25",
            "it leaves c with 5, and the next leg takes 60",
        ),
    ]


def test_charging_takes_the_stations_time_and_more_for_what_is_missing():
    """20 are missing at first, so 3 + 10 minutes; straight afterwards none are, so 3. Then c is reached at 46."""
    late = electric(task("c", "c", minutes(None, (0, 45))), station=task("plug", "b", minutes(3)), charge_time=0.5)
    assert starts(drive(late, "plug", "c")) == [0, 20, 43, 73]
    report = drive(late, "plug", "plug", "c")
    assert broken(report) == [("window_late", "c", 1, 0)]
    assert report.violations[0].cause.endswith("then come 30 minutes of travel, 6 of work and 10 of charging")


def test_a_station_neither_reloads_nor_ends_a_trip():
    stops = task("a", "a", kg(delivery=3)), task("c", "c", kg(delivery=4), backhaul=True)
    stops[1].predecessors = ev.Relation("exclusive", ["a"])
    report = drive(electric(*stops, vehicle={"max_trips": 1, "max_tasks": 2}), "a", "plug", "c")
    assert ends(report, "kg") == [7, 4, 4, 0, 0]
    assert broken(report) == [("predecessor", "c")]


def test_a_station_that_is_not_the_vehicles_fills_it_all_the_same():
    assert broken(drive(electric(vehicle={"station_ids": []}), "plug", "c")) == [("vehicle_not_allowed", "plug")]


def test_once_per_route_holds_for_each_route_alone():
    shared = electric(task("a", "a"), task("c", "c"), station=task("plug", "b", once_per_route=True))
    shared.vehicles = [*shared.vehicles, van("other")]
    assert ev.Problem(shared).evaluate([["plug", "c"], ["a", "plug"]]).feasible
    (violation,) = drive(shared, "a", "plug", "c", "plug").violations
    assert (violation.kind, violation.position) == ("duplicate_task", 4)
    assert violation.message == "station plug is listed again on van, but may be used only once on a route"


def test_stations_count_as_stops_and_breaks_on_the_way_do_not():
    short = electric(vehicle={"max_stops": 2, "breaks": [ev.Break("tea")]})
    assert broken(drive(short, "plug", "tea", "c")) == []
    (violation,) = drive(short, "plug", "tea", "c", "plug").violations
    assert (violation.kind, violation.message) == ("max_tasks", "van makes 3 stops, 1 over its limit of 2")
