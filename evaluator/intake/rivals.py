"""From the doubts about a model to every other model that it may be."""

from collections.abc import Sequence
from functools import reduce
from itertools import combinations

from evaluator.formats.base.rivals import Edit, Rival
from evaluator.model.complete import complete
from evaluator.model.errors import InputError
from evaluator.model.model import Model
from evaluator.model.validation import validate

_MOST_DOUBTS = 4  # each doubles the readings


def rival_models(model: Model, doubts: Sequence[Rival[Edit[Model]]]) -> list[Rival[Model]]:
    """One for each set of doubts, since two may change a verdict that neither changes alone.

    Edits that are made for the same doubt, as when one file gives both time and distance, go together.
    The rival of a chosen reading stands alone.
    """
    edits: dict[str, list[Rival[Edit[Model]]]] = {}
    for each in (each for each in doubts if not each.is_chosen):
        edits.setdefault(each.doubt, []).append(each)
    if len(edits) > _MOST_DOUBTS:
        unsettled = [f"{first.doubt}; {first.remedy}" for first, *_ in edits.values()]
        raise InputError([f"more than {_MOST_DOUBTS} things are in doubt, which is too many to test", *unsettled])
    sets = (chosen for size in range(1, len(edits) + 1) for chosen in combinations(edits.values(), size))
    together = [[each for group in chosen for each in group] for chosen in sets]
    return [_rival(model, each) for each in together + [[each] for each in doubts if each.is_chosen]]


def _rival(model: Model, doubts: list[Rival[Edit[Model]]]) -> Rival[Model]:
    doubt, taken, other, remedy = (
        joint.join(dict.fromkeys(getattr(each, part) for each in doubts))
        for part, joint in (("doubt", ", and "), ("taken", " and "), ("other", " and "), ("remedy", "; "))
    )
    try:
        model = complete(reduce(lambda edited, each: each.reading(edited), doubts, model))
        validate(model)
    except InputError as error:
        raise InputError(f"{doubt}, and no plan can be judged {other} ({error.problems[0]}); {remedy}") from None
    return Rival(model, doubt, taken, other, remedy, any(each.is_usual for each in doubts), doubts[0].is_chosen)
