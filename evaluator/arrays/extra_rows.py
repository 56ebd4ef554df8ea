"""The rows for soft limits, leg rules, batteries and stocks. A model that has none of these has no such rows."""

from evaluator.arrays.rows import Row


class Price(Row):
    """One term of a soft limit: ``coef`` times a power of what a measure has beyond the threshold."""

    threshold: float
    coef: float
    power: int  # 0, 1 or 2
    measure: int
    part: int  # of the cost, in ``cost_parts.SOFT_PARTS``


class LegRuleRow(Row):
    """Each end matches a stop that has one of its tags, which are a row of ``id_sets``, or else one that has none."""

    delay: float
    cost: float
    distance_cost: float
    distance_threshold: float
    from_tags: int
    to_tags: int
    from_inclusive: bool
    to_inclusive: bool


class TagSet(Row):
    """Ranges of ``members``: a stop's tags, and the rules to try on a leg from it and to it.

    A rule is listed at one end only. Those that no tag picks out are the first set's, and are tried on every leg.
    """

    tags_lo: int
    tags_hi: int
    leaving_lo: int
    leaving_hi: int
    entering_lo: int
    entering_hi: int


class StockRow(Row):
    """One stock in one dimension."""

    capacity: float
    dimension: int
    stock: int


class Extra(Row):
    """What leg rules add to the leg to one stop, and what the battery holds there."""

    delay: float
    cost: float
    charge: float  # on arrival
    charged: float
