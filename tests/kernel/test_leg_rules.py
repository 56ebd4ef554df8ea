"""Leg rules, worked by hand."""

import evaluator as ev
from tests.kernel.examples import broken, drive, minutes, model, task, van
from tests.support import starts

GATED, OPEN = ev.Relation("inclusive", ["gated"]), ev.Relation("exclusive", ["gated"])


def estate(*rules, windows=(), **parts):
    """Two stops at b, 20 from the depot, are behind a gate."""
    stops = task("one", "b", minutes(None, *windows), tags=["gated"]), task("two", "b", tags=["gated", "far"])
    return model(*stops, leg_rules=rules, **parts)


def test_the_first_and_last_legs_count_and_so_does_one_that_goes_nowhere():
    rules = ev.LegRule(OPEN, GATED, cost=1), ev.LegRule(GATED, GATED, cost=10), ev.LegRule(GATED, OPEN, cost=100)
    report = drive(estate(*rules, ev.LegRule(cost=1000)), "one", "two")
    assert [(part.part, part.dimension, part.cost) for part in report.costs] == [("leg_rule", None, 3111)]


def test_a_rule_counts_once_however_many_of_its_tags_a_stop_has():
    """Only the way home has a length, and 5 of its 20 are beyond the threshold."""
    rule = ev.LegRule(ev.Relation("inclusive", ["gated", "far"]), cost=1, distance_cost_coef=2, distance_threshold=15)
    assert drive(estate(rule), "one", "two").objective == 1 + 1 + 2 * 5


def test_a_delay_is_neither_travel_nor_waiting_but_is_part_of_the_duration():
    driver = van(leaves=[(0, 0)], max_travel_time=40, soft_limits=[ev.SoftLimit("duration", cost_coef=1)])
    gate = estate(ev.LegRule(OPEN, GATED, delay=7), windows=[(29, 29)], slack_max=2, vehicles=[driver])
    report = drive(gate, "one", "two")
    stop = report.routes[0].stops[1]
    assert (stop.dimensions["time"].arrival, stop.dimensions["time"].wait, stop.delay) == (20, 2, 7)
    assert (broken(report), starts(report), report.objective) == ([], [0, 29, 29, 49], 49)


def test_a_late_stop_names_the_delay():
    (late,) = drive(estate(ev.LegRule(OPEN, GATED, delay=7), windows=[(0, 26)]), "one", "two").violations
    assert (late.value, late.cause) == (1, "van sets out at 0; then come 20 minutes of travel and 7 of delays on legs")


def test_no_break_overlaps_a_delay():
    """The drive is over by 20, but the delay can begin only when the break ends, at 35."""
    driver = van(leaves=[(0, 0)], breaks=[ev.Break("tea", 5, [ev.Window(30, 30)])])
    report = drive(estate(ev.LegRule(OPEN, GATED, delay=7), vehicles=[driver]), "tea", "one", "two")
    assert starts(report) == [0, 42, 42, 62]
