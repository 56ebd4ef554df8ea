import base64
import json
import struct

import pytest
from google.protobuf import descriptor_pool, json_format, text_format

import evaluator as ev
from evaluator.formats.ivr.schema import message_class
from evaluator.model.floats import widened
from tests.support import GOOD, LATE, errands, errands_request, refusal, starts


def message(name, data):
    """Made by protobuf's own JSON parser, so that our readers meet files that we did not write."""
    return json_format.ParseDict(data, message_class(name)())


def request():
    return message("SolveRequest", errands_request())


def model():
    return message("Model", {**errands(), "taskSequence": errands_request()["routes"]})


def envelope():
    return message_class("ProblemEnvelope")(type="ivr8-x", subType="INPUT", content=request().SerializeToString())


ENCODINGS = {
    "binary": lambda each: each.SerializeToString(),
    "text": lambda each: text_format.MessageToString(each).encode(),
    "json": lambda each: json_format.MessageToJson(each).encode(),
    "object": lambda each: each,
}


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("make", [request, model, envelope])
def test_every_message_is_read_in_every_encoding(make, encoding):
    report = ev.load(ENCODINGS[encoding](make())).evaluate()
    assert (report.feasible, report.objective, starts(report)) == (True, 160, [480, 480, 495, 520, 535])
    assert report.routes[0].stops[1].dimensions["kg"].end == 0.1


def test_bytes_written_by_hand_from_the_published_field_numbers_are_read():
    def field(number, payload):
        return bytes([number << 3 | 2, len(payload)]) + payload

    def real(number, value):
        return bytes([number << 3 | 5]) + struct.pack("<f", value)

    attribute = field(1, b"t") + real(2, 5) + field(3, real(1, 30) + real(2, 40))
    job = field(1, b"j") + field(2, field(1, b"p") + field(2, b"x") + field(3, attribute)) + real(4, 9)
    vehicle = field(1, b"v") + field(4, field(1, field(1, b"x")))
    body = (
        field(1, field(1, field(1, b"t") + b"\x10\x01")) + field(2, field(1, b"x")) + field(3, job) + field(4, vehicle)
    )
    report = ev.load(field(1, body) + field(3, field(1, b"v") + field(2, b"p")) + b"\x20\x01").evaluate()
    values = report.routes[0].stops[1].dimensions["t"]
    assert (values.start, values.end) == (30, 35)


def test_text_format_as_people_type_it():
    """Unquoted ids keep their spelling, and comments, lists, angle brackets and escapes are understood."""
    text = r"""
    # a comment
    TASKS < task_id: 007, locationId: 'caf\303\251' "!" attributes [{ dimensionId: kg quantity: 2.5f vehicleIds: 1 }] >
    vehicles: { id: 1; }
    """
    stop = ev.load(text.encode()).evaluate({1: ["007"]}).routes[0].stops[1]
    assert (stop.task, stop.location, stop.dimensions["kg"].end) == ("007", "café!", 2.5)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('tasks {\n taskId: "a"\n', "line 3: expected a field name or '}', found the end of the file"),
        ('tasks {\n taskId: "a" taskId: "b" }', "line 2: tasks[0] ('a').taskId: is given twice"),
        ('tasks { taskId: "a"\n\n colour: "red" }', "line 3: tasks[0] ('a').colour: unknown field"),
        ('tasks { taskId: "a" tripConstraints: SECOND }', "expected one of FIRST, LAST"),
        ('tasks { taskId: "a" }', "tasks[0] ('a').locationId: is missing"),
        ("tasks { attributes { windows { start: 1 } } }", "windows[0].end: is missing"),
        ("tasks { attributes { quantity: inf } }", "quantity: inf is not a finite number"),
        ('tasks { taskId: "a" } formatVersion: 2', "formatVersion 2 needs a newer release"),
        ('type: "tsp-x" content { modelID: "a" }', "only IVR7 and IVR8 are read"),
    ],
)
def test_a_fault_in_text_format_names_its_place(text, words):
    assert words in refusal(ev.load, text.encode())


def test_an_unknown_binary_field_is_refused_by_its_number():
    known = request()
    known.model.jobs[1].MergeFromString(b"\x48\x01")  # field 9, a varint
    assert "model.jobs[1]: unknown field number 9" in refusal(ev.load, known.SerializeToString())


def test_a_binary_file_that_is_cut_short_never_gets_a_verdict():
    data = message("SolveRequest", {**errands_request(), "solveType": None}).SerializeToString()
    for size in range(len(data)):
        refusal(lambda cut=data[:size]: ev.load(cut).evaluate())


def test_32_bit_floats_are_read_as_the_decimals_that_were_meant():
    stored = struct.unpack("5f", struct.pack("5f", 0.1, 100.7, 1234.5678, 3e10, 1700000034))
    assert widened(stored).tolist() == [0.1, 100.7, 1234.5677, 3e10, 1700000000]


def test_timestamps_keep_their_seconds_in_json_and_get_a_warning_in_binary():
    data = errands_request()
    data["model"]["vehicles"][0]["shift"]["shiftStart"]["attributes"][0]["windows"] = [{"start": 1.7e9, "end": 1.7e9}]
    data["model"]["jobs"][0]["dropoffTask"]["attributes"][0]["windows"] = [{"start": 1.7e9, "end": 1.7e9 + 14}]
    problem = ev.load(json.dumps(data).encode())
    assert [(v.kind, v.value) for v in problem.evaluate().violations] == [("window_late", 1)]  # there at +15
    assert problem.warnings == []
    assert "steps of 128" in ev.load(message("SolveRequest", data)).warnings[0]


def test_uploaded_data_comes_from_files_and_its_absence_says_how_to_supply_it(write):
    uploaded = errands()
    transits = uploaded["transitGenerators"][0].pop("transitSet")
    uploaded["transitGenerators"][0]["requestId"] = "t-1"
    cached = message_class("CachedModel")(model=message("Model", uploaded).SerializeToString())
    data = {"m-1": write("m.pb", cached.SerializeToString())}
    asking = {"modelID": "m-1", "routes": errands_request()["routes"]}
    assert "--data m-1=FILE" in refusal(ev.load, asking)
    assert "--data t-1=FILE" in refusal(ev.load, asking, data=data)
    for content in (message("CachedTransitSet", {"transitSet": transits}).SerializeToString(), json.dumps(transits)):
        assert ev.load(asking, data={**data, "t-1": write("t", content)}).evaluate().objective == 160


def test_a_response_is_read_bare_or_in_its_envelope():
    names = ["Shift-Start", *LATE["van"], "Shift-End"]
    stops = [{"id": at, "sequence": at, "taskId": name} for at, name in enumerate(names)]
    response = {"objective": 180, "routes": [{"vehicleId": "van", "stops": stops[::-1]}]}
    solved = message_class("SolverResponse")(
        state="COMPLETED", solution=message("SolutionResponse", response).SerializeToString()
    )
    wrapped = message_class("ProblemEnvelope")(type="ivr7-x", subType="OUTPUT", content=solved.SerializeToString())
    as_json = {"type": "ivr7-x", "subType": "OUTPUT", "content": base64.b64encode(solved.SerializeToString()).decode()}
    problem = ev.load(errands())
    for schedule in (
        response,
        solved,
        wrapped.SerializeToString(),
        as_json,
        {"state": "COMPLETED", "solution": response},
    ):
        report = problem.evaluate(schedule)
        assert [(v.kind, v.task, v.value) for v in report.violations] == [("window_late", "café", 20)]
        assert [(claim.stated, claim.holds) for claim in report.claims] == [(180, True)]
    failed = {"state": "FAILED", "logs": [{"infoMessage": "no vehicles"}]}
    assert "no vehicles" in refusal(problem.evaluate, failed)


def test_a_request_given_as_the_schedule_lends_its_routes():
    assert ev.load(errands_request(GOOD)).evaluate(errands_request(LATE)).objective == 180


def test_nothing_is_registered_in_the_default_pool():
    ev.load(request())
    with pytest.raises(KeyError):
        descriptor_pool.Default().FindFileByName("schedule_evaluator.proto")


def test_a_task_typed_at_the_top_level_is_a_bare_task():
    text = 'taskId: "a"\nlocationId: "x"\nattributes { dimensionId: "time" quantity: 4 }\nvehicles { id: "v" }'
    assert ev.load(text.encode()).evaluate([["a"]]).routes[0].stops[1].dimensions["time"].end == 4
