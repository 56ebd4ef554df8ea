import json

import pytest
from google.protobuf import json_format, text_format

import evaluator as ev
from evaluator.formats.ivr.schema import message_class
from evaluator.output import to_solution_response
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
