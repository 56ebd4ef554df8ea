"""A narrow float is the decimal that it was written for, by whichever door it comes."""

import numpy as np
import pytest

from evaluator import InputError, Matrix, Problem, Window
from evaluator.model.conform import conform
from evaluator.model.floats import as_float64


@pytest.mark.parametrize("kind", ["<f4", ">f4", "f2"])
def test_arrays_agree_with_the_decimals_that_numpy_prints(kind):
    values = (10 ** np.random.default_rng(1).uniform(-3, 4, (200, 200))).astype(kind).T
    assert np.array_equal(as_float64(values), values.astype(str).astype(float))


@pytest.mark.parametrize("kind", [np.float32, np.float16])
def test_a_model_built_in_python_is_widened(kind):
    legs = np.array([[0, 100.1], [0.3, 0]], kind)
    for given in (legs, list(legs), np.ma.array(legs), np.array([list(row) for row in legs], object)):
        assert conform(Matrix(given), Matrix).values.tolist() == [[0, 100.1], [0.3, 0]]
    assert conform(Window(kind(0.1), kind(100.1)), Window) == Window(0.1, 100.1)


def test_too_large_a_matrix_is_refused_before_it_is_copied():
    with pytest.raises(InputError, match="limit of 20,000"):
        Problem.from_arrays(matrix=np.broadcast_to(np.int32(0), (20_001, 20_001)))
