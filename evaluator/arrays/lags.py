"""Lay out the lags, by the task that they run from."""

import math
from typing import Any

import numpy as np

from evaluator.arrays import bits
from evaluator.arrays.ids import Ids, IdSets
from evaluator.arrays.layout import LaggedTask, LagRow
from evaluator.arrays.rows import blank, by_column
from evaluator.model.model import Model
from evaluator.model.ties import Lag


def _has_bounds(lag: Lag) -> bool:
    return lag.least not in (None, -math.inf) or lag.most not in (None, math.inf)


def lag_tables(model: Model, ids: Ids, id_sets: IdSets, sites: Any, links: Any) -> dict[str, Any]:
    """Also flags the ``sites`` that lags name."""
    lags = [lag for lag in model.lags if _has_bounds(lag) or lag.estimated]
    if not lags:
        return {"lags": blank(LagRow, 0), "lagged": blank(LaggedTask, 0)}
    task_of = np.arange(len(links))
    for name, others in ids.alternatives.items():
        task_of[[ids.tokens[form] for form in others]] = ids.tokens[name]
    named = np.array([(ids.tokens[lag.from_task_id], ids.tokens[lag.to_task_id]) for lag in lags])
    tasks = task_of[named]
    forms = np.where((tasks != named) | np.array([[lag.these_forms_only] for lag in lags]), named, bits.NONE)
    rows = by_column(
        LagRow,
        len(lags),
        least=[-math.inf if lag.least is None else lag.least for lag in lags],
        most=[math.inf if lag.most is None else lag.most for lag in lags],
        from_task=tasks[:, 0],
        to_task=tasks[:, 1],
        from_form=forms[:, 0],
        to_form=forms[:, 1],
        vehicles=[id_sets.add(lag.vehicle_ids, ids.vehicles) if lag.vehicle_ids else bits.NONE for lag in lags],
        basis=[lag.estimated * (bits.ESTIMATED if _has_bounds(lag) else bits.NO_ROAD_DATA) for lag in lags],
        from_end=[lag.from_end for lag in lags],
        is_ride=links["job"][tasks[:, 0]] == links["job"][tasks[:, 1]],
    )
    rows[:] = rows[np.argsort(tasks[:, 0], kind="stable")]
    ends = np.bincount(tasks.ravel(), minlength=len(links))[task_of]
    sites["flags"][np.flatnonzero(ends)] |= bits.LAGGED
    lo, hi = (np.searchsorted(rows["from_task"], task_of, side) for side in ("left", "right"))
    return {"lags": rows, "lagged": by_column(LaggedTask, len(links), task=task_of, lags_lo=lo, lags_hi=hi, ends=ends)}
