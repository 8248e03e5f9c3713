"""The one-sided form, ρ and the accuracy, from scenes and the command line."""

import io

import numpy as np
import pytest
from support import scene_of

import hsstudio
import solver
from hsstudio.api import load_quietly
from hsstudio.cli import main
from hsstudio.editor import wave_edits
from hsstudio.files.reading import scene_from_text
from hsstudio.files.writing import scene_to_text
from hsstudio.movie.playback import scene_shot
from hsstudio.problem.solving import solve_problem
from hsstudio.results.magnifier import magnified
from hsstudio.results.run import run_for

RAMP = "points = [[0, 1], [1, 0]]"


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda line: (main(line.split()), *capsys.readouterr())


def table(text):
    return np.atleast_1d(np.genfromtxt(io.StringIO(text), delimiter=",", names=True))


def test_the_kink_and_its_exact_overlay_are_one_sided(run):
    rows = table(run("solve kink --t 2 --x=-1,1,3,9")[1])
    assert rows.dtype.names == ("x", "u", "F", "G") and rows["u"] == pytest.approx([0, 0.5, 1.5, 2])
    assert table(run("solve kink --t 2 --x=-9 --form symmetric")[1])["u"] == pytest.approx([-0.5])
    assert run_for(scene_shot(hsstudio.load("kink").with_view(exact=True))).exact.exact.at(2).u(3) == pytest.approx(1.5)
    assert "U_t = V/2, up to T" in run("check kink")[1]


def test_a_restart_keeps_the_form_or_says_that_it_cannot(run, tmp_path):
    run("export kink -o run.npz --fps 1 --duration 3")
    assert load_quietly("run.npz@1").solve().at(1).u(3) == pytest.approx(1.5)
    (tmp_path / "nodes.csv").write_text(run("solve kink --t 1")[1])
    assert "which equation" in run("solve nodes.csv --t 1")[2]
    _, out, err = run("solve nodes.csv --t 1 --x 3 --form one-sided --alpha 0")
    assert err == "" and table(out)["u"] == pytest.approx([1.5])


def test_rho_is_printed_and_is_not_dropped_silently(run, tmp_path):
    hsstudio.save(scene_of(f"{RAMP}\nrho = 0.1", 'projection = "none"'), "a.toml")
    # At t = 2 the ramp has the width (ρ₀t/2)² about its middle, which moves at the speed 1/2.
    out = run("solve a.toml --t 2 --x=0,1.5")[1]
    assert out.startswith("x,u,F,G,rho\n") and table(out)["rho"] == pytest.approx([0, 10])
    (tmp_path / "samples.csv").write_text(out)
    assert "column rho was not read" in run("solve samples.csv --t 0")[2]
    _, out, err = run("solve a.toml --t 1")
    (tmp_path / "nodes.csv").write_text(out)
    assert "do not hold ρ" in err and "density ρ" in run("solve nodes.csv --t 0")[2]
    run("export a.toml -o run.npz --fps 1 --duration 2")
    assert "had a density ρ" in run("solve run.npz --t 0")[2]


def test_rho_has_sliders_a_panel_and_survives_drawing():
    scene = scene_of('example = "cosine"\nrho = "r x"')
    assert scene.problem.slider_values == {"r": 1} and "rho" in scene.view.panels
    assert wave_edits.as_points(scene).solve().at(0).rho(3) == pytest.approx(3, abs=1e-3)
    assert "rho" not in wave_edits.with_rho(scene, " ").view.panels
    assert hsstudio.from_formula("x", (0, 1), rho="r x", sliders={"r": 2}).F(1) == pytest.approx(1 + 4 / 3)


def test_the_close_up_finds_the_steepest_fall_though_nothing_breaks():
    solved = run_for(scene_shot(hsstudio.load("two-component")))
    assert not solved.milestones and magnified(solved, 0, None, 1).origin[0] == pytest.approx(0.5**0.5, abs=0.02)


def test_an_accuracy_is_met_and_saved_without_dx(run):
    x = np.linspace(-1, 4, 2001)
    scene = hsstudio.load("cusp", accuracy=1e-4)
    assert np.abs(scene.solve().at(2).u(x) - solver.exact.cusp(0.4).at(2).u(x)).max() <= 1e-4
    text = scene_to_text(scene)
    assert "format = 2" in text and "dx" not in text and scene_from_text(text).remarks == ()
    assert scene.overridden(dx=0.5).solve().accuracy is None
    assert load_quietly("ramp", accuracy=1e-3).solve().accuracy == 1e-3
    assert "only one of them" in run("solve cusp --t 1 --dx 0.1 --accuracy 1e-3")[2]
    assert "needs the projection" in run("solve cusp --t 1 --projection linear --accuracy 1e-3")[2]
    assert "has no origin" in run("solve cusp --t 1 --x 0 --origin 0.1 --accuracy 1e-3")[2]


def test_what_an_accuracy_replaces_is_named():
    rest = "[[variants]]\ndx = 0.25\n[[keyframes]]\nat = 0\ndx = 0.5"
    scene = scene_of('example = "cusp"', "accuracy = 1e-2\ndx = 0.1", rest)
    assert ["[solver]" in scene.remarks[0], "keyframes" in scene.remarks[1]] == [True, True]
    assert len(run_for(scene_shot(scene)).overlays[0].solution.tau) == 8
    with pytest.raises(hsstudio.InputError, match="Variant 1 needs a Δx"):
        scene_of('example = "cusp"', "accuracy = 1e-2", '[[variants]]\nprojection = "linear"')


def test_constant_alphas_share_a_graded_grid_and_a_formula_meets_the_accuracy():
    scene = hsstudio.load("cosine", accuracy=1e-3)
    grids = [solve_problem(scene.with_settings(alpha=alpha).problem)[0] for alpha in (0.1, 0.9)]
    assert grids[0] is grids[1]
    scene, x = scene.with_settings(alpha="0.5 + 0.5 sin(40 x)"), np.linspace(-3, 7, 4001)
    own, fine = scene.solve(), scene.with_settings(dx=1e-4).solve()
    assert own.error <= 1e-3 and np.abs(own.at(scene.t_end).u(x) - fine.at(scene.t_end).u(x)).max() <= 1e-3


def test_converge_takes_the_worst_origin_and_adds_columns(run):
    ladder = "converge cusp --dx 0.1,0.05,0.025"
    plain, (_, out, err) = table(run(ladder)[1]), run(f"{ladder} --origins 2 --extra distance,F_error")
    assert table(out).dtype.names == (*plain.dtype.names, "F_error", "distance")
    assert (table(out)["u_error"] > plain["u_error"]).all() and "worst of 2 origins" in err and err.count("±") >= 4
    assert "about" in run("converge cusp --dx 0.1,0.05")[2]
    assert "sup error of u none" in run("converge ramp --dx 0.25,0.125,0.0625")[2]
    assert [run(f"{ladder} {bad}")[0] for bad in ("--origins 0", "--extra G", "--accuracy 0.1")] == [2, 2, 2]


def test_converge_sets_graded_beside_uniform_grids(run, tmp_path):
    rows = table(run("converge cusp --accuracy 1e-2,1e-3")[1])
    assert (rows["u_error"] <= rows["accuracy"]).all() and (rows["uniform_error"] > rows["accuracy"]).all()
    assert run("converge cusp --accuracy 1e-2 -o a.tex")[0] == 0 and "uniform cells" in (tmp_path / "a.tex").read_text()


def test_check_says_which_bounds_it_leaves_out(run):
    status, _, err = run("check two-component --dx 0.05")
    assert status == 0 and "bounds for t > 0 are left out" in err
