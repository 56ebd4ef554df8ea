"""Matrices whose rows follow the model's locations: OSRM's tables and arrays."""

import io

import numpy as np
import pytest

from tests.formats.sheets.test_matrix_tables import judged
from tests.support import refusal, starts

HERE, THERE, ELSEWHERE = ({"location": [east, 50]} for east in (4, 5, 6))
TABLE = {"durations": [[0, 5400], [1800, 0]]}


@pytest.mark.parametrize(
    "ends",
    [
        {"sources": [HERE, THERE], "destinations": [THERE, HERE]},
        {"sources": [HERE, THERE], "destinations": [HERE, ELSEWHERE]},
        {"metadata": {"query": {"sources": ["0", "1"], "destinations": ["1", "0"]}}},
    ],
)
def test_columns_for_other_places_than_the_rows_are_refused(ends):
    assert "its destinations are not its sources" in refusal(judged, TABLE | ends)


def test_legs_that_osrm_estimated_are_warned_of():
    ends = {"sources": [HERE, THERE], "destinations": [HERE, THERE]}
    for cells in ([], [[0, 1]]):
        report = judged(TABLE | ends | {"fallback_speed_cells": cells})
        assert (starts(report), "fallback" in " ".join(report.warnings)) == ([0, 90, 120], bool(cells))


@pytest.mark.parametrize(
    "answer",
    [{"error": {"code": 1, "message": "Too many"}}, {"error": "Too many"}, {"code": "TooBig", "message": "Too many"}],
)
def test_a_refusal_of_the_service_is_quoted(answer):
    assert "not a table: 'Too many'" in refusal(judged, answer)


def test_narrow_floats_keep_their_decimals():
    legs, file = np.array([[0, 100.1], [0.25, 0]], np.float32), io.BytesIO()
    np.save(file, legs)
    for supplied in (legs, file.getvalue()):
        assert starts(judged(supplied))[1] == 100.1
