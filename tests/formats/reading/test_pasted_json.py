"""JSON in a Markdown fence or under a comment is read. Under other text it gets JSON's own error."""

import json

import pytest

import evaluator as ev
from tests.formats.solvers.vroom.test_vroom import DURATIONS, problem, steps
from tests.support import refusal

ANSWER = {"code": 0, "summary": {"cost": 360}, "routes": [{"vehicle": 7, "steps": steps("job 1", "job 2")}]}
FRAMES = ["// run 3\n%s", "# run 3\n\n# seed 1\n%s", "/* run\n3 */ %s", "```json\n%s\n```\n", "# Run\n~~~\n%s\n~~~"]


def pasted(frame, data, indent=1):
    return (frame % json.dumps(data, indent=indent)).encode()


@pytest.mark.parametrize("indent", [None, 0, 1])
@pytest.mark.parametrize("frame", ["%s", *FRAMES])
def test_a_frame_changes_nothing(frame, indent):
    loaded = ev.load(pasted(frame, problem(), indent))
    for schedule in (ANSWER, {"7": [1, 2]}, [[1, 2]], [{"vehicleId": "7", "taskId": ["1", "2"]}]):
        assert loaded.evaluate(pasted(frame, schedule, indent)).objective == 360


@pytest.mark.parametrize("frame", FRAMES)
def test_a_fault_keeps_its_line(frame):
    text = frame % '{\n"routes": [\n1,]}'
    line = text[: text.index("1,]")].count("\n") + 1
    assert f"line {line}, column 3: not valid JSON" in refusal(ev.load(problem()).evaluate, text.encode())


@pytest.mark.parametrize("indent", [None, 1])
@pytest.mark.parametrize("frame", ["[info] solved\nin 3 s\n%s", "Here it is:\n```json\n%s\n```\nRegards"])
def test_other_text_is_not_passed_over(frame, indent):
    cause = "not valid JSON: other text stands before line 3"
    assert cause in refusal(ev.load(problem()).evaluate, pasted(frame, ANSWER, indent))
    assert cause in refusal(ev.load, pasted(frame, problem(), indent))


def test_text_after_a_fence_is_not_passed_over():
    text = pasted("```json\n%s\n```\nRoute #1: 2 1\n", ANSWER)
    assert "not valid JSON" in refusal(ev.load(problem()).evaluate, text)


def test_a_log_with_a_line_of_json_is_still_printed_routes():
    assert ev.load(problem()).evaluate(b'solving\n{"seed": 1}\nRoute #1: 1 2\n').objective == 360


def test_a_comment_above_a_matrix_is_named_since_it_may_state_a_unit():
    loaded = ev.load(problem(), matrices={"car durations": pasted("# minutes\n%s", DURATIONS)})
    assert any("'# minutes' is passed over" in each for each in loaded.evaluate(ANSWER).warnings)
