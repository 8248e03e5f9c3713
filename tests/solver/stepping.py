"""A plain solver for polylines that steps from break to break, in any kind of number, such as Fraction."""

from itertools import accumulate, pairwise


def step_to(t_end, x, u, alpha, atom=0):
    """The nodes' y, U and V at `t_end`, and the breakings as (t, x, energy, dissipated).

    `alpha` is a function of x, and `atom` is an energy at the first point.
    """
    y, U = list(x), list(u)
    masses = [(b - a) ** 2 / (q - p) for (p, q), (a, b) in zip(pairwise(y), pairwise(U), strict=True)]
    if atom:
        y, U, masses = [y[0], *y], [U[0], *U], [atom, *masses]
    falling = [k for k in range(len(masses)) if U[k + 1] < U[k]]
    times = sorted((-2 * (y[k + 1] - y[k]) / (U[k + 1] - U[k]), k) for k in falling)
    now, breakings = 0, []
    for t, k in [*(event for event in times if event[0] <= t_end), (t_end, None)]:
        V = [0 * t, *accumulate(masses)]
        pushes = [v / 2 - V[-1] / 4 for v in V]
        dt, now = t - now, t
        y = [p + v * dt + push * dt * dt / 2 for p, v, push in zip(y, U, pushes, strict=True)]
        U = [v + push * dt for v, push in zip(U, pushes, strict=True)]
        if k is not None:
            breakings.append((t, y[k], masses[k], alpha(y[k]) * masses[k]))
            masses[k] -= breakings[-1][-1]
    return y, U, V, breakings
