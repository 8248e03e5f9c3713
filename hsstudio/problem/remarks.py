"""Remarks on how a problem's formulas were read."""

from hsstudio.formulas import Doubt, parse_formula
from hsstudio.problem.problem import Alpha, Problem
from hsstudio.problem.wave import Wave

__all__ = ["doubts_about", "formula_remarks", "wave_doubts"]


def formula_remarks(problem: Problem) -> list[str]:
    """Return a line for each part of the problem's formulas that may have been meant otherwise."""
    places = {
        "The wave": wave_doubts(problem.wave),
        "The excess": doubts_about(problem.wave.excess),
        "ρ": doubts_about(problem.wave.rho),
        "α": doubts_about(problem.settings.alpha),
        **{f"α of variant {k}": doubts_about(variant.alpha) for k, variant in enumerate(problem.variants, start=1)},
        **{f"Variant {k}": doubts_about(variant.formula) for k, variant in enumerate(problem.variants, start=1)},
    }
    return [f"{place}: {doubt.remark}" for place, doubts in places.items() for doubt in doubts]


def doubts_about(value: Alpha | None) -> tuple[Doubt, ...]:
    """Return the doubts about a setting, if it is a formula."""
    return parse_formula(value).doubts if isinstance(value, str) else ()


def wave_doubts(wave: Wave) -> tuple[Doubt, ...]:
    """Return the doubts about the wave's formula, and whether it lacks x.

    A plain 0 under other energy is deliberate.
    """
    if wave.formula is None:
        return ()
    formula = parse_formula(wave.formula)
    if formula.uses_x or (wave.formula.strip() == "0" and (wave.atoms or wave.excess or wave.rho)):
        return formula.doubts
    return (*formula.doubts, Doubt("The formula has no x, so the wave is flat."))
