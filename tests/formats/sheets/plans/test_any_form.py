"""A random plan, written in a random mix of forms, gives the clean plan's report or is refused. PLAN_RUNS runs more."""

import csv
import io
import os
import random
from collections import Counter
from itertools import pairwise

import pytest

import evaluator as ev
from tests.formats.sheets.books import xlsx
from tests.formats.sheets.rounds import problem

RUNS = int(os.environ.get("PLAN_RUNS", "400"))
PROBLEMS = {
    "words": (
        problem([f"shop {k}" for k in "abcdefg"], ["van_1", "van_2", "van_3"], "yard"),
        "yard",
        "shop z",
        "van_9",
    ),
    "numbers": (problem(list("1234567"), list("123"), "0", alike=False), "0", "19", "12"),
    "mixed": (problem(list("1234567"), ["van_1", "van_2", "van_3"], "0"), "0", "19", "van_9"),
}
HEADERS = [
    {"vehicle": "vehicle", "order": "stop no", "task": "task", "name": "name", "sale": "Order #", "kg": "weight"},
    {"vehicle": "Truck ID", "order": "Seq", "task": "Customer ID", "name": "Customer", "sale": "order", "kg": "kg"},
    {"vehicle": "Véhicule", "order": "Étape", "task": "N° client", "name": "Nom", "sale": "Commande", "kg": "Poids"},
    {"vehicle": "Gari", "order": "Nambari", "task": "Mteja", "name": "Jina", "sale": "Agizo", "kg": "Uzito"},
    None,
]
TITLES = ["Route 1: Monday north", "DIMENSION: 8", "Plan, as of Monday", '# the 5" pipes', "[draft]", "TYPE : TOUR"]


def random_plan(chance, judge, stranger, outsider):
    tasks = chance.sample(judge.task_ids, len(judge.task_ids))
    vehicles = list(judge.vehicle_ids)[: chance.choice((2, 3))]
    fault = chance.choice((None, None, "task", "vehicle", "repeat", "drop"))
    if fault in ("task", "repeat"):
        tasks.insert(chance.randrange(len(tasks) + 1), stranger if fault == "task" else chance.choice(tasks))
    tasks = tasks[fault == "drop" :]
    vehicles[-1] = outsider if fault == "vehicle" else vehicles[-1]
    cuts = [0, *sorted(chance.sample(range(1, len(tasks)), len(vehicles) - 1)), len(tasks)]
    return {name: tasks[cuts[at] : cuts[at + 1]] for at, name in enumerate(vehicles)}


def by_rows(chance, plan, depot):
    header = chance.choice(HEADERS)
    roles = ["vehicle", "task", *(role for role in ("order", "name", "kg") if chance.random() < 0.4)]
    roles += ["sale"] * ("order" in roles and header in HEADERS[:3] and chance.random() < 0.5)
    roles = chance.sample(roles, len(roles)) if header else sorted(roles, key=list(HEADERS[0]).index)
    first, step, point = chance.choice((0, 1, 10)), chance.choice((1, 10)), chance.choice(("", "", ".0"))
    ends = [depot] * (chance.random() < 0.3)
    entries = [
        {
            "vehicle": vehicle,
            "order": f"{first + at * step}{point}",
            "task": task + point * task.isdecimal(),
            "name": f"Visit no. {task}{at}",
            "sale": str(chance.randrange(10_000, 99_999)),
            "kg": "70",
        }
        for vehicle, tasks in plan.items()
        for at, task in enumerate([*ends, *tasks, *ends])
    ]
    if "order" in roles and chance.random() < 0.5:
        chance.shuffle(entries)
    elif chance.random() < 0.3:
        for before, entry in reversed(list(pairwise(entries))):
            entry["vehicle"] *= entry["vehicle"] != before["vehicle"]
    rows = [[entry[role] for role in roles] for entry in entries]
    if header:
        rows.insert(0, [header[role] for role in roles])
        if chance.random() < 0.3:
            rows.insert(chance.randrange(2, len(rows)), rows[0])
    if chance.random() < 0.3:
        rows.append([{"vehicle": "Total", "task": str(len(entries))}.get(role, "") for role in roles])
    return rows


def across(chance, plan, depot):
    ends = [depot] * (chance.random() < 0.3)
    rows = [[vehicle, *ends, *tasks, *ends] for vehicle, tasks in plan.items()]
    width = max(map(len, rows))
    stem = chance.choice(("stop ", "Kituo ", ""))
    header = chance.choice(([], ["vehicle", "task"], ["vehicle", *(f"{stem}{at}" for at in range(1, width))]))
    return [header] * bool(header) + [row + [""] * (width - len(row)) * chance.choice((0, 1)) for row in rows]


def as_table(chance, plan, depot):
    rows = chance.choice((by_rows, by_rows, by_rows, across))(chance, plan, depot)
    titles = chance.sample(TITLES, chance.choice((0, 0, 1, 2)))
    footer = [["Printed by the office on Monday"]] * (chance.random() < 0.2)
    if chance.random() < 0.08:
        typed = [[float(cell) if cell.replace(".", "").isdecimal() else cell for cell in row] for row in rows]
        return xlsx({"Plan": [*([title] for title in titles), *typed, *footer]})
    text = io.StringIO()
    csv.writer(text, delimiter=chance.choice(",;\t")).writerows(rows + footer)
    return ("".join(f"{title}\n" for title in titles) + text.getvalue()).encode()


def as_print(chance, plan, depot):
    ends = [depot] * (chance.random() < 0.5)
    mark, (left, right) = chance.choice((" -> ", ", ", " ", "->")), chance.choice((("", ""), ("", ""), "[]"))
    head, tail = chance.choice(("Vehicle {}: ", "Route for vehicle {}:\n ")), chance.choice(("", " # 3 t", " (cost 7)"))
    lines = [
        head.format(name) + left + mark.join([*ends, *tasks, *ends]) + right + tail for name, tasks in plan.items()
    ]
    return "\n".join([*chance.sample(TITLES, chance.choice((0, 1))), *lines]).encode()


def essence(report):
    found = sorted((each.kind, each.vehicle or "", each.task or "") for each in report.violations)
    stops = sorted((route.vehicle, [stop.task or "" for stop in route.stops]) for route in report.routes)
    # The depots of an unknown vehicle are unknown, and where its id has spaces so are the bounds of an unknown task.
    return report.feasible, report.objective, stops, {kind for kind, *_ in found}


@pytest.mark.parametrize("ids", PROBLEMS)
def test_any_form_gives_the_clean_report_or_a_refusal(ids):
    judge, depot, stranger, outsider = PROBLEMS[ids]
    outcomes = Counter()
    for seed in range(RUNS):
        chance = random.Random(f"{ids} {seed}")
        plan = random_plan(chance, judge, stranger, outsider)
        written = chance.choice((as_table, as_table, as_table, as_print))(chance, plan, depot)
        try:
            report = judge.evaluate(written)
        except ev.InputError:
            outcomes["refused"] += 1
            continue
        assert essence(report) == essence(judge.evaluate(plan)), (seed, written)
        outcomes[report.feasible] += 1
    assert min(outcomes[True], outcomes[False]) > outcomes["refused"]
