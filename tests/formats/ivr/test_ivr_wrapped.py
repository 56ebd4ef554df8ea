"""What Icepack's clients hold: uploads and matrices in their envelopes, and lists of routes."""

import json

import pytest
from google.protobuf import json_format

import evaluator as ev
from evaluator.formats.ivr.schema import message_class
from evaluator.intake.convert import convert
from evaluator.intake.models import Reading
from tests.formats.ivr.test_ivr import ENCODINGS, message
from tests.support import GOOD, LATE, errands, errands_request, refusal


def wrapped(schema, inner, direction="INPUT"):
    return message_class("ProblemEnvelope")(type=schema, subType=direction, content=inner.SerializeToString())


def transits():
    return errands()["transitGenerators"][0]["transitSet"]


def uploaded_model():
    return wrapped("ivrdata-x", message_class("CachedModel")(model=message("Model", errands()).SerializeToString()))


def uploaded_transits():
    return wrapped("ivrdata-x", message("CachedTransitSet", {"transitSet": transits()}))


def elements():
    """Twice the model's own minutes."""
    legs = transits()["transits"]
    return [{"fromId": leg["fromId"], "toId": leg["toId"], "duration": 2 * leg["value"], "distance": 1} for leg in legs]


def matrix():
    return message("MatrixResponse", {"elements": elements()})


def solved_matrix():
    return message_class("SolverResponse")(state="COMPLETED", solution=matrix().SerializeToString())


def wrapped_matrix():
    return wrapped("matrix-x", solved_matrix(), "OUTPUT")


FORMS = {
    **ENCODINGS,
    "nested text": lambda each: convert(each.SerializeToString(), "text", Reading(), False)[0],
    "nested json": lambda each: convert(each.SerializeToString(), "json", Reading(), False)[0],
}


@pytest.mark.parametrize("form", FORMS)
def test_uploads_are_read_in_their_envelope(form):
    by_id = {"modelID": "m", "routes": errands_request()["routes"]}
    assert ev.load(by_id, data={"m": FORMS[form](uploaded_model())}).evaluate().objective == 160
    model = {**errands(), "transitGenerators": [{"id": "roads", "requestId": "t"}]}
    assert ev.load(model, data={"t": FORMS[form](uploaded_transits())}).evaluate(GOOD).objective == 160
    assert "asks for a transit set" in refusal(ev.load, model, data={"t": FORMS[form](uploaded_model())})


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("make", [matrix, solved_matrix, wrapped_matrix])
def test_a_matrix_response_is_travel(make, form):
    problem = ev.load(errands(), matrices={"roads": FORMS[form](make())})
    assert problem.evaluate(LATE).objective == 100 + 2 * 80
    assert "minutes" in problem.warnings[0]


def test_a_matrix_response_in_another_unit():
    problem = ev.load(errands(), matrices={"roads": matrix()}, matrix_units={"roads": "hours"})
    assert (problem.evaluate(LATE).objective, problem.warnings) == (100 + 2 * 80 * 60, [])


def test_a_leg_that_a_matrix_response_lacks_is_not_free():
    problem = ev.load(errands(), matrices={"roads": {"elements": elements()[1:]}})
    assert "unreachable" in [violation.kind for violation in problem.evaluate(GOOD).violations]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"duration": None}, "needs a fromId"),
        ({"duration": -1}, "its duration -1"),
        ({"duration": 3}, "gives a second"),
    ],
)
def test_faults_in_a_matrix_response(change, cause):
    faulty = {"elements": [*elements(), {**elements()[0], **change}]}
    assert f"elements[6]: {cause}" in refusal(ev.load, errands(), matrices={"roads": faulty})


@pytest.mark.parametrize(
    ("make", "flag"), [(wrapped_matrix, "--matrix"), (matrix, "--matrix"), (uploaded_transits, "--data")]
)
def test_travel_is_no_model(make, flag):
    assert flag in refusal(ev.load, make().SerializeToString())


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("content", [b"", b"\x0a\x03\x0d\xff\xff"])
def test_another_models_envelope_is_named(encoding, content):
    envelope = message_class("ProblemEnvelope")(type="tsp-abc", subType="INPUT", content=content)
    assert "envelope of type 'tsp-abc'" in refusal(ev.load, ENCODINGS[encoding](envelope))


def test_task_sequences_are_a_schedule():
    problem = ev.load(errands())
    routes = [message("TaskSequence", route) for route in errands_request()["routes"]]
    data = list(map(json_format.MessageToDict, routes))
    alone = [ENCODINGS["text"](routes[0]), routes[0].SerializeToString()]
    for schedule in (routes, tuple(routes), data, json.dumps(data).encode(), *alone):
        assert problem.evaluate(schedule).objective == 160
    assert problem.score([routes, data]).objective.tolist() == [160, 160]


def test_a_binary_task_sequence_may_name_an_unknown_vehicle():
    route = message("TaskSequence", {"vehicleId": "nobody", "taskId": ["load"]}).SerializeToString()
    assert "unknown_vehicle" in [each.kind for each in ev.load(errands()).evaluate(route).violations]


def test_the_elements_of_a_matrix_response_may_stand_alone():
    problem = ev.load(errands(), matrices={"roads": json.dumps(elements()).encode()})
    assert problem.evaluate(LATE).objective == 100 + 2 * 80


def test_a_task_sequence_may_stand_alone_or_follow_an_idle_vehicles():
    model = errands()
    model["vehicles"].append({**model["vehicles"][0], "id": "spare"})
    (route,) = errands_request()["routes"]
    for schedule in (route, [{"vehicleId": "spare"}, route]):
        report = ev.load(model).evaluate(json.dumps(schedule).encode())
        assert (report.feasible, report.objective) == (True, 160)


@pytest.mark.parametrize(
    ("leg", "warning"),
    [
        ({"toStopId": 2}, "join no two consecutive stops are passed over: 1 of the legs of 'van', first interStops[0]"),
        ({"toStopId": 1, "attributes": [{"dimId": "fuel", "cost": 9}]}, "figures for 'fuel' are passed over"),
    ],
)
def test_a_leg_of_a_response_that_cannot_be_checked_is_named(leg, warning):
    stops = [{"id": at, "taskId": name} for at, name in enumerate(GOOD["van"])]
    route = {"vehicleId": "van", "stops": stops, "interStops": [{"fromStopId": 0, **leg}]}
    (said,) = ev.load(errands()).evaluate({"objective": 160, "routes": [route]}).warnings
    assert warning in said
