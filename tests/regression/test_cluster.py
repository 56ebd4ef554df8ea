"""Suites on a real Dask cluster on loopback, whose workers run in another folder and so cannot see the files."""

import json
import os

import pytest

from tests.support import GOOD, LATE, errands

distributed = pytest.importorskip("distributed")


class DiesOnce(distributed.WorkerPlugin):
    """Kills the worker that first starts a job."""

    def __init__(self, marker):
        self.marker = marker

    def transition(self, key, start, finish, **details):
        if finish == "executing" and not os.path.exists(self.marker):
            os.mkdir(self.marker)
            os._exit(1)


def test_results_are_identical_to_local_ones_even_when_a_worker_dies(run, write, tmp_path):
    cloudpickle = pytest.importorskip("cloudpickle")
    for number in range(8):
        write(f"suite/day{number}.json", json.dumps(errands()))
        write(f"suite/day{number}.routes.json", json.dumps(LATE if number == 3 else GOOD))
    write("suite/day5.routes.json", "[[")
    local = run("suite", "suite", "--json", "--jobs", 1)
    statuses = [case["status"] for case in json.loads(local.stdout)["cases"]]
    assert statuses == ["ok", "ok", "ok", "failed", "ok", "error", "ok", "ok"]

    cloudpickle.register_pickle_by_value(__import__(__name__, fromlist=["_"]))
    settings = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "n_workers": 2, "threads_per_worker": 1}
    with distributed.LocalCluster(**settings) as cluster, distributed.Client(cluster) as client:
        client.register_plugin(DiesOnce(str(tmp_path / "died")))
        remote = run("suite", "suite", "--json", "--scheduler", cluster.scheduler_address)
    assert (tmp_path / "died").exists()
    assert (remote.returncode, remote.stdout) == (2, local.stdout)
