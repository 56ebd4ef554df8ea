"""What tables leave open. Each doubt is an edit of the model: made if the user says so, and else tested."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from evaluator.formats.base.rivals import Edit, Rival
from evaluator.model.model import Model
from evaluator.model.tasks import Attribute, Job, Task, Window

TIME, DISTANCE = "time", "distance"

# By topic: the doubt, and each answer as a reading.
_WORDS = {
    "windows": (
        "the tables do not say whether a window bounds the start of service or its end",
        {"start": "with windows that bound the start of service", "end": "with windows that bound the end of service"},
    ),
    "return": (
        "the tables do not say where some vehicles end",
        {"yes": "with a return to the start where no end is given", "no": "with no return where no end is given"},
    ),
    "breaks": (
        "the tables do not say whether a break must be over by its end time, or only begun",
        {
            "inside": "with each break wholly between its two times",
            "start": "with each break begun between its two times",
            "whole": "with each break lasting from its start to its end",
        },
    ),
    "skills": (
        "the tables do not say whether a vehicle needs all of an order's skills or any one",
        {"all": "with all of an order's skills needed", "any": "with any one of an order's skills enough"},
    ),
    "precedes": (
        "the tables do not say whether an order that precedes another comes directly before it",
        {"earlier": "with 'precedes' as earlier on the same route", "directly": "with 'precedes' as directly before"},
    ),
    "predecessors": (
        "the tables do not say whether predecessors and successors are the only neighbours allowed, or must be there",
        {
            "allowed": "with predecessors and successors as the only neighbours allowed",
            "earlier": "with predecessors earlier on the same route, and successors later",
        },
    ),
}
_USUAL = ("windows", "return", "breaks")  # most tables leave these open, so a warning would tell nobody anything


class Doubts:
    def __init__(self, assume: Mapping[str, str]) -> None:
        self.assume = assume
        self.notes: list[str] = []
        self.rivals: list[Rival[Edit[Model]]] = []

    def answer(self, topic: str, likeliest: str) -> str:
        """The user's, if there is one. The report says which holds."""
        answer = self.assume.get(topic, likeliest)
        self.notes.append(f"Judged {_WORDS[topic][1][answer]}")
        return answer

    def test(self, topic: str, taken: str, other: str, edit: Edit[Model]) -> None:
        """Have the ``other`` answer judged too, unless the user has given one."""
        if topic not in self.assume:
            doubt, readings = _WORDS[topic]
            remedy = f"pass --assume {topic}={taken} or --assume {topic}={other}"
            self.rivals.append(Rival(edit, doubt, readings[taken], readings[other], remedy, topic in _USUAL))


def ending_in_windows(model: Model) -> Model:
    """With each service over, and not just begun, by the time that its window closes."""
    known: dict[int, Attribute] = {}

    def shortened(attribute: Attribute) -> Attribute:
        if attribute.dimension_id != TIME or not attribute.quantity or not attribute.windows:
            return attribute
        if id(attribute) not in known:
            windows = [Window(each.start, each.end - attribute.quantity) for each in attribute.windows]
            possible = [each for each in windows if each.end >= each.start] or [replace(windows[-1], crossed=True)]
            known[id(attribute)] = replace(attribute, windows=possible)
        return known[id(attribute)]

    return with_tasks(model, lambda task: replace(task, attributes=list(map(shortened, task.attributes))))


def with_tasks(model: Model, edit: Callable[[Task], Task]) -> Model:
    def edited(job: Job) -> Job:
        return replace(
            job,
            pickup=job.pickup and edit(job.pickup),
            dropoff=job.dropoff and edit(job.dropoff),
            extra_pickups=tuple(map(edit, job.extra_pickups)),
            extra_dropoffs=tuple(map(edit, job.extra_dropoffs)),
        )

    return replace(model, jobs=list(map(edited, model.jobs)))
