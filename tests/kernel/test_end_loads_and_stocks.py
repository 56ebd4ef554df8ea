"""The load at a route's ends, preloading, and shared stocks, worked by hand."""

import evaluator as ev
from tests.kernel.examples import broken, drive, ends, kg, model, task, van


def round_trip(**options):
    """It sets out with 3 kg, and comes back with 5."""
    return model(task("a", "a", kg(delivery=3, pickup=5)), vehicles=[van(**options)])


def test_the_ranges_are_inclusive_and_hold_on_the_first_and_the_last_leg():
    exact = {"min_start_load": {"kg": 3}, "max_start_load": {"kg": 3}, "min_end_load": {"kg": 5}}
    assert broken(drive(round_trip(**exact, max_end_load={"kg": 5}), "a")) == []
    report = drive(round_trip(min_start_load={"kg": 4}, max_end_load={"kg": 2}), "a")
    assert [(each.kind, each.position, each.message, each.cause) for each in report.violations] == [
        ("negative_load", 0, "van sets out with 3 kg, 1 under its least start load of 4", None),
        (
            "over_capacity",
            2,
            "van finishes with 5 kg, 3 over its greatest end load of 2",
            "the only load aboard is a (5)",
        ),
    ]


def test_with_no_shift_end_the_last_load_is_what_the_last_stop_leaves_aboard():
    assert broken(drive(round_trip(end=None, max_end_load={"kg": 4}), "a")) == [("over_capacity", "a", 5, 4)]


def netted(**options):
    stops = task("a", "a", kg(-2)), task("b", "b", kg(1)), task("c", "c", kg(-2))
    loaded = model(*stops, vehicles=[van(**options)])
    loaded.dimensions.loads[0].preloaded = True
    return loaded


def test_a_preloaded_route_starts_with_the_least_that_will_do():
    assert ends(drive(netted(capacity=3), "a", "b", "c"), "kg") == [3, 1, 2, 0, 0]
    report = drive(netted(capacity=3), "a", "c", "b")
    assert broken(report) == [("over_capacity", None, 4, 3)]
    assert report.violations[0].cause == "the loads aboard are a (2) and c (2)"


def test_a_least_start_load_does_not_raise_what_is_preloaded():
    assert broken(drive(netted(min_start_load={"kg": 4}), "a", "b", "c")) == [("negative_load", None, 3, 4)]


def stocked(capacity):
    stops = [task(name, name, kg(delivery=amount)) for name, amount in (("a", 3), ("b", 4), ("c", 5))]
    reloads = [task("bay", "depot"), task("yard", "depot")]
    stocks = [ev.Stock("shed", ["bay"], {"kg": capacity})]
    return ev.Problem(model(*stops, vehicles=[van(), van("truck")], reloads=reloads, stocks=stocks))


def test_a_stock_limits_what_all_routes_load_at_its_reloads():
    """What is loaded at the shift start or in the yard is not the shed's."""
    routes = [["a", "bay", "b"], ["bay", "c"]]
    assert stocked(9).evaluate(routes).feasible
    assert stocked(4).evaluate([["bay", "b", "yard", "a"], ["c"]]).feasible
    (violation,) = stocked(8).evaluate(routes).violations
    assert (violation.kind, violation.vehicle, violation.value, violation.limit) == ("over_capacity", None, 9, 8)
    assert violation.message == "the routes together load 9 kg from stock shed, 1 over its capacity of 8"
    assert violation.cause == "it is loaded by truck (5) and van (4)"


def test_a_route_that_is_reused_still_draws_on_the_stock():
    same = ["a", "bay", "b"]
    scores = stocked(8).score([[same, ["c"]], [same, ["bay", "c"]]] * 3, threads=1)
    assert scores.excess["over_capacity"].tolist() == [0, 1] * 3


def test_a_break_after_the_last_stop_is_not_where_the_route_ends():
    open_ended = round_trip(end=None, max_end_load={"kg": 4}, breaks=[ev.Break("tea")])
    assert broken(drive(open_ended, "a", "tea")) == [("over_capacity", "a", 5, 4)]
