"""Cut a list of windows, which may be unsorted and may overlap, into sorted pieces that each use one window."""

import heapq
import math
from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple

from evaluator.arrays.layout import noise
from evaluator.model.model import Dimension
from evaluator.model.tasks import Window

_NO_LIMIT = 1e300  # a stated slackMax of infinity, as infinity itself means that none is stated


class PieceValues(NamedTuple):
    """A row of ``pieces``."""

    open: float
    until: float
    close: float
    tardy_max: float
    slack_max: float
    slack_cost: float
    tardy_cost: float
    window_start: float
    early_cost: float
    grace: float = 0.0


NO_WINDOW = PieceValues(-math.inf, math.inf, math.inf, 0.0, math.inf, 0.0, 0.0, -math.inf, 0.0)


def pieces_of(windows: Sequence[Window], dimension: Dimension, tolerance: float) -> list[PieceValues]:
    if len(windows) == 1:
        return [_piece(windows[0], windows[0].start - windows[0].early_max, math.inf, dimension, tolerance)]
    turns = _turns(windows, dimension)
    if any(window.early_max for window in windows):
        turns = _with_soft_openings(turns, windows, dimension)
    cuts = [begins - noise(begins) for begins, _ in turns[1:]] + [math.inf]
    return [
        _piece(window, begins, cut, dimension, tolerance) for (begins, window), cut in zip(turns, cuts, strict=True)
    ]


def _stated(most: float | None, default: float) -> float:
    return default if most is None or most < 0 else min(most, _NO_LIMIT)


def _piece(window: Window, begins: float, cut: float, dimension: Dimension, tolerance: float) -> PieceValues:
    tardy_max = _stated(window.tardy_max, dimension.tardy_max)
    until = min(cut, window.end + tardy_max + tolerance + noise(window.end))
    slack_max = _stated(window.slack_max, math.inf)
    costs = window.slack_cost_coef, window.tardy_cost_coef
    soft = window.start, window.early_cost_coef, tardy_max if window.may_leave_late else 0.0
    return PieceValues(begins, until, window.end, tardy_max, slack_max, *costs, *soft)


def _turns(windows: Sequence[Window], dimension: Dimension) -> list[tuple[float, Window]]:
    """Where each window takes over. Of several that hold a moment, the most lenient is used, then the first listed."""
    ranks = [
        (-_stated(window.slack_max, dimension.slack_max), -_stated(window.tardy_max, dimension.tardy_max), index)
        for index, window in enumerate(windows)
    ]
    waiting = sorted(range(len(windows)), key=lambda index: -windows[index].start)
    holding: list[tuple[float, float, int]] = []
    turns: list[tuple[float, Window]] = []
    current = None
    just_past = (window.end + 2 * noise(window.end) for window in windows if window.end < math.inf)
    for moment in sorted({*(window.start for window in windows), *just_past}):
        while waiting and windows[waiting[-1]].start <= moment:
            heapq.heappush(holding, ranks[waiting.pop()])
        while holding and windows[holding[0][2]].end < moment:
            heapq.heappop(holding)
        if holding and holding[0][2] != current:
            current = holding[0][2]
            turns.append((moment, windows[current]))
    return turns


def _with_soft_openings(
    turns: list[tuple[float, Window]], windows: Sequence[Window], dimension: Dimension
) -> list[tuple[float, Window]]:
    """Where no window holds a moment or allows it as tardy, the first to open of those that allow it early is used."""
    soft = sorted((window for window in windows if window.early_max), key=lambda window: window.start)
    found: list[tuple[float, Window]] = []
    free = -math.inf
    for begins, window in turns:
        early: list[tuple[float, Window]] = []
        bound = begins
        for each in soft[bisect_left(soft, begins, key=lambda window: window.start) :]:
            if bound <= free:
                break
            if (opens := max(free, each.start - each.early_max)) < bound:
                early.append((opens, each))
                bound = opens
        found += reversed(early)
        found += [(begins, window)] * (not early or early[0][1] is not window)
        closes = window.end + _stated(window.tardy_max, dimension.tardy_max)
        free = closes + 2 * noise(closes)
    return found
