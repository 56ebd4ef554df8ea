"""What is beyond the limits is refused under a cap on memory and processor time."""

import io
import json
import os

import numpy as np
import pytest

from tests.support import EXAMPLES

resource = pytest.importorskip("resource")

SQUARE = EXAMPLES / "suite/square.vrp"
EXPLICIT = "DIMENSION: {}\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n0 1\n"


def cap():
    resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
    resource.setrlimit(resource.RLIMIT_CPU, (20, 20))


def refused(run, *arguments):
    done = run(*arguments, preexec_fn=cap, env={**os.environ, "OPENBLAS_NUM_THREADS": "1"})
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    return done.stderr


MODELS = {
    "two billion nodes": (lambda: EXPLICIT.format(2_000_000_000), "DIMENSION is 2,000,000,000, more than the limit"),
    "a huge matrix": (lambda: EXPLICIT.format(400_000), "more than the limit of 20,000"),
    "a large matrix that is not there": (lambda: EXPLICIT.format(20_000), "has 2 numbers"),
    "a billion vehicles": (lambda: SQUARE.read_text().replace("VEHICLES : 2", "VEHICLES : 1e9"), "more than the limit"),
    "nested JSON": (lambda: "[" * 100_000, "nested more than the limit of 100"),
    "nested text": (lambda: "model {" * 100_000, "nested more than the limit of 100"),
    "endless digits": (lambda: '{"jobs": ' + "9" * 100_000 + "}", "thousands of digits"),
    "a far index": (
        lambda: json.dumps({"vehicles": [{"id": 1, "start_index": 0}], "jobs": [{"id": 1, "location_index": 4e9}]}),
        "is not a row",
    ),
}


@pytest.mark.parametrize("name", MODELS)
def test_a_model_beyond_the_limits(run, write, name):
    make, words = MODELS[name]
    assert words in refused(run, "check", write("model", make()))


@pytest.mark.parametrize("name", ["sol", "json", "csv"])
def test_a_route_of_a_million_repeats(run, write, name):
    parts = {"sol": ("Route #1:", " 1", ""), "json": ("[[", "1,", "1]]"), "csv": ("vehicle,task\n", "1,1\n", "")}[name]
    schedule = write("schedule", parts[0] + parts[1] * 1_000_000 + parts[2])
    assert "more than the limit of 500,000" in refused(run, "check", SQUARE, schedule)


def test_a_file_larger_than_the_limit_is_not_read(run, write):
    os.truncate(path := write("sparse", ""), 2**31)
    assert "larger than the limit of 1,024 MiB" in refused(run, "check", path)


def test_a_matrix_whose_header_promises_more_than_it_has(run, write):
    header = io.BytesIO()
    np.lib.format.write_array_header_1_0(header, {"descr": "<f8", "fortran_order": False, "shape": (19_000, 19_000)})
    matrix = f"roadnetwork_time={write('big.npy', header.getvalue())}"
    assert "too short for its shape" in refused(run, "check", EXAMPLES / "two_racks.textproto", "--matrix", matrix)
