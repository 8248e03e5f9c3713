"""The equations of motion, y_t = U and U_t = (V − pivot·V_∞)/2, integrated over time.

They are linear, so `position` and `velocity` serve a node (with V measured from `centred`), a cell (with
dy, dU and dV) and any sum of cells. Breaking scales a cell's dy, dU and dV by 1 − α, as if from t = 0.
The closed forms in `solver.exact` and the tests in `solver.checks` do not use this module, since they check it.
"""

import numpy as np

from solver.arrays import Floats
from solver.lagrangian import SAME_TIME, Cells, just_after


def position(y: Floats | float, U: Floats | float, V: Floats, t: Floats | float) -> Floats:
    """Return y at time t, from the initial y and U and a constant V."""
    return y + (U + V * (t / 4)) * t


def velocity(U: Floats | float, V: Floats, t: Floats | float) -> Floats:
    """Return U at time t, from the initial U and a constant V."""
    return U + V * (t / 2)


def centred(cells: Cells, V: Floats) -> Floats:
    """Return a node's initial V measured from the pivot, where the acceleration is 0."""
    return V - cells.pivot * cells.V[-1]


def mean_of_ends(cells: Cells, t: float) -> tuple[float, float]:
    """Return the mean y and U of the two end nodes, with the weight `pivot` on the right one.

    This mean moves uniformly.
    """
    y, speed = ((1 - cells.pivot) * values[0] + cells.pivot * values[-1] for values in (cells.y, cells.U))
    return y + speed * t, speed


def move_cells(cells: Cells, part: slice, alpha: float | Floats, t: float, out: Floats) -> None:
    """Write dy, dU and dV of the cells in `part` at time t into the rows of `out`.

    For a cell with dy·dV = dU², `position` and `velocity` factor into dy·f² and dU·f, with f = 1 + slope·t/2.
    That form is never negative and is exactly 0 at a collapse. This is the inner loop of `Solution.at`, so
    it works in place.
    """
    dy, dU, dV = out
    f = cells.slope[part] * (t / 2)
    f += 1
    f[np.abs(f) <= cells.uncertainty[part] + SAME_TIME] = 0
    broken = cells.loses_at[part] <= just_after(t)
    if broken.any():
        kappa = np.where(broken, 1 - alpha, 1.0)
        np.multiply(cells.dV[part], kappa, out=dV)
        kappa *= f
    else:
        dV[:] = cells.dV[part]
        kappa = f
    np.multiply(cells.dU[part], kappa, out=dU)
    np.multiply(cells.dy[part], kappa, out=dy)
    dy *= f
    if len(cells.loose):
        among = slice(*np.searchsorted(cells.loose, (part.start, part.stop)))
        loose, spare = cells.loose[among] - part.start, cells.spare[among]
        dy[loose] += position(0.0, 0.0, spare, t)
        dU[loose] += velocity(0.0, spare, t)
