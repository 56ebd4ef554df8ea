"""How the kernel's functions are compiled. They allocate nothing, so they need no runtime and count no references."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from evaluator.kernel.reference import widened

if numba.config.DISABLE_JIT:
    raise RuntimeError("the evaluator's core runs compiled only: unset NUMBA_DISABLE_JIT")

F = TypeVar("F", bound=Callable[..., Any])

OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True, "no_rewrites": True}


def rule(function: F) -> F:
    """Compile a function that only other compiled functions call."""
    return _compiled(function, forceinline=False)


def inlined(function: F) -> F:
    """Like ``rule``, and always inlined, so that flags which the caller passes as constants fold away."""
    return _compiled(function, forceinline=True)


def _compiled(function: F, forceinline: bool) -> F:
    dispatcher = numba.njit(function, no_cpython_wrapper=True, forceinline=forceinline, **OPTIONS)
    # Numba would compile the function again for every constant and integer width that it is called with.
    template = dispatcher.get_call_template
    dispatcher.get_call_template = lambda arguments, keywords: template(tuple(map(widened, arguments)), keywords)
    return cast(F, dispatcher)
