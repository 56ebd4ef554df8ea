"""The travel of one leg in one dimension."""

import math

import numpy as np

from tests.reference.lookup import by_id, class_of, location_of

ROUNDINGS = {
    "none": lambda value: value,
    "round": lambda value: math.floor(value + 0.5),
    "trunc": math.floor,
    "ceil": math.ceil,
    "dimacs": lambda value: math.floor(value * 10) / 10,
    "exact": lambda value: math.floor(value * 1000 + 0.5) / 1000,
}
METRICS = {"euclidean": lambda gaps: math.sqrt(sum(gap * gap for gap in gaps)), "manhattan": sum, "maximum": max}


def travel(model, vehicle, dimension, origin, target):
    """The scaled travel, or None for a leg that is unreachable."""
    layers = [
        each
        for each in class_of(model, vehicle).attributes
        if each.dimension_id == dimension.id and each.transit_generator_id
    ]
    if origin is None or target is None or not layers:
        return 0
    for layer in reversed(layers):
        generator = by_id(model.transit_generators, layer.transit_generator_id)
        if origin == target and not (generator.matrix and generator.matrix.drives_diagonal):
            continue
        value = _stated(model, generator, origin, target)
        if value is not None:
            rounded = ROUNDINGS[generator.rounding](value * generator.scale) / generator.scale
            return rounded * (1 if layer.transit_coef is None else layer.transit_coef)
    return 0 if origin == target else None


def _stated(model, generator, origin, target):
    if generator.metric:
        points = [location_of(model, name).coordinates for name in (origin, target)]
        return METRICS[generator.metric]([abs(a - b) for a, b in zip(*points, strict=True)])
    if generator.matrix:
        values = generator.matrix.values
        ids = list(generator.matrix.location_ids) or [each.id for each in model.locations]
        ids = ids or [str(row) for row in range(len(values))]
        if origin not in ids or target not in ids:
            return None
        value = values[ids.index(origin)][ids.index(target)]
        return None if value is np.ma.masked else float(value)
    if generator.transits:
        legs = zip(generator.transits.from_ids, generator.transits.to_ids, strict=True)
        return dict(zip(legs, map(float, generator.transits.values), strict=True)).get((origin, target))
    return None
