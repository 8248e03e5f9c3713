"""Array types and constants that the whole solver shares."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]
Function = Callable[[Floats], Floats]

EPS = float(np.finfo(np.float64).eps)
