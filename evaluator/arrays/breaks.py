"""Lay out vehicles' breaks and stretches."""

import math
from typing import Any

from evaluator.arrays.ids import Ids
from evaluator.arrays.layout import ListedBreak, StretchRow
from evaluator.arrays.rows import gather
from evaluator.arrays.sites import Sites
from evaluator.model.fleet import Vehicle, break_forms


def needs_pins(vehicle: Vehicle) -> bool:
    """Whether only the search for its breaks knows all that its timing must keep."""
    pauses = any(form.pauses_tasks for form in break_forms(*vehicle.breaks))
    return bool(vehicle.stretches) or (pauses and vehicle.end is None)


def needs_placing(vehicle: Vehicle) -> bool:
    """Whether its routes may leave a choice about breaks to the search."""
    waivers = ((each.waived_if_start_from, each.waived_if_end_by) for each in vehicle.breaks if not each.optional)
    floats = any(each.floating for each in vehicle.breaks)
    return floats or any(each != (None, None) for each in waivers) or needs_pins(vehicle)


class Breaks:
    """Builds ``breaks``, ``stretches`` and ``most_floating``."""

    def __init__(self, ids: Ids, sites: Sites, numbers: list[float]) -> None:
        self._ids, self._sites, self._numbers = ids, sites, numbers
        self._breaks: list[dict[str, Any]] = []
        self._stretches: list[dict[str, Any]] = []
        self._most_floating, self._is_placed = 0, False

    def add(self, vehicle: Vehicle) -> dict[str, Any]:
        """Returns the columns of its profile."""
        if not vehicle.breaks and not vehicle.stretches:
            return {}
        first_break, first_stretch = len(self._breaks), len(self._stretches)
        for whole in vehicle.breaks:
            starts_from, ends_by = whole.waived_if_start_from, whole.waived_if_end_by
            shared = {
                "whole": len(self._breaks),
                "forms": 1 + len(whole.alternatives),
                "waived_from": math.inf if starts_from is None else starts_from,
                "waived_by": -math.inf if ends_by is None else ends_by,
                "is_optional": whole.optional,
                "floats": whole.floating,
            }
            for form in break_forms(whole):
                own = {
                    "token": self._ids.tokens[form.id],
                    "site": self._sites.of(form),
                    "max_loads": len(self._numbers),
                }
                self._breaks.append(shared | own)
                self._numbers += [form.max_load.get(name, math.inf) for name in self._ids.dimensions]
        self._stretches += [{"most": each.most, "least_break": each.least_break} for each in vehicle.stretches]
        self._most_floating = max(self._most_floating, sum(each.floating for each in vehicle.breaks))
        self._is_placed |= needs_placing(vehicle)
        return {
            "breaks_lo": first_break,
            "breaks_hi": len(self._breaks),
            "stretches_lo": first_stretch,
            "stretches_hi": len(self._stretches),
            "needs_placing": needs_placing(vehicle),
            "needs_pins": needs_pins(vehicle),
        }

    def arrays(self) -> dict[str, Any]:
        return {
            "breaks": gather(ListedBreak, self._breaks),
            "stretches": gather(StretchRow, self._stretches),
            "most_floating": self._most_floating,
            "places_breaks": self._is_placed,
        }
