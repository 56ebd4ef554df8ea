"""A file that no format reads gets its likeliest cause, and not a list of the formats."""

import bz2
import io
import json
import lzma
import pickle

import numpy as np
import pytest

import evaluator as ev
from tests.support import GOOD, errands, refusal


def npy():
    file = io.BytesIO()
    np.save(file, np.zeros((3, 3)))
    return file.getvalue()


CAUSES = {
    "web page": b"<!DOCTYPE html>\n<html><body>Not found</body></html>",
    "is XML": b'<?xml version="1.0"?>\n<instance/>',
    "is YAML": b"# the fleet\nvehicles:\n  - id: 1\njobs:\n  - id: 2\n",
    "git lfs pull": b"version https://git-lfs.github.com/spec/v1\noid sha256:abc\nsize 12\n",
    "json.dump": repr({"jobs": [], "vehicles": []}).encode(),
    "traceback": b'Traceback (most recent call last):\n  File "solve.py", line 1\nKeyError: 3\n',
    "in place of its answer: 'denied'": b'{"error": {"code": 403, "message": "denied"}}',
    "pickle": pickle.dumps({"van": [1, 2]}),
    "Parquet": b"PAR1\x15\x00\xff",
    "with xz": lzma.compress(b"1"),
    "with bzip2": bz2.compress(b"1"),
    "give travel with --matrix": npy(),
    "is a matrix": b'{"code": "Ok", "durations": [[0, 1], [1, 0]]}',
    "if 'payload' holds the data": json.dumps({"status": 200, "payload": errands()}).encode(),
    "evaluator template": b'{"trucks": [{"id": 1}], "orders": [{"id": 2}]}',
    "its heading may be lost": b"11 12 13\n14 15 16\n",
    "VRPLIB heading": b"NAM : day\nTYP : CVRP\n",
    "one column": b"name\nabc\ndef\n",
    "parted by spaces": b"truck drop\nA x\nB y\n",
    "a note or a log": b"Dear all\nhere is the plan\n",
}


@pytest.mark.parametrize("cause", CAUSES)
def test_the_one_likeliest_cause_is_named(cause, write):
    path = write("input", CAUSES[cause])
    for read in (ev.load, ev.load(errands()).evaluate):
        text = refusal(read, path)
        assert text.startswith(f"{path}: ")
        assert cause in text
        assert "VROOM" not in text
        assert "\n" not in text


def test_a_report_is_no_schedule():
    problem = ev.load(errands())
    report = json.dumps(problem.evaluate(GOOD).to_dict()).encode()
    assert "is a report that this evaluator wrote" in refusal(problem.evaluate, report)
