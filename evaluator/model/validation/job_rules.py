"""Faults in jobs kept together, in the rules on types, and in how many vehicles may be used."""

from collections import Counter
from collections.abc import Sequence

from evaluator.model.complete import all_breaks, all_tasks
from evaluator.model.errors import shown, suggestion
from evaluator.model.model import Model
from evaluator.model.tasks import Job, dropoffs_of, forms_of, pickups_of
from evaluator.model.ties import Incompatibility, Requirement, Together
from evaluator.model.validation.checker import Checker


def check_job_rules(check: Checker, model: Model) -> None:
    if model.together:
        _check_together(check, model)
    if model.incompatibilities or model.requirements or any(job.types for job in model.jobs):
        _check_types(check, model)
    if model.max_vehicles is not None:
        needed = sum(vehicle.must_be_used for vehicle in model.vehicles)
        if model.max_vehicles < 0:
            check.problems.append(f"maxVehicles: {model.max_vehicles} is negative")
        elif model.max_vehicles < needed:
            check.warnings.append(
                f"maxVehicles: is {model.max_vehicles}, but {needed} must be used, so nothing is feasible"
            )


def _check_together(check: Checker, model: Model) -> None:
    check.declare("together", model.together)
    check.known["stop"] = check.known["task"] | {each.id for each in all_breaks(model)}
    tasks = all_tasks(model)
    task_of = {form.id: task.id for task in reversed(tasks) for form in forms_of(task)}
    for together in model.together:
        check.owner = ("together", together.id)
        check.references("jobIds", "job", together.job_ids)
        check.references("sequence", "stop", together.sequence)
        _check_sequence(check, together, task_of)


def _check_sequence(check: Checker, together: Together, task_of: dict[str, str]) -> None:
    """``task_of`` gives the task of each form."""
    named = Counter(name for name in together.sequence if name in task_of)
    for name, count in named.items():
        if count > 1:
            check.fault("sequence", f"names the task {shown(name)} {count} times")
        elif task_of[name] != name and task_of[name] in named:
            check.fault("sequence", f"names {shown(name)} twice: {shown(task_of[name])} stands for it too")
    if not together.job_ids and not named:
        check.fault("jobIds", "the set has no jobs, and its sequence names no task")
    options = {
        "consecutive": together.consecutive,
        "opensRoute": together.opens_route,
        "closesRoute": together.closes_route,
        "needsReloads": together.needs_reloads,
    }
    for field, is_set in options.items():
        if is_set and not together.sequence:
            check.warn(field, "is not used, since the sequence is empty")


def _check_types(check: Checker, model: Model) -> None:
    held = {name for job in model.jobs for name in job.types}
    for number, apart in enumerate(model.incompatibilities, 1):
        check.owner = ("incompatibility", str(number))
        _check_held(check, "types", apart.types, held)
        if len(set(apart.types)) < 2:
            check.fault("types", "needs at least two different types")
    for number, requirement in enumerate(model.requirements, 1):
        check.owner = ("requirement", str(number))
        for field, names in (("types", requirement.types), ("requiredTypes", requirement.required_types)):
            _check_held(check, field, names, held)
            if not names:
                check.fault(field, "lists no types")
        if requirement.scope != "route":
            side, types = pickups_of if requirement.scope == "pickup" else dropoffs_of, set(requirement.types)
            if types & held and not any(side(job) for job in model.jobs if not types.isdisjoint(job.types)):
                check.warn("scope", f"is not used, since no job of its types has a {requirement.scope}")
    named: list[Incompatibility | Requirement] = [*model.incompatibilities, *model.requirements]
    used = {name for each in named for name in each.types}
    used |= {name for each in model.requirements for name in each.required_types}
    if idle := sorted(held - used):
        listed = ", ".join(map(shown, idle[:5])) + f" and {len(idle) - 5:,} more" * (len(idle) > 5)
        check.warnings.append(f"no incompatibility or requirement names the type {listed}, so it is not used")
    if any(each.scope != "route" for each in named):
        _warn_of_deliveries(check, [job for job in model.jobs if not used.isdisjoint(job.types)])


def _check_held(check: Checker, field: str, names: Sequence[str], held: set[str]) -> None:
    for name in names:
        if name not in held:
            check.warn(field, f"no job has the type {shown(name)}{suggestion(name, held)}")


def _warn_of_deliveries(check: Checker, jobs: list[Job]) -> None:
    """A job's first argument is its pickup, so a delivery is easily given as one."""
    for job in jobs:
        amounts = [each for task in pickups_of(job) for each in task.attributes]
        if not dropoffs_of(job) and any(a.delivery for a in amounts) and not any(a.pickup for a in amounts):
            check.owner = ("job", job.id)
            check.warn(
                "types", "it delivers, but its task is a pickup and so is aboard only afterwards; make it a dropoff"
            )
            return
