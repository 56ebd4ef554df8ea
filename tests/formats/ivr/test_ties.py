"""The rules between stops have their place in the schema."""

import pytest

from evaluator import (
    Battery,
    Break,
    Incompatibility,
    Job,
    Lag,
    LegRule,
    Model,
    Relation,
    Requirement,
    ShiftStop,
    SoftLimit,
    Stock,
    Stretch,
    Task,
    Together,
    Vehicle,
)
from evaluator.formats.base.format import ModelReading
from evaluator.formats.ivr.entry import IVR
from evaluator.formats.ivr.mapping import to_tree
from evaluator.formats.ivr.writer import write_tree
from evaluator.formats.reading.source import open_source
from evaluator.model.conform import conform


@pytest.mark.parametrize("encoding", ["binary", "text", "json"])
def test_the_rules_between_stops_are_written_and_read_back(encoding):
    lunch = Break("lunch", 30, alternatives=[Break("inn", location_id="b")], optional=True, waived_if_end_by=0)
    van = Vehicle(
        "van",
        start=ShiftStop("a", tags=["yard"]),
        breaks=[lunch, Break("tea", standing=True, pauses_tasks=True, floating=True, waived_if_start_from=7)],
        soft_limits=[SoftLimit("load", 3, dimension_id="kg", cost_coef=2, per="travel_time"), SoftLimit("duration")],
        stretches=[Stretch(270, 45)],
        battery=Battery(60, consumption=0.2, charge_time=1.5),
        station_ids=[],
        max_stops=0,
        min_start_load={"kg": 1},
        max_end_load={"kg": 2},
        must_be_used=True,
        drives_when_empty=True,
    )
    first = Task("x", "a", alternatives=[Task("y", "b", rank=0, tags=["wet"])])
    model = Model(
        vehicles=[van],
        jobs=[Job("j", first, extra_pickups=[Task("z", "a")], types=["food"])],
        lags=[Lag("x", "z", least=0, most=5, from_end=True, these_forms_only=True, vehicle_ids=["van"])],
        together=[Together("t", ["j"], sequence=["x", "z"], consecutive=True, opens_route=True, closes_route=True)],
        incompatibilities=[Incompatibility(["food", "paint"], "aboard")],
        requirements=[Requirement(["food"], ["ice"], "dropoff")],
        stations=[Task("plug", "b", once_per_route=True)],
        stocks=[Stock("shed", ["r"], {"kg": 9})],
        leg_rules=[
            LegRule(Relation("exclusive", ["wet"]), delay=3, cost=1, distance_cost_coef=2, distance_threshold=4)
        ],
        max_vehicles=0,
    )
    written = write_tree(to_tree(model, "Model"), "Model", encoding)
    read = IVR.read_model(open_source(written, "model"), ModelReading({}))
    assert conform(read, Model) == conform(model, Model)
