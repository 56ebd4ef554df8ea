"""Read a message of the API, in each spelling that protobuf's JSON allows."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any, Self

from evaluator.formats.reading.fields import Fields
from evaluator.formats.reading.json_data import folded, to_finite
from evaluator.formats.reading.keys import Remarks
from evaluator.model.errors import shown

_DURATION = re.compile(r"-?[0-9]{1,15}(?:\.[0-9]{1,9})?s")


@lru_cache(maxsize=2**16)
def _seconds_in(text: str) -> float | None:
    return float(text[:-1]) if _DURATION.fullmatch(text) else None


def _seconds_and_nanos(value: Any) -> float | None:
    if not isinstance(value, Mapping) or not value.keys() <= {"seconds", "nanos"}:
        return None
    seconds, nanos = (to_finite(value.get(part) or 0) for part in ("seconds", "nanos"))
    return None if seconds is None or nanos is None else seconds + nanos / 1e9


def duration_of(value: Any) -> float | None:
    """In seconds; None for what is no duration."""
    return _seconds_in(value) if isinstance(value, str) else _seconds_and_nanos(value)


class Message(Fields):
    """``remarks`` are shared with the messages within it."""

    def __init__(self, data: Any, place: str, problems: list[str], remarks: Remarks | None = None) -> None:
        self.remarks = remarks or Remarks()
        super().__init__(data, place, problems)

    def _inner(self, data: Any, place: str) -> Self:
        return type(self)(data, place, self.problems, self.remarks)

    def remark(self, name: str, sentence: str) -> None:
        self.remarks.add(sentence, name, self.at(name))

    def pass_over(self, name: str, sentence: str) -> None:
        """With a warning, if the field is there."""
        if self.raw(name):
            self.remark(name, sentence)

    def given(self, name: str) -> Self | None:
        return self.object(name) if self.has(name) else None

    def flag(self, name: str) -> bool:
        value = self.raw(name)
        if value is not None and not isinstance(value, bool):
            self.fault(name, f"expected true or false, found {shown(value)}")
        return value is True

    def price(self, name: str, per: float = 1.0) -> float:
        """For one of the ``per`` units that it is stated for."""
        return (self.number(name) or 0.0) / per

    def texts(self, name: str) -> list[str]:
        values = self.items(name)
        for value in (each for each in values if not isinstance(each, str)):
            self.fault(name, f"expected strings, found {shown(value)}")
        return [each for each in values if isinstance(each, str)]

    def whole(self, name: str) -> int | None:
        value = self.raw(name)
        return None if value is None else self._to_whole(name, value)

    def _to_whole(self, name: str, value: Any) -> int:
        amount = to_finite(value)
        if amount is None or amount < 0 or amount % 1:
            self.fault(name, f"expected a whole number from 0, found {shown(value)}")
            return 0
        return int(amount)

    def index(self, name: str, count: int, noun: str) -> int | None:
        """Of one of ``count`` things, where absent is the first. None is a fault."""
        return next(iter(self._within(name, [self.whole(name) or 0], count, noun)), None)

    def indices(self, name: str, count: int, noun: str) -> list[int]:
        return self._within(name, [self._to_whole(name, each) for each in self.items(name)], count, noun)

    def _within(self, name: str, indices: list[int], count: int, noun: str) -> list[int]:
        for index in (each for each in indices if each >= count):
            self.fault(name, f"there is no {noun} {index}: the request has {count:,}, counted from 0")
        return [each for each in indices if each < count]

    def level(self, name: str, names: Sequence[str]) -> int:
        """The number of an enum's value. ``names`` has them from 0."""
        value = self.raw(name)
        spelt = [folded(each) for each in names]
        if isinstance(value, str) and folded(value) in spelt:
            return spelt.index(folded(value))
        if value is not None and to_finite(value) not in range(len(names)):
            self.fault(name, f"expected one of {', '.join(names[1:])}, found {shown(value)}")
            return 0
        return int(to_finite(value) or 0)

    def duration(self, name: str, signed: bool = False) -> float | None:
        value = self.raw(name)
        return None if value is None else self.to_duration(name, value, signed)

    def to_duration(self, name: str, value: Any, signed: bool = False) -> float:
        seconds = duration_of(value)
        if seconds is None or (seconds < 0 and not signed):
            self.fault(name, f'expected a duration{" from 0" * (not signed)} such as "90s", found {shown(value)}')
            return 0.0
        return seconds

    def to_instant(self, name: str, value: Any) -> float:
        seconds = _seconds_and_nanos(value)
        return super().to_instant(name, value) if seconds is None else seconds

    def entries(self, name: str) -> dict[str, Any]:
        """A map, whose keys count exactly as written."""
        value = self.raw(name)
        if value is not None and not isinstance(value, Mapping):
            self.fault(name, f"expected an object, found {shown(value)}")
            return {}
        return {str(key): each for key, each in (value or {}).items() if each is not None}

    def members(self, name: str) -> dict[str, Self]:
        """A map of messages."""
        return {key: self._inner(each, self.at(f"{name}.{key[:80]}")) for key, each in self.entries(name).items()}
