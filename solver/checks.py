"""What the theory promises of a run, each as a measured value beside its bound."""

import math
from dataclasses import dataclass

import numpy as np

from solver.arrays import EPS, Floats, Function, as_fractions, even_indices, prefix_sums
from solver.convergence.deviations import deviations
from solver.data.functions import user_function
from solver.data.initial import CurvedData, InitialData, singular_before
from solver.errors import not_negative
from solver.eulerian import State
from solver.lagrangian import just_after
from solver.periodic.residuals import residuals
from solver.periodic.solution import PeriodicSolution
from solver.solution import Solution, cells_of, internals, solve
from solver.stability import later_bounds, reason_against

__all__ = ["Check", "omissions", "report"]

_ROUNDING = 1e-9  # of sums over up to 10⁷ cells, relative to the energy
_NODE_ROUNDING = 64 * EPS  # A straightened stretch of a formula may miss both nodes of a cell by 8 EPS.
_TIMES = (0.137, 0.5, 0.771, 1.0)  # as shares of T
_COLLAPSES = 6
_HALVING = 1e-4  # the accuracy of a formula's energy, at its worst: on a cusp


@dataclass(frozen=True)
class Check:
    """One line of `report`.

    name      what is measured
    measured  its value in this run
    bound     the most that the theory, or rounding, allows
    """

    name: str
    measured: float
    bound: float

    @property
    def holds(self) -> bool:
        """Whether the measured value is within its bound."""
        return self.measured <= self.bound


def report(
    data: InitialData,
    alpha: float | Function,
    dx: float,
    t_end: float,
    *,
    origin: float = 0.0,
    projection: str = "energy",
    sign: str = "nearest",
    form: str = "symmetric",
    accuracy: float | None = None,
    later: bool = False,
    periodic: bool = False,
) -> list[Check]:
    """Solve, and hold the run against the theory. Returns a list of `Check`.

    First come three identities, then the paper's bounds on the projection at t = 0, then the equations of
    motion up to `t_end`, and with `later` the paper's bounds for t > 0, which take a second, finer run. The bound
    of an identity or an equation is what rounding can explain.

    The other arguments are those of `solver.solve`. `omissions` says which bounds do not apply, and why.

        all(check.holds for check in solver.checks.report(solver.examples.cusp(), 0.4, 0.01, 3))
    """
    t_end = not_negative(t_end, "t_end")
    solution = solve(
        data,
        alpha,
        dx,
        origin=origin,
        projection=projection,
        sign=sign,
        t_end=t_end,
        form=form,
        accuracy=accuracy,
        periodic=periodic,
    )
    data, start, end = solution.data, solution.at(0), solution.at(t_end)
    F_ac = float(data.F_ac(data.interval[1]))
    F = F_ac + float(singular_before(data, np.inf, column=1))
    identities = [
        Check(
            "Energy kept by the projection",
            abs(float(start.V[-1]) - F),
            (_HALVING if isinstance(data, CurvedData) else _ROUNDING) * F,
        ),
        Check("Energy at T + energy dissipated = energy at 0", _imbalance(solution, end), _ROUNDING * F),
        _compatibility(solution, start, end),
    ]
    if isinstance(solution, PeriodicSolution):
        motion = [Check(name, float(gap), float(bound)) for name, gap, bound in residuals(solution, t_end)]
    else:
        motion = _equations_of_motion(solution, t_end)
    if callable(alpha):
        motion.append(_alpha_at_collapses(solution, user_function(alpha, "α", data.interval), t_end))
    if projection == "none":
        return identities + motion
    even = solution.grid
    pair = float(np.diff(even).max())  # 2Δx as rounding left it, since this bound can be attained
    last = []
    if later and not (periodic or callable(alpha) or reason_against(data, alpha, projection)):
        last = [Check(*bound) for bound in later_bounds(solution, float(alpha), sign, t_end)]
    if solution.error is not None and solution.accuracy is not None:
        last.append(
            Check("The error that the solver reports is within the accuracy", solution.error, solution.accuracy)
        )
    dx = float(dx) if accuracy is None and not periodic else pair / 2
    G, root2 = F + float(start.H[-1] - start.V[-1]), math.sqrt(2)
    measured = deviations(data, start, even)
    return [
        *identities,
        Check("‖u − u_Δx‖ in L^∞", measured.u_sup, (1 + root2) * math.sqrt(F_ac * dx)),
        Check("‖u − u_Δx‖ in L²", measured.u_2, (2 + root2) * math.sqrt(F_ac) * dx),
        Check("‖F − F_Δx‖ in L¹", measured.F_1, 2 * F * dx),
        Check("‖F − F_Δx‖ in L²", measured.F_2, 2 * F * math.sqrt(dx)),
        Check("‖G − G_Δx‖ in L¹", measured.G_1, 2 * G * dx),
        Check("‖G − G_Δx‖ in L²", measured.G_2, 2 * G * math.sqrt(dx)),
        Check("‖y − y_Δx‖ in L^∞", measured.y_sup, pair),
        Check("‖U − U_Δx‖ in L^∞", measured.U_sup, (1 + 2 * root2) * math.sqrt(F_ac * dx)),
        # y + H = ξ in both solutions, and H itself may be too large to show a difference of Δx.
        Check("‖H − H_Δx‖ in L^∞", measured.y_sup, pair),
        *motion,
        *last,
    ]


def omissions(
    data: InitialData,
    alpha: float | Function,
    *,
    projection: str = "energy",
    form: str = "symmetric",
    periodic: bool = False,
) -> tuple[str, ...]:
    """Return sentences that say which of the paper's bounds `report` leaves out for this problem, and why."""
    if projection == "none":
        return ("With no projection there is no error to bound, so the paper's bounds are left out.",)
    if needed := "the line" if periodic else reason_against(data, alpha, projection):
        return (f"The paper's bounds for t > 0 are left out: they are proved for {needed}.",)
    if form != "symmetric":
        return ("The bound on the growth of d is left out: it is proved for the symmetric form.",)
    return ()


def _imbalance(solution: Solution, end: State) -> float:
    if isinstance(solution, PeriodicSolution):  # There H is V and the sum of the cells' losses.
        return abs(float(end.H[-1] - solution.at(0).H[-1]))
    cells = internals(solution).cells
    dissipated = (internals(solution).cell_alpha * cells.dV)[cells.loses_at <= just_after(end.t)].sum()
    return abs(float(end.V[-1] + dissipated - cells.V[-1]))


def _compatibility(solution: Solution, *states: State) -> Check:
    """The worst cell of the states, beside what rounding of the nodes can do to it."""
    cells = cells_of(solution)
    measured = bound = 0.0
    mass = 0.0 if cells.density is None else cells.density.initial[0] * cells.dy
    for state in states:
        dy, dU, dV = np.diff(state.y), np.diff(state.U), np.diff(state.V)
        measured = max(measured, np.abs(dy * dV - dU * dU - mass * mass).max())
        y, U, V = (np.abs(values).max() * _NODE_ROUNDING for values in (state.y, state.U, state.V))
        bound = max(bound, y * dV.max() + V * dy.max() + (2 * np.abs(dU).max() + U) * U + y * V)
    identity = "dy·dV = dU²" if cells.density is None else "dy·dV = dU² + (ρ dy)²"
    return Check(f"{identity} in every cell, at 0 and T", float(measured), float(bound))


def _equations_of_motion(solution: Solution, t_end: float) -> list[Check]:
    """The paper's equations for y, U, V and H, integrated from 0, at every node and several times.

    The solver moves cells and sums them. Here each node's acceleration is integrated, so they share no formula.
    """
    cells, start = internals(solution).cells, solution.at(0)
    alpha = internals(solution).cell_alpha if callable(solution.alpha) else float(solution.alpha)
    collapses = np.isfinite(cells.loses_at)
    tau = np.where(collapses, -2 * cells.dy / np.where(collapses, cells.dU, 1), np.inf)
    at_stake, is_symmetric = alpha * cells.dV, solution.form == "symmetric"

    def acceleration(energies: Floats) -> Floats:
        V = prefix_sums(energies)
        return V / 2 - V[-1] / 4 if is_symmetric else V / 2

    gaps = np.zeros(4)
    for t in t_end * np.array(_TIMES):
        state, since = solution.at(t), np.maximum(t - tau, 0)
        y = start.y + start.U * t + acceleration(cells.dV * t * t - at_stake * since * since) / 2
        U = start.U + acceleration(cells.dV * t - at_stake * since)
        V = prefix_sums(cells.dV - at_stake * (cells.loses_at <= just_after(t)))
        pairs = (state.y, y), (state.U, U), (state.V, V), (state.H, start.H)
        gaps = np.maximum(gaps, [np.abs(found - expected).max() for found, expected in pairs])
    energy, speed = start.V[-1], np.abs(start.U).max()
    # A cell is set to width 0 within the uncertainty of its τ.
    U_bound = _ROUNDING * (np.ptp(start.U) + energy * t_end) + _NODE_ROUNDING * speed
    U_bound += 2 * cells.uncertainty @ np.abs(cells.dU)
    y_bound = _ROUNDING * np.ptp(start.y) + _NODE_ROUNDING * np.abs(start.y).max() + U_bound * t_end
    return [
        Check("y_t = U, up to T", float(gaps[0]), float(y_bound)),
        Check("U_t = V/2 − V_∞/4, up to T" if is_symmetric else "U_t = V/2, up to T", float(gaps[1]), float(U_bound)),
        Check("V loses the share α at each breaking", float(gaps[2]), float(_ROUNDING * energy)),
        Check("H_t = 0, up to T", float(gaps[3]), float(_ROUNDING * start.H[-1])),
    ]


def _alpha_at_collapses(solution: Solution, alpha: Function, t_end: float) -> Check:
    """Whether some cells, from the first to break to the last, lose α of the place where they are then."""
    cells, worst = internals(solution).cells, 0.0
    shares = np.broadcast_to(internals(solution).cell_alpha, len(cells))
    broken = np.flatnonzero((cells.tau > 0) & (cells.tau <= t_end))
    broken = broken[np.argsort(cells.tau[broken], kind="stable")]
    for cell in np.unique(broken[even_indices(len(broken) - 1, _COLLAPSES - 1)]) if len(broken) else ():
        y = solution.at(cells.tau[cell]).y
        rounding = _ROUNDING * (np.ptp(y) + np.ptp(cells.y)) + _NODE_ROUNDING * abs(y[cell])
        nearby = as_fractions(alpha(y[cell] + rounding * np.array([-1, 0, 1])))  # α may jump just here.
        worst = max(worst, nearby.min() - shares[cell], shares[cell] - nearby.max())
    return Check("α is taken where the wave breaks", float(worst), _ROUNDING)
