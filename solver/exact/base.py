"""What every exact solution offers."""

from numpy.typing import ArrayLike

from solver.arrays import Floats
from solver.errors import InputError, finite, finite_array, not_negative
from solver.eulerian import State
from solver.exact.reference import Eulerian, Reference, Window


class ExactSolution:
    """An α-dissipative solution without projection error, for any t ≥ 0.

    Get one from `solver.exact.multipeakon`, `cusp`, `cosine` or `of`:

        solver.exact.cusp(alpha=0.4).at(1.5).u([0.0, 0.5])
    """

    def __init__(self, reference: Reference) -> None:
        self._reference = reference

    def at(self, t: float) -> Eulerian:
        """Return u, F and G at time t. At a breaking time the energy has already been removed."""
        return self._reference.at(not_negative(t, "t"))

    def energy(self, t: ArrayLike) -> Floats:
        """Return the total energy F_∞ at one time or many."""
        times = finite_array(t, "t")
        not_negative(times.min(initial=0), "t")
        return self._reference.energy(times)

    def lagrangian(self, t: float, xi: ArrayLike) -> tuple[Floats, Floats, Floats, Floats]:
        """Return y, U, V and H of the particles with the labels ξ."""
        labels = finite_array(xi, "ξ")
        state = self._reference.follow(labels.ravel())(not_negative(t, "t"))
        y, U, V, H = (values.reshape(labels.shape) for values in (state.y, state.U, state.V, state.H))
        return y, U, V, H

    def sample(self, t: float, count: int, window: Window | None = None) -> State:
        """Return about `count` exact nodes to draw, with the corners, cusp tips and breaking fronts among them.

        Most of them lie in `window`, a range of x. Straight pieces need none, so there may be far fewer.
        """
        if finite(count, "The number of nodes") < 2:
            raise InputError(f"The number of nodes must be at least 2, not {count}.")
        if window is not None:
            left, right = sorted(finite(end, "An end of the window") for end in window)
            window = left, right
        return self._reference.sample(not_negative(t, "t"), int(count), window)


def reference_of(exact: ExactSolution) -> Reference:
    """Return the `Reference` that computes an exact solution, for use within this package."""
    return exact._reference
