"""The cheapest timing when a global span of time ties the routes together.

Every route is held between one earliest departure and one latest end, and those two are moved by halving steps. With
one window in each list the cost is discretely convex in them, so bounds that no step improves are the best of all.
"""

from evaluator.arrays import bits
from evaluator.arrays.layout import Setting
from evaluator.arrays.run import Run
from evaluator.kernel.candidate import judge_candidate
from evaluator.kernel.engine.marks import rule
from evaluator.kernel.findings import clear_tallies
from evaluator.kernel.rules.numbers import INF, noise

_FINEST = 2.0**-20
_MOST_TRIALS = 3000


@rule
def bound_the_routes(run: Run, time: Setting) -> int:
    """Leave the best bounds in the state. Returns INEXACT_COST if they are not sure to be the best."""
    state, extent = run.work.state[0], run.work.extents[0]
    recording, stop_early = state.recording, state.stop_early
    state.recording = state.stop_early = False
    run.work.graph[0].ignores_lags = True
    least = _try(run, -INF, INF)
    earliest, latest, leaves_from, ends_by = extent.earliest, extent.latest, -INF, INF
    finest = step = top = _FINEST
    while finest < 8 * noise(max(abs(earliest), abs(latest))) < INF:
        finest = step = top = 2 * finest
    while top < latest - earliest:
        top *= 2
    # A search for breaks that has spent its budget would do so in every trial.
    trials = _MOST_TRIALS if run.results.outcomes[state.candidate].basis & bits.INEXACT else 0
    while earliest <= latest and trials < _MOST_TRIALS and state.status == bits.DONE:
        before, first, last = least, earliest, latest
        for early, late in ((1.0, 0.0), (0.0, -1.0), (1.0, 1.0), (-1.0, -1.0), (-1.0, 0.0), (0.0, 1.0)):
            cost = _try(run, first + early * step, last + late * step)
            if cost < least - noise(least):
                least, earliest, latest = cost, extent.earliest, extent.latest
                leaves_from, ends_by = state.leaves_from, state.ends_by
        trials += 6
        if least < before and step == finest and top > finest:
            step = top  # there is something to gain, so go on from the longest step not yet used up
        elif least == before and step == finest:
            break
        elif least == before:
            top = step / 2
            step = finest if step == 1.0 else top  # whole numbers are done by now, which the finest step shows
    state.leaves_from, state.ends_by, state.recording, state.stop_early = leaves_from, ends_by, recording, stop_early
    run.work.graph[0].ignores_lags = False
    return 0 if time.is_convex and trials < _MOST_TRIALS else bits.INEXACT_COST


@rule
def _try(run: Run, leaves_from: float, ends_by: float) -> float:
    """The objective within these bounds. A route that cannot keep them has its usual timing."""
    state = run.work.state[0]
    if state.status != bits.DONE:
        return INF
    state.leaves_from, state.ends_by = leaves_from, ends_by
    judge_candidate(run)
    clear_tallies(run)
    return run.results.outcomes[state.candidate].objective
