"""The two forms of the equation. They differ only in which particle does not accelerate."""

from solver.errors import one_of

EQUATIONS = {
    "symmetric": "u_t + u u_x = ¼ (∫_{−∞}^x − ∫_x^∞) u_x² dz",
    "one-sided": "u_t + u u_x = ½ ∫_{−∞}^x u_x² dz",
}
FORMS = tuple(EQUATIONS)


def pivot_of(form: str) -> float:
    """Return the c in U_t = (V − c·V_∞)/2: the share of the energy left of the particle that does not accelerate."""
    return 0.5 if one_of(form, FORMS, "form") == "symmetric" else 0.0
