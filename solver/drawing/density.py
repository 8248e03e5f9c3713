"""ρ(t, x) to within a pixel, at a cost that does not grow with the number of cells."""

import numpy as np

from solver.arrays import Floats, Indices, Mask, even_indices
from solver.drawing.outline import Outline, Y, locate, outline, split
from solver.lagrangian import CellDensity
from solver.solution import Solution, cells_of, internals

Range = tuple[float, float]

_FIRST_SPANS = 256
_PARTS = 6
_SURVEYED_CELLS = 4096
_HEADROOM = 1e12  # how far a spike may rise above the size that `density_extremes` is given


def density_line(
    solution: Solution, t: float, x_range: Range, rho_range: Range, pixels: tuple[int, int]
) -> tuple[Floats, Floats]:
    """Return the corners x and ρ of a line that is within a pixel of ρ(t, ·), in a view that is `pixels` wide and high.

    x ascends and covers `x_range`. A jump is two corners with one x, and a spike narrower than a pixel keeps its
    height. To find the range of ρ, ask for a wide `rho_range`, and again with the range that comes back.
    """
    density = cells_of(solution).density
    if density is None:
        return np.array(x_range, dtype=np.float64), np.zeros(2)
    internals(solution).check_reach(t)
    spans = outline(solution, t, even_indices(len(solution.tau), _FIRST_SPANS))
    while len(coarse := np.flatnonzero(_is_coarse(density, spans, x_range, rho_range, pixels))):
        spans = split(solution, spans, coarse, np.full(len(coarse), _PARTS))
    y = spans.values[Y]
    ends = np.column_stack((spans.nodes[:-1], spans.nodes[1:] - 1)).ravel()
    x = np.concatenate(([min(x_range[0], y[0])], np.repeat(y, 2), [max(x_range[1], y[-1])]))
    return x, np.pad(density.at(t, ends), 2)


def density_extremes(solution: Solution, t: float, x_range: Range, size: float) -> Range:
    """Return the least and the largest ρ(t, ·) over `x_range`, to a thousandth of `size`."""
    reach = _HEADROOM * size
    x, rho = density_line(solution, t, x_range, (-reach, reach), (1, round(2000 * _HEADROOM)))
    seen = rho[max(np.searchsorted(x, x_range[0]) - 1, 0) : np.searchsorted(x, x_range[1], side="right") + 1]
    return float(seen.min()), float(seen.max())


def density_of(solution: Solution, t: float, xi: float) -> float:
    """Return ρ at the particle ξ."""
    density = cells_of(solution).density
    return 0.0 if density is None else float(density.at(t, locate(solution, np.array([xi]))[0])[0])


def density_peaks(solution: Solution, t_end: float) -> Floats:
    """Return two rows for a sample of the cells: ρ at t = 0, and ρ when the cell is narrowest up to `t_end`."""
    density = cells_of(solution).density
    if density is None:
        return np.zeros((2, 1))
    rho, slope, spare = density.initial[:, even_indices(len(solution.tau) - 1, _SURVEYED_CELLS)]
    half_t = np.clip(-slope / np.maximum(slope * slope + spare, 1e-200), 0, t_end / 2)
    return np.array([rho, rho / np.maximum((1 + slope * half_t) ** 2 + spare * half_t**2, 1e-200)])


def has_density(solution: Solution) -> bool:
    """Return whether ρ was given, even if it is 0."""
    return cells_of(solution).density is not None


def times_to_break(solution: Solution) -> Floats | None:
    """Return when each cell would break if its slope held all its energy, or None if every cell's does."""
    cells = cells_of(solution)
    if not cells.dy[cells.loose].any():
        return None
    return np.divide(-2, cells.slope, out=np.full(len(cells), np.inf), where=cells.slope < -1e-100)


def _is_coarse(density: CellDensity, spans: Outline, x_range: Range, rho_range: Range, pixels: tuple[int, int]) -> Mask:
    y, first, last = spans.values[Y], spans.nodes[:-1], spans.nodes[1:] - 1
    width, height = (x_range[1] - x_range[0]) / pixels[0], (rho_range[1] - rho_range[0]) / pixels[1]
    low, high = np.clip(_bounds(density, spans.t, first, last), *rho_range)
    # Within one column of pixels only the lowest and the highest value show.
    column = np.clip((y[:-1] - x_range[0]) / width + 1, 0, pixels[0] + 1).astype(np.intp)
    drawn = density.at(spans.t, first)
    lowest, highest = np.full(pixels[0] + 2, np.inf), np.full(pixels[0] + 2, -np.inf)
    np.minimum.at(lowest, column, drawn)
    np.maximum.at(highest, column, drawn)
    is_covered = (np.diff(y) <= width / 2) & (low >= lowest[column] - height) & (high <= highest[column] + height)
    return (last > first) & (y[1:] >= x_range[0]) & (y[:-1] <= x_range[1]) & (high - low > height) & ~is_covered


def _bounds(density: CellDensity, t: float, first: Indices, last: Indices) -> Floats:
    """The least and the most that ρ can be in the cells from `first` to `last`, by interval arithmetic."""
    middle = (density.initial[:, first] + density.initial[:, last]) / 2
    rho, slope, spare = middle
    d_rho, d_slope, d_spare = (density.variation[:, last] - density.variation[:, first]) / 2
    sides = np.array([[-1], [1]])
    f = np.maximum(np.abs(1 + slope * (t / 2)) + sides * d_slope * (t / 2), 0)
    stretch = np.maximum(f * f + np.maximum(spare + sides * d_spare, 0) * (t * t / 4), 1e-200)
    corners = (rho + sides * d_rho)[:, None] / stretch
    return np.array([corners.min(axis=(0, 1)), corners.max(axis=(0, 1))])
