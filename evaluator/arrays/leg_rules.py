"""Lay out leg rules, and for each distinct set of tags the rules that could match a stop with them."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np

from evaluator.arrays.extra_rows import LegRuleRow, TagSet
from evaluator.arrays.ids import IdSets, numbered
from evaluator.arrays.rows import blank, gather
from evaluator.model.tasks import Relation
from evaluator.model.ties import LegRule

_ANY = Relation("exclusive")


def leg_rule_arrays(rules: Sequence[LegRule], owners: Sequence[object], id_sets: IdSets) -> dict[str, Any]:
    """``owners`` is by site."""
    if not rules:
        return {"leg_rules": blank(LegRuleRow, 0), "tag_sets": blank(TagSet, 0), "tag_set_of": np.zeros(0, np.int32)}
    ends = [(_or_any(rule.from_tags), _or_any(rule.to_tags)) for rule in rules]
    tags = numbered(tag for pair in ends for relation in pair for tag in relation.ids)
    rows = [_row(rule, *pair, tags, id_sets) for rule, pair in zip(rules, ends, strict=True)]

    leaving: dict[int, list[int]] = defaultdict(list)
    entering: dict[int, list[int]] = defaultdict(list)
    general = []
    for number, (origin, target) in enumerate(ends):
        if origin.type == target.type == "exclusive":
            general.append(number)
            continue
        by_tag, relation = (leaving, origin) if origin.type == "inclusive" else (entering, target)
        for tag in relation.ids:
            by_tag[tags[tag]].append(number)

    sets: dict[frozenset[int], int] = {}
    held = (frozenset(tags[tag] for tag in getattr(owner, "tags", ()) if tag in tags) for owner in owners)
    tag_set_of = np.array([sets.setdefault(each, len(sets) + 1) for each in held], np.int32)
    tag_sets = [_ranges(id_sets, leaving=set(general))]
    for own in sets:
        out, into = ({rule for tag in own for rule in by_tag[tag]} for by_tag in (leaving, entering))
        tag_sets.append(_ranges(id_sets, tags=set(own), leaving=out, entering=into))
    return {"leg_rules": gather(LegRuleRow, rows), "tag_sets": gather(TagSet, tag_sets), "tag_set_of": tag_set_of}


def _or_any(relation: Relation | None) -> Relation:
    return relation if relation and relation.ids else _ANY


def _row(rule: LegRule, origin: Relation, target: Relation, tags: dict[str, int], id_sets: IdSets) -> dict[str, Any]:
    return {
        "delay": rule.delay,
        "cost": rule.cost,
        "distance_cost": rule.distance_cost_coef,
        "distance_threshold": rule.distance_threshold,
        "from_tags": id_sets.add(origin.ids, tags),
        "to_tags": id_sets.add(target.ids, tags),
        "from_inclusive": origin.type == "inclusive",
        "to_inclusive": target.type == "inclusive",
    }


def _ranges(id_sets: IdSets, **lists: set[int]) -> dict[str, int]:
    row = {}
    for name, members in lists.items():
        row[f"{name}_lo"] = id_sets.store(sorted(members))
        row[f"{name}_hi"] = row[f"{name}_lo"] + len(members)
    return row
