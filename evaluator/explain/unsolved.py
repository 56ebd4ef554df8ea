"""Why a solver found no solution, where one job alone shows it. The answers are those for a schedule with no routes."""

from dataclasses import replace

from evaluator.model.solver import Part, Solver
from evaluator.report.explanation import Explanation
from evaluator.report.words import job_name, series


def why_unsolved(empty: Explanation, solver: Solver | None) -> Explanation:
    """It keeps only the required jobs that no vehicle can take, if there are any."""
    model = empty.report.model
    grouped = {name for group in model.groups if len(group.job_ids) > 1 for name in group.job_ids}
    alone = {group.job_ids[0] for group in model.groups if group.required and len(group.job_ids) == 1}
    required = {job.id for job in model.jobs if job.penalty is None and job.id not in grouped} | alone
    hopeless = [each for each in empty.left_out if each.best is None and each.job in required]
    if hopeless:
        jobs = series([job_name(each.job) for each in hopeless], 5)
        cause = f"{jobs} must be served, and no vehicle can do that even with nothing else on its route"
    elif solver and not solver.admits(Part({})):
        cause = solver.refusal(Part({})).message
    else:
        cause = "no one job shows why, since each required one fits on some empty vehicle"
    return replace(
        empty, left_out=hopeless or empty.left_out, warnings=[f"no solution was given; {cause}", *empty.warnings]
    )
