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
def _row_at(run: Run, setting: Setting, site: int) -> int:
    row, kind = setting.attributes + site, run.work.state[0].kind
    if not setting.uses & OVERRIDES or not may_hold(run.arrays.overridden, row, kind):
        return row
    general, overrides = run.arrays.attributes[row], run.arrays.overrides
    at, count = general.overrides_lo, general.overrides_hi - general.overrides_lo
    if count == run.arrays.kinds:
        return overrides[at + kind].attribute
    while count > 1:
        half = count >> 1
        at = either(overrides[at + half].kind <= kind, at + half, at)
        count -= half
    return either(overrides[at].kind == kind, overrides[at].attribute, row)
