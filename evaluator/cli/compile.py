"""``evaluator compile``."""

from evaluator.cli.console import say
from evaluator.cli.help import command
from evaluator.kernel.engine import choice
from evaluator.model.errors import InputError, printable
from evaluator.model.fleet import Vehicle
from evaluator.model.model import Model
from evaluator.model.tasks import Task
from evaluator.problem.problem import Problem


@command(
    "evaluator compile",
    "NUMBA_CACHE_DIR=/var/cache/evaluator evaluator compile",
)
def compile() -> None:
    """Compile the core and keep it, so that no later run has to.

    NUMBA_CACHE_DIR chooses the folder.
    """
    if choice.engine_in_force("compiled") != "compiled":
        raise InputError("NUMBA_DISABLE_JIT is set, so nothing can be compiled")
    Problem(Model([Task("task", "place")], [Vehicle("vehicle")]), engine="compiled").evaluate([["task"]])
    core = choice.engines.core
    if core is None or core.entry is None:
        raise RuntimeError("the core could not be compiled")
    if core.path is None:
        raise InputError("the core was compiled, but could not be kept")
    say(f"The compiled core is in {printable(str(core.path))}\n")
