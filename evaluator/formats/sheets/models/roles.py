"""The roles that a column may have in each table, and the headers that suggest them."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from evaluator.formats.sheets.models.words import Heading, counts_goods, without_goods
from evaluator.model import units

# A rule gives a role, the shape of its values, and the ideas of its header: "a|b" is either, and "?a" may be absent.
# A header with any other idea does not fit. Earlier rules are the likelier. A column whose values have another shape
# is refused, unless the rule begins with "~".
_WHEN = "?window ?time ?order ?delivery ?service ?date ?stop ?customer"
_POINT = "?place ?coordinates ?order ?delivery ?stop ?customer ?address ?depot"
_VEHICLE = "vehicle|van|driver|route"
_HOURS = f"""
    window        span      ~?earliest ?latest ?start ?end ?shift {_WHEN}
    window_start  moment    not before ?start ?arrival {_WHEN}
    window_end    moment    not after ?start ?arrival {_WHEN}
    window_end    moment    latest ?before ?start ?end ?arrival ?complete {_WHEN}
    window_start  moment    earliest ?start ?arrival {_WHEN}
    window_end    moment    ~before ?start ?end ?arrival ?complete {_WHEN}
    window_start  moment    ~after ?start ?arrival ?complete {_WHEN}
    window_start  moment    window start|van ?arrival {_WHEN}
    window_end    moment    window end|complete ?arrival {_WHEN}
    window_start  moment    ~start|van ?arrival ?shift {_WHEN}
    window_end    moment    ~end|complete ?arrival ?shift {_WHEN}
    window        span      window ?arrival {_WHEN}
"""
_POINTS = f"""
    coordinates   pair      latitude longitude {_POINT}
    latitude      number    latitude {_POINT}
    longitude     number    longitude {_POINT}
    coordinates   pair      ~coordinates {_POINT}
"""
_ORDERS = f"""
    id            text      order id|number ?name ?delivery
    id            text      id
    id            text      stop|delivery id
    id            text      ~order ?name
    id            text      ?stop ?delivery name
    id            text      ?delivery number
    id            text      customer ?id ?number ?name
    id            text      stop ?number
    place         text      place ?id ?name ?number ?delivery ?order ?stop ?customer
    place         text      address ?delivery ?order ?stop ?customer ?place
    {_POINTS}
    {_HOURS}
    date          date      ~date ?delivery ?service ?stop ?route
    service       duration  duration ?service ?time ?stop ?order ?delivery ?place ?average
    service       duration  time service|stop|place ?service ?stop ?order ?delivery ?per ?average
    service       duration  ~service ?stop ?order
    direction     direction ~type ?order ?stop ?service ?delivery ?pickup
    direction     direction ~pickup delivery
    direction     direction ~service
    shipment      text      shipment ?id ?number ?name
    skills        text      skill ?required ?{_VEHICLE} ?name ?order ?compatibility
    skills        list      ~required
    for_vehicles  text      applies ?end ?{_VEHICLE} ?type
    not_vehicles  text      forbidden|not ?allowed {_VEHICLE} ?type ?id
    only_vehicles text      required|assigned|allowed|fixed {_VEHICLE} ?end ?type ?id ?name ?driver
    only_vehicles text      assigned ?end
    only_vehicles text      vehicle|van|driver ?type ?id ?name ?number
    only_vehicles text      route name
    penalty       number    penalty ?unplanned ?cost ?stop ?order ?not
    penalty       number    unplanned cost
    required      text      required ?stop ?order ?delivery
    optional      flag      optional ?stop ?order
    position      text      first last ?auto ?stop ?route ?position
    position      text      assigned position
    position      position  ~?position ?route ?stop ?order
    first         flag      first ?stop ?route ?required ?delivery ?order
    last          flag      last ?stop ?route ?required ?delivery ?order
    not_after     text      forbidden|not predecessor|after|succeeds ?directly ?allowed ?required ?id
    not_before    text      forbidden|not successor|before|precedes ?directly ?allowed ?required ?id
    only_after    text      allowed predecessor|after|succeeds ?directly ?id
    only_before   text      allowed successor|before|precedes ?directly ?id
    predecessors  text      predecessor ?id ?order ?stop ?required ?directly
    successors    text      successor ?id ?order ?stop ?required ?directly
    precedes      text      precedes|before ?directly ?required ?id ?order ?stop ?delivery
    succeeds      text      succeeds|after ?directly ?required ?id ?order ?stop ?delivery
"""
_OWN = "?vehicle ?driver ?route"
_VEHICLES = f"""
    count         number    count|load ?number ?vehicle ?shift
    id            text      vehicle|van id|number ?name
    id            text      id
    id            text      vehicle|van ?name
    id            text      ?route name
    id            text      route ?id ?number
    id            text      plate ?number ?vehicle
    id            text      driver ?id ?name ?number
    id            text      type ?vehicle ?name ?id
    count         number    number ?vehicle ?shift
    count         flag      ~shift
    break_duration duration break duration ?time
    break_window  span      ~break ?window ?time
    break_end     moment    break latest|end|before ?start ?end ?window ?time
    break_start   moment    break earliest|start|van|after ?start ?window ?time
    break_duration duration break ?time
    latest_start  moment    latest start ?time ?shift {_OWN}
    shift         span      ~?shift ?time ?window {_OWN}
    shift_start   moment    shift|time|window|earliest start|earliest|van ?start ?shift ?time ?window ?date {_OWN}
    shift_end     moment    shift|time|window|latest end|latest|complete ?end ?arrival ?shift ?time ?window ?date {_OWN}
    shift_start   moment    ~start|van {_OWN}
    shift_end     moment    ~end|complete ?before {_OWN}
    date          date      ~date ?shift ?route
    end_latitude  number    end latitude {_POINT}
    end_longitude number    end longitude {_POINT}
    latitude      number    latitude ?start {_POINT}
    longitude     number    longitude ?start {_POINT}
    returns       answer    ~end ?depot ?start ?place
    depot         text      start end ?place ?depot ?address
    start         text      start ?place ?depot ?id ?name {_OWN}
    end           text      end|complete ?place ?depot ?id ?name {_OWN}
    depot         text      depot|place ?depot ?place ?assigned ?id ?name ?vehicle
    start         text      start address ?depot ?place
    end           text      end address ?depot ?place
    depot         text      address ?depot
    skills        text      skill ?vehicle ?driver ?name ?compatibility
    speed         number    speed ?average ?vehicle ?travel
    travel_factor number    multiplier duration|time|travel ?travel ?time ?duration
    fixed_cost    number    fixed cost|penalty ?vehicle ?per ?route ?date ?shift
    fixed_cost    number    cost vehicle|route|date ?per
    time_cost     number    cost time|duration ?per ?unit
    distance_cost number    cost distance ?per ?unit
    max_travel_time duration max travel time|duration ?total ?date ?per
    max_duration  duration  max time|duration ?time ?duration ?total ?shift ?route ?date ?per
    max_duration  duration  shift|route duration ?time
    max_distance  number    max distance ?total ?travel ?route ?date ?per
    max_orders    number    max order|stop|delivery|customer ?count ?number ?per ?route ?date
    shift         span      shift ?time ?window {_OWN}
"""
_DEPOTS = f"""
    id            text      depot|place ?id ?name ?number
    id            text      id
    id            text      name
    id            text      address ?depot
    {_POINTS}
    {_HOURS}
"""
_LOAD_IDEAS = frozenset(["load", "total", "order", "delivery", "pickup", "number", "count", "required", "shipment"])
_CAPACITY_IDEAS = frozenset(["capacity", "max", "load", "vehicle", "total", "number", "count"])
_HARMLESS = frozenset(["id", "name", "number", "customer", "address", "plate", "driver", "type", "vehicle", "order"])


class Rule(NamedTuple):
    role: str
    shape: str
    is_weak: bool = False
    needed: tuple[frozenset[str], ...] = ()
    allowed: frozenset[str] = frozenset()
    rank: int = 0


def _rules(text: str) -> Iterator[Rule]:
    for rank, line in enumerate(filter(str.strip, text.splitlines())):
        role, shape, *slots = line.replace("~", "").split()
        needed = tuple(frozenset(slot.split("|")) for slot in slots if not slot.startswith("?"))
        allowed = frozenset(idea for slot in slots for idea in slot.lstrip("?").split("|"))
        yield Rule(role, shape, "~" in line, needed, allowed, rank)


_RULES = {"orders": list(_rules(_ORDERS)), "vehicles": list(_rules(_VEHICLES)), "depots": list(_rules(_DEPOTS))}
_RULES["overrides"] = _RULES["orders"]
PICKUP_ROLES = ("place", "latitude", "longitude", "coordinates", "service", "window", "window_start", "window_end")
SHAPES = {table: {rule.role: rule.shape for rule in rules} for table, rules in _RULES.items()}
SHAPES["orders"] |= {f"pickup_{role}": SHAPES["orders"][role] for role in PICKUP_ROLES}
SHAPES["orders"] |= {"load": "number", "delivery": "number", "pickup": "number", "skills": "text"}
SHAPES["vehicles"] |= {"capacity": "number", "type": "text", "count": "number"}


@lru_cache(maxsize=4096)
def rules_for(table: str, heading: Heading) -> list[Rule]:
    """Those that a heading fits, the likeliest first. A unit may stand for what it measures, as in "Max km"."""
    found = list(_goods_rules(table, heading))
    if heading.unknown or counts_goods(heading):
        return found
    measured = {"duration", "time"} if heading.unit in units.TIME_UNITS else set()
    measured |= (
        {"distance"} if heading.unit in units.DISTANCE_UNITS else {"speed"} if "/" in str(heading.unit) else set()
    )
    for ideas in (heading.ideas, *(heading.ideas | {idea} for idea in sorted(measured))):
        found += _fitting(table, ideas)
        if table == "orders" and "pickup" in ideas:
            own = _fitting(table, ideas - {"pickup"})
            found += [rule._replace(role=f"pickup_{rule.role}") for rule in own if rule.role in PICKUP_ROLES]
    if measured:  # "Stop (min)" is no id
        found = [rule for rule in found if rule.shape not in ("text", "list", "flag")]
    return found


def _fitting(table: str, ideas: frozenset[str]) -> list[Rule]:
    return [rule for rule in _RULES[table] if ideas and ideas <= rule.allowed and all(map(ideas.__and__, rule.needed))]


def _goods_rules(table: str, heading: Heading) -> Iterator[Rule]:
    """An unknown word may name the goods, as in "Kegs capacity"."""
    ideas = without_goods(heading.ideas)
    is_plain = counts_goods(heading) and not heading.unknown
    if table == "orders" and ideas <= _LOAD_IDEAS:
        ends = [idea for idea in ("delivery", "pickup") if idea in ideas]
        if is_plain or "load" in ideas:
            yield Rule(ends[0] if len(ends) == 1 else "load", "number", is_weak=not is_plain and bool(heading.unknown))
        elif len(ideas) == len(ends) == 1 and not heading.unknown and not heading.unit:
            yield Rule(ends[0], "number", is_weak=True)
    elif table == "vehicles" and ideas <= _CAPACITY_IDEAS:
        if "capacity" in ideas or ("max" in ideas and (is_plain or "load" in ideas)):
            yield Rule("capacity", "number")
        elif is_plain:
            yield Rule("capacity", "number", rank=1)


def is_harmless(heading: Heading) -> bool:
    """Whether a header says that its column only describes, as a name, a note or a telephone number does."""
    if "remark" in heading.ideas:
        return heading.ideas <= _HARMLESS | {"remark", "delivery", "date", "time", "place", "depot"}
    return bool(heading.ideas) and heading.ideas <= _HARMLESS and not heading.unknown and not heading.unit
