"""Faults and warnings in batteries, soft limits, end loads, stocks and leg rules."""

import math

import pytest

import evaluator as ev
from tests.kernel.examples import kg, model, task, van
from tests.support import refusal

ONLY_KG = {"dimensions": ev.Dimensions(loads=[ev.Dimension("kg")]), "transit_generators": []}
PRELOADED = {"dimensions": ev.Dimensions(ev.Dimension("time"), None, [ev.Dimension("kg", preloaded=True)])}
BAY = {"reloads": [task("bay", "depot")]}


def built(vehicle, parts):
    shift = {"start": ev.ShiftStop("depot")}
    return model(parts.pop("task", task("a", "a", kg(1))), vehicles=[van(**shift, **vehicle)], **parts)


def soft(*arguments, **options):
    return {"soft_limits": [ev.SoftLimit(*arguments, **options)]}


@pytest.mark.parametrize(
    ("vehicle", "parts", "said"),
    [
        ({"battery": ev.Battery(-1)}, {}, "battery.capacity: -1 is negative"),
        ({"battery": ev.Battery(1, consumption=math.nan)}, {}, "battery.consumption: nan is not a finite number"),
        ({"battery": ev.Battery(1)}, ONLY_KG, "the model has no distance dimension"),
        ({"battery": ev.Battery(1, charge_time=1)}, ONLY_KG, "battery.chargeTime: the model has no time dimension"),
        ({"battery": ev.Battery(1), "station_ids": ["bay"]}, BAY, "stationIds: unknown station 'bay'"),
        ({}, {"stations": [task("a", "a")]}, "task 'a', id: is used 2 times"),
        ({}, {"stations": [task("plug", "a", backhaul=True)]}, "a station has a location and attributes only"),
        ({}, {"stations": [task("plug", "a", kg(delivery=1))]}, "only tasks have a delivery"),
        ({"max_stops": -1}, {}, "maxStops: -1 is negative"),
        (soft("load", cost_coef=1), {}, "softLimits[0].dimensionId: is missing"),
        (soft("load", dimension_id="time"), {}, "'time' is not a load"),
        (soft("load", dimension_id="kg", per="distance"), ONLY_KG, "per: the model has no distance dimension"),
        (soft("distance", per="distance"), {}, "softLimits[0].per: is for a load only"),
        (soft("duration", cost_coef=-1), {}, "softLimits[0].costCoef: -1 is negative"),
        (soft("weight"), {}, "measure"),
        ({"min_end_load": {"kg": 3}, "max_end_load": {"kg": 2}}, {}, "3 is above the maxEndLoad of 2"),
        ({"max_start_load": {"kgs": 3}}, {}, "maxStartLoad: unknown dimension 'kgs'"),
        ({}, {"dimensions": ev.Dimensions(ev.Dimension("time", preloaded=True))}, "preloaded: 'time' is not a load"),
        ({}, {**PRELOADED, "task": task("a", "a", kg(windows=[ev.Window(1)]))}, "together with windows"),
        ({}, {**PRELOADED, "compartments": [ev.Compartment("c", {"kg": 1})]}, "together with compartments"),
        ({}, {"stocks": [ev.Stock("shed", ["a"], {"kg": 1})]}, "stock 'shed', reloadIds: unknown reload 'a'"),
        ({}, {**BAY, "stocks": [ev.Stock("shed", ["bay"], {"kg": -1})]}, "capacities for 'kg': -1 is negative"),
        ({}, {"leg_rules": [ev.LegRule(delay=-1)]}, "leg rule '1', delay: -1 is negative"),
        ({}, {**ONLY_KG, "leg_rules": [ev.LegRule(distance_cost_coef=1)]}, "the model has no distance dimension"),
        (
            {},
            {"leg_rules": [ev.LegRule(delay=1)], "transit_rules": [ev.TransitRule("rest", "time")]},
            "a delay together with transit rules on time cannot be checked",
        ),
    ],
)
def test_a_fault_is_named(vehicle, parts, said):
    assert said in refusal(ev.Problem, built(vehicle, dict(parts)))


@pytest.mark.parametrize(
    ("vehicle", "parts", "said"),
    [
        ({}, {"stations": [task("plug", "a")]}, "no vehicle has a battery"),
        (soft("duration", 5), {}, "softLimits[0]: has no price"),
        ({"capacity": 2, "min_start_load": {"kg": 3}}, {}, "3 is above its capacity"),
        ({}, {"stocks": [ev.Stock("shed", [], {"kg": 1})]}, "reloadIds: is empty"),
        ({}, {"task": task("a", "a", once_per_route=True)}, "oncePerRoute: is for reloads and stations"),
        ({}, {"leg_rules": [ev.LegRule(ev.Relation("inclusive", ["gate"]), cost=1)]}, "no stop has the tag 'gate'"),
        ({}, {"leg_rules": [ev.LegRule()]}, "neither a delay nor a price"),
    ],
)
def test_what_has_no_effect_is_warned_of(vehicle, parts, said):
    assert said in "\n".join(ev.Problem(built(vehicle, dict(parts)), engine="python").evaluate([["a"]]).warnings)
