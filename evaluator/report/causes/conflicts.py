"""Why no timing meets a lag, or a longest duration beside lags: the chain of demands that the kernel ran into."""

from itertools import pairwise

from evaluator.arrays import graph, kinds
from evaluator.report.lags import bound
from evaluator.report.trace import Found, Trace
from evaluator.report.words import vehicle_name

_MOST_STEPS = 12  # spelt out


class Conflicts:
    def __init__(self, trace: Trace) -> None:
        self._trace = trace
        self._chains: dict[tuple[int, int], list[Found]] = {}
        chain: list[Found] = []
        for found in trace.findings:
            if found.kind == kinds.CONFLICT:
                chain = self._chains[found.detail, found.route if found.detail == graph.DURATION else found.other] = []
            if found.kind in (kinds.CONFLICT, kinds.STEP):
                chain.append(found)

    def cause(self, found: Found) -> str | None:
        if found.kind == kinds.MAX_DURATION:
            chain = self._chains.get((graph.DURATION, found.route))
        else:
            chain = self._chains.get((graph.MOST if found.value > found.limit else graph.LEAST, found.other))
        if not chain:
            return None
        conflict, stuck, root = chain[0], chain[1], chain[-1]
        steps = [self._step(source, target) for source, target in pairwise(chain[:0:-1])]
        if len(steps) > _MOST_STEPS:
            steps[_MOST_STEPS - 2 : -1] = [f"{len(steps) - _MOST_STEPS + 1:,} more steps follow"]
        if (root.route, root.stop) == (stuck.route, stuck.stop):
            return "these demands form a cycle that no timing meets: " + "; ".join(steps)
        clock = self._trace.clock
        missed = " misses a window, and" * bool(root.other)
        first = f"{self._name(root)}{missed} cannot {self._verb(root)} before {clock.moment(root.value)}"
        return "; ".join(
            [first, *steps, f"but {self._name(stuck)} must {self._verb(stuck)} by {clock.moment(conflict.value)}"]
        )

    def _step(self, source: Found, target: Found) -> str:
        trace, before, after = self._trace, self._name(source), self._name(target)
        vehicle = vehicle_name(trace.vehicle(target.route))
        if target.detail == graph.ORDER:
            since = f"the start of {before}" if source.stop else "the shift start"
            until = trace.stop_name(target.route, target.stop)
            return f"{vehicle} needs {trace.amount(0, target.value)} from {since} to {until}"
        if target.detail == graph.WAIT:
            stop = trace.stop_name(source.route, source.stop)
            return f"{vehicle} may wait at most {trace.amount(0, source.limit)} before {stop}"
        if target.detail == graph.DURATION:
            longest = trace.model_vehicle(target.route).max_duration or 0.0
            return f"{vehicle} may be out for at most {trace.amount(0, longest)}"
        lag, is_most = trace.arrays.lags[target.other], target.detail == graph.MOST
        first, second = (after, before) if is_most else (before, after)
        when = bound(trace, float(lag["most" if is_most else "least"]), is_most)
        return f"{second} must start {when} {first} {'ends' if lag['from_end'] else 'starts'}"

    def _name(self, found: Found) -> str:
        if self._trace.stop_id(found.route, found.stop) is None:
            return vehicle_name(self._trace.vehicle(found.route))
        return self._trace.stop_name(found.route, found.stop)

    def _verb(self, found: Found) -> str:
        if self._trace.stop_id(found.route, found.stop) is not None:
            return "start"
        return "return" if found.stop else "leave"
