"""Words for what sets each variant apart, as a legend shows them."""

import re
from pathlib import Path
from typing import NamedTuple

from hsstudio.formulas import parse_formula
from hsstudio.numerals import number
from hsstudio.problem.problem import METHODS, Problem, Settings, Variant

_LONGEST_FORMULA = 60  # characters


class Name(NamedTuple):
    """A curve's name. It is one of the stage's plain labels, unless it `is_prose` and may hold any LaTeX."""

    text: str
    is_prose: bool = False


def described(problem: Problem) -> list[Name]:
    """Return names for the scene's own run and for each variant. A variant's says only how it differs from that."""
    if not problem.variants:
        return [Name(_about_grid(problem.settings))]
    own, names, differences = _parts(problem), [], set()
    for variant in problem.variants:
        parts = _parts(varied := problem.varied(variant), variant)
        given = {*variant.changes(), *dict(variant.sliders), *["formula"] * (variant.formula is not None)}
        # A sweep may pass through a variant's value, and its name must not vanish then.
        differing = {key for key in given if parts.get(key) != own.get(key)} or given
        if not variant.has_cells:
            differing |= {"method"}
            own.setdefault("method", "Hunter–Saxton" if variant.method == "burgers" else "the paper's method")
        differences |= differing
        if "dx" in variant.settable and variant.method is not None:
            parts["dx"] = f"$Δx = {number(varied.settings.dx, 3)}$"
            differing |= {"dx"} if problem.settings.projection == "none" or own["dx"] != parts["dx"] else set()
        name = Name(variant.label, True) if variant.label.strip() else _joined(parts, differing)
        names.append(name._replace(is_prose=name.is_prose or variant.file is not None))
    return [_joined(own, differences or {"alpha"}), *names]


def _joined(parts: dict[str, str], chosen: set[str]) -> Name:
    text = ", ".join(parts[key] for key in sorted(parts, key=lambda key: key != "method") if key in chosen)
    return Name(text or "the same", "\\" in text)


def _parts(problem: Problem, variant: Variant | None = None) -> dict[str, str]:
    settings, alpha = problem.settings, problem.settings.alpha
    if isinstance(alpha, str):
        about_alpha = _typeset("\\alpha", alpha, "$α(x)$, a long formula")
    else:
        about_alpha = f"$α = {number(alpha, 3)}$" + {0.0: " conservative", 1.0: " dissipative"}.get(alpha, "")
    wave = problem.wave
    parts = {
        "formula": "the given points" if wave.points else _typeset("u_0", wave.as_formula()[0], "a long formula"),
        **{name: f"${name} = {number(value, 3)}$" for name, value in problem.slider_values.items()},
        "alpha": about_alpha,
        "dx": _about_grid(settings),
        "projection": "no projection" if settings.projection == "none" else f"{settings.projection} projection",
        "sign": f"sign {settings.sign}",
    }
    if variant is not None and variant.file is not None:
        return {"method": re.sub(r"[${}]", r"\\\g<0>", Path(variant.file).name.replace("\\", "/"))}
    return parts if variant is None or variant.method is None else parts | {"method": METHODS[variant.method]}


def _typeset(symbol: str, formula: str, otherwise: str) -> str:
    return f"\\({symbol} = {parse_formula(formula).latex}\\)" if len(formula) <= _LONGEST_FORMULA else otherwise


def _about_grid(settings: Settings) -> str:
    return f"$Δx = {number(settings.dx, 3)}$" if settings.accuracy is None else "graded grid"
