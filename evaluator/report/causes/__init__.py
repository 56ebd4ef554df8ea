"""Why a stop is late or a vehicle overloaded, read from the timetable that the kernel logged."""

from collections import defaultdict

from evaluator.arrays import bits, kinds
from evaluator.model.cached import cached_property
from evaluator.report.breaks import why_missing
from evaluator.report.causes.conflicts import Conflicts
from evaluator.report.causes.energy import why_empty
from evaluator.report.causes.lateness import Haste, Lateness, Taken
from evaluator.report.causes.overload import Overload
from evaluator.report.causes.stock import who_draws
from evaluator.report.job_rules import cause_of
from evaluator.report.lags import LAG_KINDS
from evaluator.report.trace import Found, Trace

_OF_TIME = (kinds.WINDOW_LATE, kinds.IMPOSSIBLE_START)


class Causes:
    """Ask about findings in the order of their routes and stops. Each route is then read once, however many it has."""

    def __init__(self, trace: Trace) -> None:
        self._trace, self._route = trace, bits.NONE
        self._readers: dict[tuple[int, int, int], Lateness | Overload] = {}

    @cached_property
    def _taken(self) -> dict[tuple[int, int], list[Taken]]:
        taken = defaultdict(list)
        rows = self._trace.log.breaks_on_broken_routes
        for route, dimension, *rest in rows[["route", "dimension", *Taken._fields]].tolist():
            taken[route, dimension].append(Taken(*rest))
        return taken

    @cached_property
    def _conflicts(self) -> Conflicts:
        return Conflicts(self._trace)

    def of(self, found: Found) -> str | None:
        if found.kind in (*LAG_KINDS, kinds.MAX_DURATION):
            return self._conflicts.cause(found)
        if found.kind == kinds.MISSING_BREAK:
            return why_missing(self._trace, found)
        if found.kind == kinds.OUT_OF_CHARGE:
            return why_empty(self._trace, found)
        if (found.kind, found.detail) == (kinds.OVER_CAPACITY, bits.STOCK):
            return who_draws(self._trace, found)
        if found.kind not in (*_OF_TIME, kinds.OVER_CAPACITY, kinds.COMPARTMENT_CAPACITY):
            return cause_of(self._trace, found)
        if found.route != self._route:
            self._route, self._readers = found.route, {}
        compartment = found.other if found.kind == kinds.COMPARTMENT_CAPACITY else bits.NONE
        key, where = (found.kind, found.dimension, compartment), (found.route, found.dimension)
        if key not in self._readers and found.kind in _OF_TIME:
            reader = Lateness if found.kind == kinds.WINDOW_LATE else Haste
            self._readers[key] = reader(self._trace, *where, self._taken[where])
        elif key not in self._readers:
            self._readers[key] = Overload(self._trace, *where, compartment)
        returns = found.detail == bits.END_LOAD and self._trace.stop_id(found.route, found.stop) is None
        if returns:  # the load on the way there, which this route's reader may have passed
            return Overload(self._trace, *where).cause(found.stop - 1)
        return self._readers[key].cause(found.stop)
