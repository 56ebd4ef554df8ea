import json

import pytest

import evaluator as ev
from tests.support import EXAMPLES, errands_request


def test_a_round_through_every_encoding_loses_nothing(run, write, tmp_path):
    request = errands_request()
    for job in request["model"]["jobs"]:
        for task in (job.get("pickupTask"), job.get("dropoffTask", {})):
            for attribute in task.get("attributes", []):
                attribute["vehicleIds"] = ["van"]
                if attribute.get("windows") == []:
                    del attribute["windows"]
    write("a.json", json.dumps(request))
    for source, target in (("a.json", "b.pb"), ("b.pb", "c.textproto"), ("c.textproto", "d.JSON")):
        assert run("convert", source, target).stderr == ""
    assert json.loads((tmp_path / "d.JSON").read_text(encoding="utf-8")) == request


def test_what_binary_would_lose_is_named_and_needs_consent(run, write, tmp_path):
    request = errands_request()
    request["model"]["jobs"][0]["dropoffTask"]["attributes"][0]["windows"][0]["end"] = 1700000034
    write("a.json", json.dumps(request))
    loss = "dropoffTask ('café').attributes[0].windows[0].end: 1700000034 would become 1700000000"
    refused = run("convert", "a.json", "b.pb")
    assert (refused.returncode, loss in refused.stderr, (tmp_path / "b.pb").exists()) == (2, True, False)
    allowed = run("convert", "a.json", "b.pb", "--allow-loss")
    assert (allowed.returncode, loss in allowed.stderr, (tmp_path / "b.pb").exists()) == (0, True, True)


@pytest.mark.parametrize(
    ("model", "schedule", "cost"), [("square.vrp", "square.sol", 168), ("courier.json", "courier.routes.json", 3120)]
)
def test_another_format_becomes_a_model_of_our_schema_with_its_version(run, model, schedule, cost):
    converted = json.loads(run("convert", EXAMPLES / "suite" / model, "-", "--to", "json").stdout)
    report = ev.load(converted).evaluate(EXAMPLES / "suite" / schedule)
    assert (converted["formatVersion"], report.feasible, report.objective) == (1, True, cost)
