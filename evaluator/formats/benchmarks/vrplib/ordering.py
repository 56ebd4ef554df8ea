"""TYPE SOP: one path from the first node to the last, where -1 in row i and column j puts node j before node i."""

from graphlib import CycleError, TopologicalSorter

import numpy as np

from evaluator.formats.benchmarks.instance import Instance
from evaluator.model.errors import InputError

MARK = -1.0


def take_precedences(instance: Instance) -> None:
    """Move the marks out of the matrix, whose marked legs are left with no value."""
    matrix = instance.generator.matrix
    if matrix is None:
        raise InputError("is of TYPE SOP, but has no EDGE_WEIGHT_SECTION to give its precedences")
    marked = matrix.values == MARK
    matrix.values = np.ma.masked_array(np.maximum(matrix.values, 0.0), marked.copy())
    follows = marked  # follows[i, j]: i comes after j
    follows[:, 0] = follows[-1, :] = True
    np.fill_diagonal(follows, False)
    try:
        TopologicalSorter({node: np.flatnonzero(row).tolist() for node, row in enumerate(follows)}).prepare()
    except CycleError as error:
        cycle = " before ".join(str(node + 1) for node in error.args[1][:20])
        raise InputError(f"EDGE_WEIGHT_SECTION: its precedences contradict each other: node {cycle}") from None
    # The files repeat every precedence that two others imply, and one slip would be reported for each.
    steps = follows.astype(np.float32)
    later, earlier = np.nonzero(follows & (steps @ steps == 0))
    instance.precedences = [pair for pair in zip(earlier.tolist(), later.tolist(), strict=True) if pair[0]]
    instance.open_routes = True
