"""Calling a user's function of x: a wave, an excess or an α."""

from collections.abc import Callable
from typing import Any

import numpy as np

from solver.arrays import Floats
from solver.cancelling import poll
from solver.errors import InputError

_PROBES = 17
_AGREEMENT = 1e-5  # Single precision passes.


class UserFunction:
    """A function of x that takes an array of any shape and returns floats of that shape.

    The user's `function` gets a flat copy of x, or one number at a time if it cannot take an array. Where it
    has no real value the result is NaN. `name` is for messages, and it is tried out on `interval`.
    """

    def __init__(self, function: Callable[..., Any], name: str, interval: tuple[float, float]) -> None:
        if not callable(function):
            raise InputError(f"{name} must be a function of x, not {type(function).__name__}.")
        self._function, self._name = function, name
        if isinstance(function, np.vectorize) and function.otypes is None:
            # It would take the type of all values from the first, and cut them to integers after a 0.
            self._function, self._takes_arrays = function.pyfunc, False
        else:
            with np.errstate(all="ignore"):
                self._takes_arrays = self._works_on_arrays(np.linspace(*interval, _PROBES))

    def __call__(self, x: Floats) -> Floats:
        poll()
        with np.errstate(all="ignore"):
            values = self._at_once(x.ravel()) if self._takes_arrays else self._one_by_one(x.ravel())
        return values.reshape(x.shape)

    def _at_once(self, x: Floats) -> Floats:
        return self._as_floats(self._function(x.copy()), len(x))

    def _one_by_one(self, x: Floats) -> Floats:
        values = []
        for count, place in enumerate(x.tolist()):
            if count % 4096 == 0:
                poll()
            try:
                value = self._function(place)
            except InputError:
                raise
            except (ArithmeticError, ValueError):  # as from 1/0 and math.sqrt(-1)
                value = np.nan
            values.append(value if isinstance(value, float | int) else self._as_floats(value, 1)[0])
        return np.array(values, dtype=np.float64)

    def _as_floats(self, result: Any, count: int) -> Floats:
        try:
            if result is None:
                raise TypeError
            values = np.asarray(result)
            if np.iscomplexobj(values):
                values = np.where(values.imag == 0, values.real, np.nan)
            if np.ma.is_masked(result):
                values = np.where(result.mask, np.nan, values)
            return np.broadcast_to(values, count).astype(np.float64)
        except (TypeError, ValueError):
            raise InputError(f"{self._name} must return one number for each x.") from None

    def _works_on_arrays(self, x: Floats) -> bool:
        try:
            result = self._function(x.copy())
        except InputError:
            raise
        except (TypeError, ValueError, AttributeError):  # as from math.sin(x) and `if x > 0`
            return False
        values = self._as_floats(result, len(x))
        alone = np.concatenate([self._at_once(x[k : k + 1]) for k in range(len(x))])
        tolerance = _AGREEMENT * np.abs(alone[np.isfinite(alone)]).max(initial=0)
        if np.ndim(result) == 0:  # a constant, or something like np.linalg.norm(x)
            return not np.any(np.abs(values - alone) > tolerance)
        # Each x comes first once, since np.vectorize inside a function looks only at the first.
        for first in range(len(x)):
            tail = self._at_once(x[first:]) if first else values
            for k in np.flatnonzero(np.abs(tail - alone[first:]) > tolerance)[:1]:
                raise InputError(
                    f"{self._name} at x = {x[first + k]:.6g} is {alone[first + k]:.6g} alone, but {tail[k]:.6g} "
                    "within an array. Each value must depend on its own x only. "
                    "If the function uses np.vectorize, give that otypes=[float]."
                )
        return True


def user_function(function: Callable[..., Any], name: str, interval: tuple[float, float]) -> UserFunction:
    """Return the function as a `UserFunction`, unless it is one already."""
    return function if isinstance(function, UserFunction) else UserFunction(function, name, interval)
