"""Put every question about one schedule, and say what the answers rest on."""

import itertools
import numbers
from collections.abc import Callable, Iterator
from functools import partial
from typing import TypeVar

from evaluator.arrays import bits, kinds
from evaluator.asking import Asking
from evaluator.explain.across import Across
from evaluator.explain.breaks import has_too_many_places
from evaluator.explain.broken import explain_route, is_too_long
from evaluator.explain.left_out import explain_job
from evaluator.explain.plan import Plan
from evaluator.explain.pricing import Pricing
from evaluator.explain.relocation import Tools
from evaluator.explain.trials import Trials
from evaluator.explain.vetting import Vetting
from evaluator.kernel.engine.runner import Runner
from evaluator.model.collector import collector_paused
from evaluator.model.complete import takes_stated_legs
from evaluator.model.errors import InputError, shown
from evaluator.report.explanation import BrokenRoute, Explanation, Insertion, LeftOutJob, Move
from evaluator.report.report import ESTIMATED_MARK, Report, details_of, refusal_of
from evaluator.report.words import job_name, series, vehicle_name

_Answer = TypeVar("_Answer", BrokenRoute, LeftOutJob)
_MOST_BUDGET = 10_000_000  # the sets of one size are held in memory together
_UNNAMED = 3  # so many routes are mended where a solver's refusal names none


def explain(
    report: Report, runner: Runner, asking: Asking, budget: int, progress: Callable[[int, int], object] | None
) -> Explanation:
    if isinstance(budget, bool) or not (isinstance(budget, numbers.Integral) and 0 <= budget <= _MOST_BUDGET):
        raise InputError(f"budget: expected a whole number from 0 to {_MOST_BUDGET:,}, found {shown(budget)}")
    details = details_of(report)
    plan = Plan(details, bool(asking.unstated))
    if refusal := refusal_of(report):
        named = [vehicle for vehicle in refusal.vehicles if vehicle in plan.used]
        plan.faults.update((vehicle, []) for vehicle in named or plan.used[:_UNNAMED])
    trials, pricing = Trials(details, runner), Pricing(plan, runner, asking, report.objective)
    vetting = Vetting(plan, trials, pricing, asking, int(budget))
    tools = Tools(plan, trials, pricing, vetting, Across(plan, pricing), int(budget))
    total = len(plan.unassigned) + sum(len(plan.jobs_on(plan.routes[vehicle])) for vehicle in plan.faults)
    done = itertools.count(1)

    def job_done() -> None:
        if progress:
            progress(next(done), total)

    with collector_paused():
        broken = [_marked(trials, partial(explain_route, tools, vehicle, job_done)) for vehicle in plan.faults]
        left_out = []
        for job in plan.unassigned:
            left_out.append(_marked(trials, partial(explain_job, tools, job)))
            job_done()
    warnings = [*_solver_warnings(tools, asking), *_warnings(tools)]
    if plan.model.stations and any("out_of_charge" in reason.kinds for job in left_out for reason in job.reasons):
        warnings.append("no station is added to make room for a job, so one that runs a battery out may fit with one")
    return Explanation(report, left_out, broken, [*warnings, *report.warnings])


def _marked(trials: Trials, answer: Callable[[], _Answer]) -> _Answer:
    """The answer, which says so if estimated travel went into it."""
    earlier, trials.basis = trials.basis, 0
    found = answer()
    if trials.basis & bits.ESTIMATED:
        found.message += ESTIMATED_MARK
        for each in filter(None, _suggestions(found)):
            each.message += ESTIMATED_MARK
    trials.basis |= earlier
    return found


def _suggestions(found: BrokenRoute | LeftOutJob) -> list[Insertion | Move | None]:
    return [found.best] if isinstance(found, LeftOutJob) else [*found.moves, found.breaks, found.stations]


def _solver_warnings(tools: Tools, asking: Asking) -> Iterator[str]:
    vetting, plan = tools.vetting, tools.plan
    if asking.unstated and not asking.solver and (plan.faults or plan.unassigned):
        yield f"no suggestion is held to what only the model's solver can check ({'; '.join(asking.unstated)})"
    if vetting.solver and vetting.in_part:
        yield f"{vetting.solver.name} can check only in part a change that leaves a rule broken, or a required job out"
    if vetting.solver and vetting.gave_up:
        yield f"{vetting.solver.name} was asked about only {vetting.allowance:,} changes an answer; raise --budget"


def _warnings(tools: Tools) -> Iterator[str]:
    plan, details = tools.plan, tools.plan.details
    for route in plan.skipped:
        yield f"a route of {vehicle_name(details.vehicle(route))} is skipped, so no suggestion mends or uses it"
    if tools.trials.basis & bits.ESTIMATED and details.basis & bits.STATED_LEGS and not takes_stated_legs(plan.model):
        yield (
            "changed routes travel by ESTIMATES from geocodes, in place of the legs that the schedule states, "
            "and each change in cost includes that difference; supply real travel with --matrix"
        )
    elif tools.trials.basis & ~details.basis & bits.ESTIMATED:
        yield "the suggestions rest on travel that is ESTIMATED from geocodes; supply real travel with --matrix"
    if len(details.candidates.compartments) and (plan.faults or plan.unassigned):
        yield "on a changed route the compartments are chosen anew; check it without those that the schedule names"
    if len(details.candidates.starts) and (plan.faults or plan.unassigned):
        yield "a changed route is timed anew, as by --timing earliest; check it without the times that were stated"
    if tools.trials.unsure:
        yield "a search among breaks or for compartments gave up on some changes, which count as not fitting"
    if cut_short := [job_name(plan.model.jobs[job].id) for job in sorted(tools.trials.cut_short)]:
        yield (
            f"there are more ways to place {series(cut_short, 5)} than the budget of {tools.budget:,}, so only "
            "some were tried, and a better place may exist; raise --budget"
        )
    if unaimed := list(dict.fromkeys(kinds.NAMES[kind] for kind, *_ in tools.across.before)):
        yield f"no suggestion sets out to mend {series(unaimed, 5)}, which is no one route's fault"
    for vehicle in plan.faults:
        if is_too_long(tools, vehicle):
            yield (
                f"{vehicle_name(plan.model.vehicles[vehicle].id)} has more moves within its route than the budget of "
                f"{tools.budget:,}, so a job was moved only if the route breaks no rule without it; raise --budget"
            )
        if has_too_many_places(tools, vehicle):
            yield (
                f"{vehicle_name(plan.model.vehicles[vehicle].id)} has more ways to list its breaks than the budget of "
                f"{tools.budget:,}, so none was tried; raise --budget"
            )
