import numpy as np
import pytest

import hsstudio
from hsstudio.api import load_quietly
from hsstudio.cli import main

PI = np.pi
WAVES = {
    "sine": lambda s: np.sin(2 * PI * s),
    "cosine": lambda s: np.cos(2 * PI * s),
    "tent": lambda s: 1 - np.abs(2 * s - 1),
    "kink at the ends": lambda s: np.cosh(s - 0.5),
    "flat tails": lambda s: np.exp(-200 * (s - 0.5) ** 2),
}
SAMPLINGS = {
    "repeated": lambda n: np.arange(n + 1) / n,
    "a step short": lambda n: np.arange(n) / n,
    "centres of cells": lambda n: (np.arange(n) + 0.5) / n,
}


def written(path, x, u, style="%.17g"):
    np.savetxt(path, np.column_stack((x, u)), style, ",", header="x,u", comments="")
    return path


@pytest.mark.parametrize("sampling", SAMPLINGS)
@pytest.mark.parametrize("wave", WAVES)
def test_evenly_spaced_points_get_their_period(tmp_path, wave, sampling):
    for left, period, name in ((0, 1, "1"), (0, 2 * PI, "2π"), (-10, 20, "20")):
        for n, style in ((16, "%.17g"), (25, "%.4f"), (100, "%.6f"), (256, "%.17g")):
            s = SAMPLINGS[sampling](n)
            scene = load_quietly(written(tmp_path / "a.csv", left + period * s, WAVES[wave](s), style), periodic=True)
            assert scene.solve().period == pytest.approx(period, rel=1e-5)
            assert len(scene.problem.wave.points) == n + 1
            assert sampling == "repeated" or f"so the period is {name}." in scene.remarks[0]


def test_the_command_line_and_python_name_both_periods(tmp_path, capsys):
    x = (np.arange(16) + 0.5) / 16
    path = written(tmp_path / "a.csv", x, np.cos(2 * PI * x))
    assert main(["solve", str(path), "--periodic", "--t", "0", "--x", "7.46875"]) == 0
    printed, said = capsys.readouterr()
    assert float(printed.splitlines()[1].split(",")[1]) == pytest.approx(np.cos(2 * PI * 0.46875))
    assert "the period is 1. For the period 0.9375, delete the added point (1.03125, 0.98078" in said
    with pytest.warns(UserWarning, match=r"the period is 4. For the period 5, add the point \(5, 0\)"):
        hsstudio.load(written(path, range(5), [0, 1, 2, 1, 0]), periodic=True)
    with pytest.warns(UserWarning, match="the period is 5"):
        assert hsstudio.load(written(path, range(6), [0, 1, 2, 1, 0, 0]), periodic=True).solve().period == 5


def test_a_few_typed_points_with_equal_ends_are_left_as_they_are(tmp_path):
    assert load_quietly(written(tmp_path / "a.csv", range(6), [0, 1, 2, 2, 1, 0]), periodic=True).solve().period == 5


def test_a_periodic_scene_keeps_its_points():
    x = (np.arange(16) + 0.5) / 16
    initial = {"points": np.column_stack((x, np.cos(2 * PI * x)))}
    for periodic in (None, True):
        scene = hsstudio.load({"initial": initial, "solver": {"periodic": True, "dx": 15 / 320}}, periodic=periodic)
        assert scene.solve().period == 15 / 16 and scene.remarks == ()


@pytest.mark.parametrize(("x", "u"), [([0, 1, 3, 4], [0, 1, 0, -1]), (range(9), range(9))], ids=["uneven", "a ramp"])
def test_other_points_must_agree_at_their_ends(tmp_path, x, u):
    with pytest.raises(hsstudio.InputError, match=f"if the period is {x[-1]}. If it is longer, add a point"):
        hsstudio.load(written(tmp_path / "a.csv", x, u), periodic=True).solve()
