"""The ids that a request's parts get in the model, and by which a response finds them again."""

import re
from collections import Counter
from collections.abc import Sequence

TIME, DISTANCE = "time", "distance"
VISIT_COST, VEHICLE_COST = "visit cost", "vehicle cost"  # loads that count what shipments cost, and cost 1 a unit

_SUFFIX = re.compile(r"(?:\.pickup|\.delivery)?(?:\.alt[0-9]+)?$")
_MADE = re.compile(r"(?:shipment|vehicle)-[0-9]+|break [0-9]+")


def ids_for(labels: Sequence[str], noun: str) -> list[str]:
    """Each one's label, if that names it alone. Else its index, after the noun if a label could be taken for one."""
    uses = Counter(labels)

    def is_usable(index: int, label: str) -> bool:
        stem = _SUFFIX.sub("", label)
        is_derived = stem != label and (stem in uses or stem.isdecimal())
        return uses[label] == 1 and not is_derived and (not _MADE.fullmatch(stem) or label == f"{noun}-{index}")

    usable = [label if label.strip() and is_usable(index, label) else "" for index, label in enumerate(labels)]
    is_mistakable = any(label.isdecimal() and label != str(index) for index, label in enumerate(usable))
    return [label or f"{noun}-" * is_mistakable + str(index) for index, label in enumerate(usable)]


def is_index(name: str, index: int, noun: str) -> bool:
    """Whether an id may have been made for lack of a label."""
    return name in (str(index), f"{noun}-{index}")


def task_id(job_id: str, is_pair: bool, is_pickup: bool, alternative: int) -> str:
    return job_id + (".pickup" if is_pickup else ".delivery") * is_pair + f".alt{alternative}" * bool(alternative)


def break_id(index: int) -> str:
    return f"break {index + 1}"


def load_id(load_type: str) -> str:
    is_taken = load_type.rstrip("_") in (TIME, DISTANCE, VISIT_COST, VEHICLE_COST, "")
    return load_type + "_" * is_taken
