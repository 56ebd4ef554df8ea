"""From a timing that meets a graph's arcs, move to the cheapest that does.

Each price is an arc that may fall short, so this is the dual of a flow of least cost, found by shortest paths. An arc
that falls short pushes its target later and its source earlier, with its price as the force. A moment under a force
moves, along with all that it runs into, until it can hand the force on: to the anchor, to an opposite force, or to a
moment whose turn is still to come. Every timing on the way meets the arcs, so the search can stop at any point.
"""

from evaluator.arrays.bits import NONE
from evaluator.arrays.graph import Arc
from evaluator.arrays.run import Run
from evaluator.kernel.engine.marks import inlined, rule
from evaluator.kernel.rules.numbers import INF
from evaluator.model.limits import PRICING_STEPS, PRICING_STEPS_PER_STOP

_NO_FORCE = 1e-12


@rule
def descend(run: Run, anchor: int) -> bool:
    """The anchor stays where it is. Each arc's ``least`` is taken as it stands. False if the steps ran out."""
    state, graph, moments = run.work.state[0], run.work.graph[0], run.work.moments
    state.steps_left = PRICING_STEPS + PRICING_STEPS_PER_STOP * (graph.moments - graph.first_moment)
    for number in range(graph.first_moment, graph.moments):
        moments[number].force = 0.0
    for at in range(graph.first_arc, graph.arcs):
        arc = run.work.arcs[at]
        arc.flow = 0.0
        if arc.is_on and arc.price < INF and _room(run, arc) < 0:
            _push(run, arc, arc.price)
    for sign in (-1.0, 1.0):
        for step in range(graph.moments - graph.first_moment):
            number = graph.first_moment + step if sign > 0 else graph.moments - 1 - step
            while number != anchor and sign * moments[number].force > _NO_FORCE:
                if run.work.state[0].steps_left < 0:
                    return False
                _yield(run, number, anchor, sign)
    return True


@inlined
def _room(run: Run, arc: Arc) -> float:
    return run.work.moments[arc.target].time - run.work.moments[arc.source].time - arc.least


@inlined
def _push(run: Run, arc: Arc, flow: float) -> None:
    arc.flow += flow
    run.work.moments[arc.target].force += flow
    run.work.moments[arc.source].force -= flow


@inlined
def _yield(run: Run, origin: int, anchor: int, sign: float) -> None:
    """Dijkstra's method, over how far the origin moves before it runs into each moment."""
    graph, moments = run.work.graph[0], run.work.moments
    graph.sweep += 1
    graph.head, reached, taken = NONE, NONE, 0.0
    _offer(run, origin, 0.0, NONE)
    while graph.head != NONE:
        number = _take_nearest(run)
        moment = moments[number]
        moment.behind, reached = reached, number
        taken = INF if number == anchor or sign * (number - origin) > 0 else -sign * moment.force
        if taken > _NO_FORCE:
            break
        for outward in (True, False):
            at = moment.first_out if outward else moment.first_in
            while at != NONE:
                arc, adds = run.work.arcs[at], outward == (sign > 0)
                if arc.is_on and (arc.price - arc.flow if adds else arc.flow) > _NO_FORCE:
                    distance = moment.distance + max(0.0, _room(run, arc) if adds else -_room(run, arc))
                    _offer(run, arc.target if outward else arc.source, distance, at)
                at = arc.next_out if outward else arc.next_in
                run.work.state[0].steps_left -= 1
    end, far = reached, moments[reached].distance
    if taken <= _NO_FORCE:  # the force was a rounding error
        moments[origin].force = 0.0
        return
    while reached != NONE:
        moments[reached].time += sign * (far - moments[reached].distance)
        reached = moments[reached].behind
    _pass_on(run, end, sign, min(sign * moments[origin].force, taken))


@inlined
def _offer(run: Run, number: int, distance: float, cause: int) -> None:
    graph, moment = run.work.graph[0], run.work.moments[number]
    if moment.sweep != graph.sweep:
        moment.sweep, moment.distance, moment.behind, graph.head = graph.sweep, INF, graph.head, number
    if distance < moment.distance:
        moment.distance, moment.cause = distance, cause


@inlined
def _take_nearest(run: Run) -> int:
    graph, moments = run.work.graph[0], run.work.moments
    nearest, ahead, number = graph.head, NONE, graph.head
    while moments[number].behind != NONE and moments[nearest].distance > 0:
        if moments[moments[number].behind].distance < moments[nearest].distance:
            nearest, ahead = moments[number].behind, number
        number = moments[number].behind
        run.work.state[0].steps_left -= 1
    if ahead == NONE:
        graph.head = moments[nearest].behind
    else:
        moments[ahead].behind = moments[nearest].behind
    return nearest


@inlined
def _pass_on(run: Run, end: int, sign: float, force: float) -> None:
    """As much of the force as the path to ``end`` carries: once along it to see how much, and once to do it."""
    for pushes in (False, True):
        number = end
        while run.work.moments[number].cause != NONE:
            arc = run.work.arcs[run.work.moments[number].cause]
            adds = (arc.target == number) == (sign > 0)
            if pushes:
                _push(run, arc, force if adds else -force)
            else:
                force = min(force, arc.price - arc.flow if adds else arc.flow)
            number = arc.source if arc.target == number else arc.target
