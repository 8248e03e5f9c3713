"""Words for what sets each variant apart, as a legend shows them."""

from hsstudio.formulas import parse_formula
from hsstudio.numerals import number
from hsstudio.problem.problem import Settings, Variant

_LONGEST_ALPHA = 60  # characters


def described(settings: Settings, variants: tuple[Variant, ...]) -> list[str]:
    """Names for the scene's own run and for each variant. A variant's says only how it differs from the scene's."""
    every = [variant.applied_to(settings) for variant in variants]
    differences = [
        # A sweep may pass through a variant's value, and its name must not vanish then.
        {
            name
            for name in variant.changes()
            if getattr(own, name) != getattr(settings, name) or own.accuracy != settings.accuracy
        }
        or set(variant.changes())
        for variant, own in zip(variants, every, strict=True)
    ]
    return [_named(settings, set().union(*differences) or {"dx"}), *map(_named, every, differences)]


def _named(settings: Settings, changed: set[str]) -> str:
    alpha = settings.alpha
    if isinstance(alpha, str):
        is_short = len(alpha) <= _LONGEST_ALPHA
        about_alpha = f"\\(\\alpha = {parse_formula(alpha).latex}\\)" if is_short else "$α(x)$, a long formula"
    else:
        about_alpha = f"$α = {number(alpha, 3)}$" + {0.0: " conservative", 1.0: " dissipative"}.get(alpha, "")
    parts = {
        "alpha": about_alpha,
        "dx": f"$Δx = {number(settings.dx, 3)}$" if settings.accuracy is None else "graded grid",
        "projection": "no projection" if settings.projection == "none" else f"{settings.projection} projection",
        "sign": f"sign {settings.sign}",
    }
    return ", ".join(text for name, text in parts.items() if name in changed) or "the same"
