"""Which vehicles a candidate uses: how many, those that it must, and one for each set of jobs kept together.

These read a route's tokens alone, so they hold whether it is walked or reused.
"""

from evaluator.arrays import kinds
from evaluator.arrays.bits import NONE
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import rule
from evaluator.kernel.findings import flag, flag_excess


@rule
def note_route(run: Run, first: int, last: int) -> None:
    """The state's vehicle has tokens ``first`` to ``last``."""
    state = run.work.state[0]
    for at in range(first, last):
        token = run.candidates.tokens[at]
        if token >= run.arrays.tasks:
            continue
        run.work.used[state.vehicle] = state.tick
        if not len(run.arrays.together):
            return
        part = run.arrays.parts[token]
        for member in range(part.together_lo, part.together_hi):
            sharing = run.work.sharing[run.arrays.members[member]]
            if sharing.tick != state.tick:
                sharing.routes = sharing.routes + 1 if sharing.tick >= state.candidate_tick else 1
                sharing.tick = state.tick


@rule
def check_fleet(run: Run) -> None:
    since, used = run.work.state[0].candidate_tick, 0
    for number in range(len(run.arrays.together)):
        sharing = run.work.sharing[number]
        if sharing.tick >= since and sharing.routes > 1:
            flag_excess(run, kinds.SAME_ROUTE, NONE, NONE, float(sharing.routes), 1.0, number)
    for vehicle in range(len(run.arrays.vehicles)):
        if run.work.used[vehicle] >= since:
            used += 1
        elif run.arrays.profiles[run.arrays.vehicles[vehicle].profile].must_be_used:
            flag(run, kinds.UNUSED_VEHICLE, 0, NONE, vehicle)
    if used > run.arrays.max_vehicles:
        flag_excess(run, kinds.MAX_VEHICLES, NONE, NONE, float(used), float(run.arrays.max_vehicles), NONE)
