import math

import pytest

import evaluator as ev
from evaluator import Break, Stretch
from tests.kernel.examples import model, task, van
from tests.support import refusal

GATE = {"a": [ev.LocationAttribute("time", departure_windows=[ev.Window(0, 9)])]}
RESTS = {"transit_rules": [ev.TransitRule("rest", "time", [ev.Trigger(1, 1)])]}


def day(vehicle, **parts):
    return model(task("x", "a"), task("y", "b"), vehicles=[van(**vehicle)], **parts)


def one(**options):
    return {"breaks": [Break("lunch", 30, **options)]}


@pytest.mark.parametrize(
    ("vehicle", "parts", "words"),
    [
        (one(location_id="moon"), {}, "breaks[0].locationId: unknown location 'moon'"),
        (one(location_id="a", standing=True), {}, "may have only one of locationId, standing and pausesTasks"),
        (one(alternatives=[Break("x")]), {}, "breaks[0].alternatives[0].id: 'x' is empty, or already"),
        (one(alternatives=[Break("b", alternatives=[Break("c")])]), {}, "an alternative has none of its own"),
        (one(waived_if_end_by=math.inf), {}, "breaks[0].waivedIfEndBy: inf is not a finite number"),
        (one(floating=True, location_id="a"), {}, "floating together with a location cannot be checked"),
        (one(floating=True, standing=True) | {"max_stops": 3}, {}, "floating together with standing and maxStops"),
        (one(floating=True), {"together": [ev.Together("t", sequence=["x", "lunch"])]}, "a place in a sequence"),
        (one(pauses_tasks=True), {"sites": GATE}, "pausesTasks together with a location's departure windows"),
        (one(pauses_tasks=True), {"lags": [ev.Lag("x", "y", most=9, from_end=True)]}, "a lag from a task's end"),
        ({"stretches": [Stretch(-1)]}, {}, "stretches[0].most: -1 is negative"),
        ({"stretches": [Stretch(9)], "transit_rule_ids": ["rest"]}, RESTS, "stretches together with transit rules"),
        ({"breaks": [Break(f"b{at}", floating=True) for at in range(61)]}, {}, "61 are floating"),
    ],
)
def test_a_fault_is_named(vehicle, parts, words):
    assert words in refusal(ev.Problem, day(vehicle, **parts))


@pytest.mark.parametrize(
    ("vehicle", "words"),
    [
        (one(optional=True, waived_if_end_by=9), "waivedIfEndBy: is not used, since the break is optional"),
        (one(alternatives=[Break("tea", floating=True)]), "alternatives[0].floating: is not used"),
    ],
)
def test_a_field_with_no_effect_is_warned_of(vehicle, words):
    assert any(words in warning for warning in ev.Problem(day(vehicle)).warnings)
