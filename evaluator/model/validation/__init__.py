"""Find all of a model's faults at once."""

from evaluator.model import limits, units
from evaluator.model.complete import all_tasks, refills
from evaluator.model.errors import InputError, shown, suggestion
from evaluator.model.model import Dimensions, Model, dimensions_of
from evaluator.model.validation.breaks import check_breaks
from evaluator.model.validation.checker import Checker
from evaluator.model.validation.energy import check_energy
from evaluator.model.validation.fleet import check_fleet
from evaluator.model.validation.job_rules import check_job_rules
from evaluator.model.validation.lags import check_lags
from evaluator.model.validation.leg_rules import check_leg_rules
from evaluator.model.validation.loads import check_loads
from evaluator.model.validation.network import check_network
from evaluator.model.validation.soft_limits import check_soft_limits
from evaluator.model.validation.tasks import check_jobs
from evaluator.model.validation.unused import unused_parts


def validate(model: Model) -> list[str]:
    """The warnings about a completed model. Raises InputError with every fault that it has."""
    tasks = all_tasks(model)
    dimensions = dimensions_of(model)
    limits.check_count("dimensions", len(dimensions), limits.DIMENSIONS)
    for what, things in (("tasks", tasks), ("vehicles", model.vehicles), ("locations", model.locations)):
        limits.check_count(what, len(things))
        limits.check_count(f"{what} times dimensions", len(things) * len(dimensions), limits.CELLS)

    check = Checker()
    check.declare("dimension", dimensions)
    check.declare("location", model.locations)
    check.declare("task", [*tasks, *refills(model)])
    check.declare("reload", model.reloads)
    check.declare("station", model.stations)
    check.declare("stock", model.stocks)
    check.declare("job", model.jobs)
    check.declare("group", model.groups)
    check.declare("vehicle", model.vehicles)
    check.declare("vehicle class", model.vehicle_classes)
    check.declare("cost class", model.vehicle_cost_classes)
    check.declare("generator", model.transit_generators)
    check.declare("transit rule", model.transit_rules)
    check.declare("compartment", model.compartments)
    check.declare("compartment set", model.compartment_sets)

    if not model.jobs:
        check.problems.append("the model has no tasks or jobs")
    if not model.vehicles:
        check.problems.append("the model has no vehicles")
    check.warnings += unused_parts(model)
    _check_dimensions(check, model)
    check_jobs(check, model)
    check_lags(check, model)
    check_job_rules(check, model)
    check_fleet(check, model)
    check_breaks(check, model)
    check_network(check, model)
    check_energy(check, model)
    check_loads(check, model)
    check_soft_limits(check, model)
    check_leg_rules(check, model)
    if check.problems:
        raise InputError(dict.fromkeys(check.problems))
    return list(dict.fromkeys(check.warnings))


def _check_dimensions(check: Checker, model: Model) -> None:
    config = model.dimensions or Dimensions()
    for dimension in dimensions_of(model):
        check.owner = ("dimension", dimension.id)
        check.limit("slackMax", dimension.slack_max)
        check.limit("tardyMax", dimension.tardy_max)
        check.amount("globalSpanCostCoef", dimension.global_span_cost_coef)
    for measured, known in ((config.time, units.TIME_UNITS), (config.distance, units.DISTANCE_UNITS)):
        if measured is not None and measured.unit not in (None, *known):
            check.owner = ("dimension", measured.id)
            check.fault("measurementUnit", f"{measured.unit} is not one of {', '.join(known)}")
    for load in config.loads:
        if hint := suggestion(load.id, ("time", "distance"), cutoff=0.75):
            check.warnings.append(f"the dimension {shown(load.id)} is taken for a load, and may be misspelt{hint}")
