"""Why OR-Tools refuses some routes: the least of them that it cannot accept, and the constraint that fails on that."""

import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from evaluator.formats.solvers.ortools.log import logged
from evaluator.formats.solvers.ortools.trials import Trials, fill
from evaluator.formats.solvers.ortools.unstated import ADDED
from evaluator.formats.solvers.ortools.view import NAME, Indexing
from evaluator.model.solver import Refusal

Arc = tuple[int, int, int]  # a vehicle and two indices. A node that is left out follows itself, on vehicle -1

_TRIALS = 400  # after so many, what is left of the routes is named whole
_CLAUSES, _STOPS, _CHARACTERS = 6, 12, 300  # spelt out in one message
_DOMAIN = re.compile(r"\(-?[0-9][-0-9. ]*\)")
_RULES = {
    "GlobalVehicleBreaks": "the rules on its breaks",
    "PathPrecedence": "the order of a pickup and its delivery, or of two cumuls along a route",
}
_PLUMBING = re.compile(
    r"PathCumul|PathSpans|Light|NoCycle|DifferentFromValues|IsDiffCstCt|^Constraint$|^cast\(|== Cost$"
)


class Fact(NamedTuple):
    """That a vehicle goes from ``stop`` to ``target``; with no target, that it serves it; with neither, its use.

    Both are indices.
    """

    variable: Any
    value: int
    vehicle: int
    stop: int | None = None
    target: int | None = None


def facts_of(routing: Any, indexing: Indexing, arcs: Sequence[Arc]) -> list[list[Fact]]:
    """Three kinds, the plainest first: which vehicles are used, which serves each node, and the legs."""
    outer = {*indexing.starts, *indexing.ends}
    firsts = [(vehicle, to) for vehicle, at, to in arcs if at in outer]
    uses = [Fact(routing.ActiveVehicleVar(vehicle), int(to not in outer), vehicle) for vehicle, to in firsts]
    serving = [Fact(routing.VehicleVar(to), vehicle, vehicle, to) for vehicle, _, to in arcs if to not in outer]
    legs = [
        Fact(routing.NextVar(at), to, vehicle, at, to) for vehicle, at, to in arcs if vehicle >= 0 and {at, to} - outer
    ]
    return [uses, serving, sorted(legs, key=lambda each: each.stop in outer or each.target in outer)]


def conflict(trials: Trials, kinds: list[list[Fact]]) -> list[Fact] | None:
    """The fewest facts found that cannot hold together. None if propagation finds none."""
    found = [each for facts in kinds if (each := _needed(trials, facts)) is not None]
    return min(found, key=_extent) if found else _needed(trials, [each for facts in kinds for each in facts])


def _extent(facts: list[Fact]) -> int:
    return max(len(facts), len({at for each in facts for at in (each.stop, each.target)} - {None}))


def _needed(trials: Trials, facts: list[Fact]) -> list[Fact] | None:
    """Of facts that fail together, some of which none is needless. This is Junker's QuickXplain."""
    left = _TRIALS

    def fail(some: list[Fact]) -> bool:
        nonlocal left
        left -= 1
        return left >= 0 and not trials.admits(each[:2] for each in some)

    def needed(kept: list[Fact], has_grown: bool, among: list[Fact]) -> list[Fact]:
        if has_grown and fail(kept):
            return []
        if len(among) <= 1 or left < 0:
            return among
        early, late = among[: len(among) // 2], among[len(among) // 2 :]
        of_late = needed(kept + early, True, late)
        return needed(kept + of_late, bool(of_late), early) + of_late

    return needed([], False, facts) if fail(facts) else None


def refusal(routing: Any, indexing: Indexing, facts: list[Fact] | None, unstated: Sequence[str]) -> Refusal:
    """No facts at all stand for a model that contradicts itself."""
    holds = "; ".join(each.removeprefix(f"{NAME}: ") for each in unstated)
    if facts is None:
        return Refusal(f"{NAME} refuses the routes, finding no times that keep what only it can check: {holds}")
    broken = _broken(routing, indexing, facts, ADDED in holds or "pickup-to-delivery" in holds)
    cause = f"that breaks {broken}" if broken else f"the cause is among what only it can check: {holds}"
    clauses = list(_clauses(indexing, facts))
    if len(clauses) > _CLAUSES:
        clauses[_CLAUSES - 1 :] = [f"{len(clauses) - _CLAUSES + 1} more things hold as they do here"]
    which = f"all routes in which {' and '.join(clauses)}" if clauses else "all routes, whatever they are"
    tasks = set(indexing.tasks)
    stops = (at for each in facts for at in (each.stop, each.target) if at is not None and at in tasks)
    return Refusal(
        f"{NAME} refuses {which}; {cause}",
        list(dict.fromkeys(each.vehicle for each in facts if each.vehicle >= 0)),
        [str(indexing.nodes[at]) for at in dict.fromkeys(stops)],
    )


def _clauses(indexing: Indexing, facts: list[Fact]) -> Iterator[str]:
    following = {each.stop: each.target for each in facts if each.target is not None}
    reached = set(following.values())
    for each in facts:
        if each.stop is None:
            yield f"vehicle {each.vehicle} is {'used' if each.value else 'unused'}"
        elif each.target is None:
            where = f"is on vehicle {each.vehicle}" if each.vehicle >= 0 else "is left out"
            yield f"node {indexing.nodes[each.stop]} {where}"
        elif each.stop not in reached:
            path = [each.stop]
            while path[-1] in following:
                path.append(following[path[-1]])
            outer = {indexing.starts[each.vehicle]: "its start", indexing.ends[each.vehicle]: "its end"}
            stops = [outer.get(at) or str(indexing.nodes[at]) for at in path]
            if len(stops) > _STOPS:
                stops[_STOPS // 2 : -_STOPS // 2] = ["..."]
            yield f"vehicle {each.vehicle} drives {' -> '.join(stops)}"


def _broken(routing: Any, indexing: Indexing, facts: list[Fact], has_added: bool) -> str | None:
    """CheckAssignment posts the constraints in turn, and logs the one at which it fails.

    Those that closing adds come last, so what they would derive from the facts is given beforehand.
    """
    values = {variable.Name(): (variable, value) for each in facts for variable, value in _implied(routing, each)}
    for variable, value in values.values():
        if not variable.Contains(value):
            name = _readable(routing, indexing, variable.Name())
            return f"{name} == {variable.Min()}" if variable.Bound() else f"the domain of {name}"
    solver = routing.solver()
    assignment = solver.Assignment()
    fill(assignment, values.values())
    found = re.search(r"Failing constraint = (.*)", logged(lambda: solver.CheckAssignment(assignment)))
    solver.NewSearch(solver.RestoreAssignment(assignment))  # a failed check leaves the solver marked as infeasible
    solver.EndSearch()
    assignment.Clear()
    if not found:
        return None
    if rule := next((words for name, words in _RULES.items() if name in found[1]), None):
        return rule
    text = _readable(routing, indexing, _DOMAIN.sub("", found[1]))
    return (
        None
        if not has_added or _PLUMBING.search(text)
        else f"the constraint {text[:_CHARACTERS]}" + "..." * (len(text) > _CHARACTERS)
    )


def _implied(routing: Any, fact: Fact) -> Iterator[tuple[Any, int]]:
    yield fact.variable, fact.value
    stops = [at for at in (fact.stop, fact.target) if at is not None]
    for at in stops:
        yield routing.VehicleVar(at), fact.vehicle
        if not routing.IsEnd(at):
            yield routing.ActiveVar(at), int(fact.vehicle >= 0)
    if stops and fact.vehicle >= 0:
        yield routing.ActiveVehicleVar(fact.vehicle), 1
    for name in routing.GetAllDimensionNames() if fact.target is not None else ():
        dimension = routing.GetDimensionOrDie(name)
        yield dimension.FixedTransitVar(fact.stop), dimension.GetTransitValue(fact.stop, fact.target, fact.vehicle)


def _readable(routing: Any, indexing: Indexing, text: str) -> str:
    """With the variables named by their getters, and by nodes in place of indices."""
    getters = {"Nexts": "NextVar", "Vehicles": "VehicleVar", "Active": "ActiveVar", "ActiveVehicle": "ActiveVehicleVar"}
    for name in routing.GetAllDimensionNames():
        for suffix, getter in (("", "CumulVar"), (" slack", "SlackVar"), (" fixed transit", "FixedTransitVar")):
            getters[name + suffix] = f"{name}.{getter}"
    places = {at: f"node {node}" for at, node in enumerate(indexing.nodes)}
    for vehicle, (start, end) in enumerate(zip(indexing.starts, indexing.ends, strict=True)):
        places |= {start: f"start of vehicle {vehicle}", end: f"end of vehicle {vehicle}"}

    def spelt(found: re.Match[str]) -> str:
        place = f"vehicle {found[2]}" if found[1] == "ActiveVehicle" else places.get(int(found[2]))
        return f"{getters[found[1]]}({place})" if place else found[0]

    return re.sub(rf"(?<!\w)({'|'.join(map(re.escape, getters))})([0-9]+)\b", spelt, text)
