import io
import math

import numpy as np
import pytest

import hsstudio
from hsstudio.cli import main

TENT = (
    "[initial]\npoints = [[0, 0], [0.5, 0.5], [1, 0]]\n[solver]\nprojection = 'none'\nform = 'one-sided'\nt_end = 12\n"
)


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "tent.toml").write_text(TENT)
    return lambda line: (main(line.split()), *capsys.readouterr())


def table(text):
    return np.genfromtxt(io.StringIO(text), delimiter=",", names=True)


def test_solve_and_the_csv_give_one_period(run, tmp_path):
    status, printed, _ = run("solve tent.toml --periodic --t 3")
    assert status == 0 and table(printed)["y"] == pytest.approx([0, 0.765676, 1], abs=1e-6)
    assert run("export tent.toml --periodic --t 3 -o a.csv")[0] == 0 and (tmp_path / "a.csv").read_text() == printed
    points = table(run("solve tent.toml --periodic --t 3 --x=-1,0.765676,7.765676")[1])
    assert points["u"] == pytest.approx([0, -0.299513, -0.299513], abs=1e-5) and points["F"][0] == pytest.approx(-0.5)
    assert "Δx was changed from 0.3 to 0.2857142857" in run("solve cosine --periodic --dx 0.3 --t 1")[2]


def test_a_periodic_scene_is_saved_as_format_3_and_no_other_is(run, tmp_path):
    hsstudio.save(hsstudio.load("tent.toml", periodic=True), "circle.toml")
    text = (tmp_path / "circle.toml").read_text()
    assert "format = 3" in text and "periodic = true" in text and hsstudio.load("circle.toml").solve().period == 1
    hsstudio.save(hsstudio.load("cosine", form="one-sided", periodic=False), "line.toml")
    assert "format = 2" in (tmp_path / "line.toml").read_text() and hsstudio.load("line.toml").solve().period is None
    assert run("solve circle.toml --no-periodic --t 3") == run("solve tent.toml --t 3")


def test_the_npz_has_every_lap_and_restarts_on_the_circle(run):
    assert run("export tent.toml --periodic --alpha 0 -o a.npz --duration 1 --fps 13")[0] == 0
    with np.load("a.npz") as stored:
        assert stored["y"][:, 1] == pytest.approx((1 + np.sin(stored["t"])) / 2)
        assert stored["H"][:, 1] == pytest.approx((1 - np.sin(stored["t"])) / 2)
        assert stored["breaking_t"] == pytest.approx(np.pi * np.array([0.5, 1.5, 2.5, 3.5]))
    with pytest.warns(UserWarning):
        restart = hsstudio.load("a.npz")
    assert restart.solve().at(2).y[1] == pytest.approx((1 + math.sin(14)) / 2)


def test_check_and_converge(run):
    status, printed, said = run("check cosine --periodic --dx 0.1 --t-end 20")
    assert status == 0 and "moves uniformly" in printed and "proved for the line" in said
    status, printed, said = run("converge cosine --periodic --dx 0.3,0.15 --t-end 2")
    assert status == 0 and table(printed)["dx"] == pytest.approx([4 / 14, 4 / 26]) and "much finer run" in said


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("export ramp -o a.png", "must agree at its ends"),
        ("solve cosine --t 1 --alpha x/4", "cannot have an α that depends on x"),
        ("solve cosine --t 1 --accuracy 1e-3", "cannot have an accuracy"),
        ("converge cosine --accuracy 1e-3", "cannot have an accuracy"),
        ("export ramp -o a.npz", "must agree at its ends"),
    ],
)
def test_refusals_leave_no_file(run, tmp_path, line, message):
    status, printed, said = run(f"{line} --periodic")
    assert (status, printed) == (2, "") and message in said and len(list(tmp_path.iterdir())) == 1
