"""Every key of a scene file, declared once. Reading, writing and the messages about misspellings follow from this."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from hsstudio.files.toml_values import (
    FLAG,
    FORMULA,
    LIST,
    NUMBER,
    NUMBER_OR_FORMULA,
    SPAN,
    TEXT,
    Key,
    KeyTable,
    ValueType,
    as_list,
    as_number,
    as_rows,
    as_span,
    as_text,
    checked_table,
)
from hsstudio.problem.wave import Atom, Points
from hsstudio.scene.camera import Camera
from hsstudio.scene.moments import Breaking, breakings_in, breakings_in_text, checked_breaking, is_name
from hsstudio.scene.note import STEP_NAME, StepMark
from hsstudio.scene.panels import AXES, PANELS
from hsstudio.scene.picture import SHOWN, STEP_VALUES, Picture, flattened, gathered
from hsstudio.scene.style import COLOURS, Style
from solver.errors import InputError

FORMAT = 4
"""The newest format. A scene is saved in the oldest that can hold it."""
NAMES_FORMAT = 4
"""The format of a scene that names a breaking. In older ones the names may mean other events."""


def _read_points(value: object, name: str) -> Points:
    return Points(*np.array(as_rows(value, name, (2,), "[x, u]")).reshape(-1, 2).T)


def _read_atoms(value: object, name: str) -> list[list[float]]:
    return as_rows(value, name, (2, 3), "[position, energy] or [position, μ, ν]")


def _write_atoms(atoms: tuple[Atom, ...]) -> list[list[float]] | None:
    return [[x, mu] if mu == nu else [x, mu, nu] for x, mu, nu in atoms] or None


def _read_camera(value: object, name: str) -> Camera:
    content = checked_table(value, f"the {name}", (*AXES, *CAMERA.keys))
    spans = tuple((axis, as_span(content[axis], f"{axis} in the {name}")) for axis in AXES if axis in content)
    return Camera(spans, **CAMERA.read({key: own for key, own in content.items() if key not in AXES}, f"the {name}"))


def _write_camera(camera: Camera) -> dict[str, Any]:
    return dict(camera.spans) | {name: value for name, value in CAMERA.written(camera).items() if value is not False}


def _format_of_camera(camera: Camera) -> int:
    def format_of_axis(name: str) -> int:
        return min(entry.since for entry in PANELS.values() if AXES[name] in (entry.x_axis, entry.y_axis))

    return max([CAMERA.format_of(camera), *map(format_of_axis, dict(camera.spans))])


def _read_number_or_name(value: object, name: str) -> float | str:
    return value if isinstance(value, str) and is_name(value) else as_number(value, name)


def _read_timing(value: object, name: str) -> float | str:
    return value if isinstance(value, str) and STEP_NAME.fullmatch(value) else _read_number_or_name(value, name)


def _read_trails(value: object, name: str) -> bool | tuple[float, ...]:
    return value if isinstance(value, bool) else tuple(as_number(t, name) for t in as_list(value, name))


def _read_whole_numbers(value: object, name: str) -> tuple[int, ...]:
    numbers = [as_number(each, name) for each in as_list(value, name)]
    if not all(number >= 1 and number.is_integer() for number in numbers):
        raise InputError(f"{name} counts from 1, as in [1, 3].")
    return tuple(map(int, numbers))


def _read_breaking(value: object, name: str) -> Breaking:
    has_letter = isinstance(value, str) and value.strip()[-1:].isalpha()
    return checked_breaking(value if has_letter else as_number(value, name), name)


def _format_naming(breakings: set[Breaking], otherwise: int) -> int:
    """Return 3 if a breaking's name has a letter, as "2b" does, since older formats had none."""
    return 3 if any(breaking.place for breaking in breakings) else otherwise


def _or_false(value_type: ValueType) -> ValueType:
    """`false` stands for nothing, and is read as None."""
    return ValueType(
        lambda value, name: None if value is False else value_type.read(value, name),
        lambda value: False if value is None else value_type.write(value),
        lambda value: 1 if value is None else value_type.format_of(value),
    )


def _key_in_steps(key: str) -> Key:
    entry = STEP_VALUES[key]
    can_be_cleared = getattr(Picture, key) is None and not entry.part_of
    value_type = _or_false(KINDS[entry.kind]) if can_be_cleared else KINDS[entry.kind]
    return Key(key, value_type, since=max(entry.since, entry.in_steps_since))


class _KeyframeTable(KeyTable):
    """A keyframe's `changes` stand in the file beside its other keys."""

    def read(self, content: object, place: str = "", homes: Mapping[str, str] | None = None) -> dict[str, Any]:
        given = super().read(content, place, homes)
        changes = {key: given.pop(key) for key in STEP_VALUES if key in given}
        return given | {"changes": flattened(changes)}

    def values_in(self, value: Any) -> dict[str, Any]:
        changes = gathered(value.changes).items()
        own = {key: each for key, each in changes if each is not None or not STEP_VALUES[key].part_of}
        return super().values_in(value) | own


def _read_slider_values(value: object, name: str) -> tuple[tuple[str, float], ...]:
    letters = checked_table(value, name, value if isinstance(value, dict) else ())
    return tuple((letter, as_number(number, f"{letter} in {name}")) for letter, number in letters.items())


def _read_colours(value: object, name: str) -> tuple[tuple[str, str], ...]:
    return tuple((key, as_text(code, f"{key} in {name}")) for key, code in checked_table(value, name, COLOURS).items())


_BREAKING = ValueType(
    _read_breaking, lambda name: str(name) if name.place else name.number, lambda name: _format_naming({name}, 1)
)
STYLE = KeyTable(
    "the style",
    Key("type_size", NUMBER, since=2),
    Key("line_width", NUMBER, since=2),
    *(Key(name, FLAG, since=2) for name in ("header", "legend", "grid", "panel_titles")),
    Key("colours", ValueType(_read_colours, dict), since=2),
)
CAMERA = KeyTable(
    "the camera",
    Key("follow", FLAG, since=1),
    Key("track", SPAN, since=2),
    Key("breaking", _BREAKING, since=3),
    Key("zoom", NUMBER, since=3),
    Key("front", FLAG, since=4),
    Key("closeup", ValueType(_read_number_or_name), since=4),
)
"""A camera's keys besides its axes."""
_THEME = ValueType(as_text, format_of=lambda name: 2 if name == "paper" else 1)
_POINTS = ValueType(_read_points)
_ATOMS = ValueType(_read_atoms, _write_atoms)
_VIEWS_PIN = ValueType(_read_number_or_name, format_of=lambda pin: 3 if isinstance(pin, str) else 1)
_LIVE_TEXT = ValueType(TEXT.read, TEXT.write, lambda text: _format_naming(breakings_in_text(text), 1))
_TIMING = ValueType(
    _read_timing,
    lambda when: str(when) if isinstance(when, StepMark) else when,
    lambda when: 3 + (when.within is not None) if isinstance(when, StepMark) else _format_naming(breakings_in(when), 2),
)

KINDS = {
    "number": NUMBER,
    "number or formula": NUMBER_OR_FORMULA,
    "number or name": ValueType(
        _read_number_or_name,
        format_of=lambda value: _format_naming(breakings_in(value), 2 if isinstance(value, str) else 1),
    ),
    "whole numbers": ValueType(_read_whole_numbers),
    "text": ValueType(as_text),
    "flag": FLAG,
    "span": SPAN,
    "list": LIST,
    "panel": ValueType(as_text, format_of=lambda name: PANELS[name].since),
    "panels": ValueType(as_list, format_of=lambda names: max(PANELS[name].since for name in names)),
    "camera": ValueType(_read_camera, _write_camera, _format_of_camera),
    "sliders": ValueType(_read_slider_values, lambda pairs: dict(sorted(pairs)) or None),
}
"""How a file spells each kind of a step's value."""

TOP = KeyTable("the top of the file", Key("title", _LIVE_TEXT, since=1), Key("description", TEXT, since=1))
INITIAL = KeyTable(
    "[initial]",
    Key("example", TEXT, since=1),
    Key("formula", FORMULA, since=1),
    Key("interval", SPAN, since=1),
    Key("excess", FORMULA, since=1),
    Key("rho", FORMULA, since=2),
    Key("atoms", _ATOMS, since=1),
    Key("points", _POINTS, since=1),
)
SOLVER = KeyTable(
    "[solver]",
    Key("alpha", NUMBER_OR_FORMULA, since=1),
    Key("dx", NUMBER, since=1),
    Key("accuracy", NUMBER, since=2),
    Key("origin", NUMBER, since=1),
    Key("projection", TEXT, since=1),
    Key("sign", TEXT, since=1),
    Key("t_end", NUMBER, since=1),
    Key("form", TEXT, since=2),
    Key("periodic", FLAG, since=3),
)
SLIDER = KeyTable(
    "a slider",
    Key("value", NUMBER, since=1),
    Key("min", NUMBER, attribute="low", since=1),
    Key("max", NUMBER, attribute="high", since=1),
)
VIEW = KeyTable(
    "[view]",
    Key("theme", _THEME, since=1),
    Key("look", TEXT, since=4),
    Key("t", NUMBER, since=1),
    *(Key(key, KINDS[STEP_VALUES[key].kind], since=STEP_VALUES[key].since) for key in SHOWN),
    Key("pinned", _or_false(_VIEWS_PIN), since=1),
    Key("exact", FLAG, since=1),
    Key("caption", _LIVE_TEXT, since=1),
    Key("duration", NUMBER, since=1),
    Key("particles", FLAG, since=2),
    Key("trails", ValueType(_read_trails), since=2),
    Key("axes", TEXT, since=2),
    Key("shape", TEXT, since=2),
    Key("second", NUMBER, since=2),
    Key("style", ValueType(lambda value, _: Style(**STYLE.read(value)), STYLE.written), since=2),
)
VARIANT = KeyTable(
    "[[variants]]",
    Key("label", TEXT, since=4),
    Key("method", TEXT, since=4),
    Key("file", TEXT, since=4),
    Key("formula", FORMULA, since=4),
    Key("sliders", KINDS["sliders"], since=4),
    *(SOLVER.keys[name] for name in ("alpha", "dx", "projection", "sign")),
)
KEYFRAME = _KeyframeTable(
    "[[keyframes]]",
    Key("at", NUMBER, since=1),
    *map(_key_in_steps, STEP_VALUES),
    VIEW.keys["caption"],
    Key("speaker", TEXT, since=4),
    Key("caption_from", TEXT, since=3),
    Key("easing", TEXT, since=1),
    Key("hold", NUMBER, since=1),
)
NOTE = KeyTable(
    "[[notes]]",
    Key("text", _LIVE_TEXT, since=2),
    Key("panel", TEXT, since=1),
    Key("at", SPAN, since=2),
    Key("particle", NUMBER, since=2),
    Key("breaking", _BREAKING, since=2),
    Key("range", SPAN, since=2),
    Key("arrow", FLAG, since=2),
    Key("offset", SPAN, since=2),
    Key("from", _TIMING, since=2, attribute="start"),
    Key("until", _TIMING, since=2, attribute="end"),
)

TOP_NAMES = ("format", *TOP.keys, "initial", "solver", "sliders", "view", "variants", "keyframes", "notes", "breakings")
HOMES = dict.fromkeys(TOP_NAMES, TOP.place) | {
    name: table.place for table in (INITIAL, SOLVER, VIEW) for name in table.keys
}
"""Where each key belongs, for the message when it is put elsewhere."""
