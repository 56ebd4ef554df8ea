"""What differs between two schedules of one model."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

from evaluator.model.errors import number
from evaluator.output.text import aligned
from evaluator.regression.compare import EXACT, Tolerances, changed_excesses, changes, left_out_text, signed
from evaluator.regression.standing import key_of, standing_of
from evaluator.report.lines import paragraphs
from evaluator.report.notebook import part_name
from evaluator.report.records import Violation
from evaluator.report.report import Report, headline, plain
from evaluator.report.words import vehicle_name

VERSION = 1

_SAID_ELSEWHERE = ("became ", "new violation: ", "cleared: ", "cost ")


def difference(a: Report, b: Report, tolerances: Tolerances) -> dict[str, Any]:
    """As plain data. ``worse`` is empty unless ``b`` is a regression from ``a``."""
    before, after = standing_of(a), standing_of(b)
    found = changes(before, after, tolerances)
    return {
        "version": VERSION,
        **{
            name: {
                "feasible": report.feasible,
                "objective": report.objective,
                "estimated": report.estimated,
                "left_out": report.left_out,
            }
            for name, report in (("a", a), ("b", b))
        },
        "worse": found.worse,
        "better": found.better,
        "notes": found.notes,
        "warnings": found.warnings,
        "moved": list(_moves(a, b)),
        "cost_by_part": _changed("part", *({part_name(p): p.cost for p in report.costs} for report in (a, b))),
        "cost_by_vehicle": _changed("vehicle", *({r.vehicle: r.cost for r in report.routes} for report in (a, b))),
        "gained": plain(_only_in(b, a)),
        "cleared": plain(_only_in(a, b)),
        "excess": [
            {**{field: value or None for field, value in key._asdict().items()}, "a": old, "b": new}
            for key, old, new in changed_excesses(before, after)
        ],
    }


def _moves(a: Report, b: Report) -> Iterator[dict[str, Any]]:
    """The tasks that changed vehicle, and the fewest within a route that explain its new order."""
    places: list[dict[str, dict[str, Any]]] = [{}, {}]
    orders: list[dict[str, list[str]]] = [{}, {}]
    for side, report in enumerate((a, b)):
        for route in report.routes:
            for position, stop in enumerate(route.stops):
                if stop.job is not None and stop.task is not None and stop.task not in places[side]:
                    places[side][stop.task] = {"vehicle": route.vehicle, "position": position}
                    orders[side].setdefault(route.vehicle, []).append(stop.task)
    kept: set[str] = set()
    for vehicle, before in orders[0].items():
        kept.update(_kept_in_order(before, orders[1].get(vehicle, [])))
    for task in {**places[0], **places[1]}:
        if task not in kept:
            yield {"task": task, "a": places[0].get(task), "b": places[1].get(task)}


def _kept_in_order(before: list[str], after: list[str]) -> Iterator[str]:
    """The most tasks that keep their order; of equally many, those that also keep their places."""
    places = {task: place for place, task in enumerate(after, 1)}
    # A Fenwick tree over the new places: the best chain that ends before each, as (weight, its last index).
    best = [(0, -1)] * (len(after) + 2)

    def best_before(place: int) -> tuple[int, int]:
        found = (0, -1)
        while place > 1:
            found, place = max(found, best[place - 1]), ((place - 1) & (place - 2)) + 1
        return found

    previous = {}
    for index, task in enumerate(before):
        if place := places.get(task, 0):
            weight, previous[index] = best_before(place)
            chain = weight + len(before) + (place == index + 1), index
            while place < len(best):
                best[place], place = max(best[place], chain), place + (place & -place)
    index = best_before(len(after) + 1)[1]
    while index >= 0:
        yield before[index]
        index = previous[index]


def _changed(label: str, a: Mapping[str, float], b: Mapping[str, float]) -> list[dict[str, Any]]:
    pairs = {name: (a.get(name, 0.0), b.get(name, 0.0)) for name in {**a, **b}}
    return [
        {label: name, "a": old, "b": new, "change": new - old}
        for name, (old, new) in pairs.items()
        if abs(new - old) > EXACT.around(old)
    ]


def _only_in(report: Report, other: Report) -> list[Violation]:
    matched = Counter(map(key_of, other.violations))
    found = []
    for violation in report.violations:
        matched[key_of(violation)] -= 1
        if matched[key_of(violation)] < 0:
            found.append(violation)
    return found


def difference_text(a: Report, b: Report, found: dict[str, Any]) -> str:
    def place(where: dict[str, Any] | None) -> str:
        return f"{vehicle_name(where['vehicle'])}, stop {where['position']}" if where else "unassigned"

    verdicts = [
        f"{name}: {headline(each)}, objective {number(each.objective)}{left_out_text(len(each.left_out))}"
        for name, each in (("A", a), ("B", b))
    ]
    change = (
        f"B is {'worse' if found['worse'] else 'no worse'}; the cost changes by {signed(b.objective - a.objective)}"
    )
    said = [line for side in ("worse", "better", "notes") for line in found[side]]
    blocks = [[*verdicts, change, *(f"  {line}" for line in said if not line.startswith(_SAID_ELSEWHERE))]]
    if found["moved"]:
        rows = [(move["task"], place(move["a"]), place(move["b"])) for move in found["moved"]]
        blocks.append([f"Tasks moved: {len(rows):,}", *aligned([("task", "A", "B"), *rows], 3)])
    for label in ("part", "vehicle"):
        costs = [(c[label], number(c["a"]), number(c["b"]), signed(c["change"])) for c in found[f"cost_by_{label}"]]
        blocks.append([f"Cost by {label}", *aligned([(label, "A", "B", "change"), *costs])] * bool(costs))
    for side in ("gained", "cleared"):
        lines = [f"  {each['vehicle'] or 'schedule'}: {each['message']} [{each['kind']}]" for each in found[side]]
        blocks.append([f"Violations {side}: {len(lines):,}", *lines] * bool(lines))
    return paragraphs(blocks)
