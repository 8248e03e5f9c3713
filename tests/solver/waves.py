"""Data that several tests share."""

import numpy as np
from hypothesis import strategies as st

import solver

ALPHAS = [0.0, 0.4, 1.0]

alphas = st.sampled_from(ALPHAS) | st.floats(0, 1)
times = st.just(0.0) | st.floats(1e-3, 20)


def _hundredths(low, high):
    return st.integers(100 * low, 100 * high).map(lambda k: k / 100)


@st.composite
def polylines(draw):
    x = sorted(draw(st.sets(_hundredths(-3, 3), min_size=2, max_size=8)))
    u = [draw(_hundredths(-2, 2)) for _ in x]
    atom = st.tuples(_hundredths(-4, 4), _hundredths(0, 2), _hundredths(0, 1))
    atoms = [(place, mu, mu + more) for place, mu, more in draw(st.lists(atom, max_size=3))]
    return solver.from_points(x, u, atoms=atoms)


grids = st.fixed_dictionaries(
    {
        "dx": st.sampled_from([0.01, 0.05, 0.5]) | st.floats(0.01, 5),
        "origin": st.just(0.0) | _hundredths(-1, 1),
        "sign": st.sampled_from(["nearest", "plus", "minus"]),
    }
)


def polyline_energy(data):
    return np.sum(np.diff(data.values) ** 2 / np.diff(data.x)) + data.atoms[:, 1].sum()


def gaussian(height=1.0, centre=0.0):
    """Its energy is height² √(2π), to 10⁻³⁰."""
    return solver.from_function(lambda x: height * np.exp(-4 * (x - centre) ** 2), (centre - 3, centre + 3))


def assert_near(actual, expected, tolerance):
    np.testing.assert_allclose(np.array(actual, dtype=float), np.array(expected, dtype=float), rtol=0, atol=tolerance)
