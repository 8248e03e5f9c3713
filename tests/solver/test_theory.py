import numpy as np
import pytest

import solver
from solver import examples


def tent(**energy):
    return solver.from_points([0, 1, 2], [0, 1, 0], **energy)


@pytest.mark.parametrize(
    ("data", "alpha", "words"),
    [
        (examples.multipeakon(), 1, "can have no atom"),
        (examples.multipeakon(), np.ones_like, "can have no atom"),
        (tent(atoms=[(0, 1, 4)]), 0.5, "μ/ν = 0.25"),
        (tent(atoms=[(0, 1, 2), (0, 2, 2)]), 0.5, "μ/ν = 0.75"),
        (tent(excess=lambda x: x > 1.5), 0.5, "near x = 1.5"),
        (tent(excess=lambda x: x < 1), 1, "only in atoms"),
        (tent(excess=lambda x: 3.0 * (x < 1)), 0.5, "dμ/dν = 0.25"),
        (tent(), lambda x: 0.5 * (x > 0.7), "jumps near x = 0.7."),
        (tent(), lambda x: 0.5 + 0.3 * np.sin(x) + 1e-4 * (x > 2.5), "jumps near x = 2.5."),
        (tent(), lambda x: np.abs(x - 0.3137) ** 0.5 / 4, "infinitely steep near x = 0.3137"),
    ],
)
def test_a_problem_outside_the_theory_draws_a_remark(data, alpha, words):
    (remark,) = solver.solve(data).with_alpha(alpha).remarks
    assert words in remark


@pytest.mark.parametrize(
    ("data", "alpha"),
    [
        (examples.multipeakon(), 0.5),
        (examples.cusp(), 1),
        (tent(atoms=[(0, 0, 1)]), 1),
        (tent(atoms=[(0, 0.6, 1), (1, 0, 0)]), 0.4),
        (tent(excess=lambda x: x < 1), 0.5),
        (tent(excess=lambda x: 0), 1),
        (tent(), lambda x: 0.5 + 0.4 * np.tanh(1e5 * (x - 1))),
        (tent(), lambda x: 0.5 + 0.4 * np.sin(1000 * x)),
        (tent(), lambda x: np.clip(np.abs(x - 0.3137), 0, 0.9)),
        (solver.from_points([1e6, 1e6 + 1], [1, 0]), lambda x: 0.5 + 0.4 * np.sin(x)),
    ],
)
def test_a_problem_within_it_draws_none(data, alpha):
    assert solver.solve(data, alpha).remarks == ()
