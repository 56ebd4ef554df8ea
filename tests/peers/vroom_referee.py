"""VROOM's answers, as plain data. Its threads deadlock now and then, so tests call these through ``Apart``."""

import json
import tempfile
from pathlib import Path

import vroom


def _read(problem):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "problem.json")
        path.write_text(json.dumps(problem))
        peer = vroom.Input.from_json(path)
    for profile, matrices in problem["matrices"].items():
        peer.set_distances_matrix(profile, matrices["distances"])  # or its solutions state no distances
    return peer


def solve(problem):
    return _read(problem).solve(exploration_level=1, nb_threads=1).to_dict()


def check(problem):
    """Plan mode's answer, or None if VROOM refuses the steps."""
    try:
        return _read(problem).check().to_dict()
    except vroom._vroom.VroomInputException:
        return None
