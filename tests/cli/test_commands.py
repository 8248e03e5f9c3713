import csv
import io
import subprocess
import sys

import numpy as np
import psutil
import pytest
from support import HSSTUDIO, environment, png, press_ctrl_c, run_command, start_in_a_terminal

import hsstudio
from hsstudio import __version__
from hsstudio.cli import main


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def called(line):
        return main(line.split()), *capsys.readouterr()

    return called


def table(text):
    return np.atleast_1d(np.genfromtxt(io.StringIO(text), delimiter=",", names=True))


def test_presets_are_listed_name_first(run):
    names = [line.split()[0] for line in run("presets")[1].splitlines()]
    assert names[:3] == ["multipeakon", "cusp", "cosine"] and "why-waves-break" in names


def test_solve_prints_the_nodes(run):
    status, out, err = run("solve multipeakon --t 2 --dx 1/2 --alpha 1")
    assert status == 0 and err.startswith("With α = 1, μ can have no atom") and err.count("\n") == 1
    assert out.splitlines()[0] == "xi,y,U,V,H" and out.splitlines()[-1] == "4.5,3.25,1.25,1.5,2.5"


def test_solve_prints_left_continuous_values_at_points(run):
    rows = table(run("solve multipeakon --t 2 --x -1,3.25,4")[1])
    assert np.array(rows.tolist()) == pytest.approx(
        np.array([[-1, -1, 0.25, 0.25], [3.25, 1.25, 1.5, 1.5], [4, 1.25, 2, 2.5]])
    )


def test_the_origin_moves_the_grid(run):
    nodes = table(run("solve cusp --t 0 --dx 1/2 --origin -1/4")[1])["y"]
    assert nodes.tolist() == [-1.25, -0.75, -0.25, 0.25, 0.75, 1.25, 1.75]


def test_overrides_reach_the_solver(run):
    assert table(run("solve cosine --t 1.3 --x 99 --projection linear")[1])["F"] == pytest.approx(2 * np.pi**2)
    assert table(run("solve signs --t 0 --x 1 --sign minus")[1])["u"] == pytest.approx(0)
    status, _, err = run("solve ramp --t 3 --alpha e^(-x^2)")
    assert status == 0 and "theory covers only" in err


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("solve cusp --t 1 --alpha 1.5", "α must lie in [0, 1]"),
        ("solve cusp --t 1 --alpha -0.1", "α must lie in [0, 1]"),
        ("solve cusp --t 1 --alpha nan", "finite"),
        ("solve cusp --t 1 --alpha NaN", "finite"),
        ("solve cusp --t 1 --alpha half", "half"),
        ("solve cusp --t 1 --alpha abc", "letter a"),
        ("solve cusp --t 1 --alpha x", "at x = -1"),
        ("solve cusp --t 1 --dx 0", "Δx must be greater than 0"),
        ("solve cusp --t 1 --dx -1e-3", "Δx must be greater than 0"),
        ("solve cusp --t 1 --dx 1e-9", "10⁷"),
        ("solve cusp --t -1", "t must not be negative"),
        ("solve cusp --t nan", "--t"),
        ("solve cusp --t 9^9^9^9", "--t"),
        ("solve cusp --t 1 --x 1,,2", "--x"),
        ("solve cusp --t 1 --projection none", "points"),
        ("solve cusp", "--t"),
        ("solve cups --t 1", "'cusp'"),
        ("solve gone.toml --t 1", "gone.toml"),
        ("slove cusp", "'solve'"),
        ("cusp --alpha 2", "α must lie"),
        ("export cusp -o nowhere/a.mp4", "nowhere"),
        ("export cusp -o a.mp4 --size big", "1920x1080"),
        ("export cusp -o a.mp4 --panels u,w", "'w'"),
        ("export cusp -o a.mp4 --theme neon", "neon"),
        ("export cusp -o a.mp4 --t-end 0", "t_end"),
        ("converge cusp --dx 0.1,0", "Δx"),
        ("converge cusp -o a.doc", ".doc"),
        ("converge cusp -o a.csv --size 8x6cm", "for a figure"),
        ("converge cusp -o a.png --size 300x300cm", "pixels"),
    ],
)
def test_bad_input_gets_one_line_and_exit_code_2(run, tmp_path, line, cause):
    status, out, err = run(line)
    assert (status, out) == (2, "") and cause in err and len(err.splitlines()) == 1
    assert list(tmp_path.iterdir()) == []


def test_converge_prints_errors_that_fall_at_second_order(run):
    status, out, err = run("converge cosine --dx 0.02,0.01,0.005")
    rows = table(out)
    assert status == 0 and rows.dtype.names == ("dx", "u_error", "energy_error", "lagrangian_error")
    assert rows["u_error"][:-1] / rows["u_error"][1:] == pytest.approx(4, rel=0.1) and "exact solution" in err


def test_converge_reports_no_error_for_a_ramp_on_the_grid(run):
    assert run("converge ramp --dx 0.0005")[1].splitlines()[1] == "0.0005,0.0,0.0,0.0"


def test_converge_writes_a_table_and_says_when_the_reference_is_not_exact(run, tmp_path):
    status, _, err = run("converge gaussian --dx 0.2,0.1 -o errors.tex")
    text = (tmp_path / "errors.tex").read_text()
    assert status == 0 and "finer run" in err and "finer run" in text and r"$2.00 \cdot 10^{-1}$ &" in text


def test_converge_warns_of_a_reference_that_converges_slowly(run, tmp_path):
    (tmp_path / "own.toml").write_text('[initial]\nformula = "|x|^(2/3)"\ninterval = [-1, 1]\n[solver]\nt_end = 3')
    assert "as rough" in run("converge own.toml --dx 0.1,0.05,0.025")[2]
    assert all("as rough" not in run(f"converge {name} --dx 0.1,0.05,0.025")[2] for name in ("cusp", "gaussian"))


def test_check_fails_only_for_plain_interpolation(run):
    assert run("check cusp")[0] == 0
    status, out, _ = run("check cusp --projection linear")
    assert status == 1 and [row["check"][:5] for row in csv.DictReader(io.StringIO(out)) if row["holds"] == "no"] == [
        "dy·dV"
    ]


def test_reproduce_draws_every_figure_and_finds_the_orders(run, tmp_path):
    status, out, _ = run("reproduce -o paper")
    examples = ("multipeakon", "cusp", "cosine")
    figures = ["sign-choice", "lagrangian-grid", "breaking-times"]
    figures += [*(f"{name}-{kind}" for name in examples for kind in ("snapshots", "errors"))]
    assert status == 0 and all((tmp_path / "paper" / f"{name}.pdf").stat().st_size > 10_000 for name in figures)
    assert all(png(tmp_path / "paper" / f"{name}.png").std() > 10 for name in figures)
    orders = {row["example"]: float(row["u_order"]) for row in csv.DictReader(io.StringIO(out))}
    assert (orders["cusp"], orders["cosine"]) == pytest.approx((2 / 3, 2), abs=0.02)
    assert orders["cusp-between-nodes"] == 0.24  # as in the paper
    assert all((tmp_path / "paper" / f"{name}-errors.csv").exists() for name in orders)


def test_version_and_help():
    assert run_command("--version").stdout == f"hsstudio {__version__}\n"
    assert "converge" in run_command("--help", PYTHONIOENCODING="ascii").stdout
    assert "--panels" in run_command("export", "--help").stdout


def test_solve_imports_no_qt():
    code = "import sys, hsstudio.cli as c; c.main('solve cusp --t 1 --x 0'.split()); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], env=environment(), capture_output=True, text=True).stdout
    assert "numpy" in loaded and "PyQt" not in loaded and "pyqtgraph" not in loaded


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux can be without a display.")
def test_with_no_display_it_shows_the_export_command():
    result = run_command()
    assert result.returncode == 1 and "display" in result.stderr and "hsstudio export" in result.stderr


def test_frames_are_the_same_at_any_scale_factor_and_beside_a_users_solver(tmp_path):
    (tmp_path / "solver.py").write_text("raise SystemExit('the wrong solver')")
    for name, settings in (("a", {}), ("b", {"QT_SCALE_FACTOR": "2", "QT_FONT_DPI": "144"})):
        result = run_command(
            "export", "what-alpha-does", "--at", 22, "--size", "640x360", "-o", f"{name}.png", cwd=tmp_path, **settings
        )
        assert (result.returncode, result.stderr) == (0, f"Wrote {name}.png\n")
    assert np.array_equal(png(tmp_path / "a.png"), png(tmp_path / "b.png"))


@pytest.mark.parametrize("stop", [press_ctrl_c] + [subprocess.Popen.terminate] * (sys.platform != "win32"))
def test_an_interrupt_ends_an_export_and_leaves_nothing_behind(tmp_path, stop):
    (older := tmp_path / "a.mp4").write_text("older")
    command = [*HSSTUDIO, "export", "cosine", "-o", older, "--duration", "600", "--size", "320x180"]
    with start_in_a_terminal(command, env=environment(), stderr=subprocess.PIPE) as export:
        export.stderr.read(20)  # The progress bar has begun.
        family = psutil.Process(export.pid).children(recursive=True)
        children = [each for each in family if "ffmpeg" in each.cmdline()[0]]
        stop(export)
        said = export.communicate()[1].decode(errors="replace")
    assert export.returncode == 130 and "Cancelled" in said and "Traceback" not in said
    assert children and not any(child.is_running() for child in children)
    assert list(tmp_path.iterdir()) == [older] and older.read_text() == "older"


def test_a_table_gets_a_grid_when_asked_and_is_never_written_over(run, tmp_path):
    (path := tmp_path / "a.csv").write_text("0,1\n1,0\n")
    assert [len(table(run(f"solve a.csv --t 0 {more}")[1])) for more in ("", "--dx 0.25")] == [2, 5]
    assert run("export a.csv -o a.csv")[0] == 2 and path.read_text() == "0,1\n1,0\n"


def test_what_would_be_silently_ignored_gets_a_remark(run, tmp_path):
    (tmp_path / "a.toml").write_text('[initial]\nformula = "cos(pi y)"')
    assert "letter y" in run("solve a.toml --t 0 --x 0")[2]
    assert "--projection energy" in run("solve ramp --t 0 --dx 0.1")[2]
    (tmp_path / "f2.png").touch()
    assert "f2.png" in run("export ramp -o f%d.png --fps 2 --duration 1 --size 64x36")[2]
    assert run("export ramp -o 50%damped.png --size 64x36")[0] == 0 and (tmp_path / "50%damped.png").exists()


def test_it_works_with_no_standard_streams(tmp_path, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", None)
        patch.setattr(sys, "stderr", None)
        assert main(["export", "ramp", "-o", str(tmp_path / "a.npz")]) == 0


def test_direct_writes_a_movie_of_the_length_asked_and_a_shape_sets_the_size(run, tmp_path):
    (tmp_path / "a.toml").write_text('[initial]\npoints = [[0, 1], [1, 0]]\n[view]\nshape = "square"')
    assert run("export a.toml --direct --sweep --duration 12 --at 12 -o a.png")[0] == 0
    scene = hsstudio.load(tmp_path / "a.png")
    assert png(tmp_path / "a.png").shape == (1080, 1080, 3)
    assert (scene.keyframes[-1].until, scene.problem.settings.alpha, scene.view.t) == (12, 1, 4)


STEPS = '[initial]\nexample = "multipeakon"\n' + "".join(
    f"[[keyframes]]\nat = {2 * k}\nt = {k / 2}\nhold = 0.5\n" for k in range(5)
)


def test_a_step_or_a_breaking_may_stand_for_a_time(tmp_path, capsys):
    (scene := tmp_path / "a.toml").write_text(STEPS)
    export = ["export", str(scene), "--size", "320x180", "-o"]
    assert main([*export, str(tmp_path / "a.png"), "--at", "step 4"]) == 0
    assert hsstudio.load(tmp_path / "a.png").view.t == 1.5
    assert main([*export, str(tmp_path / "a.png"), "--t", "breaking 1"]) == 0
    assert hsstudio.load(tmp_path / "a.png").view.t == 2
    assert main([*export, str(tmp_path / "%d.png"), "--from", "step 2", "--to", "Step 3", "--fps", "1"]) == 0
    assert len(list(tmp_path.glob("[0-9].png"))) == 4  # From second 0.5 to 4.5.
    capsys.readouterr()
    for option, value, message in (
        ("--at", "step 6", "no step 6: the movie has 5"),
        ("--at", "step four", "names no step"),
        ("--t", "breaking 2", "no second breaking"),
    ):
        assert main([*export, str(tmp_path / "b.png"), option, value]) == 2 and message in capsys.readouterr().err
