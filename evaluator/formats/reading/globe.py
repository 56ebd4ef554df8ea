"""Great circles, for formats whose solver works out travel from coordinates."""

import math

import numpy as np
from numpy.typing import NDArray

from evaluator.model.network import Geocode
from evaluator.model.units import EARTH_METRES


def metres_between(origin: Geocode, target: Geocode) -> float:
    north, to_north = math.radians(origin.latitude), math.radians(target.latitude)
    across = math.cos(north) * math.cos(to_north) * math.sin(math.radians(target.longitude - origin.longitude) / 2) ** 2
    return 2 * EARTH_METRES * math.asin(math.sqrt(min(1.0, math.sin((to_north - north) / 2) ** 2 + across)))


def central_angles(origins: NDArray[np.float64], targets: NDArray[np.float64]) -> NDArray[np.float64]:
    """By the haversine formula, in radians, from each row of latitude and longitude in degrees to each other."""
    (north, east), (to_north, to_east) = np.radians(origins).T[:, :, None], np.radians(targets).T
    across = np.cos(north) * np.cos(to_north) * np.sin((to_east - east) / 2) ** 2
    angles: NDArray[np.float64] = 2 * np.arcsin(np.sqrt(np.clip(np.sin((to_north - north) / 2) ** 2 + across, 0, 1)))
    return angles
