"""Small random models, each with candidates that lie close to the edge of feasibility.

A scenario is grown from a seed and not drawn field by field, because its limits are fitted around a planned schedule.
"""

import random
from typing import NamedTuple

from hypothesis import strategies as st

from evaluator import Model
from tests.kernel.scenarios.candidates import plan, variations
from tests.kernel.scenarios.dice import Dice
from tests.kernel.scenarios.extras import draft_extras, fit_batteries, fit_extras
from tests.kernel.scenarios.job_rules import fit_job_rules
from tests.kernel.scenarios.limits import fit_limits
from tests.kernel.scenarios.models import draft_model


class Scenario(NamedTuple):
    model: Model
    candidates: list
    relation_scope: str


def grow(seed, theme):
    dice = Dice(random.Random(seed), theme)
    model = draft_model(dice)
    draft_extras(dice, model)
    routes = plan(dice, model)
    fit_batteries(dice, model, routes)
    fit_limits(dice, model, routes)
    fit_job_rules(dice, model, routes)
    fit_extras(dice, model, routes)
    return Scenario(model, [routes, *variations(dice, model, routes)], dice.pick("direct", "route"))


def scenarios(theme):
    return st.integers(0, 2**64).map(lambda seed: grow(seed, theme))
