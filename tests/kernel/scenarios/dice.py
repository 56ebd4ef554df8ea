"""The themes of scenarios, and the chance by which one is grown."""

from typing import NamedTuple


class Theme(NamedTuple):
    """The features that every scenario has, and those that each has with chance ``rate``."""

    always: str
    sometimes: str
    rate: float = 0.4
    jobs: int = 4


_TIMES = "alternatives overlaps window_limits tardy slack pinned max_duration prices places setups overrides"
_LOADS = "loads goods reloads overrides coefficients pairs"
_REST = (
    "layers gaps diagonals open_ends relations trips groups route_limits faults other_windows other_capacities releases"
)
_FURTHER = "soft overtime global_span unloading"
_JOBS = "many_tasks forms ranks together types fleet"
_EXTRAS = "energy once leg_rules soft_limits squares end_loads preloaded stocks"

THEMES = {
    "plain": Theme("", "windows goods planar bare route_limits prices", 0.5),
    "overrides": Theme("windows overrides", "alternatives slack planar goods loads coefficients max_duration tardy"),
    "waits": Theme("windows alternatives slack pinned", "window_limits max_duration prices tardy", jobs=6),
    "windows": Theme("windows", f"{_TIMES} releases reloads open_ends coefficients", 0.6),
    "loads": Theme("", f"{_LOADS} other_windows other_capacities places alternatives tardy prices layers", 0.6),
    "order": Theme("pairs", "relations trips groups faults reloads open_ends route_limits listed_breaks", 0.6),
    "compartments": Theme("compartments loads pairs", "group_limits given goods reloads negatives overrides", jobs=6),
    "listed_breaks": Theme("listed_breaks windows", f"{_TIMES} goods loads open_ends releases reloads diagonals", 0.3),
    "triggers": Theme("triggers windows", f"{_TIMES} releases open_ends", 0.3),
    "prices": Theme(
        "windows prices tardy", f"{_TIMES} soft overtime releases reloads open_ends other_windows groups", 0.45
    ),
    "global_span": Theme("windows global_span", "prices tardy slack max_duration soft overtime loads", 0.3, jobs=3),
    "unloading": Theme("pairs unloading", "faults reloads groups", jobs=6),
    "parts": Theme(
        "pairs many_tasks", "forms relations trips groups faults unloading loads compartments given reloads"
    ),
    "forms": Theme("forms", "pairs relations trips groups faults unloading windows goods ranks", jobs=3),
    "together": Theme("together", "pairs forms reloads listed_breaks faults open_ends ranks", 0.5, jobs=5),
    "types": Theme("types pairs", "many_tasks forms reloads faults open_ends", 0.5, jobs=6),
    "fleet": Theme(
        "fleet", "windows prices listed_breaks reloads faults open_ends route_limits global_span loads planar"
    ),
    "energy": Theme("energy windows", f"{_TIMES} {_LOADS} {_REST} once leg_rules compartments group_limits", 0.2),
    "stocks": Theme("stocks reloads goods", f"{_LOADS} once end_loads preloaded negatives faults open_ends", 0.4),
    "soft_limits": Theme(
        "soft_limits windows prices", f"{_TIMES} soft overtime squares leg_rules loads open_ends gaps", 0.45
    ),
    "extras": Theme("", f"windows {_TIMES} {_LOADS} {_REST} {_FURTHER} {_EXTRAS} {_JOBS} planar listed_breaks", 0.4),
    "everything": Theme(
        "",
        f"windows {_TIMES} {_LOADS} {_REST} {_FURTHER} {_JOBS} planar compartments group_limits given listed_breaks",
        0.3,
    ),
}


class Dice:
    def __init__(self, random, theme):
        always, sometimes, rate, self.jobs = THEMES[theme]
        self.random = random
        self.features = {*always.split(), *(name for name in sometimes.split() if random.random() < rate)}

    def has(self, feature, chance=1.0):
        return feature in self.features and self.chance(chance)

    def chance(self, chance):
        return self.random.random() < chance

    def number(self, low, high):
        return self.random.randint(low, high)

    def pick(self, *options):
        return self.random.choice(options)

    def some(self, options, least=1):
        return self.random.sample(list(options), self.number(least, len(options)))
