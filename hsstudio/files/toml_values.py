"""How values are read from TOML and written to it. Each message names the key that it is about."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, fields
from typing import Any

from hsstudio.formulas import parse_number
from hsstudio.problem.wave import Span
from hsstudio.spelling import advice_on
from solver.errors import InputError


@dataclass(frozen=True)
class ValueType:
    """`read(value, name)` checks and converts a TOML value. `write` is its inverse, and gives None to leave it out.

    `format_of` gives the oldest format that can hold a value.
    """

    read: Callable[[Any, str], Any]
    write: Callable[[Any], Any] = lambda value: value
    format_of: Callable[[Any], int] = lambda value: 1


@dataclass(frozen=True)
class Key:
    """A key that format 1 lacks is written only if it differs from its default, so that most scenes stay format 1."""

    name: str
    type: ValueType
    _: KW_ONLY
    since: int  # the format that introduced it
    attribute: str = ""  # of the value's class, where that differs from the name

    @property
    def field(self) -> str:
        return self.attribute or self.name


class KeyTable:
    """The keys of one TOML table, in the order in which they are written. They are fields of one dataclass."""

    def __init__(self, place: str, *keys: Key) -> None:
        self.place = place
        self.keys = {key.name: key for key in keys}

    def read(self, content: object, place: str = "", homes: Mapping[str, str] | None = None) -> dict[str, Any]:
        """The keys that are present, as keywords for the dataclass."""
        place = place or self.place
        given = checked_table(content, place, self.keys, homes)
        return {
            key.field: key.type.read(given[name], f"{name} in {place}")
            for name, key in self.keys.items()
            if name in given
        }

    def written(self, value: Any) -> dict[str, Any]:
        content = {key.name: key.type.write(own) for key, own in self._set_in(value)}
        return {name: own for name, own in content.items() if own is not None}

    def format_of(self, value: Any) -> int:
        return max((max(key.since, key.type.format_of(own)) for key, own in self._set_in(value)), default=1)

    def values_in(self, value: Any) -> dict[str, Any]:
        """The fields of the dataclass that are to be written."""
        since = {key.field: key.since for key in self.keys.values()}
        pairs = ((each, getattr(value, each.name)) for each in fields(value) if each.name in since)
        return {f.name: own for f, own in pairs if own is not None and (since[f.name] == 1 or own != f.default)}

    def _set_in(self, value: Any) -> list[tuple[Key, Any]]:
        own = self.values_in(value)
        return [(key, own[key.field]) for key in self.keys.values() if key.field in own]


def checked_table(
    content: object, place: str, names: Iterable[str], homes: Mapping[str, str] | None = None
) -> dict[str, Any]:
    """The table, if it has no other keys than `names`. `homes` says where the keys of other tables belong."""
    if not isinstance(content, dict):
        raise InputError(f"{place} must be a table of keys, not {_shown(content)}.")
    known = list(names)
    for name in content:
        if name in known:
            continue
        if homes and name in homes:
            raise InputError(f"The key {name!r} belongs in {homes[name]}, not in {place}.")
        advice = advice_on(str(name), known, "keys here") if known else "It can have no keys here."
        raise InputError(f"Unknown key {name!r} in {place}. {advice}")
    return content


def as_number(value: object, name: str) -> float:
    """A TOML number, or one written as text such as "2/pi"."""
    if isinstance(value, bool) or not isinstance(value, int | float | str):
        raise InputError(f"{name} must be a number, not {_shown(value)}.")
    try:
        return parse_number(value) if isinstance(value, str) else float(value)
    except (InputError, OverflowError) as error:
        raise InputError(f"{name} must be a number: {error}") from None


def as_list(value: object, name: str) -> tuple[Any, ...]:
    return tuple(_of_type(value, list, name, "a list in [ ]"))


def as_text(value: object, name: str) -> str:
    return _of_type(value, str, name, "text in quotes")


def as_flag(value: object, name: str) -> bool:
    return _of_type(value, bool, name, "true or false")


def as_span(value: object, name: str) -> Span:
    if len(ends := as_list(value, name)) != 2:
        raise InputError(f"{name} must be two numbers, such as [0, 4].")
    return as_number(ends[0], name), as_number(ends[1], name)


def as_number_or_formula(value: object, name: str) -> float | str:
    return value if isinstance(value, str) else as_number(value, name)


def as_rows(value: object, name: str, lengths: tuple[int, ...], shape: str) -> list[list[float]]:
    rows = []
    for number, row in enumerate(as_list(value, name), start=1):
        row_name = f"Row {number} of {name}"
        if not isinstance(row, list) or len(row) not in lengths:
            raise InputError(f"{row_name} must be {shape}, not {_shown(row)}.")
        rows.append([cell if type(cell) is float else as_number(cell, row_name) for cell in row])
    return rows


def _of_type(value: object, wanted: type, name: str, description: str) -> Any:
    if not isinstance(value, wanted):
        raise InputError(f"{name} must be {description}, not {_shown(value)}.")
    return value


def _shown(value: object) -> str:
    text = str(value).lower() if isinstance(value, bool) else repr(value)
    return text if len(text) <= 40 else text[:39] + "…"


NUMBER = ValueType(as_number)
TEXT = ValueType(as_text, lambda text: text or None)
FLAG = ValueType(as_flag)
LIST = ValueType(as_list)
SPAN = ValueType(as_span)
NUMBER_OR_FORMULA = ValueType(as_number_or_formula)
FORMULA = ValueType(lambda value, name: str(as_number_or_formula(value, name)))
