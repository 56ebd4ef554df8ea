import json
import random

import pytest
from google.protobuf import json_format, text_format

import evaluator as ev
from evaluator.formats.ivr.schema import message_class
from evaluator.output import to_solution_response
from tests.formats.solvers.vroom.test_vroom import problem as vroom
from tests.support import EXAMPLES, LATE, errands

Response = message_class("SolutionResponse")
PARSERS = {
    "binary": Response.FromString,
    "text": lambda data: text_format.Parse(data.decode(), Response()),
    "json": lambda data: json_format.Parse(data, Response()),
}
OPTIONAL = {"compartmentId", "Info.dimId", "Info.limit", "Info.value", "Info.count"}


def priced():
    model = errands()
    model["vehicleCostClasses"][0]["attributes"][0].update(taskCostCoef=1, slackCostCoef=3, tardyCostCoef=5)
    model["jobs"][1]["pickupTask"]["attributes"][0]["windows"] = [{"start": 510, "end": 600}]
    return model


CASES = {
    "late and priced": (priced(), LATE),
    "depot goods": (EXAMPLES / "bakery.textproto", None),
    "estimate, break and racks": (EXAMPLES / "two_racks.textproto", None),
    "listed break": (EXAMPLES / "suite/courier.json", EXAMPLES / "suite/courier.routes.json"),
    "priced break": (
        vroom({"breaks": [{"id": 1, "service": 50}], "costs": {"per_task_hour": 3600}}),
        [[1, "break 1", 2]],
    ),
}


def unset(message):
    """The singular fields, at any depth, that Icepack's schema requires and that are not set."""
    missing = []
    for field in message.DESCRIPTOR.fields:
        value = getattr(message, field.name)
        if field.message_type:
            missing += [name for each in value for name in unset(each)]
        elif field.has_presence and not message.HasField(field.name):
            missing += [field.name] * OPTIONAL.isdisjoint({field.name, f"{message.DESCRIPTOR.name}.{field.name}"})
    return missing


@pytest.mark.parametrize("encoding", PARSERS)
@pytest.mark.parametrize("case", CASES)
def test_a_response_is_complete_adds_up_and_reads_back_with_no_false_claim(case, encoding):
    model, schedule = CASES[case]
    problem = ev.load(model)
    report = problem.evaluate(schedule)
    data = to_solution_response(report, encoding)

    response = PARSERS[encoding](data)
    assert unset(response) == []
    costs = 0
    for route in response.routes:
        costs += sum(route.fixedCost) + sum(each.cost for leg in route.interStops for each in leg.attributes)
        costs += sum(each.cost for each in route.transitRuleAttributes)
        costs += sum(each.cost + each.slackCost + each.tardyCost for stop in route.stops for each in stop.attributes)
    assert costs == pytest.approx(response.objective)
    assert (b"ESTIMATED" in data) == case.startswith("estimate")

    again = problem.evaluate(data, verify_claims=True)
    assert len(again.claims) > 1
    assert {**again.to_dict(), "claims": []} == report.to_dict()


def test_a_response_holds_the_figures_worked_by_hand():
    """007 waits from 505 to 510, so the café starts at 525, 25 late: 100 + 80 travel + 25 tasks + 15 + 125."""
    response = json.loads(to_solution_response(ev.load(priced()).evaluate(LATE), "json"))
    assert response["objective"] == 345
    stops = response["routes"][0]["stops"]
    assert [stop["taskId"] for stop in stops] == ["Shift-Start_van", "load", "007", "café", "Shift-End_van"]
    figures = {"startValue": 510, "endValue": 515, "cost": 5, "slackValue": 5, "slackCost": 15}
    assert stops[2]["attributes"][0] == {"dimId": "time", **figures, "tardyValue": 0, "tardyCost": 0}
    (infeasibility,) = response["infeasibilities"]
    (info,) = infeasibility["infeasibilityInfo"]
    assert (infeasibility["taskId"], info["dimId"], info["value"], info["limit"]) == ("café", "time", 25, 0)


def test_the_legs_of_a_response_leave_out_the_break_taken_on_them():
    """Written with the minutes supplied, and judged without: the lunch must not be counted twice."""
    path = EXAMPLES / "two_racks.textproto"
    kilometres = [[0 if a == b else 30 for b in range(4)] for a in range(4)]
    matrices = {"roadnetwork_time": EXAMPLES / "two_racks.minutes.csv", "roadnetwork_distance": kilometres}
    data = to_solution_response(ev.load(path, matrices=matrices).evaluate())
    report = ev.load(path).evaluate(data, verify_claims=True)
    assert (report.feasible, report.estimated, report.objective) == (True, False, 120 + 1.5 * 4 * 30)
    assert [stop.dimensions["time"].travel for stop in report.routes[0].stops[4:]] == [28, 45, 38, 40]
    assert [(taken.id, taken.start, taken.end) for taken in report.routes[0].breaks] == [("lunch_1", 720, 750)]


@pytest.mark.parametrize("encoding", PARSERS)
def test_a_response_in_its_envelope_reads_back(encoding):
    problem = ev.load(EXAMPLES / "two_racks.textproto")
    report = problem.evaluate()
    data = to_solution_response(report, encoding, envelope=True)
    assert problem.evaluate(data, verify_claims=True).routes == report.routes
    if encoding == "binary":
        envelope = message_class("ProblemEnvelope").FromString(data)
        solved = message_class("SolverResponse").FromString(envelope.content)
        assert (envelope.type, envelope.subType, solved.state) == ("ivr8-yni1c9k2swof", envelope.OUTPUT, 1)
        assert solved.solution == to_solution_response(report)
        assert "ESTIMATED" in solved.logs[0].infoMessage


@pytest.mark.parametrize(
    ("path", "value", "false"),
    [
        ("stops 2 attributes 1 endValue", 2, "end_value"),
        ("stops 2 attributes 0 slackValue", 4, "wait"),
        ("stops 2 attributes 0 slackCost", 14, "wait_cost"),
        ("stops 2 attributes 0 cost", 6, "service_cost"),
        ("stops 3 attributes 0 tardyValue", 0, "tardy"),
        ("stops 3 attributes 0 tardyCost", 0, "tardy_cost"),
        ("stops 2 locationId", "depot", "location"),
        ("stops 2 jobId", "beans", "job"),
        ("interStops 1 attributes 0 endValue", 504, "travel"),
        ("interStops 1 attributes 0 cost", 39, "travel_cost"),
        ("fixedCost 0", 99, "fixed_cost"),
    ],
)
def test_all_that_a_response_states_is_a_claim(path, value, false):
    problem = ev.load(priced())
    response = json.loads(to_solution_response(problem.evaluate(LATE), "json"))
    *steps, last = [int(step) if step.isdigit() else step for step in path.split()]
    holder = response["routes"][0]
    for step in steps:
        holder = holder[step]
    holder[last] = value
    assert [claim.subject for claim in problem.evaluate(response).claims if not claim.holds] == [false]


def road_model(stops, departure, rule=None):
    """A van that never waits. Each stop is (location, service, windows)."""
    tasks = [ev.Task(f"t{n}", at, [ev.Attribute("time", *rest)]) for n, (at, *rest) in enumerate(stops)]
    leaves = ev.ShiftStop("0", [ev.Attribute("time", None, [ev.Window(departure, departure)])])
    return ev.Model(
        tasks,
        [ev.Vehicle("van", start=leaves, class_id="c", cost_class_id="k", transit_rule_ids=["r"] * bool(rule))],
        dimensions=ev.Dimensions(ev.Dimension("time", "seconds")),
        locations=[ev.Location(str(n), geocode=ev.Geocode(5 + n / 100, 52)) for n in range(4)],
        vehicle_classes=[ev.VehicleClass("c", [ev.ClassAttribute("time", "roadnetwork_time")])],
        vehicle_cost_classes=[ev.VehicleCostClass("k", 0, [ev.CostAttribute("time", transit_cost_coef=3)])],
        transit_rules=[rule] * bool(rule),
    )


@pytest.mark.parametrize("departure", [1080, 86_400, 1_800_000_000])
@pytest.mark.parametrize("late", [0, 0.002])
def test_legs_from_32_bits_neither_make_lateness_nor_hide_it(departure, late):
    """Some windows are a single moment: the true start, or just before it."""
    for seed in range(15):
        rng = random.Random(seed)
        legs = [[rng.uniform(5, 900) * (a != b) for b in range(4)] for a in range(4)]
        clock, here, stops = departure, 0, []
        for number in range(12):
            there, service = rng.randrange(4), rng.uniform(0, 300)
            clock += legs[here][there]
            moment = clock - late * (number == 11)
            stops.append((str(there), service, [ev.Window(moment, moment)] * (number == 11 or rng.random() < 0.4)))
            clock, here = clock + service, there
        model, route = road_model(stops, departure), [[f"t{number}" for number in range(12)]]
        data = to_solution_response(ev.load(model, matrices={"roadnetwork_time": legs}).evaluate(route))
        report = ev.load(model).evaluate(data, verify_claims=True)
        assert [each.value for each in report.violations] == pytest.approx([late] * bool(late), abs=1e-5), seed


@pytest.mark.parametrize(
    ("due", "in_transit", "ids", "start"),
    [(15, False, (1, 1), 30), (5, False, (1, 1), 10), (5, True, (0, 1), 5), (15, True, (1, 1), 30)],
)
def test_a_break_at_a_stop_has_equal_stop_ids(due, in_transit, ids, start):
    """Legs take 10 and the first task 20. With the ids of its leg, and inside it, the break reads the same."""
    rule = ev.TransitRule("r", "time", [ev.Trigger(due, 7)], use_transit_state=in_transit)
    model, legs = road_model([("1", 20), ("2", 0)], 0, rule), [[10] * 4] * 4
    report = ev.load(model, matrices={"roadnetwork_time": legs}).evaluate([["t0", "t1"]])
    response = json.loads(to_solution_response(report, "json"))
    (taken,) = response["routes"][0]["transitRuleAttributes"]
    assert ((taken["fromStopId"], taken["toStopId"]), taken["startValue"]) == (ids, start)
    assert ev.load(model).evaluate(response, verify_claims=True).to_dict()["routes"] == report.to_dict()["routes"]

    taken["fromStopId"], taken["toStopId"] = (1, 2) if start == 30 else (0, 1)
    if start == 30:
        response["routes"][0]["interStops"][1]["attributes"][0]["startValue"] = 30
    again = ev.load(model).evaluate(response, verify_claims=True)
    assert (again.violations, again.routes) == ([], report.routes)
