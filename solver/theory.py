"""Remarks on problems that can be solved, but that the theory does not cover."""

import math

import numpy as np

from solver.arrays import EPS, Floats, Function
from solver.data.initial import InitialData, density, excess_samples, singular_between

_OUTSIDE = "The solution is computed, but the data lies outside Definition 2.1 of arXiv:2303.08763."
_SAME_RATIO = 1e-4  # A ratio typed to four digits, or found from difference quotients, is close enough.

_STEP = 1e-6  # of the interval, for a difference quotient
_SAMPLES = 2049
_SUSPECTS = 8
_ZOOMS = 7
_WINDOW = np.linspace(-2, 2, 65)  # in steps of the zoom before, so each zoom is 16-fold


def remarks_on_data(data: InitialData, alpha: float | Function) -> tuple[str, ...]:
    """Where μ and ν could not have come from breaking with this α."""
    faults = _atom_fault(data, alpha), _singular_fault(data, alpha), _excess_fault(data, alpha)
    return tuple(f"{fault} {_OUTSIDE}" for fault in faults if fault)


def remarks_on_density(data: InitialData, alpha: float | Function, tau: Floats) -> tuple[str, ...]:
    """Any ρ ≠ 0 stops a breaking, so it matters where ρ is 0 only for being too small a number."""
    rho = density(data)
    if rho is None or alpha == 0 or not len(rho.underflows) or not np.isfinite(tau[tau > 0]).any():
        return ()
    return (
        f"ρ falls below 10⁻³⁰⁰ near x = {rho.underflows[0]:.4g} and counts as 0 beyond, so the wave can break there. "
        "If ρ is meant to be positive, add 10^-100 to it.",
    )


def remarks_on_zeros(data: InitialData) -> tuple[str, ...]:
    """No cell has ρ = 0 at an isolated zero, so the computed wave does not show that it breaks there."""
    if not (found := lone_breakings(data)):
        return ()
    (t, x), width = found[0], data.interval[1] - data.interval[0]
    others = f" The wave also breaks at {len(found) - 1} more of ρ's zeros." if len(found) > 1 else ""
    place = round(x, 5 - math.floor(math.log10(width))) + 0
    return (
        f"ρ vanishes at x = {place:.6g}, where u falls, so u_x → −∞ on that particle at t = {t:.4g}.{others} "
        "One particle holds no energy, so nothing is lost. On a grid the slope gets large, but stays finite.",
    )


def lone_breakings(data: InitialData) -> list[tuple[float, float]]:
    """Return the time and the initial x of each particle that breaks alone, at an isolated zero of ρ.

    The earliest first.
    """
    if (rho := density(data)) is None or not len(x := rho.zeros):
        return []
    left, right = data.interval
    step = np.array([[-1], [1]]) * max(_STEP * (right - left), 1e4 * np.spacing(max(-left, right)))
    # On each side, and clear of the zero itself, which may be a corner of u.
    near, middle, far = (data.u(x + k * step) for k in (1, 2, 3))
    steepness = (5 * near - 8 * middle + 3 * far) / (2 * step)
    doubt = 64 * EPS * np.abs(near).max() + 2 * np.abs(far - 2 * middle + near)  # as at a crest
    falls = steepness * np.abs(step) > doubt
    is_alone = falls.any(axis=0) & ~(falls & (rho(x + 50 * step) == 0)).any(axis=0)
    is_alone &= np.diff(x, prepend=-np.inf) > step[1]  # A zero on a sample is found from both sides.
    times = 2 / (steepness * falls).max(axis=0)[is_alone]
    return sorted((float(f"{t:.7g}"), float(place)) for t, place in zip(times, x[is_alone], strict=True))


def remarks_on_continuity(alpha: Function, left: float, right: float) -> tuple[str, ...]:
    """Return a remark if α does not seem to be Lipschitz.

    It zooms in on α's sharpest bends, where a Lipschitz function's slope settles and any other's keeps growing.
    """
    x, step = np.linspace(left, right, _SAMPLES), (right - left) / (_SAMPLES - 1)
    centre = x[1 + np.argsort(-_bends(alpha(x)), kind="stable")[:_SUSPECTS]]
    rises: list[Floats] = []
    while len(rises) < _ZOOMS and step > 1024 * np.spacing(max(abs(left), abs(right))):
        x = np.clip(centre[:, None] + step * _WINDOW, left, right)
        values = alpha(x)
        rises.append(np.nan_to_num(np.abs(np.diff(values))).max(axis=1))
        centre, step = x[np.arange(len(x)), 1 + _bends(values).argmax(axis=1)], step / 16
    if len(rises) < 3:
        return ()
    # Over two zooms a Lipschitz function's rise per step falls 256-fold, and a jump's not at all.
    for k in np.flatnonzero((rises[-1] > 1e-11) & (rises[-1] > 2 * rises[-3] / 256))[:1]:
        fault = "jumps" if rises[-1][k] > 0.9 * rises[-3][k] else "is infinitely steep"
        return (
            f"α {fault} near x = {round(centre[k], 6) + 0:.6g}. "
            "The solution is computed, but the theory covers only an α that is Lipschitz continuous.",
        )
    return ()


def _bends(values: Floats) -> Floats:
    return np.nan_to_num(np.abs(np.diff(values, n=2)))


def _kept(alpha: float | Function, x: Floats) -> Floats:
    return 1 - alpha(x) if callable(alpha) else np.full(len(x), 1 - alpha)


def _atom_fault(data: InitialData, alpha: float | Function) -> str:
    if not len(data.atoms):
        return ""
    x, which = np.unique(data.atoms[:, 0], return_inverse=True)
    mu, nu = (np.bincount(which, mass) for mass in data.atoms[:, 1:].T)
    kept, ratio = _kept(alpha, x), mu / np.where(nu > 0, nu, 1)
    for k in np.flatnonzero((kept == 0) & (mu > 0))[:1]:
        return f"With α = 1, μ can have no atom, but it has one at x = {x[k]:.6g}."
    for k in np.flatnonzero((nu > 0) & _is_neither(ratio, kept))[:1]:
        return f"The atom at x = {x[k]:.6g} has μ/ν = {ratio[k]:.6g}, which is neither 1 nor 1 − α = {kept[k]:.6g}."
    return ""


def _singular_fault(data: InitialData, alpha: float | Function) -> str:
    is_fault = alpha == 1 and singular_between(data, np.array(data.interval))[0] > 0
    return "With α = 1, μ can have no singular part." if is_fault else ""


def _excess_fault(data: InitialData, alpha: float | Function) -> str:
    x, excess, slope = excess_samples(data)
    for k in np.flatnonzero(slope < 0)[:1]:
        return f"ν exceeds μ near x = {x[k]:.4g}, where u falls and so cannot have broken yet."
    if callable(alpha):  # The energy may have been lost at another place, under another α.
        return ""
    if len(x) and alpha == 1:
        return f"With α = 1, ν can exceed μ only in atoms, but there is an excess near x = {x[0]:.4g}."
    ratio = slope**2 / (slope**2 + excess)
    for k in np.flatnonzero(_is_neither(ratio, _kept(alpha, x)))[:1]:
        return f"Near x = {x[k]:.4g} the excess makes dμ/dν = {ratio[k]:.4g}, which is neither 1 nor 1 − α."
    return ""


def _is_neither(ratio: Floats, kept: Floats) -> np.ndarray:
    return (np.abs(ratio - 1) > _SAME_RATIO) & (np.abs(ratio - kept) > _SAME_RATIO)
