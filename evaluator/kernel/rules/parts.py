"""Jobs of many tasks, and tasks of many forms: where they are on a route, and that one form is served."""

from evaluator.arrays import bits, kinds
from evaluator.arrays.bits import NONE
from evaluator.arrays.job_rows import Stay
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import inlined, rule
from evaluator.kernel.findings import flag, is_timetabled, log, tally

_MOST_RELATED = 100  # tasks named by one violation


@inlined
def stay_at(run: Run, index: int) -> Stay:
    """Of the job of the task at a stop."""
    return run.work.stays[run.arrays.links[run.work.stops[index].site].job]


@inlined
def is_first_listing(run: Run, index: int, flags: int) -> bool:
    """Whether a stop has one of these flags, and no earlier stop of the route is the same task."""
    stop = run.work.stops[index]
    return stop.flags & flags != 0 and run.work.seen[stop.site] - run.work.state[0].tick == index


@rule
def note_stays(run: Run) -> None:
    """Fill ``work.stays`` for the jobs of the route."""
    size = run.work.state[0].size
    for index in range(size):
        if run.work.stops[index].flags & bits.TASK:
            stay = stay_at(run, index)
            stay.first = stay.first_pickup = stay.last_pickup = stay.last_dropoff = 0
            stay.is_counted = False
    for index in range(size):
        if is_first_listing(run, index, bits.TASK):
            stay = stay_at(run, index)
            stay.first, stay.last = stay.first if stay.first else index, index
            if run.work.stops[index].flags & bits.DROPOFF:
                stay.last_dropoff = index
            else:
                stay.first_pickup, stay.last_pickup = stay.first_pickup if stay.first_pickup else index, index


@rule
def check_composite_jobs(run: Run) -> None:
    """All of a job's tasks are on the route, and its pickups come first."""
    stops = run.work.stops
    for index in range(run.work.state[0].size):
        if not stops[index].flags & bits.COMPOSITE:
            continue
        stay, job = stay_at(run, index), run.arrays.jobs[run.arrays.links[stops[index].site].job]
        if index == stay.first:
            stay.missing = _next_missing(run, job.tasks_lo, job.tasks_hi)
        if stay.missing != NONE:
            flag(run, kinds.SPLIT_JOB, 0, index, stay.missing)
            missing = stay.missing
            for _ in range(_MOST_RELATED - 1 if is_timetabled(run) else 0):
                missing = _next_missing(run, run.arrays.parts[missing].forms_hi, job.tasks_hi)
                if missing == NONE:
                    break
                log(run, kinds.RELATED, 0, index, NONE, 0.0, 0.0, missing)
        if stops[index].flags & bits.DROPOFF and stay.last_pickup > index:
            flag(run, kinds.DROPOFF_BEFORE_PICKUP, 0, index, stops[stay.last_pickup].site)


@rule
def _next_missing(run: Run, task: int, last: int) -> int:
    """The first task, from this one up to ``last``, that is on the route in no form; or NONE."""
    while task < last:
        if forms_seen(run, task, run.work.state[0].tick) == 0:
            return task
        task = run.arrays.parts[task].forms_hi
    return NONE


@inlined
def next_task(run: Run, task: int) -> int:
    """The site after a task's forms."""
    return run.arrays.parts[task].forms_hi if len(run.arrays.parts) else task + 1


@inlined
def forms_seen(run: Run, task: int, since: int) -> int:
    """How many of a task's forms have been listed since a tick."""
    count = 0
    for form in range(task, next_task(run, task)):
        count += run.work.seen[form] >= since
    return count


@rule
def check_forms(run: Run) -> None:
    """Over all routes, no task is served in two forms."""
    task = 0
    while task < len(run.arrays.parts):
        served = forms_seen(run, task, run.work.state[0].candidate_tick)
        if served > 1:
            tally(run, kinds.GROUP, 1, served - 1.0)
            log(run, kinds.GROUP, bits.OF_FORMS, NONE, NONE, float(served), 1.0, task)
        task = run.arrays.parts[task].forms_hi


@rule
def has_counterpart_at(run: Run, site: int, location: int) -> bool:
    """Whether the route has, at a location, one of a dropoff's pickups or of a pickup's dropoffs."""
    sites, job = run.arrays.sites, run.arrays.jobs[run.arrays.links[site].job]
    for other in range(job.tasks_lo, job.tasks_hi):
        opposite = (sites[other].flags ^ sites[site].flags) & bits.DROPOFF != 0
        if opposite and sites[other].location == location and run.work.seen[other] >= run.work.state[0].tick:
            return True
    return False
