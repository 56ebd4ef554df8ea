"""What a walk is for. Time may be walked many times while its timing is chosen, and each violation is flagged once."""

from typing import NamedTuple


class Purpose(NamedTuple):
    is_first: bool = False  # it flags what no timing can cure: lateness
    is_final: bool = False  # it flags the rest, and logs the breaks taken
    has_floors: bool = False  # it starts no stop before its slot's floor
    fills_slots: bool = True


FIRST = Purpose(is_first=True)
EARLIEST = Purpose()
TRIAL = Purpose(has_floors=True)
FINAL = Purpose(is_final=True, has_floors=True)
ONLY = Purpose(is_first=True, is_final=True)  # of a dimension other than time

QUICK_FIRST = FIRST._replace(fills_slots=False)
QUICK_ONLY = ONLY._replace(fills_slots=False)
