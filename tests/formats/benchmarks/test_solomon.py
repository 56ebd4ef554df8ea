"""Solomon's and Li and Lim's instances."""

import pytest

import evaluator
from tests.support import refusal

SOLOMON = """\
TINY

VEHICLE
NUMBER     CAPACITY
  2         10

CUSTOMER
CUST NO.  XCOORD.  YCOORD.  DEMAND  READY TIME  DUE DATE  SERVICE TIME

  0   0  0   0   0  40   0
  1 1.5  2   4  10  12   5
  2 1.5  0   6   0  17   3
"""
LILIM = """\
2 10 1
0 0 0 0 0 100 0 0 0
1 1.5 2 7 0 100 1 0 2
2 1.5 0 -7 0 100 1 1 0
3 0 2 4 0 100 1 0 4
4 0 6 -4 0 11 1 3 0
"""


def faults(text, routes):
    return [(each.kind, each.task, each.value) for each in evaluator.load(text.encode()).evaluate(routes).violations]


def test_solomon_is_not_rounded():
    """Legs of 2.5, 2 and 1.5 are kept as they are, unless a rounding is asked for."""
    report = evaluator.load(SOLOMON.encode()).evaluate([[1, 2]])
    assert (report.feasible, report.objective, report.rounding) == (True, 6, "none")
    assert evaluator.load(SOLOMON.encode(), rounding="trunc").evaluate([[1, 2]]).objective == 2 + 2 + 1


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("0  17", "0  16", ("window_late", "2", 1)),  # wait until 10, serve for 5, drive for 2
        ("0  40", "0  21", ("window_late", None, 0.5)),  # 17, serve for 3, drive for 1.5
        ("2         10", "2 9", ("over_capacity", None, 10)),
    ],
)
def test_solomon_limits(old, new, expected):
    """The customers' windows, the depot's window and the capacity all bind."""
    assert faults(SOLOMON.replace(old, new), [[1, 2]]) == [expected]


def test_lilim_is_not_rounded():
    """One route is 2.5 + 2 + 1.5 long, and the other 2 + 4 + 6."""
    report = evaluator.load(LILIM.encode()).evaluate([[1, 2], [3, 4]])
    assert (report.feasible, report.objective, report.rounding) == (True, 18, "none")


@pytest.mark.parametrize(
    ("routes", "expected"),
    [
        ([[1, 3, 4, 2]], ("over_capacity", "3", 11)),
        ([[1, 2, 3, 4]], ("window_late", "4", 3)),  # 2.5 + 1 + 2 + 1 + 2.5 + 1 + 4 = 14
        ([[2, 1], [3, 4]], ("dropoff_before_pickup", "2", None)),
        ([[1], [3, 4, 2]], ("split_job", "1", None)),
    ],
)
def test_lilim_limits(routes, expected):
    """Siblings share a route in order, and their load is carried between them."""
    assert expected in faults(LILIM, routes)


@pytest.mark.parametrize(
    ("text", "old", "new", "message"),
    [
        (SOLOMON, "17   3", "17", "line 12: the table of nodes has 7 numbers on a line, but this has 6"),
        (SOLOMON, "17", "inf", "line 12: 'inf' is not a finite number"),
        (SOLOMON, "10  12", "13  12", "line 11: the window ends before it starts"),
        (SOLOMON, "  2 1.5", "  3 1.5", "line 12: nodes are numbered"),
        (SOLOMON, "17   3", "17 -3", "line 12: a service time may not be negative"),
        (SOLOMON, "   6   ", " -6 ", "line 12: a demand may not be negative"),
        (SOLOMON, "2         10", "2000000000 10", "line 5: the number of vehicles is 2,000,000,000"),
        (SOLOMON, "2         10", "2 -10", "line 5: the capacity may not be negative"),
        (SOLOMON, "2         10", "2 10 200", "line 5: '200' may be a constraint"),
        (LILIM, "2 10 1", "2 10 3", "line 1: a speed of '3' is not supported"),
        (LILIM, "1 0 4", "1 0 2", "line 5: its pickup or delivery sibling"),
        (LILIM, "1 0 4", "1 0 9", "line 5: no node has this sibling's number"),
    ],
    ids=lambda value: value[:24],
)
def test_faults(text, old, new, message, tmp_path):
    """Each fault is refused by file and line."""
    path = tmp_path / "bad.txt"
    path.write_text(text.replace(old, new))
    assert f"{path}: {message}" in refusal(evaluator.load, path)


@pytest.mark.parametrize(("text", "routes", "smaller"), [(SOLOMON, [[1, 2]], 11), (LILIM, [[1, 2], [3, 4]], 4)])
def test_cut_at_every_line(text, routes, smaller):
    """A cut file is refused, unless it is a smaller instance, whose solution then names unknown tasks."""
    lines = text.splitlines(keepends=True)
    for count in set(range(len(lines))) - {smaller}:
        with pytest.raises(evaluator.InputError, match=r"^the model: "):
            evaluator.load("".join(lines[:count]).encode())
    assert {kind for kind, _, _ in faults("".join(lines[:smaller]), routes)} == {"unknown_task"}
