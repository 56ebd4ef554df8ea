"""All that a VROOM solution states is a claim."""

import pytest

import evaluator
from tests.formats.solvers.vroom.test_vroom import problem
from tests.support import refusal

JOB = {"delivery": [2], "pickup": [1], "priority": 4, "setup": 5, "service": 15, "time_windows": [[250, 300]]}


def solution():
    """Job 2 alone: 200 seconds and 2000 metres there, a wait of 50, 20 of work, and 210 and 2100 back."""
    totals = {"cost": 410, "delivery": [2], "pickup": [1], "setup": 5, "service": 15, "waiting_time": 50}
    totals |= {"duration": 410, "distance": 4100, "priority": 4, "violations": []}
    job = {"type": "job", "id": 2, "setup": 5, "service": 15, "waiting_time": 50}
    steps = [
        {"type": "start", "arrival": 0, "duration": 0, "distance": 0, "load": [2]},
        {**job, "arrival": 200, "duration": 200, "distance": 2000, "load": [1]},
        {"type": "end", "arrival": 480, "duration": 410, "distance": 4100, "load": [1]},
    ]
    summary, route = {**totals, "routes": 1, "unassigned": 1}, {**totals, "vehicle": 7, "steps": steps}
    return {"code": 0, "summary": summary, "unassigned": [{"id": 1, "type": "job"}], "routes": [route]}


def false_subjects(data, answer):
    return [claim.subject for claim in evaluator.load(data).evaluate(answer).claims if not claim.holds]


@pytest.mark.parametrize(
    ("where", "changes", "false"),
    [
        ("top", {}, []),
        ("top", {"unassigned": []}, ["served"]),
        ("top", {"unassigned": [{"id": 1}, {"id": 2}, {"id": 3}]}, ["left_out", "left_out"]),
        ("top", {"unassigned": [{"id": 1}, {"id": 1}]}, ["left_out"]),
        ("summary", {"cost": 409}, ["objective"]),
        ("summary", {"routes": 2, "unassigned": 0, "duration": 411}, ["routes", "unassigned", "travel"]),
        ("route", {"cost": 409, "distance": 4101, "setup": 6}, ["cost", "travel", "service"]),
        ("route", {"waiting_time": 49, "priority": 5}, ["wait", "priority"]),
        ("route", {"delivery": [1], "pickup": [2]}, ["delivery", "pickup"]),
        ("route", {"violations": [{"cause": "delay"}]}, ["violation"]),
        ("route", {"amount": [2]}, []),
        ("route", {"amount": [3]}, ["delivery"]),
        ("job", {"violations": [{"cause": "delay"}]}, ["violation"]),
        ("job", {"location_index": 2}, []),
        ("job", {"location_index": 1}, ["location"]),
        ("job", {"load": [2], "distance": 1999, "service": 14}, ["end_value", "travel_so_far", "service"]),
        ("job", {"arrival": 199, "waiting_time": 51}, ["arrival"]),
        ("end", {"arrival": 479}, ["start"]),
        ("end", {"load": [0]}, ["start_value"]),
    ],
)
def test_each_figure_is_checked(where, changes, false):
    answer = solution()
    (route,) = answer["routes"]
    parts = {"top": answer, "summary": answer["summary"], "route": route, "job": route["steps"][1]}
    parts.get(where, route["steps"][2]).update(changes)
    assert false_subjects(problem(job=JOB), answer) == false


@pytest.mark.parametrize(("job", "true"), [({}, [6, 7]), ({"time_windows": [[0, 999]]}, [7])])
def test_cost_may_be_rounded_down_only_where_there_is_no_window(job, true):
    """410 seconds at 60 an hour cost 6.83."""
    data = problem({"costs": {"per_hour": 60}}, job)
    for cost in (5, 6, 7, 8):
        route = {"vehicle": 7, "cost": cost, "steps": [{"type": "job", "id": 2}]}
        false = false_subjects(data, {"code": 0, "summary": {"cost": cost}, "routes": [route]})
        assert false == ["objective", "cost"] * (cost not in true)


def test_steps_reordered_by_hand_are_judged_and_their_legs_are_not_taken_for_travel():
    first = {"type": "job", "id": 1, "location": [5.1, 52], "duration": 100}
    second = {"type": "job", "id": 2, "location": [5.2, 52], "duration": 150}
    jobs = [{"id": step["id"], "location": step["location"]} for step in (first, second)]
    bare = evaluator.load({"vehicles": [{"id": 7, "start": [5, 52]}], "jobs": jobs})

    def answer(*steps):
        return {"code": 0, "summary": {}, "routes": [{"vehicle": 7, "steps": steps}]}

    assert bare.evaluate(answer(first, second)).objective == 150
    swapped = answer({**first, "id": 2}, {**second, "id": 1})
    moved = answer({**first, "arrival": 100, "waiting_time": 0, "service": 0}, {**second, "arrival": 900})
    for edited in (answer(second, first), swapped, moved):
        report = bare.evaluate(edited)
        assert report.estimated
        assert any("changed after VROOM timed them" in each for each in report.warnings)
    report = evaluator.load(problem()).evaluate(answer(second, first))
    assert (report.feasible, report.objective) == (True, 200 + 60 + 110)
    assert "for task 2 on vehicle 7, the travel so far (time) is stated as 150, but it is 200" in report.warnings


def test_an_answer_with_no_routes_and_no_summary_is_read():
    answer = {"code": 0, "routes": [], "unassigned": [{"id": 1, "type": "job"}]}
    assert evaluator.load(problem()).evaluate(answer).vehicles_used == 0


def test_a_route_with_no_task_is_named_as_skipped():
    answer = {"code": 0, "summary": {}, "routes": [{"vehicle": 7, "steps": [{"type": "start"}, {"type": "end"}]}]}
    assert any("a route with no task" in each for each in evaluator.load(problem()).evaluate(answer).warnings)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"summary": {"cost": "n/a"}}, "summary.cost: expected a finite number"),
        ({"unassigned": [{"id": 1, "type": ""}]}, "unassigned[0] (id 1).type: expected one of"),
    ],
)
def test_a_figure_that_cannot_be_read_is_refused(changes, message):
    assert message in refusal(evaluator.load(problem()).evaluate, solution() | changes)


@pytest.mark.parametrize(("total", "false"), [(410 + 100, []), (410, ["objective"])])
def test_the_summary_holds_the_cost_of_a_route_with_no_task(total, false):
    data = problem(job=JOB)
    data["vehicles"].append({**data["vehicles"][0], "id": 8, "end_index": 1})
    answer = solution()
    answer["routes"].append({"vehicle": 8, "cost": 100, "steps": [{"type": "start"}, {"type": "end"}]})
    answer["summary"].update(cost=total, routes=2)
    assert false_subjects(data, answer) == false


@pytest.mark.parametrize(("step", "false"), [({"location_index": 1}, []), ({}, ["location"])])
def test_a_steps_index_outranks_its_point(step, false):
    data = problem(job={"location_index": 1, "location": [5.3, 52]})
    data["jobs"][0]["location"] = [5.2, 52]
    route = {"vehicle": 7, "steps": [{"type": "job", "id": 2, "location": [5.3 if step else 6, 52], **step}]}
    assert false_subjects(data, {"code": 0, "summary": {}, "routes": [route]}) == false


def test_a_step_that_names_two_jobs_is_warned_of():
    answer = solution()
    answer["routes"][0]["steps"][1]["job"] = 1
    (warning,) = evaluator.load(problem(job=JOB)).evaluate(answer).warnings
    assert warning == "routes[0].steps[1] (id 2).job differs from the step's id, and is passed over"
