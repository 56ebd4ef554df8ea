"""The pinned digests were computed by release 79ec9ba, and stand in users' baselines: never change one."""

from dataclasses import field, make_dataclass

import pytest

import evaluator
from evaluator.arrays.options import Options
from evaluator.model.model import Model
from evaluator.model.tasks import Attribute, Task, Window
from evaluator.regression import digest
from evaluator.regression.digest import model_digest, version_1_digest
from tests.support import ROOT

RELEASED = {
    "examples/bakery.textproto": "2076573c4d00250f",
    "examples/two_racks.textproto": "31fded81927c3b30",
    "examples/suite/courier.json": "d818da301638f914",
    "examples/suite/square.vrp": "310b2732767b2519",
    "tests/regression/stored/suite/depot.json": "3210ecf1861b7fc1",  # with priorities and skills
}
GAINED = [("rank", int, 0), ("tags", list[str], field(default_factory=list)), ("soft", Window | None, None)]
Grown = make_dataclass("Attribute", GAINED, bases=(Attribute,), kw_only=True)


def digest_with(attribute, **options):
    return model_digest(Model([Task("a", "here", [attribute])]), options)


@pytest.mark.parametrize("path", RELEASED)
def test_an_unchanged_file_keeps_the_digest_of_the_release(path):
    assert version_1_digest(model_digest(evaluator.load(ROOT / path).model, {})) == RELEASED[path]


def test_stated_options_keep_the_digest_of_the_release():
    model = evaluator.load(ROOT / "tests/regression/stored/suite/depot.json").model
    assert version_1_digest(model_digest(model, {"tolerance": 1, "relation_scope": "route"})) == "c58cd7f6359b5415"


def test_a_gained_field_at_its_default_moves_nothing():
    assert (
        digest_with(Grown("kg", 2)) == digest_with(Grown("kg", 2, rank=0.0, tags=())) == digest_with(Attribute("kg", 2))
    )


def test_a_gained_field_that_is_filled_moves_only_the_second_part():
    filled = [{}, {"rank": 1}, {"rank": 2}, {"tags": ["x"]}, {"soft": Window(0)}, {"soft": Window(0, 5)}]
    digests = [digest_with(Grown("kg", 2, **each)) for each in filled]
    assert len(set(digests)) == len(filled)
    assert set(map(version_1_digest, digests)) == {digest_with(Attribute("kg", 2))}


def test_only_stated_options_that_can_change_a_result_count(monkeypatch):
    plain = digest_with(Attribute("kg"))
    gained = [("timing", str, "earliest")]
    monkeypatch.setattr(digest, "Options", make_dataclass("Options", gained, bases=(Options,), frozen=True))
    assert digest_with(Attribute("kg"), engine="python", sheet="Monday", columns={"task": "Stop"}) == plain
    assert digest_with(Attribute("kg"), timing="cheapest") != plain
