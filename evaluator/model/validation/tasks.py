"""Faults in jobs, tasks, reloads and groups."""

from collections.abc import Sequence

from evaluator.model.errors import shown
from evaluator.model.model import Dimensions, Model
from evaluator.model.tasks import Attribute, Task, tasks_of
from evaluator.model.validation.checker import Checker


def check_jobs(check: Checker, model: Model) -> None:
    config = model.dimensions or Dimensions()
    for job in model.jobs:
        check.owner = ("job", job.id)
        tasks = tasks_of(job)
        if not tasks:
            check.fault("pickupTask", "the job has neither a pickup nor a dropoff")
        if job.penalty or job.priority or job.vehicle_relation or job.compartment_relation:
            check.finite("penalty", job.penalty)
            check.amount("priority", job.priority)
            check.relation("vehicleRelations", "vehicle", job.vehicle_relation)
            check.relation("compartmentRelations", "compartment", job.compartment_relation)
        for task in tasks:
            _check_task(check, task, config)
            if task.once_per_route:
                check.warn("oncePerRoute", "is for reloads and stations, so it is not used")
            for form in task.alternatives:
                _check_task(check, form, config)
                if form.alternatives:
                    check.fault("alternatives", f"it is itself an alternative, so list these under {shown(task.id)}")

    for noun, stops in (("reload", model.reloads), ("station", model.stations)):
        for stop in stops:
            _check_task(check, stop, config)
            bare = Task(stop.id, stop.location_id, stop.attributes, tags=stop.tags, once_per_route=stop.once_per_route)
            if stop != bare:
                check.fault(f"{noun}s", f"a {noun} has a location and attributes only, besides tags and oncePerRoute")
            _check_no_goods(check, "attributes", stop.attributes)

    for group in model.groups:
        check.owner = ("group", group.id)
        check.references("jobIds", "job", group.job_ids)
        check.finite("penalty", group.penalty)
        if not group.job_ids:
            check.fault("jobIds", "the group has no jobs")


def check_shift_attributes(check: Checker, field: str, attributes: Sequence[Attribute], config: Dimensions) -> None:
    _check_attributes(check, field, attributes, config)
    _check_no_goods(check, field, attributes)


def _check_task(check: Checker, task: Task, config: Dimensions) -> None:
    check.owner = ("task", task.id)
    check.reference("locationId", "location", task.location_id)
    _check_attributes(check, "attributes", task.attributes, config)
    if task.predecessors or task.successors:
        check.relation("predecessors", "task", task.predecessors)
        check.relation("successors", "task", task.successors)
    if task.rank is not None:
        check.finite("rank", task.rank)
    if task.release_time is not None:
        check.finite("releaseTime", task.release_time)
        if config.time is None:
            check.fault("releaseTime", "the model has no time dimension")


def _check_attributes(check: Checker, field: str, attributes: Sequence[Attribute], config: Dimensions) -> None:
    for index, attribute in enumerate(attributes):
        if check.first_time("attribute", attribute):
            _check_attribute(check, f"{field}[{index}]", attribute, config)
    if len(attributes) < 2 or len({attribute.dimension_id for attribute in attributes}) == len(attributes):
        return
    stated: dict[str, int] = {}
    for index, attribute in enumerate(attributes):
        if attribute.quantity is not None and not attribute.vehicle_ids:
            first = stated.setdefault(attribute.dimension_id, index)
            if first != index:
                dimension = shown(attribute.dimension_id)
                check.fault(f"{field}[{index}].quantity", f"a second quantity for {dimension}, after {field}[{first}]")
    check.unused([(attribute.dimension_id, attribute.vehicle_ids) for attribute in attributes])


def _check_attribute(check: Checker, place: str, attribute: Attribute, config: Dimensions) -> None:
    check.reference(f"{place}.dimensionId", "dimension", attribute.dimension_id)
    check.finite(f"{place}.quantity", attribute.quantity)
    if attribute.vehicle_ids:
        check.references(f"{place}.vehicleIds", "vehicle", attribute.vehicle_ids)
    check.windows(f"{place}.windows", attribute.windows)
    if attribute.setup:
        check.amount(f"{place}.setup", attribute.setup)
    if attribute.delivery or attribute.pickup:
        check.amount(f"{place}.delivery", attribute.delivery)
        check.amount(f"{place}.pickup", attribute.pickup)
        if attribute.dimension_id in (config.time and config.time.id, config.distance and config.distance.id):
            check.fault(place, "delivery and pickup are for load dimensions only")


def _check_no_goods(check: Checker, field: str, attributes: Sequence[Attribute]) -> None:
    for index, attribute in enumerate(attributes):
        if attribute.delivery or attribute.pickup:
            check.fault(f"{field}[{index}]", "only tasks have a delivery or a pickup")
