"""Finds the names of breakings in any part of a scene, by walking through all its values."""

from collections.abc import Iterator
from dataclasses import fields, is_dataclass
from typing import Any

from hsstudio.scene.moments import END, Breaking, breakings_in_text, name_of, phase_and_breaking
from hsstudio.scene.picture import STEP_VALUES

TIMES = {"t", "start", "end", "within"}
"""The fields in which a string names a time."""
PARTICLES = {"closeup", *(key for key, entry in STEP_VALUES.items() if entry.kind == "number or name")} - TIMES
"""Those in which it names a particle. In any other it is a text, which may have live values."""


def parts_of(value: object) -> dict[Any, Any]:
    """Return what a value is made of, by field, key or index. A description has no live values, and is left out."""
    if is_dataclass(value):
        return {f.name: getattr(value, f.name) for f in fields(value) if f.compare and f.name != "description"}
    return value if isinstance(value, dict) else dict(enumerate(value)) if isinstance(value, tuple) else {}


def names_in(value: object) -> set[str]:
    """Return names such as "breaking 2" and "after breaking 2". With a time's name comes that of its breaking."""
    return set(_names(value, None))


def _names(value: object, key: object) -> Iterator[str]:
    if isinstance(value, Breaking):
        yield name_of(value)
    elif not isinstance(value, str):
        for own_key, part in parts_of(value).items():
            yield from _names(part, own_key)
    elif key not in TIMES | PARTICLES:
        yield from map(name_of, breakings_in_text(value))
    elif value != END:
        yield from (value, name_of(phase_and_breaking(value)[1]))
