"""Every key of a scene file, declared once. Reading, writing and the messages about misspellings follow from this."""

from typing import Any

import numpy as np

from hsstudio.scene.files.toml_values import (
    FLAG,
    FORMULA,
    LIST,
    NUMBER,
    NUMBER_OR_FORMULA,
    SPAN,
    TEXT,
    Key,
    Table,
    ValueType,
    as_flag,
    as_number,
    as_rows,
    as_span,
    checked_table,
)
from hsstudio.scene.view import AXES, Camera
from hsstudio.scene.wave import Atom, Points

FORMAT = 2
"""The newest format. A scene is saved in the oldest that can hold it."""


def _read_points(value: object, name: str) -> Points:
    return Points(*np.array(as_rows(value, name, (2,), "[x, u]")).reshape(-1, 2).T)


def _read_atoms(value: object, name: str) -> list[list[float]]:
    return as_rows(value, name, (2, 3), "[position, energy] or [position, μ, ν]")


def _write_atoms(atoms: tuple[Atom, ...]) -> list[list[float]] | None:
    return [[x, mu] if mu == nu else [x, mu, nu] for x, mu, nu in atoms] or None


def _read_camera(value: object, name: str) -> Camera:
    content = checked_table(value, f"the {name}", (*AXES, "follow"))
    spans = tuple((axis, as_span(content[axis], f"{axis} in the {name}")) for axis in AXES if axis in content)
    return Camera(spans, as_flag(content.get("follow", False), f"follow in the {name}"))


def _write_camera(camera: Camera) -> dict[str, Any]:
    return {**dict(camera.spans), **({"follow": True} if camera.follow else {})}


def _read_slider_values(value: object, name: str) -> tuple[tuple[str, float], ...]:
    letters = checked_table(value, name, value if isinstance(value, dict) else ())
    return tuple((letter, as_number(number, f"{letter} in {name}")) for letter, number in letters.items())


_POINTS = ValueType(_read_points)
_ATOMS = ValueType(_read_atoms, _write_atoms)
_CAMERA = ValueType(_read_camera, _write_camera)
_PIN = ValueType(
    lambda value, name: None if value is False else as_number(value, name), lambda xi: False if xi is None else xi
)

TOP = Table("the top of the file", Key("title", TEXT), Key("description", TEXT))
INITIAL = Table(
    "[initial]",
    Key("example", TEXT),
    Key("formula", FORMULA),
    Key("interval", SPAN),
    Key("excess", FORMULA),
    Key("atoms", _ATOMS),
    Key("points", _POINTS),
)
SOLVER = Table(
    "[solver]",
    Key("alpha", NUMBER_OR_FORMULA),
    Key("dx", NUMBER),
    Key("origin", NUMBER),
    Key("projection", TEXT),
    Key("sign", TEXT),
    Key("t_end", NUMBER),
)
SLIDER = Table(
    "a slider", Key("value", NUMBER), Key("min", NUMBER, attribute="low"), Key("max", NUMBER, attribute="high")
)
VIEW = Table(
    "[view]",
    Key("theme", TEXT),
    Key("panels", LIST),
    Key("enlarged", TEXT),
    Key("t", NUMBER),
    Key("camera", _CAMERA),
    Key("pinned", _PIN),
    Key("selection", SPAN),
    Key("exact", FLAG),
    Key("caption", TEXT),
    Key("duration", NUMBER),
)
VARIANT = Table("[[variants]]", *(SOLVER.keys[name] for name in ("alpha", "dx", "projection", "sign")))
KEYFRAME = Table(
    "[[keyframes]]",
    Key("at", NUMBER),
    VIEW.keys["t"],
    SOLVER.keys["alpha"],
    SOLVER.keys["dx"],
    Key("sliders", ValueType(_read_slider_values, dict)),
    *(VIEW.keys[name] for name in ("camera", "panels", "pinned", "caption")),
    Key("easing", TEXT),
    Key("hold", NUMBER),
)

TOP_NAMES = ("format", *TOP.keys, "initial", "solver", "sliders", "view", "variants", "keyframes")
HOMES = dict.fromkeys(TOP_NAMES, TOP.place) | {
    name: table.place for table in (INITIAL, SOLVER, VIEW) for name in table.keys
}
"""Where each key belongs, for the message when it is put elsewhere."""
