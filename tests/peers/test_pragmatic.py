"""vrp-cli's answers keep our rules, and its figures are ours.

The problems leave out what it is known to get wrong: required breaks, forbidden legs, resources, and shared places.
"""

import pytest

import evaluator as ev
from tests.peers.apart import Apart
from tests.peers.pragmatic_problems import generated, solved

pytest.importorskip("vrp_cli")


@pytest.fixture(scope="module")
def apart():
    process = Apart()
    yield process
    process.close()


@pytest.mark.parametrize("seed", range(24))
def test_its_answer_is_feasible_at_the_cost_that_it_states(seed, apart):
    (data, matrices), answer = generated(seed), apart(solved, seed)
    matrices = {"car": matrices[0]} if matrices else {}
    report = ev.load(data, matrices=matrices, timing="stated").evaluate(answer)
    assert answer["tours"]
    assert report.violations == []
    assert [claim.message for claim in report.claims if not claim.holds] == [], answer
    assert report.objective == pytest.approx(answer["statistic"]["cost"])

    tour = max(answer["tours"], key=lambda each: each["statistic"]["distance"])
    kind = next(each for each in data["fleet"]["vehicles"] if each["typeId"] == tour["typeId"])
    kind["limits"] = {"maxDistance": tour["statistic"]["distance"] - 1}
    assert {each.kind for each in ev.load(data, matrices=matrices).evaluate(answer).violations} == {"max_distance"}
