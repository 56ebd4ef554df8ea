"""The settings of the property tests. EVALUATOR_EXAMPLES sets how many scenarios each one tries."""

import os

from hypothesis import HealthCheck, Phase, settings


def examples(count):
    """Seeds do not shrink to anything simpler, so a failure is reported as found."""
    return settings(
        max_examples=int(os.environ.get("EVALUATOR_EXAMPLES", count)),
        derandomize=True,
        deadline=None,
        database=None,
        phases=[Phase.generate],
        suppress_health_check=[HealthCheck.too_slow],
    )
