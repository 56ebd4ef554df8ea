"""What leg rules add to the leg that leads to a stop."""

from tests.reference.energy import distance_to


def delay_before(tour, position):
    return sum(rule.delay for rule in _matching(tour, position))


def leg_rule_cost(tour):
    return sum(
        rule.cost + rule.distance_cost_coef * max(0, distance_to(tour, position) - rule.distance_threshold)
        for position in range(len(tour.stops))
        for rule in _matching(tour, position)
    )


def _matching(tour, position):
    return [
        rule
        for rule in (tour.model.leg_rules if position else ())
        if _matches(rule.from_tags, _tags(tour, position - 1)) and _matches(rule.to_tags, _tags(tour, position))
    ]


def _tags(tour, position):
    stop = tour.stops[position]
    owner = stop.task or {"start": tour.vehicle.start, "end": tour.vehicle.end}[stop.role]
    return set(owner.tags if owner else ())


def _matches(relation, tags):
    return not (relation and relation.ids) or bool(tags & set(relation.ids)) == (relation.type == "inclusive")
