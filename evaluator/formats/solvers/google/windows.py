"""Time windows, with their soft bounds, within the request's global start and end."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from evaluator.formats.solvers.google.message import Message
from evaluator.model.tasks import Window

HOUR, KILOMETRE = 3600.0, 1000.0
_YEAR = 365 * 24 * HOUR


class Horizon(NamedTuple):
    start: float
    end: float

    @classmethod
    def of(cls, model: Message) -> "Horizon":
        start, end = model.instant("globalStartTime"), model.instant("globalEndTime")
        horizon = cls(start or 0.0, _YEAR if end is None else end)
        if horizon.start > horizon.end:
            default = ", which is 1971-01-01 unless it is stated" * (end is None)
            model.fault("globalStartTime", f"is after globalEndTime{default}")
        return horizon

    def windows(self, owner: Message, name: str) -> list[Window]:
        return [self._window(each) for each in owner.objects(name)]

    def shift(self, vehicle: Message, name: str) -> list[Window]:
        """Of a vehicle's start or end. These bound all the events between them too."""
        return [replace(each, may_leave_late=name == "startTimeWindows") for each in self.windows(vehicle, name)] or [
            Window(*self)
        ]

    def bounds(self, fields: Message, first: str, last: str) -> tuple[float, float]:
        start, end = fields.instant(first), fields.instant(last)
        opens, closes = max(self.start, start or 0.0), self.end if end is None else min(self.end, end)
        if start is not None and end is not None and start > end:
            fields.fault(first, f"is after {last}")
        elif opens > closes and self.start <= self.end:
            fields.fault(first if start == opens else last, "lies outside globalStartTime to globalEndTime")
        return opens, closes

    def _window(self, fields: Message) -> Window:
        opens, closes = self.bounds(fields, "startTime", "endTime")
        soft_start, early = _soft(fields, "softStartTime", "costPerHourBeforeSoftStartTime", -math.inf)
        soft_end, late = _soft(fields, "softEndTime", "costPerHourAfterSoftEndTime", math.inf)
        fields.finish()
        return _between(Window(soft_start, soft_end, early_cost_coef=early, tardy_cost_coef=late), opens, closes)


def _soft(fields: Message, bound: str, cost: str, none: float) -> tuple[float, float]:
    moment, price = fields.instant(bound), fields.price(cost, HOUR)
    if price and moment is None:
        fields.fault(cost, f"needs {bound}")
    return (moment, price) if price and moment is not None else (none, 0.0)


def _between(soft: Window, opens: float, closes: float) -> Window:
    """With these hard bounds, and with the bounds of ``soft`` where they have a price."""
    is_early, is_late = soft.early_cost_coef and soft.start > opens, soft.tardy_cost_coef and soft.end < closes
    start, end = soft.start if is_early else opens, soft.end if is_late else closes
    return Window(
        start,
        end,
        early_max=start - opens,
        early_cost_coef=soft.early_cost_coef if is_early else 0.0,
        tardy_max=closes - end if is_late else None,
        tardy_cost_coef=soft.tardy_cost_coef if is_late else 0.0,
        crossed=start > end,
        may_leave_late=soft.may_leave_late,
    )


def pinned(windows: Sequence[Window], moment: float) -> list[Window]:
    """The one window that allows just this moment, at its price; none if no window holds it."""
    holding = [each for each in windows if each.start - each.early_max <= moment <= each.end + (each.tardy_max or 0)]
    return [_between(each, moment, moment) for each in holding[:1]] if windows else [Window(moment, moment)]
