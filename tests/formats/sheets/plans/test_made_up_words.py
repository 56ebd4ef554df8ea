"""Known plans among titles, totals, footers, counts and remarks in made-up words: read rightly, or refused.

PLAN_RUNS runs more.
"""

import csv
import io
import os
import random
from collections import Counter

import pytest

import evaluator as ev
from tests.formats.sheets.rounds import problem, routes
from tests.support import kinds

RUNS = int(os.environ.get("PLAN_RUNS", "100"))
IDS = {
    "codes": ([f"PO-{70 + k}" for k in range(8)], ["T-1", "T-2", "T-3"], "PO-99"),
    "words": (["mill", "farm", "inn", "quay", "forge", "school", "mine", "barn"], ["red", "blue", "green"], "pier"),
    "numbers": (list("12345678"), list("123"), "19"),
    "mixed": ([str(500 + k) for k in range(8)], ["van_1", "van_2", "van_3"], "599"),
}
SPELLINGS = [
    *(form.format for form in ("{1}", "{1}.", "{1}.0", "{1}0", "#{1}", "{1}º", "{1}e", "({1})", "{1:03}", "{1}/{2}")),
    *(form.format for form in ("{1} of {2}", "Halta {1}", "S{1}", "{0}-{1:02}", "{0}.{1}", "R{0}/{1}", "{0}0{1}")),
    lambda route, stop, count: "ABCDEFGHI"[stop - 1],
    lambda route, stop, count: ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"][stop - 1],
]


def word(chance, most=1):
    words = ("".join(chance.choice("bdfgkmprtvz") + chance.choice("aeiou") for _ in range(3)) for _ in range(most))
    return " ".join(list(words)[: chance.randint(1, most)]).capitalize()


def known_plan(chance, tasks, vehicles, stranger):
    tasks = chance.sample(tasks, len(tasks))
    if chance.random() < 0.25:
        tasks.insert(chance.randrange(len(tasks) + 1), stranger)
    cuts = [0, *sorted(chance.sample(range(2, len(tasks) - 1, 2), chance.choice((1, 2)))), len(tasks)]
    return {name: tasks[a:b] for name, a, b in zip(vehicles, cuts, cuts[1:], strict=False)}


def written(chance, plan, has_words):
    """Ids that are numbers need a header to tell them from counts."""
    roles = ["vehicle", "task", *(role for role in ("stop", "kg", "note") if chance.random() < 0.6)]
    chance.shuffle(roles)
    known = {"vehicle": "Vehicle", "task": "Task", "stop": chance.choice(("Stop", "Seq", word(chance)))}
    header = {
        role: known[role] if role in known and (not has_words or chance.random() < 0.5) else word(chance)
        for role in roles
    }
    spelling, total, page = chance.choice(SPELLINGS), word(chance, 2), word(chance, 3)
    is_shuffled = "stop" in roles and chance.random() < 0.5
    closing = None if is_shuffled else chance.choice((None, "beside", "under", "count", "alone"))
    rows = []
    for number, (vehicle, tasks) in enumerate(plan.items(), 1):
        for at, task in enumerate(tasks, 1):
            note = word(chance, 4) * (chance.random() < 0.3)
            stop = spelling(number, at, len(tasks))
            rows.append({"vehicle": vehicle, "task": task, "stop": stop, "kg": "70", "note": note})
        load = str(70 * len(tasks))
        rows += {
            None: [],
            "beside": [{"vehicle": vehicle, "task": total, "kg": load}],
            "under": [{"vehicle": f"{total} {vehicle}", "task": str(len(tasks)), "kg": load}],
            "count": [{"vehicle": vehicle, "task": f"{len(tasks)} {total.lower()}", "kg": load}],
            "alone": [{roles[0]: total, "kg": load}],
        }[closing]
    if is_shuffled:
        chance.shuffle(rows)
    if chance.random() < 0.3:
        at = chance.randrange(1, len(rows))
        rows[at:at] = [{roles[0]: f"{page} 1", roles[-1]: "12.03.2031"}, header]
    if chance.random() < 0.3:
        rows.insert(chance.randrange(len(rows)), {chance.choice(roles): word(chance, 5)})
    count = str(sum(map(len, plan.values())))
    footers = [{"vehicle": word(chance, 2), "task": count}, {roles[0]: word(chance, 5), roles[1]: word(chance, 2)}]
    titles = [[word(chance, 4)], [word(chance), "12.03.2031"], [f"{word(chance)}:", word(chance, 2)]]
    rows = [header, *rows, *chance.sample(footers, chance.randint(0, 2))]
    text = io.StringIO()
    lines = [*chance.sample(titles, chance.randint(0, 2)), *([row.get(role, "") for role in roles] for row in rows)]
    csv.writer(text, delimiter=chance.choice(",;\t")).writerows(lines)
    return text.getvalue()


@pytest.mark.parametrize("ids", IDS)
def test_a_plan_is_read_rightly_or_refused(ids):
    tasks, vehicles, stranger = IDS[ids]
    judge, outcomes = problem(tasks, vehicles, "0"), Counter()
    for seed in range(RUNS):
        chance = random.Random(f"{ids} {seed}")
        plan = known_plan(chance, tasks, vehicles, stranger)
        text = written(chance, plan, ids in ("codes", "words"))
        try:
            report = judge.evaluate(text.encode())
        except ev.InputError:
            outcomes["refused"] += 1
            continue
        is_strange = any(stranger in each for each in plan.values())
        served = {vehicle: [task for task in each if task != stranger] for vehicle, each in plan.items()}
        assert (routes(report), kinds(report)) == (served, ["unknown_task"] * is_strange), f"seed {seed}:\n{text}"
        outcomes[is_strange] += 1
    assert outcomes[True] > 0
    assert 7 * outcomes["refused"] <= RUNS
