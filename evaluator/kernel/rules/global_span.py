"""The global span: in one dimension, from the earliest start of any route to the latest end."""

from evaluator.arrays.layout import Setting
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import inlined, rule
from evaluator.kernel.rules.numbers import INF
from evaluator.kernel.walk import Totals


@rule
def clear_extents(run: Run) -> None:
    for dimension in range(run.arrays.dimensions):
        extent = run.work.extents[dimension]
        extent.earliest, extent.latest = INF, -INF


@inlined
def note_extent(run: Run, setting: Setting, totals: Totals) -> None:
    if run.arrays.global_spans:
        own = run.work.route_extents[run.work.state[0].kept_row * run.arrays.dimensions + setting.dimension]
        own.earliest, own.latest = totals.departure, totals.end


@rule
def extend_by_route(run: Run) -> None:
    """By the route that has just been walked or reused."""
    for dimension in range(run.arrays.dimensions):
        own = run.work.route_extents[run.work.state[0].kept_row * run.arrays.dimensions + dimension]
        extent = run.work.extents[dimension]
        extent.earliest, extent.latest = min(extent.earliest, own.earliest), max(extent.latest, own.latest)


@rule
def global_span_cost(run: Run) -> float:
    """Every profile has the same price, so the first one's is read."""
    total = 0.0
    for dimension in range(run.arrays.dimensions):
        extent = run.work.extents[dimension]
        cost = run.arrays.settings[dimension].global_span_cost * max(0.0, extent.latest - extent.earliest)
        if run.work.state[0].recording:
            run.log.global_spans[dimension] = cost
        total += cost
    return total
