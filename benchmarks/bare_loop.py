"""Floors to measure against: numba loops that do as little as they can."""

import numba
import numpy as np


@numba.njit
def bare_loop(
    clients: np.ndarray,
    route_ends: np.ndarray,
    matrix: np.ndarray,
    nodes: np.ndarray,
    capacity: float,
    costs: np.ndarray,
    feasible: np.ndarray,
) -> None:
    """Sums the distance, and checks one window and one capacity.

    ``clients`` has a row for each candidate, and ``nodes`` the columns open, close, service and demand.
    """
    for candidate in range(len(clients)):
        cost, fine, first = 0.0, True, 0
        for last in route_ends:
            here, time, load = 0, 0.0, 0.0
            for client in clients[candidate, first:last]:
                cost += matrix[here, client]
                time = max(time + matrix[here, client], nodes[client, 0])
                fine &= time <= nodes[client, 1]
                time += nodes[client, 2]
                load += nodes[client, 3]
                here = client
            cost += matrix[here, 0]
            fine &= load <= capacity and time + matrix[here, 0] <= nodes[0, 1]
            first = last
        costs[candidate], feasible[candidate] = cost, fine


@numba.njit(nogil=True)
def count_to(steps: int) -> int:
    """Arithmetic that touches no memory."""
    a = b = c = 1
    for step in range(steps):
        a, b, c = (a ^ step) + (b >> 1), (b ^ step) + (c >> 2), (c ^ step) + (a >> 3)
    return a + b + c
