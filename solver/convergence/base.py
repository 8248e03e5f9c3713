"""What every convergence study offers, whatever it measures."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence

from numpy.typing import ArrayLike

from solver.arrays import Floats, never_cancel
from solver.convergence.measures import Errors
from solver.convergence.orders import MOST_GRIDS, Order, order
from solver.errors import InputError, finite, finite_array, one_of, positive

EXTRA_MEASURES = ("F_error", "distance")
MOST_ORIGINS = 64


class AnyStudy(ABC):
    """Iterating over a study computes the `Errors` of one grid after another.

    measures   the names of the errors that it measures; the others are NaN
    t_end      the time up to which they are measured
    reference  a sentence that says what the runs are compared with
    is_exact   whether that is exact
    origins    the number of shifted grids that each error is the worst of
    remarks    warnings on what the errors mean, to which iterating may add
    """

    measures: tuple[str, ...]
    t_end: float
    reference: str
    is_exact: bool
    origins = 1
    remarks: tuple[str, ...] = ()

    @abstractmethod
    def __len__(self) -> int:
        """Return the number of grids."""

    def __iter__(self) -> Iterator[Errors]:
        return self.run(never_cancel)

    @abstractmethod
    def run(self, check: Callable[[], None]) -> Iterator[Errors]:
        """Yield each grid's `Errors`, and call `check` often, also within a grid. To cancel, raise from it."""

    def orders(self, rows: Iterable[Errors]) -> dict[str, Order]:
        """Return the `Order` of each measure in these rows, by its name. Rounding noise is not fitted."""
        rows = list(rows)
        dxs = [row.dx for row in rows]
        return {
            name: order(dxs, [getattr(row, name) for row in rows], floor=self.floor_for(name)) for name in self.measures
        }

    def floor_for(self, measure: str) -> float:
        """Return the size up to which an error in that measure may be rounding alone."""
        return 0.0


def checked_grids(dxs: ArrayLike) -> Floats:
    """Return the values of Δx. Raises InputError unless they are a list of positive numbers."""
    grids = finite_array(dxs, "Δx")
    if grids.ndim != 1 or not 1 <= len(grids) <= MOST_GRIDS:
        raise InputError(f"A study needs a list of 1 to {MOST_GRIDS} values of Δx.")
    positive(grids.min(), "Δx")
    return grids


def checked_origins(origins: float) -> int:
    """Return the number of origins. Raises InputError unless it is whole and within the limit."""
    if (shifts := finite(origins, "The number of origins")) % 1 or not 1 <= shifts <= MOST_ORIGINS:
        raise InputError(f"The number of origins must be a whole number from 1 to {MOST_ORIGINS}, not {shifts:g}.")
    return int(shifts)


def checked_extra(extra: Sequence[str]) -> list[str]:
    """Return the names of the extra measures. Raises InputError for an unknown one."""
    return [one_of(name, EXTRA_MEASURES, "measure") for name in ([extra] if isinstance(extra, str) else extra)]
