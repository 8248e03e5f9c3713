"""Adding and removing variants. Steps and texts that count them keep their meaning."""

import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from hsstudio.problem.problem import MOST_VARIANTS, Variant
from hsstudio.scene.axes import round_number
from hsstudio.scene.moments import DIFFERENCE, LIVE_NAME
from hsstudio.scene.scene import Scene
from solver.errors import InputError

EXTREMES = (Variant(alpha=0.0), Variant(alpha=1.0))
BURGERS = Variant(method="burgers")

_Compared = tuple[int, ...] | None


def with_variants(scene: Scene, *wanted: Variant, shown: bool = True) -> Scene:
    """Return the scene with those of these variants added that it lacks.

    If they are to be `shown`, its own view shows them. Otherwise neither that nor any step changes its picture.
    """
    old = scene.problem.variants
    new = [variant for variant in wanted if variant not in old]
    if len(old) + len(new) > MOST_VARIANTS:
        raise InputError(f"A scene compares at most {MOST_VARIANTS} variants. Remove one under Compare, in Explore.")
    scene, compare = scene.with_problem(variants=(*old, *new)), scene.view.compare
    if shown:
        return scene if compare is None else scene.with_view(compare=(*compare, *numbers_of(scene, *wanted)))
    return _with_compared(scene, lambda own: tuple(range(1, len(old) + 1)) if new and own is None else own)


def numbers_of(scene: Scene, *variants: Variant) -> tuple[int, ...]:
    """Return the numbers that these variants have in the scene."""
    return tuple(scene.problem.variants.index(variant) + 1 for variant in variants)


def with_variant_changed(scene: Scene, number: int, **changes: Any) -> Scene:
    """Return the scene with these fields of a variant changed."""
    variants = enumerate(scene.problem.variants, start=1)
    return scene.with_problem(variants=tuple(replace(own, **changes) if k == number else own for k, own in variants))


def without_variant(scene: Scene, number: int) -> Scene:
    """Return the scene without this variant. The later ones move up, in each step and each {{differenceN}} too."""

    def renumbered(numbers: _Compared) -> _Compared:
        return numbers and tuple(k - (k > number) for k in numbers if k != number)

    def live_value(match: re.Match[str]) -> str:
        if not (own := DIFFERENCE.fullmatch(match[1])) or int(own[1]) < number:
            return match[0]
        return f"{{{{difference{int(own[1]) - 1 if int(own[1]) > number else ''}}}}}"

    variants, scene = scene.problem.variants, _with_compared(scene, renumbered)
    scene = scene.with_texts(lambda text: LIVE_NAME.sub(live_value, text))
    return scene.with_problem(variants=variants[: number - 1] + variants[number:])


def with_variant_shown(scene: Scene, number: int, is_shown: bool) -> Scene:
    """Return the scene with this variant drawn in its view, or not."""
    every = range(1, len(scene.problem.variants) + 1)
    return scene.with_view(
        compare=tuple(k for k in every if (is_shown if k == number else scene.view.shows_variant(k)))
    )


def has_extremes(scene: Scene) -> bool:
    """Return whether the scene is compared with α = 0 and α = 1."""
    return all(variant in scene.problem.variants for variant in EXTREMES)


def with_extremes(scene: Scene, shown: bool) -> Scene:
    """Return the scene with α = 0 and α = 1 among its variants, or without them."""
    if shown:
        return with_variants(scene, *EXTREMES)
    for variant in EXTREMES:
        scene = without_variant(scene, *numbers_of(scene, variant))
    return scene


def offers(scene: Scene) -> dict[str, Variant]:
    """Return the usual things to compare with, by their words. Each differs from what the scene has."""
    problem, settings = scene.problem, scene.problem.settings
    (left, right), text = problem.wave.ends, problem.wave.as_formula()[0]

    def first_new(options: Iterable[Variant]) -> Variant:
        return next(option for option in options if option not in problem.variants)

    alphas = (alpha for alpha in (0.0, 1.0, 0.25, 0.75, 0.5, 0.9) if alpha != settings.alpha)
    coarse = (round_number((right - left) / cells) for cells in (12, 40, 100, 250, 600))
    found = {
        "Another α": first_new(Variant(alpha=alpha) for alpha in alphas),
        "Another grid": first_new(
            Variant(dx=dx, projection="energy" if settings.projection == "none" else None) for dx in coarse
        ),
    }
    for slider in problem.sliders:
        step = 1.0 if slider.name in problem.whole_sliders else round_number(abs(slider.value or 1) / 10)
        values = (float(f"{slider.value + k * step:.12g}") for k in (1, 2, 3, 4, 5))
        found[f"Another {slider.name}"] = first_new(Variant(sliders=((slider.name, value),)) for value in values)
    formulas = (
        f"{factor}({text})" if problem.wave.points is None else f"{factor} sin x"
        for factor in (1.1, 0.9, 1.2, 0.8, 1.3)
    )
    return found | {
        "Another formula": first_new(Variant(formula=formula) for formula in formulas),
        "Burgers' equation": BURGERS,
        "The upwind scheme": Variant(method="upwind"),
        "The reprojection scheme": Variant(method="reprojection"),
    }


def _with_compared(scene: Scene, change: Callable[[_Compared], _Compared]) -> Scene:
    keyframes = (
        each.setting({key: change(value) if key == "compare" else value for key, value in each.changes.items()})
        for each in scene.keyframes
    )
    return replace(scene, keyframes=tuple(keyframes)).with_view(compare=change(scene.view.compare))
