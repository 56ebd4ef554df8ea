import pytest

import evaluator as ev

FLEET = [ev.Vehicle("a", skills=["cold", "lift"]), ev.Vehicle("b", skills=["cold"]), ev.Vehicle("c")]


@pytest.mark.parametrize(
    ("skills", "relation", "allowed"),
    [
        (["cold"], None, "ab"),
        (["cold", "lift"], None, "a"),
        (["crane"], None, ""),
        (["cold"], ev.Relation("inclusive", ["b", "c"]), "b"),
        (["cold"], ev.Relation("inclusive", ["c"]), ""),
        (["cold"], ev.Relation("exclusive", ["a"]), "b"),
    ],
)
def test_a_vehicle_needs_the_skills_and_must_be_allowed_by_the_relation(skills, relation, allowed):
    job = ev.Job("j", ev.Task("t", "x"), skills=skills, vehicle_relation=relation)
    problem = ev.Problem(ev.Model(vehicles=FLEET, jobs=[job]))
    assert "".join(name for name in "abc" if problem.evaluate({name: ["t"]}).feasible) == allowed
    assert ev.Problem(problem.model).model.jobs == problem.model.jobs
