"""What is worked out for each stop before any dimension is walked, since time depends on it."""

from evaluator.arrays.layout import Profile
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import rule
from evaluator.kernel.rules.energy import check_battery
from evaluator.kernel.rules.leg_rules import apply_leg_rules
from evaluator.kernel.rules.travel import look_up_legs


@rule
def fill_extras(run: Run, profile: Profile, judge: bool) -> float:
    """Returns what the leg rules cost. Without ``judge`` nothing is flagged or logged."""
    state = run.work.state[0]
    for index in range(state.size):
        extra = run.work.extras[index]
        extra.delay = extra.cost = extra.charge = extra.charged = 0.0
    if profile.has_battery or run.arrays.prices_legs:
        look_up_legs(run, False)
    if profile.has_battery:
        check_battery(run, profile, judge)
    cost = apply_leg_rules(run) if len(run.arrays.leg_rules) else 0.0
    for index in range(state.size if state.recording and judge else 0):
        run.log.extras[state.visits + index] = run.work.extras[index]
    return cost
