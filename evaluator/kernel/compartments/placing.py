"""Put an item into a compartment on the sheet, and ask whether it would fit there."""

from evaluator.arrays.bits import NONE
from evaluator.arrays.layout import CompartmentSetRow
from evaluator.arrays.run import Run
from evaluator.arrays.work_rows import Item
from evaluator.kernel.compartments.cargo import capacity_of
from evaluator.kernel.compartments.checkpoints import Sheet, amount_at, least_share
from evaluator.kernel.engine.marks import inlined, rule
from evaluator.kernel.rules.numbers import exceeds


@inlined
def load_cell(compartments: CompartmentSetRow, sheet: Sheet, point: int, compartment: int, axis: int) -> int:
    return sheet.loads + (point * compartments.size + compartment) * compartments.axes + axis


@inlined
def _added_share(
    run: Run, compartments: CompartmentSetRow, item: Item, compartment: int, point: int, group: int
) -> float:
    """How much more than its least share an item adds to a group's sum in this compartment."""
    group_limit = run.arrays.group_limits[compartments.limits_lo + group]
    amount = amount_at(run, compartments, item, point, group_limit.axis)
    return run.arrays.numbers[group_limit.coefficients + compartment] * amount - least_share(group_limit, amount)


@rule
def shift(run: Run, compartments: CompartmentSetRow, sheet: Sheet, item: Item, compartment: int, sign: float) -> None:
    """Put an item into a compartment (``sign`` 1), or take it out again (-1)."""
    pool = run.work.pool
    for point in range(item.points_lo, item.points_hi):
        for axis in range(compartments.axes):
            amount = amount_at(run, compartments, item, point, axis)
            pool[load_cell(compartments, sheet, point, compartment, axis)] += sign * amount
            pool[sheet.relief + point * compartments.axes + axis] -= sign * min(0.0, amount)
        for group in range(compartments.limits):
            pool[sheet.sums + point * compartments.limits + group] += sign * _added_share(
                run, compartments, item, compartment, point, group
            )


@inlined
def keeps_group_limits(run: Run, compartments: CompartmentSetRow, sheet: Sheet, item: Item, compartment: int) -> bool:
    for group in range(compartments.limits):
        limit = run.arrays.group_limits[compartments.limits_lo + group].limit
        for point in range(item.points_lo, item.points_hi):
            total = run.work.pool[sheet.sums + point * compartments.limits + group]
            if exceeds(run, total + _added_share(run, compartments, item, compartment, point, group), limit):
                return False
    return True


@inlined
def room_in(run: Run, compartments: CompartmentSetRow, sheet: Sheet, point: int, compartment: int, axis: int) -> float:
    load = run.work.pool[load_cell(compartments, sheet, point, compartment, axis)]
    return (
        capacity_of(run, compartments, compartment, axis)
        - load
        - run.work.pool[sheet.relief + point * compartments.axes + axis]
    )


@inlined
def first_overflow(run: Run, compartments: CompartmentSetRow, sheet: Sheet, item: Item, compartment: int) -> int:
    """The first point and axis at which the item would not fit the compartment, as one number; else NONE.

    An item with a negative amount gives up its relief of every compartment by choosing one, so it must check them all.
    """
    for point in range(item.points_lo, item.points_hi):
        for axis in range(compartments.axes):
            amount = amount_at(run, compartments, item, point, axis)
            for other in range(0 if amount < 0 else compartment, compartments.size if amount < 0 else compartment + 1):
                needed = max(0.0, amount) if other == compartment else -amount
                if exceeds(run, needed, room_in(run, compartments, sheet, point, other, axis)):
                    return point * compartments.axes + axis
    return NONE
