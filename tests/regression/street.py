"""A VROOM problem whose costs can be worked out at a glance."""

ALL = [[1, 2, 3, 4]]  # costs 40


def street(priorities=(0, 0, 0, 0), closes=10):
    """Job n lies 10 n seconds down a street from the start, and routes are open. Only job 1 has a window."""
    jobs = [{"id": n, "location_index": n, "priority": priority} for n, priority in enumerate(priorities, 1)]
    jobs[0]["time_windows"] = [[0, closes]]
    durations = [[10 * abs(a - b) for b in range(5)] for a in range(5)]
    return {"vehicles": [{"id": 1, "start_index": 0}], "jobs": jobs, "matrices": {"car": {"durations": durations}}}
