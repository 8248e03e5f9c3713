"""The one error for input that cannot be used, and the checks that raise it."""

import math
from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from solver.arrays import Floats

LARGEST = 1e30
"""The bound on any input, which keeps products such as E·t² far from overflow."""


class InputError(ValueError):
    """Bad input. The message names the cause and is fit to show to a user as it is."""


def finite(value: float, name: str) -> float:
    """Return the value as a float. Raises InputError, which calls it `name`, unless it is a finite number."""
    if np.ma.is_masked(value):
        raise InputError(f"{name} is masked, and must be a number.")
    try:
        number = float(value)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must be a number, not {value!r}.") from None
    if not math.isfinite(number):
        raise InputError(f"{name} must be a finite number, not {number}.")
    if abs(number) > LARGEST:
        raise InputError(f"{name} = {number:g} is too large: the limit is {LARGEST:g}.")
    return number


def positive(value: float, name: str) -> float:
    """Return the value as a float. Raises InputError unless it is finite and greater than 0."""
    if (number := finite(value, name)) <= 0:
        raise InputError(f"{name} must be greater than 0, not {number:g}.")
    return number


def not_negative(value: float, name: str) -> float:
    """Return the value as a float. Raises InputError unless it is finite and at least 0."""
    if (number := finite(value, name)) < 0:
        raise InputError(f"{name} must not be negative, but is {number:g}.")
    return number


def fraction(value: float, name: str) -> float:
    """Return the value as a float. Raises InputError unless it lies in [0, 1]."""
    if not 0 <= (number := finite(value, name)) <= 1:
        raise InputError(f"{name} must lie in [0, 1], not {number:.15g}.")
    return number


def flag(value: object, name: str) -> bool:
    """Return the value as a bool. Raises InputError if it is anything else."""
    if not isinstance(value, bool | np.bool_):
        raise InputError(f"{name} must be true or false, not {value!r}.")
    return bool(value)


def one_of(value: str, choices: Iterable[str], name: str) -> str:
    """Return the value. Raises InputError, which lists the choices, unless it is one of them."""
    if value not in (known := list(choices)):
        raise InputError(f"Unknown {name} {value!r}. Choose from {', '.join(known)}.")
    return value


def named_choice(typed: str, choices: Iterable[str], name: str) -> str:
    """Return the choice that a person has typed in any letter case, as the list spells it. See `one_of`."""
    if typed in (known := list(choices)):
        return typed
    alike = [choice for choice in known if choice.casefold() == str(typed).strip().casefold()]
    return alike[0] if len(alike) == 1 else one_of(typed, known, name)


def finite_array(values: ArrayLike, name: str) -> Floats:
    """Return a copy as floats. Refuses values that are masked, complex, not finite or too large."""
    if np.ma.is_masked(values):
        index = np.flatnonzero(np.ma.asarray(values).mask)[0]
        raise InputError(f"Value {index + 1} of {name} is masked. Leave the masked values out, or fill them in.")
    try:
        given = np.asarray(values)
        if np.iscomplexobj(given) and given.imag.any():
            raise TypeError
        numbers = np.array(given.real if np.iscomplexobj(given) else values, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must hold only numbers, all of them real.") from None
    for index in np.flatnonzero(~(np.abs(numbers) <= LARGEST))[:1]:
        finite(numbers.flat[index], f"Value {index + 1} of {name}")
    return numbers
