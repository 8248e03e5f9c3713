"""`converge` for a built-in scheme and for the user's files."""

from pathlib import Path

import numpy as np
import pytest
from pypdf import PdfReader
from support import ramp_files

from hsstudio.cli import main


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ramp_files(tmp_path)
    return lambda line: (main(["converge", *line.split()]), *capsys.readouterr())


def test_files_give_their_errors_and_their_order(run):
    status, out, err = run("ramp --files b.npz a.npz c.csv")
    assert status == 0 and out.startswith("dx,u_error\n") and "sup error of u 2.00 ± 0.01." in err
    assert np.allclose(np.loadtxt(out.splitlines()[1:], delimiter=","), [[dx, dx**2] for dx in (0.5, 0.25, 0.125)])
    assert run("ramp --files a.npz --t-end 0.5")[1] == "dx,u_error\n0.5,0.0\n"
    assert run("ramp --files a.npz b.npz c.csv -o errors.pdf")[0] == 0 and len(PdfReader("errors.pdf").pages) == 1


def test_a_scheme_with_another_limit_says_so_in_the_table_too(run):
    status, _, err = run("ramp --method reprojection --alpha 0.5 --dx 0.1,0.05 -o errors.tex")
    table = Path("errors.tex").read_text(encoding="utf-8")
    assert status == 0 and all("tends to the solution with α = 0" in text for text in (err, table))
    assert table.startswith("% Errors of the reprojection scheme") and "{rrr}" in table and "5.00 \\cdot" in table


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("ramp --method upwind --files a.npz", "not allowed with"),
        ("ramp --method upwind --accuracy 0.1", "for the paper's method"),
        ("ramp --files a.npz --dx 0.1", "their own grids"),
        ("ramp --files a.npz gone.npz", "gone.npz does not exist"),
        ("ramp --files a.npz c.csv -o c.csv", "one of the files"),
        ("cosine --periodic --method upwind", "cannot take a periodic"),
        ("two-component --method reprojection", "cannot take a density"),
    ],
)
def test_refusals(run, line, words):
    status, out, err = run(line)
    assert (status, out) == (2, "") and words in err
