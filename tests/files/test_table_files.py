import numpy as np
import pytest
from workbooks import write_workbook, write_zip

import hsstudio
from hsstudio.api import load_quietly
from hsstudio.export.numbers import write_csv, write_npz
from hsstudio.files.table_files import read_table
from hsstudio.files.writing import scene_to_text
from solver import InputError

X, U = [-1.5, 0, 1.234, 3], [0.25, 1, -3, 0]
HDF5 = b"\x89HDF\r\n\x1a\n\0"


WRITERS = {
    "columns.npy": lambda path: np.save(path, np.column_stack((X, U))),
    "rows.npy": lambda path: np.save(path, np.array((X, U), dtype=">f8", order="F")),
    "fields.npy": lambda path: np.save(path, np.rec.fromarrays((U, X), names="u,x")),
    "named.npz": lambda path: np.savez_compressed(path, u=U, other=[{}], x=X),
    "one.npz": lambda path: np.savez(path, [X, U]),
    "columns.xlsx": lambda path: write_workbook(path, wave=[[], [None, "u", "x"], *zip([None] * 4, U, X, strict=True)]),
    "rows.xlsx": lambda path: write_workbook(path, wave=[["x", *X], ["u", *U]]),
}


@pytest.mark.parametrize("name", WRITERS)
def test_arrays_and_spreadsheets_give_their_points(tmp_path, name):
    WRITERS[name](tmp_path / name)
    scene = hsstudio.load(tmp_path / name)
    assert scene.problem.wave.points.rows.T.tolist() == [X, U] and scene.remarks == ()


def test_a_choice_among_sheets_or_arrays_is_said(tmp_path):
    table = read_table(write_workbook(tmp_path / "a.xlsx", notes=[["Hello"]], wave=zip(X, U, strict=True)))
    assert table.u.tolist() == U and "'wave' was read, and not 'notes'" in table.remarks[0]
    np.savez(tmp_path / "a.npz", X, U)
    assert read_table(tmp_path / "a.npz").remarks == ("arr_0 was read as x, and arr_1 as u.",)


def huge_header(path):
    with path.open("wb") as file:
        np.lib.format.write_array_header_1_0(file, {"descr": "<f8", "fortran_order": False, "shape": (10**12, 2)})


@pytest.mark.parametrize(
    ("name", "write", "message"),
    [
        ("a.npy", lambda path: np.save(path, np.array([{}, {}])), "pickled"),
        ("a.npy", lambda path: np.save(path, np.ones((3, 2), complex)), "real numbers"),
        ("a.npy", lambda path: np.save(path, np.ones((3, 4))), r"shape \(3, 4\)"),
        ("a.npy", huge_header, "too large"),
        ("a.npz", lambda path: np.savez(path, x=[0, 1], u=[0, np.nan]), r"u\[1\] is nan"),
        ("a.npz", lambda path: np.savez(path, a=X, b=X, c=X), "among a, b, c"),
        ("a.npz", lambda path: path.write_bytes(b"PK\x03\x04 and no more"), "damaged"),
        ("a.xlsx", lambda path: write_workbook(path, w=[[], ["x", "u"], [0, 1], [1, "a"], [2, 0]]), "Row 4: u is 'a'"),
        ("a.xlsx", lambda path: write_workbook(path), "empty"),
        ("a.zip", lambda path: write_zip(path, {"a.csv": "0,1"}), "neither a workbook nor"),
        ("a.odt", lambda path: write_zip(path, {"content.xml": "<text/>"}), "no workbook"),
        ("a.mat", lambda path: path.write_bytes(b"MATLAB 5.0 MAT-file\0"), "MAT-file.*writematrix"),
        ("a.mat", lambda path: path.write_bytes(b"MATLAB 7.3 MAT-file".ljust(512) + HDF5), "MAT-file.*writematrix"),
        ("a.h5", lambda path: path.write_bytes(HDF5), "HDF5.*np.savez"),
        ("a.jld2", lambda path: path.write_bytes(bytes(512) + HDF5), "HDF5.*np.savez"),
        ("a.nc", lambda path: path.write_bytes(b"CDF\1\0"), "netCDF.*to_csv"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(tmp_path, name, write, message):
    write(tmp_path / name)
    with pytest.raises(InputError, match=message):
        hsstudio.load(tmp_path / name)


def test_the_multipeakon_restarts_with_its_atom(tmp_path):
    write_csv(path := tmp_path / "a.csv", hsstudio.load("multipeakon").solve().at(2))
    scene = load_quietly(path)
    state = scene.solve().at(2)
    assert (state.u(100), state.F(100), state.G(100)) == pytest.approx((2.25, 2, 2.5))
    assert [atom[1:] for atom in scene.problem.wave.atoms] == [pytest.approx((0.5, 1))]
    assert "which α" in scene.remarks[0] and load_quietly(path, alpha=0.5, form="symmetric").remarks == ()
    with pytest.warns(UserWarning, match="atoms"):
        hsstudio.read_table(path)


@pytest.mark.parametrize("alpha", [0.4, 1, "0.9 e^(-x^2/9)"])
@pytest.mark.parametrize("preset", ["multipeakon", "cusp", "cosine", "ramp", "gaussian"])
def test_a_restarted_run_goes_on_as_the_uninterrupted_one(tmp_path, preset, alpha):
    scene = hsstudio.load(preset, alpha=alpha, dx=0.05)
    whole, x = scene.solve(), np.linspace(-6, 12, 301) + 0.00123
    breakings = whole.breakings().t
    times = np.unique([0, 0.3, breakings[0], breakings[len(breakings) // 3], 1.37 * breakings[0]])
    write_npz(tmp_path / "run.npz", whole, times, scene_to_text(scene), lambda done, total: None)
    for t in [*times.tolist(), 0.777]:
        write_csv(tmp_path / "a.csv", whole.at(t))
        for restarted in load_quietly(tmp_path / "a.csv", alpha=alpha), load_quietly(f"{tmp_path}/run.npz@{t!r}"):
            found, expected = restarted.solve().at(1.2345), whole.at(t + 1.2345)
            np.testing.assert_allclose(found.u(x), expected.u(x), atol=1e-7)
            np.testing.assert_allclose(found.F(x), expected.F(x), atol=1e-6)
    assert f"t = {times[-1]:.10g}, the last" in load_quietly(tmp_path / "run.npz").remarks[0]
