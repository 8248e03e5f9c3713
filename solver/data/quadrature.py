"""Integrals of a density between given edges."""

import numpy as np

from solver.arrays import Floats, Function
from solver.errors import LARGEST, InputError

_PANELS = 4096
_MOST_PANELS = 200_000
_MOST_HALVINGS = 40
_QUARTERS = np.linspace(0, 1, 5)[:, None]


def integrate_density(density: Function, edges: Floats) -> Floats:
    """The integral of density ≥ 0 over each interval, by adaptive Simpson's rule. Jumps are allowed."""
    cuts = np.union1d(edges, np.linspace(edges[0], edges[-1], _PANELS + 1))
    left, width = cuts[:-1], np.diff(cuts)
    owner = np.searchsorted(edges, left, side="right") - 1
    total = np.zeros(len(edges) - 1)
    for halvings in range(_MOST_HALVINGS + 1):
        f = _sampled(density, np.minimum(left + width * _QUARTERS, edges[-1]))
        fine = width * (f[0] + 4 * f[1] + 2 * f[2] + 4 * f[3] + f[4]) / 12
        coarse = width * (f[0] + 4 * f[2] + f[4]) / 6
        rough = np.abs(fine - coarse) > 1e-14 * (total.sum() + fine.sum())
        if halvings == _MOST_HALVINGS or rough.sum() > _MOST_PANELS:
            rough[:] = False
        total += np.bincount(owner[~rough], fine[~rough], len(total))
        if not rough.any():
            break
        half = width[rough] / 2
        left = np.append(left[rough], left[rough] + half)
        width, owner = np.tile(half, 2), np.tile(owner[rough], 2)
    return total


def _sampled(density: Function, x: Floats) -> Floats:
    with np.errstate(all="ignore"):
        values = np.broadcast_to(np.asarray(density(x.ravel()), dtype=np.float64), x.size).reshape(x.shape)
    for index in np.flatnonzero(~((values >= 0) & (values <= LARGEST)))[:1]:
        raise InputError(
            f"The excess of ν over μ must be finite and not negative, "
            f"but is {values.flat[index]:g} at x = {x.flat[index]:.6g}."
        )
    return values
