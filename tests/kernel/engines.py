"""The compiled core, for tests that must not pass without it."""

import pytest

from evaluator import Problem
from evaluator.kernel.engine import choice
from tests.kernel.examples import model, task


def compiled_core():
    """The product would carry on in plain Python if the core did not compile."""
    if choice.engine_in_force("compiled") != "compiled":
        pytest.skip("NUMBA_DISABLE_JIT is set")
    Problem(model(task("x", "a")), engine="compiled").evaluate([["x"]])
    assert choice.engines.core.entry is not None
    return choice.engines.core
