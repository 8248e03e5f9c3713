"""A solution's nodes at one time, as initial data from which the run can go on."""

import numpy as np

from hsstudio.tables.table import Table
from solver.arrays import EPS, Floats

_NOTICEABLE = 1e-6  # as a share of the total energy


def table_of_nodes(y: Floats, U: Floats, V: Floats, H: Floats) -> Table | None:
    """The wave through the nodes, with an atom wherever cells have collapsed. None if these are no solution's nodes.

    An atom's μ and ν are the increases of V and H over its cells.
    """
    if len(y) < 2 or not all((np.abs(values) < 1e100).all() for values in (y, U, V, H)):
        return None
    width, rise, energy = np.diff(y), np.diff(U), np.maximum(np.diff(V), 0)
    y_rounding, u_rounding = (8 * EPS * np.abs(values).max() for values in (y, U))
    is_collapsed = width <= y_rounding
    # In any cell, rise² = width · energy.
    is_jump = is_collapsed & (np.abs(rise) > 2 * np.sqrt(y_rounding * energy) + u_rounding)
    if (width < -y_rounding).any() or is_jump.any():
        return None
    first = np.flatnonzero(np.append(True, ~is_collapsed))  # of each group of nodes that share a place
    last = np.append(first[1:] - 1, len(y) - 1)
    x, u = y[first], U[first]
    if not (np.diff(x) > 0).all():
        return None
    mu = np.maximum(V[last] - V[first], 0)
    nu = np.maximum(H[last] - H[first], mu)
    noise = 8 * EPS * np.abs(H).max()
    mu = np.where(nu - mu <= noise, nu, np.where(mu <= noise, 0, mu))
    atoms = tuple(map(tuple, np.column_stack((x, mu, nu))[nu > noise].tolist()))
    if len(x) == 1:  # The whole wave has collapsed, and u is constant.
        x, u = x[0] + np.array([-1.0, 0.0, 1.0]) * max(1, abs(x[0])), np.repeat(u, 3)

    remarks, noticeable = [], _NOTICEABLE * (H[-1] - H[0])
    if abs((found := _energy(x, u) + mu.sum()) - (V[-1] - V[0])) > noticeable:
        remarks.append(
            f"The points and atoms hold the energy {found:.7g}, while V gives {V[-1] - V[0]:.7g}. "
            "A density ρ, and the energy that plain interpolation hides in a cell, are not carried over."
        )
    if (unbroken := energy[is_collapsed & (rise < -8 * u_rounding)].sum()) > noticeable:
        remarks.append(
            f"Cells with the energy {unbroken:.6g} are too close to breaking to have a width. They were read as "
            "atoms, which lose nothing. Restart at the breaking time itself, or earlier."
        )
    if (spread := (H[-1] - H[0]) - (V[-1] - V[0]) - (nu - mu).sum()) > noticeable:
        remarks.append(
            f"The energy {spread:.6g} was lost earlier in cells that have opened again, and is left out of ν. "
            "That lowers G, and does not change u or F."
        )
    return Table(x, u, atoms, tuple(remarks), is_state=True)


def remarks_on_samples(table: Table, F: Floats) -> list[str]:
    """For samples of u with their F, whether the straight lines between them miss energy."""
    with np.errstate(all="ignore"):
        found, stated = _energy(table.x, table.u), F.max() - F.min()
        if not stated - found > 0.01 * stated:
            return []
    return [
        f"These samples hold the energy {found:.6g}, while their F gives {stated:.6g}: atoms and what lies between "
        "the samples are missing. To restart a run, use the output of `hsstudio solve` without --x."
    ]


def _energy(x: Floats, u: Floats) -> float:
    return float((np.diff(u) ** 2 / np.diff(x)).sum())
