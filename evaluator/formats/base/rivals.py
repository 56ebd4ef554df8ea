"""Other ways to read an input, where nothing in it settles which is meant. Each is judged beside the reader's own."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

from evaluator.model.schedule import Schedule

Read = TypeVar("Read")


class Rival(NamedTuple, Generic[Read]):
    """``doubt`` says what is unsure. ``taken`` and ``other`` tell the two readings, as "in the order of the rows" does.

    ``remedy`` says how to settle it, with the flag.
    """

    reading: Read
    doubt: str
    taken: str
    other: str
    remedy: str


@dataclass(slots=True)
class DoubtedSchedule(Schedule):
    rivals: Sequence[Rival[Schedule]] = ()


def rivals_of(schedule: Schedule) -> Sequence[Rival[Schedule]]:
    return schedule.rivals if isinstance(schedule, DoubtedSchedule) else ()
