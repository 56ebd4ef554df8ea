"""How many threads a batch is judged on."""

import numbers
import os

from evaluator.model.errors import InputError, shown

_TOKENS_PER_THREAD = 100_000  # below this, starting a thread costs more than it saves


def threads_for(asked: int | None, tokens: int) -> int:
    if asked is None:
        return max(1, min(os.cpu_count() or 1, tokens // _TOKENS_PER_THREAD))
    if not (isinstance(asked, numbers.Integral) and asked >= 1):
        raise InputError(f"threads: expected a whole number from 1, found {shown(asked)}")
    return int(asked)
