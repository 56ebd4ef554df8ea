"""The types of fields that may be given in several forms, and are read back in one.

A type checker lets anything be given for these, and takes what is read for the first type. ``conform`` checks them.
"""

from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    Id: TypeAlias = str | Any  # an integer stands for its decimal string
    Values: TypeAlias = NDArray[np.float64] | Any  # any array, nested lists, or a DataFrame
else:
    Id = str
    Values = NDArray[np.float64]
