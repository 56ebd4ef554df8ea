"""Lay out shared stocks, and which of them each reload draws on."""

import math
from typing import Any

import numpy as np

from evaluator.arrays.extra_rows import StockRow
from evaluator.arrays.ids import Ids, IdSets
from evaluator.arrays.rows import gather
from evaluator.model.model import Model


def stock_arrays(model: Model, ids: Ids, id_sets: IdSets) -> dict[str, Any]:
    rows: list[dict[str, Any]] = []
    drawn: dict[str, list[int]] = {reload.id: [] for reload in model.reloads if model.stocks}
    for number, stock in enumerate(model.stocks):
        for name, capacity in stock.capacities.items():
            if capacity < math.inf:
                for reload in set(stock.reload_ids):
                    drawn[reload].append(len(rows))
                rows.append({"capacity": capacity, "dimension": ids.dimensions[name], "stock": number})
    offsets = [id_sets.store(each) for each in (*drawn.values(), [])] if rows else []
    return {"stocks": gather(StockRow, rows), "stocks_of": np.array(offsets, np.int32)}
