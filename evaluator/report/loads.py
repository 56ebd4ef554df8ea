"""The sentences for the load at a route's ends, shared stocks and batteries."""

from typing import TYPE_CHECKING

from evaluator.arrays import bits
from evaluator.model.errors import number
from evaluator.report.causes.energy import last_filling

if TYPE_CHECKING:
    from evaluator.report.messages import Wording

END_LOADS = {bits.START_LOAD: ("sets out", "start"), bits.END_LOAD: ("finishes", "end")}


def end_load(w: "Wording") -> str:
    (verb, end), (value, limit) = END_LOADS[w.found.detail], (w.found.value, w.found.limit)
    miss = f"{w.excess} its greatest" if value > limit else f"{number(limit - value)} under its least"
    return f"{w.vehicle} {verb} with {w.amount(value)}, {miss} {end} load of {number(limit)}"


def out_of_charge(w: "Wording") -> str:
    route, full = w.found.route, last_filling(w.trace, w.found.route, w.found.stop)
    stretch = f"from {w.trace.stop_name(route, full)} to {w.trace.stop_name(route, w.found.other)}"
    needs = f"it needs {number(w.found.value)}, {w.excess} its battery's capacity of {number(w.found.limit)}"
    return f"{w.vehicle} runs out of charge on the way to {w.stop}: {stretch} {needs}"


def overdrawn(w: "Wording") -> str:
    load, stock = w.amount(w.found.value), w.trace.model.stocks[w.found.other].id
    return f"the routes together load {load} from stock {stock}, {w.excess} its capacity of {number(w.found.limit)}"
