"""Jobs: which vehicle may serve them, pickups with their dropoffs, those left out, and groups."""

from evaluator.arrays import bits, kinds
from evaluator.arrays.bits import NONE
from evaluator.arrays.layout import JobRow
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import hot, inlined, rule
from evaluator.kernel.findings import flag, flag_excess
from evaluator.kernel.rules.numbers import permits
from evaluator.kernel.rules.parts import forms_seen, next_task


@hot
def check_jobs_on_route(run: Run) -> None:
    state = run.work.state[0]
    for index in range(1, state.size):
        stop = run.work.stops[index]
        if stop.flags & bits.RESTRICTED and not permits(run, run.arrays.links[stop.site].vehicles, state.vehicle):
            flag(run, kinds.VEHICLE_NOT_ALLOWED, 0, index, NONE)
        if stop.flags & (bits.PAIRED | bits.COMPOSITE) == bits.PAIRED:
            partner = run.arrays.links[stop.site].partner
            partner_index = run.work.seen[partner] - state.tick
            if partner_index < 0:
                flag(run, kinds.SPLIT_JOB, 0, index, partner)
            elif (stop.flags & bits.DROPOFF != 0) & (partner_index > index):
                flag(run, kinds.DROPOFF_BEFORE_PICKUP, 0, index, partner)


@hot
def check_jobs_left_out(run: Run) -> float:
    """Flag the missing tasks of required jobs, and return the penalties of the others."""
    state = run.work.state[0]
    penalties = 0.0
    if state.served == run.arrays.tasks:
        return penalties
    for number in range(len(run.arrays.jobs)):
        job = run.arrays.jobs[number]
        if _is_served(run, job):
            continue
        penalties += job.penalty
        if state.recording:
            run.log.unassigned[number] = True
        if job.free:
            _count_left_out(run, number)
        task = job.tasks_lo
        while job.required and task < job.tasks_hi:
            if not forms_seen(run, task, state.candidate_tick):
                flag(run, kinds.MISSING_TASK, 0, NONE, task)
            task = next_task(run, task)
    return penalties


@rule
def check_groups(run: Run) -> float:
    """Returns the penalties of those with no job served."""
    penalties = 0.0
    for number in range(len(run.arrays.groups)):
        group = run.arrays.groups[number]
        ids = run.arrays.id_sets[group.jobs]
        served = 0
        for at in range(ids.members_lo, ids.members_hi):
            served += _is_served(run, run.arrays.jobs[run.arrays.members[at]])
        if served > 1 or (served == 0 and group.required):
            flag_excess(run, kinds.GROUP, NONE, NONE, float(served), 1.0, number)
        if served == 0 and group.free_job != NONE:
            _count_left_out(run, group.free_job)
        penalties += group.penalty if served == 0 else 0.0
    return penalties


@inlined
def _count_left_out(run: Run, job: int) -> None:
    """The objective says nothing of a job with no penalty, so it is counted apart."""
    state = run.work.state[0]
    cell = state.candidate * kinds.COLUMNS + kinds.LEFT_OUT
    run.results.counts[cell] += 1
    run.results.excess[cell] += run.arrays.jobs[job].priority
    if state.recording:
        run.log.left_out[job] = True


@inlined
def _is_served(run: Run, job: JobRow) -> bool:
    seen, since, task = run.work.seen, run.work.state[0].candidate_tick, job.tasks_lo
    if not len(run.arrays.parts):
        return seen[task] >= since and seen[job.tasks_hi - 1] >= since
    while task < job.tasks_hi and forms_seen(run, task, since):
        task = next_task(run, task)
    return task == job.tasks_hi
