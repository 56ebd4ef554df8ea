"""The attribute that the route's vehicle uses at a site."""

from evaluator.arrays.bits import OVERRIDES
from evaluator.arrays.layout import AttributeRow, Setting
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import inlined


@inlined
def attribute_at(run: Run, setting: Setting, site: int) -> AttributeRow:
    return run.arrays.attributes[_row_at(run, setting, site)]


@inlined
def delivery_at(run: Run, setting: Setting, site: int) -> float:
    return run.arrays.deliveries[_row_at(run, setting, site)]


@inlined
def _row_at(run: Run, setting: Setting, site: int) -> int:
    row = setting.attributes + site
    if setting.uses & OVERRIDES:
        general = run.arrays.attributes[row]
        overrides = run.arrays.overrides
        at = general.overrides_lo
        count = general.overrides_hi - at
        kind = run.work.state[0].kind
        if count == run.arrays.kinds:
            row = overrides[at + kind].attribute
        elif count > 0:
            while count > 1:
                half = count >> 1
                at += half if overrides[at + half].kind <= kind else 0
                count -= half
            row = overrides[at].attribute if overrides[at].kind == kind else row
    return row
