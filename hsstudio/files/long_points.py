"""A scene's list of points, where it is too long for the TOML libraries: they need minutes for 10⁶ points.

The work is done in pieces, so that a thread that does it does not stall the window.
"""

import json
import re
from functools import lru_cache
from typing import Any

from hsstudio.problem.wave import MOST_POINTS, Points
from solver.errors import InputError

_POINTS_AT_ONCE = 10_000
_CHARACTERS_AT_ONCE = 500_000
_START = re.compile(r"^[ \t]*points[ \t]*=[ \t]*(?=\[[\s\d\[\],.eE+-]{20000})", re.MULTILINE)
_NUMBERS = re.compile(rf"[\s\d\[\],.eE+-]{{1,{_CHARACTERS_AT_ONCE}}}")
_END = re.compile(r"\][\s,]*\]")
_BETWEEN_POINTS = re.compile(r"(?<=\])\s*,")


def find_long_points(text: str) -> slice | None:
    """Where the list stands, if it is long and holds nothing but plain numbers."""
    if (start := _START.search(text)) is None:
        return None
    place = start.end()
    while numbers := _NUMBERS.match(text, place):
        if end := _END.search(text, max(place - 100, start.end()), numbers.end()):
            return slice(start.end(), end.end())
        place = numbers.end()
    return None


def read_points(array: str) -> list[Any] | None:
    """The rows of such a list, or None if it needs a TOML reader after all."""
    if (count := array.count("[") - 1) > MOST_POINTS:
        raise InputError(f"There are {count} points, and the limit is 10⁶.")
    rows, start = [], 1
    while start < len(array):
        cut = _BETWEEN_POINTS.search(array, start + _CHARACTERS_AT_ONCE)
        piece = array[start : cut.start()] if cut else array[start:-1].rstrip().removesuffix(",")
        try:
            rows += json.loads(f"[{piece}]")
        except (ValueError, RecursionError):
            return None
        start = cut.end() if cut else len(array)
    return rows


@lru_cache(maxsize=1)
def points_text(points: Points) -> tuple[str, ...]:
    """The pieces of a list that is both TOML and JSON, one point a line."""
    pieces = (points.rows[start : start + _POINTS_AT_ONCE] for start in range(0, len(points), _POINTS_AT_ONCE))
    *others, last = ("".join(f"  [{x!r}, {u!r}],\n" for x, u in rows.tolist()) for rows in pieces)
    return ("[\n", *others, last.removesuffix(",\n"), "\n]")


def in_pieces(text: str, place: slice) -> tuple[str, ...]:
    """That part of the text, cut up as by `points_text`."""
    starts = range(place.start, place.stop, _CHARACTERS_AT_ONCE)
    return tuple(text[start : min(start + _CHARACTERS_AT_ONCE, place.stop)] for start in starts)
