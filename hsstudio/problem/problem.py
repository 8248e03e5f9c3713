"""Everything that the solver is asked: the wave, the method's settings, the sliders and the variants."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from hsstudio.formulas import Formula, parse_formula, parse_number
from hsstudio.problem.wave import Wave
from solver.errors import InputError, finite, flag, fraction, named_choice, positive
from solver.forms import FORMS
from solver.projection import PROJECTIONS, SIGNS

Alpha = float | str  # A formula, in x or in sliders.

MOST_VARIANTS = 4
METHODS = {"burgers": "Burgers", "upwind": "upwind", "reprojection": "reprojection"}
"""What can solve a variant in place of the paper's method, each with its name in a legend."""
_VARIED = ("alpha", "dx", "projection", "sign", "sliders", "formula", "method")
_LONGEST_LABEL = 200
_SHORTEST_RUN = 1e-30
_RANGE_OF_A_SUM = (1.0, 20.0)


def parse_alpha(value: Alpha) -> Alpha:
    """A number in [0, 1] if the value is one, however it is written; else the formula, checked for syntax."""
    if not isinstance(value, str):
        return fraction(value, "α")
    try:
        number = float(value)
    except ValueError:
        formula = parse_formula(value)
        if formula.uses_x or formula.parameters:
            return value
        number = parse_number(value)
    return fraction(number, "α")


@dataclass(frozen=True)
class Settings:
    """The method's settings: α, the grid origin + j·dx, the projection with its sign rule, and the last time.

    `form` says which equation is solved. An `accuracy` asks for a graded grid, in place of `dx` and `origin`.
    With `periodic` the wave's interval is one period.
    """

    alpha: Alpha = 0.5
    dx: float = 0.01
    origin: float = 0.0
    projection: str = "energy"
    sign: str = "nearest"
    t_end: float = 4.0
    form: str = "symmetric"
    accuracy: float | None = None
    periodic: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "alpha", parse_alpha(self.alpha))
        object.__setattr__(self, "dx", positive(self.dx, "Δx"))
        object.__setattr__(self, "origin", finite(self.origin, "The grid's origin"))
        object.__setattr__(self, "t_end", positive(self.t_end, "t_end"))
        if self.t_end < _SHORTEST_RUN:
            raise InputError(f"t_end = {self.t_end:g} is too small: the limit is {_SHORTEST_RUN:g}.")
        object.__setattr__(self, "projection", named_choice(self.projection, PROJECTIONS, "projection"))
        object.__setattr__(self, "sign", named_choice(self.sign, SIGNS, "sign rule"))
        object.__setattr__(self, "form", named_choice(self.form, FORMS, "form"))
        object.__setattr__(self, "periodic", flag(self.periodic, "periodic"))
        if self.accuracy is not None:
            object.__setattr__(self, "accuracy", positive(self.accuracy, "The accuracy"))
            object.__setattr__(self, "dx", Settings.dx)  # It is not used or saved, so it must not tell scenes apart.
            if self.projection != "energy":
                raise InputError(
                    f'An accuracy needs the projection "energy", not "{self.projection}". Give a Δx in its place.'
                )

    def changed(self, **changes: Any) -> "Settings":
        """Return the settings with these changes.

        A Δx takes the place of an accuracy, and so does solving with no grid.
        """
        if "dx" in changes or named_choice(changes.get("projection", "energy"), PROJECTIONS, "projection") == "none":
            changes.setdefault("accuracy", None)
        return replace(self, **changes)


@dataclass(frozen=True)
class Variant:
    """Something to compare with: other settings, sliders or wave, another `method`, or a solution in a `file`.

    What is not given follows the scene. Without a `label` it is named after what differs.
    """

    alpha: Alpha | None = None
    dx: float | None = None
    projection: str | None = None
    sign: str | None = None
    label: str = ""
    sliders: tuple[tuple[str, float], ...] = ()
    formula: str | None = None
    method: str | None = None
    file: str | None = None  # absolute once the scene is open
    source: str = field(default="", compare=False, repr=False)  # its table in the scene's file, with the comments

    def __post_init__(self) -> None:
        checked = self.applied_to(Settings())
        for name in self.changes():
            object.__setattr__(self, name, getattr(checked, name))
        values = {name: finite(value, f"The slider {name}") for name, value in self.sliders}
        object.__setattr__(self, "sliders", tuple(sorted(values.items())))
        if self.method is not None:
            object.__setattr__(self, "method", named_choice(self.method, METHODS, "method"))
        if len(self.label) > _LONGEST_LABEL:
            raise InputError(f"A variant's label has {len(self.label)} characters, and the limit is {_LONGEST_LABEL}.")
        if self.file is not None and (not self.file.strip() or "\0" in self.file):
            raise InputError('A variant\'s file needs a name, such as "mine.npz".')
        given = (name for name in _VARIED if getattr(self, name) not in (None, ()))
        if unused := next((name for name in given if name not in self.settable), None):
            kind = "from a file" if self.file is not None else f'with the method "{self.method}"'
            raise InputError(f"A variant {kind} has no use for `{unused}`, so leave that out.")

    @property
    def settable(self) -> tuple[str, ...]:
        """The names of the fields that mean something for this kind of variant."""
        if self.file is not None:
            return ()
        return (
            _VARIED if self.method is None else ("sliders", "formula", "method", *["dx"] * (self.method != "burgers"))
        )

    @property
    def has_cells(self) -> bool:
        """Whether the paper's method solves it."""
        return self.method is None and self.file is None

    def changes(self) -> dict[str, Alpha]:
        """Return the settings that the variant sets itself, by name."""
        return {name: value for name in _VARIED[:4] if (value := getattr(self, name)) is not None}

    def applied_to(self, settings: Settings) -> Settings:
        """Return the scene's settings with the variant's in their place."""
        return settings.changed(**self.changes())


@dataclass(frozen=True)
class Slider:
    """The value of a letter in the formulas. The range grows to include the value."""

    name: str
    value: float = 1.0
    low: float = -5.0
    high: float = 5.0

    def __post_init__(self) -> None:
        finite(self.value, f"The slider {self.name}")
        if not finite(self.low, "A slider's min") < finite(self.high, "A slider's max"):
            raise InputError(f"The slider {self.name} needs a min below its max.")
        object.__setattr__(self, "low", min(self.low, self.value))
        object.__setattr__(self, "high", max(self.high, self.value))

    def rounded(self) -> "Slider":
        """Return the slider at the nearest whole number, in a range with whole ends."""
        value, low, high = math.floor(self.value + 0.5), math.floor(self.low), math.ceil(self.high)
        return Slider(self.name, float(value), float(low), float(high))


@dataclass(frozen=True)
class Problem:
    """All that the solver is asked.

    It always has one slider for each free letter of its formulas, and no others. A sum's limit is whole.
    """

    wave: Wave
    settings: Settings = Settings()
    sliders: tuple[Slider, ...] = ()
    variants: tuple[Variant, ...] = ()

    def __post_init__(self) -> None:
        if len(self.variants) > MOST_VARIANTS:
            raise InputError(f"A scene compares at most {MOST_VARIANTS} variants, not {len(self.variants)}.")
        if self.settings.accuracy is not None:
            for number, variant in enumerate(self.variants, start=1):
                if variant.projection == "linear" and variant.dx is None:
                    raise InputError(f"Variant {number} needs a Δx of its own: plain interpolation takes no accuracy.")
        letters = dict.fromkeys(letter for formula in self.formulas() for letter in formula.parameters)
        whole = self.whole_sliders
        known = {name: Slider(name, 1.0, *_RANGE_OF_A_SUM) for name in whole}
        known |= {slider.name: slider.rounded() if slider.name in whole else slider for slider in self.sliders}
        object.__setattr__(self, "sliders", tuple(known.get(letter) or Slider(letter) for letter in letters))

    def formulas(self) -> list[Formula]:
        """Return the formulas of the wave, its excess, ρ, α and the variants."""
        texts = [self.settings.alpha, *(text for each in self.variants for text in (each.alpha, each.formula))]
        return self.wave.formulas() + [parse_formula(text) for text in texts if isinstance(text, str)]

    def varied(self, variant: Variant) -> "Problem":
        """Return the problem that a variant stands for, which has no variants of its own."""
        own = Problem(self.wave, variant.applied_to(self.settings), self.sliders)
        if variant.formula is not None:
            wave = replace(self.wave, example=None, points=None, formula=variant.formula, interval=self.wave.ends)
            own = replace(own.with_wave(wave), sliders=self.sliders)
        return own.with_slider_values(dict(variant.sliders))

    @property
    def is_periodic(self) -> bool:
        """Whether the wave is on a circle, and not on the line."""
        return self.settings.periodic

    @property
    def all_settings(self) -> list[Settings]:
        """The problem's own settings, and then those of each variant."""
        return [self.settings, *(variant.applied_to(self.settings) for variant in self.variants)]

    @property
    def whole_sliders(self) -> set[str]:
        """The names of the sliders that move in whole numbers, since they are limits of a sum."""
        return {name for formula in self.formulas() for name in formula.whole_parameters}

    @property
    def obsolete_sliders(self) -> set[str]:
        """Names that a format 1 scene may list as sliders, and that are to be ignored there."""
        return {name for formula in self.formulas() for name in formula.obsolete_parameters} - set(self.slider_values)

    @property
    def slider_values(self) -> dict[str, float]:
        """Each slider's value, by its letter."""
        return {slider.name: slider.value for slider in self.sliders}

    def checked_sliders(self, values: Mapping[str, float]) -> dict[str, float]:
        """Return values for some of the sliders. Raises InputError for any other name."""
        if not isinstance(values, Mapping):
            raise InputError(f'sliders gives a value to each letter, as in {{"a": 2}}, and cannot be {values!r}.')
        known = self.slider_values
        for name in (name for name in values if name not in known):
            raise InputError(f"There is no slider {name!r}: the scene has {', '.join(known) or 'none'}.")
        return {name: finite(value, f"The slider {name}") for name, value in values.items()}

    def with_slider_values(self, values: dict[str, float]) -> "Problem":
        """Return the problem with these sliders moved. Other names are ignored."""
        return replace(self, sliders=tuple(replace(s, value=values.get(s.name, s.value)) for s in self.sliders))

    def with_wave(self, wave: Wave) -> "Problem":
        """Return the problem with another wave. One that is no polyline brings the paper's projection back."""
        if wave.is_polyline:
            return replace(self, wave=wave)
        projection = "energy" if self.settings.projection == "none" else self.settings.projection
        variants = tuple(
            replace(each, projection=None) if each.projection == "none" else each for each in self.variants
        )
        return Problem(wave, replace(self.settings, projection=projection), self.sliders, variants)
