"""The limits on a scene's texts, ranges and seconds."""

from hsstudio.problem.wave import Span
from solver.errors import InputError, not_negative

FURTHEST = 1e200  # Wider than the limit on inputs, since a run can carry the wave far beyond them.


LONGEST_TEXT, LONGEST_PAGE = 1000, 4000


LONGEST_MOVIE = 36_000.0


def checked_text(text: str, name: str, longest: int = LONGEST_TEXT) -> str:
    """Return the text. Raises InputError if it is too long."""
    if len(text) > longest:
        raise InputError(f"{name} has {len(text)} characters, and the limit is {longest}.")
    return text


def checked_span(span: Span, name: str) -> Span:
    """Return the range as two floats. Raises InputError unless they are finite and rising."""
    if not -FURTHEST < span[0] < span[1] < FURTHEST:
        raise InputError(f"{name} must be two finite numbers, the smaller first, not [{span[0]:g}, {span[1]:g}].")
    return float(span[0]), float(span[1])


def checked_seconds(seconds: float, name: str) -> float:
    """Return the seconds. Raises InputError if they are negative or too many for a movie."""
    if not_negative(seconds, name) > LONGEST_MOVIE:
        raise InputError(f"{name} is {seconds:g} s, and the limit is {LONGEST_MOVIE:g} s.")
    return seconds
