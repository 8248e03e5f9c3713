"""The equation that a scene solves and its initial wave, to show to the user."""

from functools import lru_cache

from hsstudio.formulas import parse_formula
from hsstudio.problem.problem import Problem

_RIGHT_SIDES = {
    "symmetric": r"\frac14 \int_{-\infty}^x ENERGY \, dz - \frac14 \int_x^{\infty} ENERGY \, dz",
    "one-sided": r"\frac12 \int_{-\infty}^x ENERGY \, dz",
}
_ON_CIRCLE = r"\frac12 \int_a^x u_x^2 \, dz - \frac{E}{2L} (x - a) + h(t)"
_UNIFORM = {"symmetric": "the mean place of the particles", "one-sided": "the particle that starts at a"}


def equation_of(problem: Problem) -> tuple[str, str]:
    """Return the problem's equation in LaTeX, and a few sentences about it."""
    form = problem.settings.form
    if problem.is_periodic:
        return "u_t + u u_x = " + _ON_CIRCLE, (
            "This scene solves the periodic equation. One period is [a, a + L], and has the energy E. "
            f"In the {form} form (see Method), h(t) is such that {_UNIFORM[form]} moves uniformly. "
            "Every particle breaks once in each lap. For α > 0 this is our own extension, with no published theory."
        )
    latex = "u_t + u u_x = " + _RIGHT_SIDES[form]
    words = f"This scene solves the {form} form (see Method)."
    if problem.wave.rho is None:
        return latex.replace("ENERGY", "u_x^2"), words
    return (
        latex.replace("ENERGY", r"(u_x^2 + \rho^2)") + r", \quad \rho_t + (u \rho)_x = 0",
        f"{words} It has a density ρ, which makes it the two-component system. Where ρ ≠ 0 the wave never breaks.",
    )


@lru_cache(maxsize=16)
def wave_latex(problem: Problem) -> str:
    """Return the initial wave's formula in LaTeX, with the sliders' values."""
    if (points := problem.wave.points) is not None:
        return rf"\text{{a polyline through {len(points)} points}}"
    return parse_formula(problem.wave.as_formula()[0]).latex_with(problem.slider_values)
