"""Whatever is done to a passing answer, the suite does not pass."""

import json

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.regression.street import street

DAMAGES = ("drop", "repeat", "late", "dearer", "no routes", "empty", "delete")
SHAPES = (
    lambda route: [route],
    lambda route: {"1": route},
    lambda route: {"version": 1, "feasible": True, "routes": [route]},
    lambda route: {"code": 0, "routes": [{"vehicle": 1, "steps": [{"type": "job", "id": job} for job in route]}]},
)


def damaged(route, damage, at):
    """The route runs straight down the street from job 1, so that any other order costs more."""
    return {
        "drop": route[:at] + route[at + 1 :],
        "repeat": [*route, route[at]],
        "late": [*route[1:], route[0]],
        "dearer": [route[0], *reversed(route[1:])],
        "no routes": [],
    }[damage]


@settings(max_examples=60, deadline=None, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    priorities=st.tuples(*[st.integers(0, 100)] * 4),
    others=st.sets(st.integers(2, 4), min_size=2),
    shape=st.sampled_from(SHAPES),
    damage=st.sampled_from(DAMAGES),
    data=st.data(),
)
def test_a_damaged_answer_never_passes(call, put, priorities, others, shape, damage, data):
    route = [1, *sorted(others)]
    put("suite/day.json", street(priorities))
    put("suite/day.other.json", [[1]])
    answer = put("suite/day.plan.json", shape(route))
    assert (call("suite", "suite", "--update").exit_code, call("suite", "suite").exit_code) == (0, 0)
    if damage == "delete":
        answer.unlink()
    elif damage == "empty":
        answer.write_text(data.draw(st.sampled_from(["", "\n", "[]", "{}", "null"])))
    else:
        answer.write_text(json.dumps(shape(damaged(route, damage, data.draw(st.integers(0, len(route) - 1))))))
    assert call("suite", "suite").exit_code in (1, 2)
