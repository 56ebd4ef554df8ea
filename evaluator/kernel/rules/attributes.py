"""The attribute that the route's vehicle uses at a site."""

from evaluator.arrays.bits import OVERRIDES
from evaluator.arrays.layout import AttributeRow, Setting
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import either, inlined
from evaluator.kernel.rules.numbers import may_hold


@inlined
def attribute_at(run: Run, setting: Setting, site: int) -> AttributeRow:
    return run.arrays.attributes[_row_at(run, setting, site)]


@inlined
def delivery_at(run: Run, setting: Setting, site: int) -> float:
    return run.arrays.deliveries[_row_at(run, setting, site)]


@inlined
def find_attributes(run: Run, setting: Setting) -> None:
    """Look up every stop's attribute ahead of a walk, which then need not wait for each search."""
    if setting.uses & OVERRIDES:
        for index in range(run.work.state[0].size):
            run.work.attributes[index] = _overridden(run, setting.attributes + run.work.stops[index].site)


@inlined
def found_attribute(run: Run, setting: Setting, index: int) -> AttributeRow:
    if setting.uses & OVERRIDES:
        return run.arrays.attributes[run.work.attributes[index]]
    return run.arrays.attributes[setting.attributes + run.work.stops[index].site]


@inlined
def _row_at(run: Run, setting: Setting, site: int) -> int:
    row = setting.attributes + site
    return _overridden(run, row) if setting.uses & OVERRIDES else row


@inlined
def _overridden(run: Run, row: int) -> int:
    general, overrides, kind = run.arrays.attributes[row], run.arrays.overrides, run.work.state[0].kind
    at, count = general.overrides_lo, general.overrides_hi - general.overrides_lo
    if count == run.arrays.kinds:
        return overrides[at + kind].attribute
    if not may_hold(general.sieve, kind):
        return row
    while count > 1:
        half = count >> 1
        at = either(overrides[at + half].kind <= kind, at + half, at)
        count -= half
    return either(overrides[at].kind == kind, overrides[at].attribute, row)
