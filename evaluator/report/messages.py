"""One sentence for each kind of violation: what, where, by how much, and against which limit."""

from collections.abc import Callable, Sequence
from typing import Any

from evaluator.arrays import bits, kinds
from evaluator.model.errors import number, suggestion
from evaluator.model.fleet import break_forms
from evaluator.model.tasks import Relation, Task, dropoffs_of, pickups_of
from evaluator.report import job_rules, loads
from evaluator.report.breaks import missing_break
from evaluator.report.lags import broken_lag
from evaluator.report.trace import Found, Trace
from evaluator.report.words import break_name, task_name, vehicle_name

_LISTED = 5  # ids spelt out in one sentence
_SUGGESTED_AMONG = 20_000


class Wording:
    """The words for one finding."""

    def __init__(self, trace: Trace, found: Found, task: str | None, related: list[str], suggest: bool) -> None:
        self.trace, self.found, self.related = trace, found, related
        self.task = task or ""
        self._suggest = suggest

    def sentence(self) -> str:
        return _SENTENCES[self.found.kind](self)

    @property
    def stop(self) -> str:
        return self.trace.stop_name(self.found.route, self.found.stop)

    @property
    def vehicle(self) -> str:
        return vehicle_name(self.trace.vehicle(self.found.route))

    @property
    def site(self) -> int:
        return self.trace.site(self.found.route, self.found.stop)

    @property
    def slot(self) -> Any:
        return self.trace.slots(self.found.route, self.found.dimension)[self.found.stop]

    @property
    def dimension(self) -> str:
        return self.trace.dimensions[self.found.dimension].id

    @property
    def is_time(self) -> bool:
        return self.trace.is_time(self.found.dimension)

    @property
    def others(self) -> str:
        return _listed([task_name(name) for name in self.related])

    def amount(self, value: float) -> str:
        return self.trace.amount(self.found.dimension, value)

    def delay(self, value: float) -> str:
        return self.amount(value) + self.trace.clock_in(self.found.dimension).gloss(value)

    def moment(self, value: float) -> str:
        return self.trace.clock_in(self.found.dimension).moment(value)

    def window(self, piece: Any, since: float) -> str:
        """Without its date, if that is the date of the moment that the sentence has given."""
        clock = self.trace.clock_in(self.found.dimension)
        return clock.window(float(piece["window_start"]), float(piece["close"]), since if clock.zone else None)

    @property
    def shift_move(self) -> str | None:
        """What the vehicle does, if this is a shift stop."""
        if self.trace.site_id(self.site) is not None:
            return None
        return f"{self.vehicle} {'returns' if self.found.stop else 'leaves'}"

    @property
    def after(self) -> str:
        return f"as {self.shift_move}" if self.shift_move else f"after {self.stop}"

    @property
    def excess(self) -> str:
        return f"{number(self.found.value - self.found.limit)} over"

    def hint(self, name: str, known: dict[str, int]) -> str:
        wanted = self._suggest and len(known) <= _SUGGESTED_AMONG and not name.isdigit()
        return suggestion(name, known) if wanted else ""


def _listed(names: Sequence[str]) -> str:
    more = f" and {len(names) - _LISTED} more" if len(names) > _LISTED else ""
    return ", ".join(names[:_LISTED]) + more


def _late(w: Wording) -> str:
    found, piece = w.found, w.trace.arrays.pieces[w.found.other]
    at = piece["close"] + found.value
    verb = "ends" if found.detail == bits.DEPARTURE_WINDOW else "starts"
    what = w.shift_move or f"{w.stop} {verb}"
    when = f"at {w.moment(at)}" if w.is_time else f"with {w.dimension} at {number(at)}"
    whose = "its window"
    if found.detail != bits.OWN_WINDOW:
        side = "arrival" if found.detail == bits.ARRIVAL_WINDOW else "departure"
        whose = f"{w.trace.location(w.site)}'s {side} window"
    text = f"{what} {when}, {w.delay(found.value)} after {whose} {w.window(piece, at)} closes"
    if piece["close"] + piece["tardy_max"] < piece["open"]:
        bounds = f"no earlier than {w.moment(piece['window_start'])} and no later than {w.moment(piece['close'])}"
        text = f"{w.stop} {when}, {w.delay(found.value)} late: no timing can be both {bounds}"
    if found.limit:
        text += f"; tardyMax allows {number(found.limit)}"
    return text


def _early(w: Wording) -> str:
    found, piece = w.found, w.trace.arrays.pieces[w.found.other]
    stated = found.limit != w.trace.dimensions[found.dimension].slack_max or piece["slack_max"] == found.limit
    setting = "the window's slackMax" if stated else f"slackMax of dimension {w.dimension}"
    default = ", which is its default" if found.limit == 0 and not stated else ""
    arrival, reached = w.moment(w.slot["arrival"] - w.slot["delay"]), w.shift_move or f"{w.stop} is reached"
    window = f" for the window {w.window(piece, w.slot['arrival'])}" if found.other else ""
    if w.is_time:
        what = f"at {arrival} and waits {w.delay(found.value)}{window}"
    else:
        what = f"with {w.dimension} at {arrival}, {w.amount(found.value)} too low{window}"
    return f"{reached} {what}, but {setting} allows {number(found.limit)}{default}"


def _over_capacity(w: Wording) -> str:
    load, limit = w.amount(w.found.value), number(w.found.limit)
    if w.found.detail == bits.STOCK:
        return loads.overdrawn(w)
    if w.found.detail in loads.END_LOADS:
        return loads.end_load(w)
    if w.trace.arrays.sites["flags"][w.site] & bits.ANY_BREAK:
        return f"{w.stop} is taken with {load} aboard, {w.excess} its limit of {limit}"
    if w.shift_move:
        return f"{w.shift_move} with {load}, {w.excess} its capacity of {limit}"
    return f"after {w.stop} the load is {load}, {w.excess} {w.vehicle}'s capacity of {limit}"


def _negative_load(w: Wording) -> str:
    if w.found.detail in loads.END_LOADS:
        return loads.end_load(w)
    what = f"{w.shift_move} with" if w.shift_move else f"after {w.stop} the load is"
    text = f"{what} {w.amount(w.found.value)}: more is unloaded than is aboard"
    job = w.trace.job(w.site)
    if job is not None and not (pickups_of(job) and dropoffs_of(job)):
        text += "; its job has no pickup and nothing is loaded implicitly, so state goods from the depot as a delivery"
    return text


def _duplicate(w: Wording) -> str:
    if w.trace.arrays.sites["flags"][w.found.other] & bits.ONCE:
        return f"{w.stop} is listed again on {w.vehicle}, but may be used only once on a route"
    if any(
        each.alternatives and w.task in (form.id for form in break_forms(each))
        for each in w.trace.model_vehicle(w.found.route).breaks
    ):
        return f"{w.stop} is listed on {w.vehicle}, which has already taken that break in one of its forms"
    return f"{task_name(w.task)} is listed again on {w.vehicle}, but may be done only once"


def _too_many(w: Wording) -> str:
    return _route_limit("makes {} stops" if w.found.detail == bits.EVERY_STOP else "has {} tasks", "limit")(w)


def _unreachable(w: Wording) -> str:
    leg = f"from {w.trace.model.locations[w.found.other].id} to {w.trace.location(w.site)}"
    return f"{w.stop} cannot be reached: no generator gives {w.vehicle} a {w.dimension} {leg}"


def _relation(w: Wording, side: str, name: str) -> str:
    task = w.trace.built.owners[w.site]
    relation: Relation = getattr(task, name)
    side = side if w.trace.arrays.whole_route_relations else f"directly {side}"
    if relation.type == "exclusive":
        return f"{w.stop} comes {side} {w.others}, which its {name} rule out"
    return f"{w.stop} comes {side} {w.others}, but its {name} allow only {_listed(relation.ids)}"


def _predecessor(w: Wording) -> str:
    if w.found.detail == bits.OPENS_TRIP:
        return f"{w.stop} is a backhaul, and a trip may not begin with one"
    if w.found.detail == bits.FOLLOWS_BACKHAUL:
        return f"{w.stop} comes after the backhaul {w.others}, but all deliveries must come before the backhauls"
    return _relation(w, "after", "predecessors")


def _not_allowed(w: Wording) -> str:
    job = w.trace.job(w.site)
    if job is None or job.vehicle_relation is None:
        return f"{w.vehicle} may not use {w.stop}"
    held = w.trace.model.vehicles[w.trace.candidates.vehicles[w.found.route]].skills
    if lacking := [f"skill {skill}" for skill in job.skills if skill not in held]:
        return f"{w.stop} needs {_listed(lacking)}, which {w.vehicle} does not have"
    relation = job.vehicle_relation
    if relation.type == "exclusive":
        return f"{w.stop} is on {w.vehicle}, which may not serve its job"
    return f"{w.stop} is on {w.vehicle}, but only these may serve its job: {_listed(relation.ids)}"


def _unknown_task(w: Wording) -> str:
    known = w.trace.built.ids.tokens
    if w.task in known:
        return f"{break_name(w.task)} is another vehicle's, not {w.vehicle}'s, so it is skipped"
    return f"{task_name(w.task)} on {w.vehicle} is not a task of the model, so it is skipped{w.hint(w.task, known)}"


def _unknown_vehicle(w: Wording) -> str:
    name, known = w.trace.vehicle(w.found.route), w.trace.built.ids.vehicles
    fleet = f"the model's {len(known):,} vehicles" if len(known) > 1 else "the model's vehicles"
    return f"{w.vehicle} is not among {fleet}, so its route is skipped{w.hint(name, known)}"


def _compartment_not_allowed(w: Wording) -> str:
    given = w.trace.given(w.found.route, w.found.stop)
    if not given:
        return f"{w.stop} needs one of its job's compartments, but {w.vehicle} has none"
    if w.found.detail == bits.CHANGES_COMPARTMENT:
        first = w.trace.model.compartments[w.found.other].id
        return f"{w.stop} uses compartment {given}, but its job is in {first} and must stay there"
    cause = f"{w.vehicle} does not have" if w.found.detail == bits.NOT_IN_SET else "its job's relation rules out"
    return f"{w.stop} uses compartment {given}, which {cause}"


def _compartment_capacity(w: Wording) -> str:
    holds = f"compartment {w.trace.model.compartments[w.found.other].id} holds {w.amount(w.found.value)}"
    return f"{w.after}, {holds}, {w.excess} its capacity of {number(w.found.limit)}"


def _compartment_group(w: Wording) -> str:
    group = w.trace.compartment_set(w.found.route).group_limits[w.found.other]
    terms = [f"{number(c)} x {name}" for c, name in zip(group.coefficients, group.compartment_ids, strict=True)]
    total = f"{' + '.join(terms).replace('+ -', '- ')} is {w.amount(w.found.value)}"
    return f"{w.after}, {total}, {w.excess} the group limit of {number(w.found.limit)}"


def _route_limit(verb: str, setting: str) -> Callable[[Wording], str]:
    def sentence(w: Wording) -> str:
        value = w.amount(w.found.value) if w.found.dimension >= 0 else number(w.found.value)
        return f"{w.vehicle} {verb.format(value)}, {w.excess} its {setting} of {number(w.found.limit)}"

    return sentence


def _group(w: Wording) -> str:
    if w.found.detail == bits.OF_FORMS:
        return job_rules.several_forms(w)
    group = w.trace.model.groups[w.found.other]
    rule = "exactly one must be" if group.required else "at most one may be"
    return f"{number(w.found.value)} of the jobs of group {group.id} ({_listed(group.job_ids)}) are served; {rule}"


def _unloading_order(w: Wording) -> str:
    order, which = ("LIFO", "last") if w.found.detail == bits.LIFO else ("FIFO", "first")
    return f"{w.stop} is out of turn: {w.vehicle} unloads {order}, and of its load {w.others} was picked up {which}"


def _impossible_start(w: Wording) -> str:
    slot, clock = w.slot, w.trace.clock
    said, earliest = clock.told_apart(float(slot["start"]), float(slot["possible_from"]))
    what = f"{w.stop} on {w.vehicle} is stated to start"
    if w.shift_move:
        what = f"{w.vehicle} is stated to {'return' if w.found.stop else 'leave'}"
    why = f"{w.vehicle} is not ready" if slot["travel"] == 0 else f"{w.vehicle} cannot be there"
    if not w.found.stop or slot["possible_from"] > slot["arrival"]:
        why = "that is not allowed"
    return f"{what} at {said}, {w.delay(w.found.value)} too soon: {why} before {earliest}"


def _missing_task(w: Wording) -> str:
    task = w.trace.built.owners[w.found.other]
    place = f" at {task.location_id}" if isinstance(task, Task) and task.location_id != task.id else ""
    forms = [task_name(each.id) for each in task.alternatives] if isinstance(task, Task) else []
    either = f", nor any of its alternatives ({_listed(forms)})" * bool(forms)
    return f"{task_name(w.task)}{place} is required, but no vehicle serves it{either}"


_SENTENCES: dict[int, Callable[[Wording], str]] = {
    kinds.WINDOW_LATE: _late,
    kinds.WINDOW_EARLY: _early,
    kinds.OVER_CAPACITY: _over_capacity,
    kinds.NEGATIVE_LOAD: _negative_load,
    kinds.UNREACHABLE: _unreachable,
    kinds.FIRST_ON_TRIP: lambda w: f"{w.stop} must be first on its trip, but comes after {w.others}",
    kinds.LAST_ON_TRIP: lambda w: f"{w.stop} must be last on its trip, but {w.others} follows it",
    kinds.PREDECESSOR: _predecessor,
    kinds.SUCCESSOR: lambda w: _relation(w, "before", "successors"),
    kinds.VEHICLE_NOT_ALLOWED: _not_allowed,
    kinds.SPLIT_JOB: lambda w: (
        f"{w.stop} is on {w.vehicle}, but {w.others} of the same job {'are' if w.related[1:] else 'is'} not"
    ),
    kinds.DROPOFF_BEFORE_PICKUP: lambda w: f"{w.stop} comes before its pickup, {w.others}",
    kinds.UNLOADING_ORDER: _unloading_order,
    kinds.MISSING_TASK: _missing_task,
    kinds.DUPLICATE_TASK: _duplicate,
    kinds.UNKNOWN_TASK: _unknown_task,
    kinds.UNKNOWN_VEHICLE: _unknown_vehicle,
    kinds.DUPLICATE_VEHICLE: lambda w: f"{w.vehicle} has a second route, which is skipped",
    kinds.COMPARTMENT_NOT_ALLOWED: _compartment_not_allowed,
    kinds.COMPARTMENT_CAPACITY: _compartment_capacity,
    kinds.COMPARTMENT_GROUP: _compartment_group,
    kinds.COMPARTMENT_UNASSIGNABLE: lambda w: (
        f"no assignment of {w.vehicle}'s jobs to its compartments keeps to their capacities, relations and group limits"
    ),
    kinds.COMPARTMENT_UNDECIDED: lambda w: (
        f"the search for {w.vehicle}'s compartments spent its budget of {w.trace.arrays.compartment_budget:,} steps "
        "without an answer; name the compartments in the schedule, or raise --compartment-budget"
    ),
    kinds.MAX_DURATION: _route_limit("is out for {}", "longest duration"),
    kinds.MAX_TRAVEL_TIME: _route_limit("travels for {}", "longest travel time"),
    kinds.MAX_DISTANCE: _route_limit("covers {}", "greatest distance"),
    kinds.MAX_TASKS: _too_many,
    kinds.OUT_OF_CHARGE: loads.out_of_charge,
    kinds.MAX_TRIPS: _route_limit("makes {} trips", "limit"),
    kinds.GROUP: _group,
    kinds.MAX_RIDE_TIME: lambda w: broken_lag(w.trace, w.found),
    kinds.PRECEDENCE: lambda w: broken_lag(w.trace, w.found),
    **job_rules.SENTENCES,
    kinds.MISSING_BREAK: lambda w: missing_break(w.trace, w.found),
    kinds.IMPOSSIBLE_START: _impossible_start,
}
