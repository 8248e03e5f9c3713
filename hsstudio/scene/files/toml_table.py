"""Typed access to one table of a TOML file, with messages that name the key."""

import difflib
from collections.abc import Iterable
from typing import Any

from hsstudio.scene.formula import parse_number
from hsstudio.scene.wave import Span
from solver.errors import InputError


def nearest(name: str, known: Iterable[str], cutoff: float = 0.0) -> str | None:
    by_lower_case = {other.lower(): other for other in known}
    matches = difflib.get_close_matches(name.lower(), by_lower_case, n=1, cutoff=cutoff)
    return by_lower_case[matches[0]] if matches else None


def as_number(value: object, name: str) -> float:
    """A TOML number, or one written as text such as "2/pi"."""
    if isinstance(value, bool) or not isinstance(value, int | float | str):
        raise InputError(f"{name} must be a number, not {_shown(value)}.")
    try:
        return parse_number(value) if isinstance(value, str) else float(value)
    except (InputError, OverflowError) as error:
        raise InputError(f"{name} must be a number: {error}") from None


class Section:
    """Each getter returns a dict of those of the named keys that are present, ready to pass on as keywords."""

    def __init__(self, content: object, place: str, keys: Iterable[str], homes: dict[str, str] | None = None) -> None:
        if not isinstance(content, dict):
            raise InputError(f"{place} must be a table of keys, not {_shown(content)}.")
        self.content: dict[str, Any] = content
        self.place = place
        known = list(keys)
        for key in content:
            if key in known:
                continue
            if homes and key in homes:
                raise InputError(f"The key {key!r} belongs in {homes[key]}, not in {place}.")
            advice = f"Did you mean {nearest(key, known)!r}?" if known else "It can have no keys here."
            raise InputError(f"Unknown key {key!r} in {place}. {advice}")

    def name(self, key: str) -> str:
        return f"{key} in {self.place}"

    def numbers(self, *keys: str) -> dict[str, Any]:
        return {key: as_number(self.content[key], self.name(key)) for key in keys if key in self.content}

    def texts(self, *keys: str) -> dict[str, Any]:
        return self._of_type(str, "text in quotes", keys)

    def flags(self, *keys: str) -> dict[str, Any]:
        return self._of_type(bool, "true or false", keys)

    def formulas(self, *keys: str) -> dict[str, Any]:
        """Text stays text, and anything else must be a number."""
        return {
            key: value if isinstance(value, str) else as_number(value, self.name(key))
            for key, value in self.content.items()
            if key in keys
        }

    def lists(self, *keys: str) -> dict[str, Any]:
        return {key: tuple(value) for key, value in self._of_type(list, "a list in [ ]", keys).items()}

    def spans(self, *keys: str) -> dict[str, Any]:
        return {key: self._span(key, ends) for key, ends in self.lists(*keys).items()}

    def rows(self, key: str, lengths: tuple[int, ...], shape: str) -> list[list[float]]:
        rows = []
        for number, row in enumerate(self.lists(key).get(key, ()), start=1):
            name = f"Row {number} of {self.name(key)}"
            if not isinstance(row, list) or len(row) not in lengths:
                raise InputError(f"{name} must be {shape}, not {_shown(row)}.")
            rows.append([value if type(value) is float else as_number(value, name) for value in row])
        return rows

    def _span(self, key: str, ends: tuple[object, ...]) -> Span:
        if len(ends) != 2:
            raise InputError(f"{self.name(key)} must be two numbers, such as [0, 4].")
        return as_number(ends[0], self.name(key)), as_number(ends[1], self.name(key))

    def _of_type(self, kind: type, description: str, keys: tuple[str, ...]) -> dict[str, Any]:
        present = {key: self.content[key] for key in keys if key in self.content}
        for key, value in present.items():
            if not isinstance(value, kind):
                raise InputError(f"{self.name(key)} must be {description}, not {_shown(value)}.")
        return present


def _shown(value: object) -> str:
    text = str(value).lower() if isinstance(value, bool) else repr(value)
    return text if len(text) <= 40 else text[:39] + "…"
