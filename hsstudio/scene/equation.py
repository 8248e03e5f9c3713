"""The equation that a scene solves, to show to the user."""

from hsstudio.scene.problem import Problem

_RIGHT_SIDES = {
    "symmetric": r"\frac14 \int_{-\infty}^x ENERGY \, dz - \frac14 \int_x^{\infty} ENERGY \, dz",
    "one-sided": r"\frac12 \int_{-\infty}^x ENERGY \, dz",
}


def equation_of(problem: Problem) -> tuple[str, str]:
    """In LaTeX, and in words."""
    form = problem.settings.form
    latex = "u_t + u u_x = " + _RIGHT_SIDES[form]
    words = f"This scene solves the {form} form (see Method)."
    if problem.wave.rho is None:
        return latex.replace("ENERGY", "u_x^2"), words
    return (
        latex.replace("ENERGY", r"(u_x^2 + \rho^2)") + r", \quad \rho_t + (u \rho)_x = 0",
        f"{words} It has a density ρ, which makes it the two-component system. Where ρ ≠ 0 the wave never breaks.",
    )
