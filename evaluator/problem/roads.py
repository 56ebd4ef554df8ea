"""What to say when travel by road cannot be estimated, or need not be."""

from evaluator.arrays.options import Options
from evaluator.model.complete import takes_stated_legs, travel_links
from evaluator.model.errors import InputError, shown
from evaluator.model.model import Model
from evaluator.model.network import ROAD_DISTANCE, TransitGenerator, is_hosted


def no_road_data(model: Model, title: str) -> InputError:
    bare = [location.id for location in model.locations if location.geocode is None]
    generators = _road_generators(model)
    flags = " and ".join(f"--matrix {name}=FILE" for name in generators)
    is_limited = any(vehicle.max_distance is not None for vehicle in model.vehicles)
    why = ", which max_distance is checked on" * (
        is_limited and all(name.startswith(ROAD_DISTANCE) for name in generators)
    )
    lacks = "some legs that are needed are not known" if takes_stated_legs(model) else "the schedule states no legs"
    return InputError(
        f"{title} travels by the road network{why}, but {lacks} and {len(bare)} locations "
        f"have no geocode to estimate from, first {shown(bare[0])}; pass {flags} (in Python, matrices={{...}})"
    )


def _road_generators(model: Model) -> list[str]:
    """The ids of those that some vehicle travels by, and that nobody has supplied values for."""
    generators = {generator.id: generator for generator in model.transit_generators}
    names = dict.fromkeys(name for name, _ in travel_links(model))
    return [name for name in names if is_hosted(generators.get(name) or TransitGenerator(name))]


def idle_options(model: Model, options: Options) -> list[str]:
    stated = [name for name in ("speed", "detour") if getattr(options, name) != getattr(Options(), name)]
    return [f"--{name} is not used: no travel is estimated" for name in stated if not _road_generators(model)]
