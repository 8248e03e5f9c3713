"""Array types and constants that the whole solver shares."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]
Function = Callable[[Floats], Floats]

EPS = float(np.finfo(np.float64).eps)

_CHUNK = 8192


def chunks(count: int) -> list[slice]:
    """Worked on in these parts, intermediate arrays stay in the processor's cache, and time grows linearly."""
    return [slice(start, start + _CHUNK) for start in range(0, count, _CHUNK)]
