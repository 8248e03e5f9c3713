"""What every solution offers, on the line or on a circle."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

from numpy.typing import ArrayLike

from solver.arrays import Floats, Function
from solver.data.initial import InitialData
from solver.eulerian import State


@dataclass(frozen=True, eq=False)
class Breakings:
    """The wave's breakings in order of time, from `Solution.breakings`. Each array has one entry for each.

    t           when the wave breaks
    x           where it breaks
    energy      the energy that gathers there
    dissipated  the part of that energy which is lost
    """

    t: Floats
    x: Floats
    energy: Floats
    dissipated: Floats

    def __len__(self) -> int:
        return len(self.t)


class Solution(ABC):
    """An α-dissipative solution, exact in time for the projected data. Made by `solve`.

    data            the `InitialData` that was solved
    alpha           the number or function that was given as α
    remarks         sentences that say what lies outside the theory, what had to change, or that the accuracy was missed
    accuracy        what was asked of `solve`, or None on a uniform grid
    error           the error of u over all x and t ≤ t_end, or None on a uniform grid
    error_is_bound  whether `error` is a bound; otherwise it is an estimate, as it always is for a function
    period          the length of the circle, or None on the line
    lap             on a circle, the time by which every cell has broken once and has its width again, or ∞; else None

    It can be pickled, for a process pool, if its functions can: use `def` in a module, not `lambda`.

        solution = solver.solve(solver.examples.cosine(), alpha=0.6)
        solution.at(1.0).u([0.0, 0.5])
        solution.energy([0, 1, 2])
    """

    def __init__(self, data: InitialData, alpha: float | Function) -> None:
        self.data, self.alpha = data, alpha
        self.remarks: tuple[str, ...] = ()
        self.accuracy: float | None = None
        self.error: float | None = None
        self.error_is_bound = False
        self.period: float | None = None
        self.lap: float | None = None

    @property
    @abstractmethod
    def form(self) -> str:
        """Which equation is solved: "symmetric" or "one-sided"."""

    @property
    @abstractmethod
    def grid(self) -> Floats:
        """The x that part the pairs of cells, where the projection keeps u and F. With no projection, every node."""

    @property
    @abstractmethod
    def tau(self) -> Floats:
        """The breaking time of each cell: 0 for an atom, ∞ for a cell that never breaks.

        On a circle it is the first after t = 0, which for an atom is the end of the first lap.
        """

    @property
    @abstractmethod
    def g(self) -> Floats:
        """The paper's g on each cell: the energy per unit of ξ that will remain. It does not depend on t.

        That is (1 − α)·V_ξ on a cell that has yet to break, and V_ξ on any other. A periodic solution refuses it.
        """

    @abstractmethod
    def at(self, t: float) -> State:
        """Return the `State` at any t ≥ 0, reached in one step.

        At a breaking time the energy has already been removed.
        """

    @abstractmethod
    def energy(self, t: ArrayLike) -> Floats:
        """Return the total energy F_∞, or that of one period, at one time or many, in the shape of `t`.

        Quicker than `at`.
        """

    @abstractmethod
    def breakings(self, t_end: float | None = None) -> Breakings:
        """Return every collapse after t = 0, up to `t_end` if that is given.

        Neighbours that collapse together are one event.
        On a circle they go on for ever, so `t_end` is needed, here or in `solve`. A cell has one in each lap.
        """

    @abstractmethod
    def with_alpha(self, alpha: float | Function, *, t_end: float | None = None) -> "Solution":
        """Return the same data and grid with another α.

        For a constant α this costs nothing, or on a circle about one `at`.

        `t_end`, if given, replaces that of `solve`.

        A grid made for an `accuracy` serves every constant α. For another function, or another `t_end`, `error`
        is estimated again, and a remark says if it misses the accuracy: then solve again.
        """
