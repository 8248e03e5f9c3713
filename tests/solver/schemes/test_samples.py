import numpy as np
import pytest

import solver
from solver.schemes import sampled

U = [[0, 1, 0], [0, 2, 0]]


def test_the_nearest_time_is_shown_as_it_was_stored():
    u = np.array(U, dtype=float)
    solution = sampled([1, 2], [0, 1, 2], u)
    u[:] = 9
    shown = [solution.at(t) for t in (0, 1.4, 1.6, 50)]
    assert [(each.t, each.u(0.5)) for each in shown] == [(1, 0.5), (1, 0.5), (2, 1), (2, 1)]
    assert shown[0].V is solution.energy([1]) is None and solution.remarks == ()


def test_points_may_move_meet_and_change_in_number():
    solution = sampled([0, 1, 2], [[2, 1, 0], [0, 1, 1 - 1e-16, 2], [0, 1]], [[5, 6, 7], [1, 1, 0, 0], [3, 4]])
    assert solution.at(0).x.tolist() == [0, 1, 2] and solution.at(0).U.tolist() == [7, 6, 5]
    assert solution.at(1).x.tolist() == [0, 1, 1, 2] and solution.at(1).u([1, 1.1]).tolist() == [1, 0]


def test_one_time_and_columns_as_matlab_has_them():
    assert sampled(3, [0, 1], [4, 5]).at(0).t == 3
    assert sampled(np.c_[[0, 1]], np.c_[[0, 1, 2]], U).at(1).u(1) == 2


def test_a_square_says_how_it_was_read():
    assert "Each row was read as one time" in sampled([0, 1], [0, 1], [[1, 2], [3, 4]]).remarks[0]


@pytest.mark.parametrize(
    ("t", "x", "u", "words"),
    [
        ([1, 0], [0, 1, 2], U, "t = 1 is followed by t = 0"),
        ([1, 1], [0, 1, 2], U, "must rise"),
        ([-1, 1], [0, 1, 2], U, "first time must not be negative"),
        ([], [0, 1, 2], U, "one or more times"),
        ([0, np.nan], [0, 1, 2], U, "Value 2 of t"),
        ([0, 1], [0, 1, 2], np.transpose(U), r"u has \(3, 2\).*Transpose it"),
        ([0, 1, 2], [0, 1, 2], U, r"t has 3 values.*each x\.$"),
        ([0, 1], [0, 1], U, "Row 1 of u has 3 values, but x has 2"),
        ([0, 1], [0, 2, 1], U, "turns back from 2 to 1"),
        ([0, 1], [[0, 1, 2], [3, 1, 2]], U, "turns back from 1 to 2 at t = 1"),
        ([0, 0.5], [0, 1, 2], [[0, 1, 0], [0, np.inf, 0]], "Value 2 of u at t = 0.5 is inf, which is not finite"),
        ([0, 1], [0, 1, 2], np.array(U) * 1j, "real"),
        ([0, 1], [0, 1, 2], np.ma.masked_equal(np.array(U, float), 2), "masked"),
        ([0, 1], [0, 1, 2], np.zeros((2, 3, 2)), r"shape \(2, 3, 2\)"),
        ([0], [0], [0], "at least two points"),
    ],
)
def test_refusals(t, x, u, words):
    with pytest.raises(solver.InputError, match=words):
        sampled(t, x, u)
