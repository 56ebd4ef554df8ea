"""Pair each row of a table of costs with a column of its own."""

from collections.abc import Sequence

import numpy as np


def cheapest_assignment(costs: Sequence[Sequence[float]]) -> list[int]:
    """The column of each row, at the least total, by shortest augmenting paths. There may be more columns than rows.

    Where all is equal, the rows take the columns in turn.
    """
    firsts = [min(range(len(row)), key=row.__getitem__) for row in costs]
    if len(set(firsts)) == len(firsts):
        return firsts
    table = np.array(costs, np.float64)
    rows, columns = table.shape
    row_prices, prices = np.zeros(rows), np.zeros(columns + 1)
    holders = np.full(columns + 1, -1)  # the last column is where each path begins
    for row in range(rows):
        column, holders[columns] = columns, row
        least, via, reached = np.full(columns, np.inf), np.full(columns, columns), np.zeros(columns + 1, bool)
        while holders[column] >= 0:
            reached[column] = True
            through = table[holders[column]] - row_prices[holders[column]] - prices[:-1]
            shorter = ~reached[:-1] & (through < least)
            least[shorter], via[shorter] = through[shorter], column
            column = int(np.where(reached[:-1], np.inf, least).argmin())
            step = least[column]
            row_prices[holders[reached]] += step
            prices[reached] -= step
            least[~reached[:-1]] -= step
        while column != columns:
            holders[column] = holders[via[column]]
            column = int(via[column])
    column_of = {int(row): column for column, row in enumerate(holders[:-1])}
    return [column_of[row] for row in range(rows)]
