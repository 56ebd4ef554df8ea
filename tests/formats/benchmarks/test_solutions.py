"""CVRPLIB's and SINTEF's route lists, tours, and the costs that they claim."""

import pytest

import evaluator
from tests.support import kinds, refusal

# From the depot, clients 1, 2 and 3 are 3, 5 and 3.606 away. From 1 to 2 is 4, and from 2 to 3 is 1.414.
INSTANCE = b"DIMENSION: 4\nVEHICLES: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 0\n3 3 4\n4 2 3\nEOF\n"
ROUTES = "Route #1: 1 2\nRoute #2: 3\n"  # 12 + 2 * 3.606, which is 20 with rounded legs


def judge(text, **options):
    return evaluator.load(INSTANCE).evaluate(text.encode(), **options)


def routes(report):
    return {route.vehicle: [stop.task for stop in route.stops if stop.task] for route in report.routes}


@pytest.mark.parametrize(
    "text",
    [
        f"{ROUTES}Cost 20\n",
        "route 2 : 3\r\nroute 1 : 1 2\r\ncost: 20.0\r\nTime 0.3",
        "Route #0: 1 2\nRoute #1: 3",
        "Instance name : tiny\nAuthors : A. Person\nDate : 1.1.2020\nSolution\nRoute  1 : 1 2\nRoute  2 : 3\n",
        f"{ROUTES}Route #3:\n",
        "TYPE : TOUR\nCOMMENT : Length = 20\nDIMENSION : 5\nTOUR_SECTION\n1\n2\n3\n5\n4\n-1\nEOF\n",
        "TOUR_SECTION\n3 5 4 1 2 -1\n",
        "TOUR_SECTION\n1 2 3 1 4 -1\n",
    ],
    ids=["CVRPLIB", "lower case", "from 0", "SINTEF", "empty route", "depot copy", "rotated", "depot twice"],
)
def test_styles(text):
    """Every style of file gives the same two routes."""
    report = judge(text, verify_claims=True)
    assert (report.feasible, report.objective, routes(report)) == (True, 20, {"1": ["1", "2"], "2": ["3"]})


def test_tour_of_one_vehicle():
    """A tour numbers nodes from 1, may begin anywhere, and claims the length in its comment."""
    report = judge("COMMENT : Length = 13\nTOUR_SECTION\n3\n4\n1\n2\n-1\n")
    assert routes(report) == {"1": ["1", "2", "3"]}
    assert [(claim.stated, claim.actual, claim.holds) for claim in report.claims] == [(13, 3 + 4 + 1 + 4, False)]


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("Route #1: 1\nRoute #2: 2\nRoute #3: 3", "unknown_vehicle"),
        ("TOUR_SECTION\n1 2 5 3 1 4 -1", "unknown_vehicle"),
        ("TOUR_SECTION\n1 2 5 3 6 4 -1", "unknown_task"),
        ("Route #1: 1\nRoute #1: 2\nRoute #7: 3", "unknown_vehicle"),
        ("Route #1: 1 2 3 4", "unknown_task"),
        ("Route #1: 1 2", "missing_task"),
    ],
)
def test_wrong_solutions_are_judged(text, kind):
    """More routes than vehicles, and wrong numbers, are violations and not errors."""
    report = judge(text)
    assert not report.feasible
    assert kind in kinds(report)


@pytest.mark.parametrize(
    ("cost", "flags"),
    [
        ("19.2111", "--rounding none"),
        ("19.212", "--rounding exact"),
        ("18", "--rounding trunc"),
        ("2000", "--claim-scale 100"),
        ("192", "--rounding dimacs --claim-scale 10"),
    ],
)
def test_hints(cost, flags):
    """A claim that would hold under other flags names them, and changes nothing."""
    report = judge(f"{ROUTES}Cost {cost}")
    assert (report.feasible, report.objective, report.claims[0].holds) == (True, 20, False)
    assert f"the stated objective would hold with {flags}" in report.warnings


def test_false_claim():
    """A claim that no flag explains gets no hint, and is a violation only on request."""
    assert judge(f"{ROUTES}Cost 17").warnings == ["the schedule states an objective of 17, but it is 20"]
    assert [each.kind for each in judge(f"{ROUTES}Cost 17", verify_claims=True).violations] == ["claim"]
    assert judge(f"{ROUTES}Cost 2000", verify_claims=True, claim_scale=100).feasible


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        (f"{ROUTES}Cost inf", "line 3: expected one cost"),
        (f"{ROUTES}Cost 20\nCost 21", "line 4: expected one cost"),
        (f"{ROUTES}Rou", "line 3: expected 'Route #k: ...'"),
        ("Route #1: 1 2\n3", "line 2: expected 'Route #k: ...'"),
        ("TYPE : TOUR\n", "has no TOUR_SECTION"),
        ("DIMENSION : 4\nTOUR_SECTION\n1\n2\n", "TOUR_SECTION has 2 nodes, but DIMENSION is 4"),
        ("TOUR_SECTION\n0\n1\n", "line 2: expected a node number from 1"),
        ("TOUR_SECTION\n2 3 4 -1\n", "TOUR_SECTION: the tour never passes node 1"),
        ("TOUR_SECTION\n1 2 3 4 -1\n1 4 3 2 -1\n", "line 3: a second tour"),
    ],
)
def test_faults(text, message, tmp_path):
    """A file that cannot be read is refused by name and line."""
    path = tmp_path / "bad.sol"
    path.write_text(text)
    assert f"{path}: {message}" in refusal(evaluator.load(INSTANCE).evaluate, path)
