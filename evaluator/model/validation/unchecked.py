"""Parts of a model that can be stated and are not checked, and so are refused by name."""

from collections.abc import Iterator

from evaluator.model.model import Model


def unchecked_parts(model: Model) -> Iterator[str]:
    breaks = [each for vehicle in model.vehicles for each in vehicle.breaks]
    for holders, names in (
        # Breaks
        (breaks, "location_id standing pauses_tasks alternatives optional"),
        (breaks, "waived_if_start_from waived_if_end_by floating"),
        (model.vehicles, "stretches"),
    ):
        for name in names.split():
            if any(getattr(each, name) or str(getattr(each, name)) in ("0", "0.0") for each in holders):
                yield f"{name}: cannot be checked"
