"""Faults in vehicles' breaks and stretches."""

from evaluator.model import limits
from evaluator.model.complete import classes_by_id
from evaluator.model.errors import shown
from evaluator.model.fleet import Break, Vehicle, break_forms
from evaluator.model.model import Dimensions, Model
from evaluator.model.validation.checker import Checker

_OF_THE_WHOLE = {
    "optional": "optional",
    "floating": "floating",
    "waived_if_start_from": "waivedIfStartFrom",
    "waived_if_end_by": "waivedIfEndBy",
}


def check_breaks(check: Checker, model: Model) -> None:
    vehicles = [vehicle for vehicle in model.vehicles if vehicle.breaks or vehicle.stretches]
    if not vehicles:
        return
    time, classes = (model.dimensions or Dimensions()).time, classes_by_id(model)
    time_rules = {rule.id for rule in model.transit_rules if time and rule.dimension_id == time.id}
    rivals = _Rivals(model)
    for vehicle in vehicles:
        check.owner = ("vehicle", vehicle.id)
        field, what = ("breaks", "listed breaks") if vehicle.breaks else ("stretches", "stretches")
        if time is None:
            check.fault(field, "the model has no time dimension")
        inherited = classes.get(vehicle.class_id, classes[None]).transit_rule_ids
        if time_rules.intersection([*inherited, *vehicle.transit_rule_ids]):
            check.fault(field, f"{what} together with transit rules on time cannot be checked")
        seen: set[str] = set()
        for index, whole in enumerate(vehicle.breaks):
            _check_whole(check, f"breaks[{index}]", whole)
            for number, form in enumerate(break_forms(whole)):
                place = f"breaks[{index}]" + f".alternatives[{number - 1}]" * bool(number)
                _check_form(check, place, form, seen)
                rivals.check(check, place, form, whole.floating, vehicle)
        floating = sum(len(break_forms(each)) for each in vehicle.breaks if each.floating)
        if floating > limits.FLOATING_BREAKS:
            check.fault("breaks", f"{floating} are floating, which is more than the limit of {limits.FLOATING_BREAKS}")
        for index, stretch in enumerate(vehicle.stretches):
            check.amount(f"stretches[{index}].most", stretch.most)
            check.amount(f"stretches[{index}].leastBreak", stretch.least_break)


def _check_whole(check: Checker, place: str, whole: Break) -> None:
    for name in ("waived_if_start_from", "waived_if_end_by"):
        check.finite(f"{place}.{_OF_THE_WHOLE[name]}", getattr(whole, name))
        if whole.optional and getattr(whole, name) is not None:
            check.warn(f"{place}.{_OF_THE_WHOLE[name]}", "is not used, since the break is optional")
    for number, form in enumerate(whole.alternatives):
        if form.alternatives:
            check.fault(f"{place}.alternatives[{number}].alternatives", "an alternative has none of its own")
        for name, field in _OF_THE_WHOLE.items():
            if getattr(form, name) not in (getattr(whole, name), getattr(Break(""), name)):
                check.warn(
                    f"{place}.alternatives[{number}].{field}", "is not used: the break's own holds for all forms"
                )


def _check_form(check: Checker, place: str, form: Break, seen: set[str]) -> None:
    if not form.id or form.id in seen or form.id in check.known["task"]:
        check.fault(f"{place}.id", f"{shown(form.id)} is empty, or already the id of a task or break")
    seen.add(form.id)
    check.amount(f"{place}.duration", form.duration)
    check.windows(f"{place}.windows", form.windows)
    check.capacities(f"{place}.maxLoad", form.max_load)
    check.reference(f"{place}.locationId", "location", form.location_id)
    if (form.location_id is not None) + form.standing + form.pauses_tasks > 1:
        check.fault(place, "may have only one of locationId, standing and pausesTasks")


class _Rivals:
    """The parts of a model that some kinds of break cannot be checked beside."""

    def __init__(self, model: Model) -> None:
        time = (model.dimensions or Dimensions()).time
        sites = (
            each for place in model.locations for each in place.attributes if time and each.dimension_id == time.id
        )
        self._of_task_ends = {
            "a location's departure windows": any(each.departure_windows for each in sites),
            "a lag from a task's end": any(lag.from_end for lag in model.lags),
        }
        self._sequenced = {name for together in model.together for name in together.sequence}
        self._bars_stops = any(each.consecutive or each.opens_route or each.closes_route for each in model.together)

    def check(self, check: Checker, place: str, form: Break, floats: bool, vehicle: Vehicle) -> None:
        of_floating = {
            "a location": form.location_id is not None,
            "a place in a sequence": form.id in self._sequenced,
            "standing and maxStops": form.standing and vehicle.max_stops is not None,
            "standing and a sequence that bars other stops": form.standing and self._bars_stops,
        }
        for applies, what, rivals in (
            (form.pauses_tasks, "pausesTasks", self._of_task_ends),
            (floats, "floating", of_floating),
        ):
            for rival in (name for name, is_there in rivals.items() if applies and is_there):
                check.fault(place, f"{what} together with {rival} cannot be checked")
