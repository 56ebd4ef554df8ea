"""Which orders must, may or may not come before which."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import partial

from evaluator.formats.sheets.models.doubts import Doubts, with_tasks
from evaluator.formats.sheets.models.orders import Orders
from evaluator.model.model import Model
from evaluator.model.tasks import Relation
from evaluator.model.ties import Together

Pairs = list[tuple[int, int]]  # rows, the earlier first


def sequences_of(orders: Orders, shipped: Collection[tuple[int, int]], doubts: Doubts) -> list[Together]:
    """Also gives the tasks their relations. ``shipped`` pairs are in order already."""
    sheet, tasks = orders.sheet, orders.tasks
    for side, field in (("after", "predecessors"), ("before", "successors")):
        barred = dict(orders.rows_in(f"not_{side}"))
        for at, rows in barred.items():
            setattr(tasks[at], field, Relation("exclusive", [tasks[row].id for row in rows]))
        for at, rows in orders.rows_in(f"only_{side}"):
            setattr(tasks[at], field, Relation("inclusive", [tasks[row].id for row in rows]))
            if not set(rows).isdisjoint(barred.get(at, ())):
                sheet.fault(sheet.all(f"only_{side}")[0], at, "allows an order that the row also forbids")
    direct: Pairs = []
    unsure: Pairs = []
    for role in ("precedes", "succeeds"):
        is_direct = any("directly" in each.heading.ideas for each in sheet.all(role))
        (direct if is_direct else unsure).extend(
            each for each in _pairs(orders, role) if is_direct or each not in shipped
        )
    together = _sequences(orders, "directly", direct, True)
    if unsure:
        loose = _sequences(orders, "precedes", unsure, doubts.answer("precedes", "earlier") == "directly")
        doubts.test("precedes", "earlier", "directly", partial(_consecutive, {each.id for each in loose}))
        together += loose
    return together + _neighbours(orders, doubts)


def _pairs(orders: Orders, role: str) -> Pairs:
    pairs = [(at, other) for at, rows in orders.rows_in(role) for other in rows]
    for at in (at for at, other in pairs if at == other):
        orders.sheet.fault(orders.sheet.all(role)[0], at, "expected another order, found the row's own")
    return pairs if role in ("precedes", "successors") else [(other, at) for at, other in pairs]


def _sequences(orders: Orders, word: str, pairs: Pairs, consecutive: bool) -> list[Together]:
    named = dict.fromkeys((orders.ids[first], orders.ids[second]) for first, second in pairs)
    joint = {"directly": "directly before", "precedes": "before", "predecessors": "ahead of"}[word]
    return [Together(f"{a} {joint} {b}", sequence=[a, b], consecutive=consecutive) for a, b in named]


def _neighbours(orders: Orders, doubts: Doubts) -> list[Together]:
    """A bare "Predecessors" may be the model's rule of that name, or a planner's "must come first"."""
    pairs = _pairs(orders, "predecessors") + _pairs(orders, "successors")
    if not pairs:
        return []
    earlier = _sequences(orders, "predecessors", pairs, False)
    if doubts.answer("predecessors", "allowed") == "earlier":
        return earlier
    before: dict[str, tuple[Relation | None, Relation | None]] = {}
    for field in ("predecessors", "successors"):
        for at, rows in orders.rows_in(field):
            task = orders.tasks[at]
            before.setdefault(task.id, (task.predecessors, task.successors))
            if getattr(task, field):
                orders.sheet.fault(orders.sheet.all(field)[0], at, f"the row has {field} in another column too")
            setattr(task, field, Relation("inclusive", [orders.ids[row] for row in rows]))
    doubts.test("predecessors", "allowed", "earlier", partial(_in_sequence, before, earlier))
    return []


def _consecutive(ids: Collection[str], model: Model) -> Model:
    return replace(
        model, together=[replace(each, consecutive=each.consecutive or each.id in ids) for each in model.together]
    )


def _in_sequence(
    relations: Mapping[str, tuple[Relation | None, Relation | None]], together: Sequence[Together], model: Model
) -> Model:
    model = with_tasks(
        model,
        lambda task: replace(task, predecessors=own[0], successors=own[1]) if (own := relations.get(task.id)) else task,
    )
    return replace(model, together=[*model.together, *together])
