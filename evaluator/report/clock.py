"""Moments as people read them: a time of day, with the day or the date where that is needed."""

import math
from datetime import UTC, datetime, tzinfo
from typing import Any

import numpy as np

from evaluator.arrays.build import Built
from evaluator.model import units
from evaluator.model.errors import InputError, number, shown, suggestion
from evaluator.model.model import Dimensions
from evaluator.report.words import told_apart

_DAY = 86_400
_UNIX_FROM = 1e8  # seconds, or early 1973: no plan that counts from its own first day lasts that long
_LATEST = 2.5e11  # seconds; the calendar ends soon after


class Clock:
    """Writes moments. With no ``seconds`` to a unit they stay numbers, and with a ``zone`` they are Unix times."""

    def __init__(self, seconds: float | None = None, zone: tzinfo | None = None, warning: str | None = None) -> None:
        self.seconds, self.zone, self.warning = seconds, zone, warning

    def moment(self, value: float, since: float | None = None) -> str:
        """To the nearest second. The day and the zone are left out where they are those of ``since``."""
        day, time, zone = self._parts(value)
        if since is not None and zone == (known := self._parts(since))[2]:
            day, zone = day * (day != known[0]), ""
        return " ".join(part for part in (day, time, zone) if part)

    def window(self, start: float, end: float, since: float | None = None) -> str:
        """One with no end is open onwards."""
        if end == math.inf:
            return self.moment(start, since) + (" onwards" if self.seconds else "-onwards")
        (day, opens, zone), (last_day, closes, last_zone) = self._parts(start), self._parts(end)
        if (day, zone) == (last_day, last_zone):
            return self.moment(start, since).replace(opens, f"{opens}-{closes}", 1)
        return f"{self.moment(start, since)} to {self.moment(end)}"

    def gloss(self, duration: float) -> str:
        """A duration as a clock counts it, to follow the figure. It is "" where the figure is as easily read."""
        if self.seconds is None or not 60 <= duration * self.seconds < _LATEST:
            return ""
        if self.seconds == 60 or (self.seconds > 60 and "." not in number(duration)):
            return ""
        minutes, seconds = divmod(round(duration * self.seconds), 60)
        parts = zip((*divmod(minutes, 60), seconds), ("h", "min", "s"), strict=True)
        return f" ({' '.join(f'{count} {unit}' for count, unit in parts if count)})"

    def told_apart(self, one: float, other: float) -> tuple[str, str]:
        """Two moments that differ. Within one second of each other, they are given as numbers."""
        texts = self.moment(one), self.moment(other)
        return texts if texts[0] != texts[1] else told_apart(one, other)

    def offset(self, value: float) -> float:
        """How far the zone's clocks are ahead of UTC at that moment, in the model's unit."""
        if self.zone is None or self.seconds is None or not 0 <= value * self.seconds < _LATEST:
            return 0.0
        ahead = datetime.fromtimestamp(value * self.seconds, self.zone).utcoffset()
        return ahead.total_seconds() / self.seconds if ahead else 0.0

    def _parts(self, value: float) -> tuple[str, str, str]:
        """The day, the time of day and the zone. The first day has no name."""
        if self.seconds is None or not abs(value * self.seconds) < _LATEST or (self.zone and value < 0):
            return "", number(value), ""
        second = round(value * self.seconds)
        if self.zone:
            local = datetime.fromtimestamp(second, self.zone)
            return f"{local:%Y-%m-%d}", _time_of_day(local.hour, local.minute, local.second), local.tzname() or ""
        day, second = divmod(second, _DAY)
        return f"day {day + 1}" if day else "", _time_of_day(second // 3600, second // 60 % 60, second % 60), ""


NUMBERS = Clock()


def _time_of_day(hour: int, minute: int, second: int) -> str:
    return f"{hour:02}:{minute:02}" + f":{second:02}" * bool(second)


def clock_for(built: Built, asked: bool | str | tzinfo) -> Clock:
    """The clock that a caller asks for with True, a time zone, or a zone's name."""
    if asked is False:
        return NUMBERS
    zone = None if asked is True else _zone(asked)
    time = (built.model.dimensions or Dimensions()).time
    seconds = units.factor(time.unit, "seconds") if time else None
    if seconds is None:
        lacks = "the model's time has no unit" if time else "the model has no time"
        return Clock(warning=f"--clock is not used: {lacks}")
    if _last_opening(built.arrays) * seconds >= _UNIX_FROM:
        return Clock(seconds, zone or UTC)
    unused = "--time-zone is not used: the model's times count from a midnight, not from 1970"
    return Clock(seconds, warning=unused if zone else None)


def _last_opening(arrays: Any) -> float:
    """Closings say less: a huge one often stands for "never"."""
    return float(np.max(arrays.links["release"], initial=arrays.pieces["window_start"].max()))


def _zone(asked: object) -> tzinfo:
    if isinstance(asked, tzinfo):
        return asked
    if not isinstance(asked, str):
        raise InputError(f"clock: expected True, False or a time zone, found {shown(asked)}")
    if asked.upper() == "UTC":
        return UTC
    import zoneinfo

    try:
        return zoneinfo.ZoneInfo(asked)
    except (KeyError, ValueError, OSError):
        known = zoneinfo.available_timezones()
        hint = suggestion(asked, known) or "; expected a name such as 'Europe/Paris'"
        cure = hint if known else "; this system lists no zones, so install the package tzdata"
        raise InputError(f"the time zone {shown(asked)} is unknown{cure}") from None
