"""The initial data of the paper's three experiments, each with its exact F_ac."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from solver.arrays import Floats, chunks
from solver.data.initial import InitialData, Polyline
from solver.data.slopes import SlopeMoments
from solver.errors import not_negative

__all__ = ["cosine", "cusp", "multipeakon"]

_Data = TypeVar("_Data", bound=InitialData)
_Moments = Callable[[_Data, Floats], tuple[Floats, Floats]]


def multipeakon(beta: float = 0.5) -> InitialData:
    """The tent through (0, 0), (1, 1) and (2, 0), with an atom of energy β at 0. It breaks at t = 2."""
    return Multipeakon(not_negative(beta, "β"))


def cusp() -> InitialData:
    """u = |x|^(2/3) on [−1, 1]. It breaks all the time from t = 0 to t = 3."""
    return Cusp((-1, 1))


def cosine() -> InitialData:
    """u = cos(πx) on [0, 4]. It breaks all the time from t = 2/π on."""
    return Cosine((0, 4))


def _in_chunks(slopes: _Moments[_Data]) -> Callable[[_Data, Floats], SlopeMoments]:
    """From closed forms for the mean and the variance of u_x, which no rounded data enters."""

    def chunked(data: _Data, edges: Floats) -> SlopeMoments:
        mean, variance = np.empty((2, len(edges) - 1))
        for part in chunks(len(mean)):
            mean[part], variance[part] = slopes(data, edges[part.start : part.stop + 1])
        return SlopeMoments(mean, variance, np.zeros(len(mean)))

    return chunked


class Multipeakon(Polyline):
    """The data of `multipeakon`. `beta` is the energy of its atom."""

    def __init__(self, beta: float) -> None:
        super().__init__([0, 1, 2], [0, 1, 0], [(0, beta)] if beta else [])
        self.beta = beta


class Cusp(InitialData):
    """The data of `cusp`."""

    @property
    def _corners(self) -> Floats:
        return np.array([-1.0, 0.0, 1.0])

    def F_ac(self, x: ArrayLike) -> Floats:
        return 4 / 3 * (1 + np.cbrt(np.clip(np.asarray(x, dtype=np.float64), -1, 1)))

    def _wave(self, x: Floats) -> Floats:
        return np.cbrt(x) ** 2

    @_in_chunks
    def _slopes(self, edges: Floats) -> tuple[Floats, Floats]:
        # With x = a³ and b³ the factor b − a divides out, and nothing cancels.
        root = np.cbrt(edges)
        a, b = root[:-1], root[1:]
        quotient = a * a + a * b + b * b
        return (a + b) / quotient, (np.diff(edges) / quotient**2) ** 2 / 3


class Cosine(InitialData):
    """The data of `cosine`."""

    def F_ac(self, x: ArrayLike) -> Floats:
        angle = 2 * np.pi * np.clip(np.asarray(x, dtype=np.float64), 0, 4)
        return np.pi / 4 * (angle - np.sin(angle))

    def _wave(self, x: Floats) -> Floats:
        return np.cos(np.pi * x)

    @_in_chunks
    def _slopes(self, edges: Floats) -> tuple[Floats, Floats]:
        width = np.diff(edges)
        centre = np.pi * (edges[:-1] + width / 2)
        sinc, sinc_twice = np.sinc(width / 2), np.sinc(width)
        z2 = (np.pi * width / 2) ** 2
        # The variances of cos and sin over [−z, z]. Their closed forms cancel for small z.
        small = z2 < 2e-3
        of_cos = np.where(small, z2**2 * (1 / 45 - z2 / 315 + z2**2 / 4725), (1 + sinc_twice) / 2 - sinc**2)
        of_sin = np.where(small, z2 * (1 / 3 - z2 * (1 / 15 - z2 * (2 / 315 - z2 / 2835))), (1 - sinc_twice) / 2)
        sine = np.sin(centre)
        return -np.pi * sine * sinc, np.pi**2 * (sine**2 * of_cos + np.cos(centre) ** 2 * of_sin)
