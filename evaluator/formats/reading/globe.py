"""Great circles, for formats whose solver works out travel from coordinates."""

import numpy as np
from numpy.typing import NDArray


def central_angles(origins: NDArray[np.float64], targets: NDArray[np.float64]) -> NDArray[np.float64]:
    """By the haversine formula, in radians, from each row of latitude and longitude in degrees to each other."""
    (north, east), (to_north, to_east) = np.radians(origins).T[:, :, None], np.radians(targets).T
    across = np.cos(north) * np.cos(to_north) * np.sin((to_east - east) / 2) ** 2
    angles: NDArray[np.float64] = 2 * np.arcsin(np.sqrt(np.clip(np.sin((to_north - north) / 2) ** 2 + across, 0, 1)))
    return angles
