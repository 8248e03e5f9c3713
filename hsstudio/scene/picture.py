"""The table of the values that a step of a movie can change.

Each value is one field of `Shown` or `Picture`. Keyframes, scene files, moves, cards and Undo all follow from that.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any, Self

from hsstudio.problem.problem import Alpha, Problem, Settings, parse_alpha
from hsstudio.problem.wave import Span
from hsstudio.scene.camera import Camera
from hsstudio.scene.layout import Layout, names_in
from hsstudio.scene.limits import FURTHEST, LONGEST_PAGE, checked_span, checked_text
from hsstudio.scene.moments import Pin, When, checked_pin, checked_when
from hsstudio.scene.panels import PANELS
from solver.errors import InputError, finite, fraction, named_choice, positive

Values = dict[str, Any]
"""Some of a picture's values by their keys, with "slider a" for each slider a in place of "sliders"."""

SLIDER = "slider "
DEFAULT_PANELS = ("u", "F", "characteristics", "y", "U", "V", "H", "tau", "energy")
"""The panels of a scene that names none."""


@dataclass(frozen=True)
class StepValue:
    """What the program knows about one value of a step."""

    words: str  # what the window calls it
    kind: str  # how a scene file spells it: a key of `files.keys.KINDS`
    since: int  # the format of scene files that introduced it
    in_steps_since: int = 1  # the format that let a step set it, if that came later
    check: Callable[[Any], Any] = lambda value: value  # It returns the usual spelling, or raises InputError.
    # The value at a part of the way through a move. Without this, the new one holds from when the move sets off.
    blend: Callable[[Any, Any, float], Any] | None = None
    on_card: Callable[[Any], str] | None = None  # words for a change to this value, if not "other …" or "from … to …"
    part_of: str = ""  # the key of a value that it is always set together with
    is_glance: bool = False  # Changing it in Explore is only looking around, which needs no saving.


def _value(default: Any, words: str, kind: str, **more: Any) -> Any:
    return field(default=default, metadata={"entry": StepValue(words, kind, **more)})


def checked_panels(names: tuple[str, ...]) -> tuple[str, ...]:
    """Return the named panels, each once, in the stage's order."""
    chosen = {named_choice(name, PANELS, "panel") for name in names}
    if not chosen:
        raise InputError("At least one panel must be shown.")
    return tuple(name for name in PANELS if name in chosen)


def _checked_pin(pin: float | str) -> float | str:
    if isinstance(pin, str):
        return checked_pin(pin, "pinned")
    if not abs(pin) < FURTHEST:
        raise InputError(f"The pinned particle must be a finite number, not {pin:g}.")
    return pin


def _linear(first: float | str, second: float | str, mix: float) -> float | str:
    """A formula or a name has nothing in between, and rounding must not overshoot either end."""
    if isinstance(first, str) or isinstance(second, str):
        return second
    return min(max(first + (second - first) * mix, min(first, second)), max(first, second))


def _geometric(first: float, second: float, mix: float) -> float:
    return first * (second / first) ** mix


# fmt: off
@dataclass(frozen=True, kw_only=True)
class Shown:
    """The values that say how the wave is shown. A scene's `View` has them too."""

    # The camera and the panels glide on the stage, which needs the solved run and the picture's size for that.
    camera: Camera = _value(
        Camera(), "zoom", "camera", since=1, is_glance=True,
        on_card=lambda camera: "zoom out" if camera == Camera() else "zoom",
    )
    panels: tuple[str, ...] = _value(DEFAULT_PANELS, "panels", "panels", since=1, check=checked_panels)
    # It decides `panels`. Without one, they are laid out automatically.
    layout: Layout | None = _value(None, "panels", "list", since=2, part_of="panels")
    enlarged: str | None = _value(
        None, "enlarged panel", "panel", since=1, in_steps_since=2, is_glance=True,
        check=lambda name: named_choice(name, PANELS, "panel"), on_card=lambda name: "other panels",
    )
    # `Shot.resolved` turns a breaking's name into its ξ.
    pinned: Pin = _value(
        None, "pin", "number or name", since=1, is_glance=True,
        check=_checked_pin, on_card=lambda pin: "unpin" if pin is None else "pin a particle",
    )
    # A range of ξ.
    selection: Span | None = _value(
        None, "selection", "span", since=1, in_steps_since=3, is_glance=True,
        check=lambda span: checked_span(span, "The selection"),
        on_card=lambda span: "unselect" if span is None else "select particles",
    )
    # The variants that are drawn, counted from 1. None is all of them. They fade as the panels glide.
    compare: tuple[int, ...] | None = _value(
        None, "comparisons", "whole numbers", since=4, check=lambda numbers: tuple(sorted(set(numbers))),
        on_card=lambda numbers: "no comparison" if numbers == () else "compare",
    )
    # At 0 the wave and its energy are drawn against x, and at 1 against ξ.
    lagrangian: float = _value(
        0.0, "unfolding", "number", since=4, is_glance=True, check=lambda part: fraction(part, "lagrangian"),
        blend=_linear, on_card=lambda part: "unfold into ξ" if part else "fold back into x",
    )
    # It stands in for the scene's title.
    title: str | None = _value(None, "title", "text", since=4, check=lambda text: checked_text(text, "A title"))
    # What the panel "text" shows.
    text: str = _value("", "text", "text", since=4, check=lambda text: checked_text(text, "The text", LONGEST_PAGE))


@dataclass(frozen=True, kw_only=True)
class Picture(Shown):
    """All the values that a step can change: those of `Shown`, and these, which say what is solved."""

    t: When = _value(
        0.0, "time", "number or name", since=1, is_glance=True, check=lambda t: checked_when(t, "t"), blend=_linear
    )
    alpha: Alpha = _value(Settings.alpha, "α", "number or formula", since=1, check=parse_alpha, blend=_linear)
    dx: float = _value(Settings.dx, "Δx", "number", since=1, check=lambda dx: positive(dx, "Δx"), blend=_geometric)
    sliders: tuple[tuple[str, float], ...] = _value((), "slider", "sliders", since=1, blend=_linear)
    # fmt: on

    def values(self) -> Values:
        """Return the picture's values by key."""
        return flattened(vars(self))

    @property
    def solved(self) -> tuple[object, ...]:
        """The values that decide the problem. Equal ones share a run."""
        return *(getattr(self, key) for key in OF_SETTINGS), self.sliders

    def differences_from(self, other: "Picture") -> Values:
        """Return the values that differ from the other picture's. A slider that the other lacks does not count."""
        own, before = self.values(), other.values()
        return {key: own[key] for key in with_parts(key for key in own if before.get(key, own[key]) != own[key])}

    def changed(self, changes: Values) -> Self:
        """Return the picture with these values in place of its own."""
        return replace(self, **gathered(self.values() | changes))

    def inherited_by(self, changes: Values) -> Self:
        """Return what a step with these changes inherits of the picture. New panels end an enlargement."""
        return replace(self, enlarged=None) if "panels" in changes else self

    def towards(self, goal: "Picture", mix: float) -> "Picture":
        """Return the picture at a part `mix` of the move to the goal."""
        here = self.values()
        moving = ((key, value, entry_of(key).blend) for key, value in goal.differences_from(self).items())
        return goal.changed({key: blend(here[key], value, mix) for key, value, blend in moving if blend})

    def problem(self, problem: Problem) -> Problem:
        """Return the scene's problem with this picture's α, Δx and sliders."""
        settings = replace(problem.settings, **{key: getattr(self, key) for key in OF_SETTINGS})
        return replace(problem, settings=settings).with_slider_values(dict(self.sliders))


SHOWN = tuple(each.name for each in fields(Shown))
"""The keys of the values that say how the wave is shown."""
OF_VIEW = ("t", *SHOWN)
"""The keys of the values that a scene holds in its view. The others are in its problem."""
STEP_VALUES: dict[str, StepValue] = {
    each.name: each.metadata["entry"] for each in sorted(fields(Picture), key=lambda each: each.name in SHOWN)
}
"""Each value's entry, with what is solved before what is shown."""
WORDS = tuple(key for key, entry in STEP_VALUES.items() if entry.kind == "text")
OF_SETTINGS = tuple(each.name for each in fields(Settings) if each.name in STEP_VALUES)
UNTOUCHED: Values = {key: getattr(Picture, key) for key, entry in STEP_VALUES.items() if entry.is_glance}
"""The values that looking around changes, as they are before that."""


def entry_of(key: str) -> StepValue:
    """Return a value's entry. All sliders share one."""
    return STEP_VALUES["sliders" if key.startswith(SLIDER) else key]


def words_for(key: str) -> str:
    """Return what the window calls a value."""
    return key.removeprefix(SLIDER) if key.startswith(SLIDER) else STEP_VALUES[key].words


def with_parts(keys: Iterable[str]) -> list[str]:
    """Return the keys, and those of the values that are always set together with them."""
    wholes = [entry_of(key).part_of or key for key in keys]
    return list(dict.fromkeys((*wholes, *(key for key, entry in STEP_VALUES.items() if entry.part_of in wholes))))


def checked_values(values: Mapping[str, Any]) -> Values:
    """Return the values in their usual spelling. Raises InputError for one that cannot be."""
    given = {key: values.get(key) for key in with_parts(values)}
    if (layout := given.get("layout")) is not None:
        given["panels"] = names_in(layout)
    for key in (key for key in given if key.startswith(SLIDER)):
        finite(given[key], f"The {key}")  # type: ignore[arg-type]
    return {key: None if value is None else entry_of(key).check(value) for key, value in given.items()}


def flattened(fields: Mapping[str, Any]) -> Values:
    """Return the values of some fields of a picture, with a key for each slider."""
    own = {key: value for key, value in fields.items() if key != "sliders"}
    return own | {SLIDER + name: value for name, value in fields.get("sliders", ())}


def gathered(values: Values) -> dict[str, Any]:
    """Return the inverse of `flattened`."""
    sliders = tuple((key.removeprefix(SLIDER), value) for key, value in values.items() if key.startswith(SLIDER))
    return {key: value for key, value in values.items() if not key.startswith(SLIDER)} | {"sliders": sliders}
