"""An array of numbers in numpy's .npy format, read without trusting its header."""

import io
import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from evaluator.model.errors import InputError


def is_npy(data: bytes) -> bool:
    return data.startswith(b"\x93NUMPY")


def read_npy(data: bytes, alone: bool = False) -> NDArray[Any]:
    """With ``alone``, nothing may follow the array."""
    stream = io.BytesIO(data)
    try:
        major, _ = np.lib.format.read_magic(stream)
        read_header = np.lib.format.read_array_header_1_0 if major == 1 else np.lib.format.read_array_header_2_0
        shape, fortran, dtype = read_header(stream)
    except Exception as error:  # the header is a Python literal, and its parser raises many things
        raise InputError(f"is not a valid .npy file: {str(error)[:200]}") from None
    if dtype.kind not in "iuf" or min(shape, default=0) < 0:
        raise InputError(f"holds {dtype} in shape {shape}; expected numbers")
    if len(data) - stream.tell() < math.prod(shape) * dtype.itemsize:
        raise InputError(f"is too short for its shape {shape}; the file may be cut short")
    if alone and len(data) - stream.tell() > math.prod(shape) * dtype.itemsize:
        raise InputError(f"goes on after its array of shape {shape}; save one array in each file")
    return np.frombuffer(data, dtype, math.prod(shape), stream.tell()).reshape(shape, order="F" if fortran else "C")
