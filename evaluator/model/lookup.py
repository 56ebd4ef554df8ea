"""Which part of a model applies to a vehicle."""

from collections.abc import Sequence

from evaluator.model.network import Location, LocationAttribute
from evaluator.model.tasks import Attribute


def attribute_for(attributes: Sequence[Attribute], dimension_id: str, vehicle_id: str) -> Attribute:
    """The last that applies, or one that adds and demands nothing."""
    for each in reversed(attributes):
        if each.dimension_id == dimension_id and (not each.vehicle_ids or vehicle_id in each.vehicle_ids):
            return each
    return Attribute(dimension_id)


def location_attribute_for(location: Location, dimension_id: str, vehicle_id: str) -> LocationAttribute:
    """The same, for a location."""
    for each in reversed(location.attributes):
        if each.dimension_id == dimension_id and (not each.vehicle_id or each.vehicle_id == vehicle_id):
            return each
    return LocationAttribute(dimension_id)
