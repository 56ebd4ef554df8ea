"""What a late stop waited for, and what an overloaded vehicle carries. Each figure is worked out beside its case."""

import json
import re

import pytest

import evaluator as ev
from evaluator.output import to_html, to_text, violations_csv
from tests.kernel.scenarios import grow
from tests.street import street, task, van
from tests.support import EXAMPLES

DUE = task("due", 50, window=(0, 20))


def causes(problem, *route):
    return [each.cause for each in problem.evaluate([list(route)]).violations]


def test_with_no_wait_the_shift_holds_a_stop_back():
    problem = street([task("a", 10, 7), DUE], [van("van", opens=5)])
    assert causes(problem, "a", "due") == ["van's shift opens at 5; then come 50 minutes of travel and 7 of work"]


def test_it_is_the_last_window_waited_for_though_leaving_late_hides_the_wait():
    """The van leaves at 70 and waits for a no more. b is reached at 85 + 10 and opens at 100; c is open by then."""
    tasks = [task("a", 10, 5, (80, 200)), task("b", 20, 3, (100, 200)), task("c", 30, 4, (0, 200)), DUE]
    problem = street(tasks[:1] + tasks[3:], [van("van")])
    assert problem.evaluate([["a", "due"]]).routes[0].stops[1].dimensions["time"].wait == 0
    assert causes(problem, "a", "due") == [
        "a cannot start until its window opens at 80; then come 40 minutes of travel and 5 of work"
    ]
    assert causes(street(tasks, [van("van")]), "a", "b", "c", "due") == [
        "b cannot start until its window opens at 100; then come 30 minutes of travel and 7 of work"
    ]


def test_a_soft_opening_is_not_called_the_windows_opening():
    soft = ev.Task("a", "10", [ev.Attribute("time", 0, [ev.Window(60, 99, early_max=15)])])
    assert causes(street([soft, DUE], [van("van")]), "a", "due") == [
        "a cannot start until its window allows an early start at 45; then come 40 minutes of travel"
    ]


def test_a_release_time_names_its_task():
    tasks = [task("a", 10, release_time=15), task("b", 20, release_time=40), DUE]
    assert causes(street(tasks, [van("van")]), "a", "b", "due") == [
        "b is not released until 40, and its trip cannot begin before; then come 50 minutes of travel"
    ]


@pytest.mark.parametrize(
    ("side", "reason"),
    [
        ("arrival_windows", "a cannot start until 10's arrival window opens at 60"),
        ("departure_windows", "a cannot start until 55, or it would end before 10's departure window opens"),
    ],
)
def test_a_locations_window_holds_a_stop_back(side, reason):
    gate = ev.Location("10", coordinates=(10, 0), attributes=[ev.LocationAttribute("time", **{side: [ev.Window(60)]})])
    problem = street([task("a", 10, 5), DUE], [van("van")], houses=[gate])
    assert causes(problem, "a", "due") == [f"{reason}; then come 40 minutes of travel and 5 of work"]


@pytest.mark.parametrize(
    ("opens", "cause"),
    [
        (70, "break lunch cannot start until its window opens at 70; then come 30 minutes of breaks"),
        (20, "van's shift opens at 0; then come 50 minutes of travel and 30 of breaks"),
    ],
)
def test_a_listed_break_holds_a_stop_back_only_if_the_leg_is_over_before_it_opens(opens, cause):
    problem = street([DUE], [van("van", breaks=[ev.Break("lunch", 30, [ev.Window(opens, 99)])])])
    assert causes(problem, "lunch", "due") == [cause]


@pytest.mark.parametrize(
    ("due", "cause"),
    [
        (35, "a break of rule rest falls due before a can start, and lasts until 65; then come 40 minutes of travel"),
        (45, "a cannot start until its window opens at 40; then come 40 minutes of travel and 30 of breaks"),
    ],
)
def test_a_triggered_break_is_waited_for_or_counted(due, cause):
    rule = ev.TransitRule("rest", "time", [ev.Trigger(due, 30)], use_transit_state=True)
    problem = street([task("a", 10, 0, (40, 99)), DUE], [van("van", transit_rule_ids=["rest"])], transit_rules=[rule])
    assert causes(problem, "a", "due") == [cause]


def test_shift_stops_are_told_as_what_the_vehicle_does():
    problem = street([task("a", 30, delivery=12)], [van("van", 10, closes=50)])
    assert [(each.message, each.cause) for each in problem.evaluate([["a"]]).violations] == [
        ("van leaves with 12 kg, 2 over its capacity of 10", "the only load aboard is a (12)"),
        (
            "van returns at 60, 10 minutes after its window 0-50 closes",
            "van's shift opens at 0; then come 60 minutes of travel",
        ),
    ]


def test_an_overload_names_the_three_largest_loads_that_are_aboard_then():
    """It leaves with 9 + 4 + 3 + 1. After big has gone, heavy brings 8 + 20; the next trip's 15 are not aboard."""
    loads = {"big": 9, "b": 4, "c": 3, "d": 1, "later": 15}
    tasks = [task(name, 1, delivery=kg) for name, kg in loads.items()] + [task("heavy", 1, pickup=20)]
    problem = street(tasks, [van("van", 17)], reloads=[ev.Task("depot", "0")])
    assert causes(problem, "big", "heavy", "b", "c", "d", "depot", "later") == [
        "the largest loads aboard are heavy (20), b (4) and c (3)"
    ]


def test_goods_that_were_collected_leave_at_the_reload():
    tasks = [task("a", 1, pickup=8), task("b", 1, pickup=6), task("c", 1, pickup=5)]
    problem = street(tasks, [van("van", 10)], reloads=[ev.Task("depot", "0")])
    assert causes(problem, "a", "depot", "b", "c") == ["the loads aboard are b (6) and c (5)"]


def test_what_another_job_unloads_is_taken_from_no_load_in_particular():
    tasks = [task(name, 1, quantity=kg) for name, kg in {"a": 8, "drop": -3, "b": 7}.items()]
    assert causes(street(tasks, [van("van", 10)]), "a", "drop", "b") == [
        "the loads aboard are a (8) and b (7), less 3 that other stops have unloaded"
    ]


def test_a_load_is_the_one_that_this_vehicle_takes():
    heavy = ev.Task("a", "1", [ev.Attribute("kg", delivery=1), ev.Attribute("kg", delivery=11, vehicle_ids=["van"])])
    assert causes(street([heavy], [van("van", 10), van("other")]), "a") == ["the only load aboard is a (11)"]


def test_an_overloaded_compartment_names_only_what_is_in_it():
    tasks = [task(name, 1, quantity=kg) for name, kg in {"a": 4, "b": 9, "c": 3}.items()]
    compartments = [ev.Compartment("front", {"kg": 5}), ev.Compartment("back", {"kg": 9})]
    both = [ev.CompartmentSet("both", ["front", "back"])]
    problem = street(tasks, [van("van", compartment_set_id="both")], compartments=compartments, compartment_sets=both)
    report = problem.evaluate(ev.Schedule([ev.Route("van", ["a", "b", "c"], ["front", "back", "front"])]))
    assert [each.cause for each in report.violations] == ["the loads in it are a (4) and c (3)"]


def test_every_output_gives_the_cause():
    """School opens at 465 and takes 20, and the cafe is 16 away."""
    report = ev.load(EXAMPLES / "bakery.textproto").evaluate(EXAMPLES / "bakery.rushed.csv")
    cause = "school cannot start until its window opens at 465; then come 16 minutes of travel and 20 of work"
    outputs = to_text(report), str(report), to_html(report), violations_csv(report), report._repr_html_()
    assert [cause in text for text in (*outputs, json.dumps(report.to_dict()))] == [True] * 6
    assert [each["cause"] for each in report.to_dict()["violations"] if each["kind"] == "first_on_trip"] == [None]


def random_violations(theme, kind):
    for seed in range(60):
        model, candidates, _ = grow(seed, theme)
        problem = ev.Problem(model, engine="compiled")
        for report in (problem.evaluate(ev.Schedule(routes)) for routes in candidates):
            stops = {route.vehicle: route.stops for route in report.routes}
            yield from ((each, stops[each.vehicle]) for each in report.violations if each.kind == kind)


@pytest.mark.parametrize("theme", ["windows", "waits", "triggers", "prices"])
def test_on_random_routes_the_travel_named_is_that_of_the_legs_since_a_stop_that_starts_then(theme):
    """So no idle time is passed off as travel, and no wait is left without its reason."""
    late = [each for each in random_violations(theme, "window_late") if each[0].dimension == "time"]
    assert len(late) > 50
    for violation, stops in late:
        assert (" waits until " in violation.cause) == ("may not be the best" in violation.cause)
        moment = float(re.search(r"(?:at|until) (-?[0-9.]+)", violation.cause)[1])
        travel = re.search(r"([0-9.]+) minutes? of travel", violation.cause)
        times = [stop.dimensions["time"] for stop in stops[: violation.position + 1]]
        legs = [sum(each.travel for each in times[at + 1 :]) for at, time in enumerate(times) if time.start == moment]
        assert (float(travel[1]) if travel else 0) in legs, violation


def test_on_random_routes_the_loads_named_make_up_the_overload():
    found = [each for each, _ in random_violations("loads", "over_capacity") if each.dimension in ("kg", "litres")]
    whole = [each for each in found if each.cause and "largest" not in each.cause]
    assert len(whole) > 50
    for each in whole:
        less = sum(map(float, re.findall(r"less ([0-9.]+)", each.cause)))
        assert sum(map(float, re.findall(r"\(([0-9.]+)\)", each.cause))) - less == each.value, each
