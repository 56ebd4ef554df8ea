"""Mark the kernel's functions for the compiler. A mark leaves the function as it is, to be called as plain Python."""

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

F = TypeVar("F", bound=Callable[..., Any])
T = TypeVar("T", int, float)

MARKED: dict[Callable[..., Any], tuple[str, ...]] = {}  # each with its attributes in LLVM


def rule(function: F) -> F:
    """Make a function callable from compiled code. It is kept small, which compiles sooner."""
    MARKED[function] = ("noinline", "optsize")
    return function


def hot(function: F) -> F:
    """Like ``rule``, for a loop that most candidates spend time in."""
    MARKED[function] = ("noinline",)
    return function


def inlined(function: F) -> F:
    """Like ``rule``, and always inlined, so that flags which the caller passes as constants fold away."""
    MARKED[function] = ("alwaysinline",)
    return function


def either(condition: Any, chosen: T, otherwise: T) -> T:
    """A choice between two numbers that no processor could predict, so it is compiled without a branch.

    By a comparison of Fours, it chooses in each lane.
    """
    if type(condition) is np.ndarray:
        return np.where(condition, chosen, otherwise)  # type: ignore[return-value]
    return chosen if condition else otherwise


def prefetch(array: Any, index: int) -> None:
    """Tell the processor that an item will be read soon. The index may lie anywhere."""
