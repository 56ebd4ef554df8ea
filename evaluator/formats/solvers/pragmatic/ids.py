"""The ids and tags that a problem's parts get in the model, and by which a solution finds them again."""

from collections.abc import Iterable

from evaluator.model.tasks import Task

KINDS = {"pickups": "pickup", "deliveries": "delivery", "replacements": "replacement", "services": "service"}
UNKNOWN = "unknown"  # the location that is 0 from everywhere
_TAG = "tag "


def tour_id(vehicle_id: str, shift_index: int) -> str:
    """Each shift is a vehicle of the model."""
    return f"{vehicle_id}.shift{shift_index}" if shift_index else vehicle_id


def tags_for(kind: str, tag: str) -> list[str]:
    return [kind, _TAG + tag] if tag else [kind]


def kind_of(task: Task) -> str | None:
    """None for a task of a model in another format."""
    return next((tag for tag in task.tags if tag in KINDS.values()), None)


def tag_of(task: Task) -> str:
    return next((tag.removeprefix(_TAG) for tag in task.tags if tag.startswith(_TAG)), "")


class MadeIds:
    """Keeps the ids that are made up here apart from the jobs' own."""

    def __init__(self, job_ids: Iterable[str]) -> None:
        self._taken = set(job_ids)

    def of(self, name: str) -> str:
        while name in self._taken:
            name += "_"
        return name

    def form(self, name: str, place: int) -> str:
        """For the place with this index, of a task or break whose id is ``name``."""
        return self.of(f"{name}.place{place + 1}") if place else name
