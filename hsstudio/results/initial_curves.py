"""The initial data before any projection, as lines to draw."""

import numpy as np

from hsstudio.problem.wave import Span
from solver import InitialData, InputError
from solver.arrays import Floats
from solver.data.initial import corners

_SAMPLES = 1500


def given_line(data: InitialData, name: str, span: Span) -> tuple[Floats, Floats] | None:
    """Return x and the values of u, F or G over the span. An atom's x comes twice, for the two ends of its jump.

    None for a formula that cannot be read at these points, though it could on the grid.
    """
    position, mu, nu = data.atoms.T
    x = np.unique(np.concatenate((np.linspace(*span, _SAMPLES), corners(data), position)))
    try:
        values = getattr(data, name)(x)
    except InputError:
        return None
    if name == "u":
        return x, values
    place = np.searchsorted(x, np.unique(position))
    jumps = np.bincount(np.searchsorted(x, position), mu if name == "F" else nu, len(x))[place]
    return np.insert(x, place + 1, x[place]), np.insert(values, place + 1, values[place] + jumps)
