"""What can be asked of the solver whose live model was loaded, about the rules that the model does not state."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, Protocol

Routes = Mapping[int, Sequence[str]]  # task ids, by the vehicle's number in the model


class Question(NamedTuple):
    """A whole schedule, its objective by our rules, and the times at which some of its tasks must start."""

    routes: Routes
    objective: float
    starts: Mapping[str, float] = {}


class Ruling(NamedTuple):
    """``objective`` is None if the solver gave none. A ``doubt`` says why accepted routes were not fully checked.

    The objective ``is_least`` unless the search for a cheaper timing gave up.
    """

    accepted: bool
    objective: float | None = None
    doubt: str | None = None
    is_least: bool = True


class Refusal(NamedTuple):
    """Why a solver refuses some routes, with the vehicles and the tasks concerned."""

    message: str
    vehicles: Sequence[int] = ()
    tasks: Sequence[str] = ()


class Part(NamedTuple):
    """Some routes, which leave the other vehicles and tasks free. More stops may follow, but on the ``closed``."""

    routes: Routes
    closed: frozenset[int] = frozenset()


class Solver(Protocol):
    """No route that it is given repeats a task. It is safe to share between threads, and it pickles as None."""

    name: str

    @property
    def unstated(self) -> Sequence[str]:
        """As ``Model.unstated``, with what the live model has gained since it was loaded."""

    def rule(self, questions: Sequence[Question]) -> list[Ruling]:
        """With the objective of the cheapest timing."""

    def admits(self, part: Part) -> bool:
        """False if no solution can contain it. True promises nothing."""

    def refusal(self, refused: Routes | Part) -> Refusal:
        """All that can be learned of the cause."""

    def admits_objective(self, routes: Routes, objective: float) -> bool:
        """True if some timing of a whole schedule costs this."""

    def admits_starts(self, routes: Routes, starts: Mapping[str, float]) -> bool:
        """False if the tasks of a whole schedule cannot start at these times."""
