import os

import numpy as np
import pytest

from hsstudio.cli import main
from hsstudio.tables.solutions import holds_solution, read_solution
from solver import InputError

T, X, U = [0, 0.5], [0, 1, 2], [[0, 1, 0], [0, 0.25, 0]]
TABLE = "t,x,u\n0,0,0\n0,1,1\n0,2,0\n0.5,0,0\n0.5,1,0.25\n0.5,2,0\n"


def assert_is_the_example(path):
    solution = read_solution(path)
    assert holds_solution(path) and solution.times.tolist() == T and solution.remarks == ()
    assert solution.at(0.4).x.tolist() == X and [solution.at(t).U.tolist() for t in T] == U


def refusal(path):
    with pytest.raises(InputError) as caught:
        read_solution(path)
    assert path.name in str(caught.value)
    return str(caught.value)


@pytest.mark.parametrize("save", [np.savez, np.savez_compressed])
@pytest.mark.parametrize(
    "arrays",
    [
        {"t": T, "x": X, "u": U},
        {"t": T, "x": [X, X], "u": np.asfortranarray(U, ">f4"), "U": [1], "notes": np.array([{}])},
        {"T": T, "X": X, "U": U},
    ],
)
def test_arrays(tmp_path, save, arrays):
    save(tmp_path / "mine.npz", **arrays)
    assert_is_the_example(tmp_path / "mine.npz")


def test_five_million_values(tmp_path):
    np.savez(tmp_path / "big.npz", t=np.arange(500), x=np.arange(10**4), u=np.ones((500, 10**4), "f4"))
    assert read_solution(tmp_path / "big.npz").at(499).U.sum() == 10**4


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (TABLE, "utf-8"),
        (TABLE.replace(",", ";").replace(".", ",").replace("t;", "Time (s);"), "utf-16"),
        ("# t x u\n" + TABLE[6:].replace(",", " ").replace("0.5 0 ", "\n0.5 0 "), "ascii"),
        ("u,F,x,t\n" + "".join(f"{U[i][j]},7,{X[j]},{T[i]}\r\n" for i in (0, 1) for j in (2, 1, 0)), "utf-8-sig"),
    ],
)
def test_tables(tmp_path, text, encoding):
    (tmp_path / "mine.csv").write_bytes(text.encode(encoding))
    assert_is_the_example(tmp_path / "mine.csv")


def test_each_time_of_a_table_may_have_its_own_points(tmp_path):
    (tmp_path / "a.csv").write_text("t,x,u\n0,0,0\n0,1,1\n0,2,0\n1,0,3\n1,4,5\n")
    assert read_solution(tmp_path / "a.csv").at(1).u(2) == 4


@pytest.mark.parametrize(
    ("arrays", "words"),
    [
        ({"x": X, "u": X}, "no array named t"),
        ({"t": T, "x": X, "u": np.transpose(U)}, "Transpose it"),
        ({"t": T[::-1], "x": X, "u": U}, "times must rise"),
        ({"t": T, "x": X, "u": [[0, 1, 0], [0, np.nan, 0]]}, "u at t = 0.5 is nan"),
        ({"t": ["0", "1"], "x": X, "u": U}, "t must hold real numbers"),
        ({"t": T, "x": X, "u": np.array(U, dtype=object)}, "pickled"),
    ],
)
def test_bad_arrays(tmp_path, arrays, words):
    np.savez(tmp_path / "bad.npz", **arrays)
    assert words in refusal(tmp_path / "bad.npz")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "empty"),
        ("x,u\n0,1\n1,0\n", "names the columns t, x and u"),
        (TABLE.replace("0.25", "nan"), "Line 6: u is 'nan'"),
        (TABLE + "0.1,0,0\n", "t = 0.1 in line 8"),
        (TABLE.replace("0,2,0", "0.2,2,0"), "Line 4 is the only one with t = 0.2"),
        (TABLE.removesuffix("0.5,2,0\n"), "cut short: t = 0.5 has 2 of the 3 rows"),
        (TABLE.removesuffix("0\n"), "Line 7: u is missing"),
    ],
)
def test_bad_tables(tmp_path, text, words):
    (tmp_path / "bad.csv").write_text(text)
    assert words in refusal(tmp_path / "bad.csv")


@pytest.mark.parametrize("save", [np.savez, np.savez_compressed])
def test_a_cut_or_damaged_archive_is_refused_or_read_rightly(tmp_path, save):
    save(path := tmp_path / "mine.npz", t=T, x=X, u=U)
    whole = path.read_bytes()
    for place in range(0, len(whole), 3):
        path.write_bytes(whole[:place])
        assert refusal(path) and not holds_solution(path)
        path.write_bytes(whole[:place] + bytes([whole[place] ^ 0x15]) + whole[place + 1 :])
        try:
            assert_is_the_example(path)
        except InputError as error:
            assert "mine.npz" in str(error) and holds_solution(path) in (True, False)


def test_other_files_hold_no_solution(tmp_path):
    for name in ("run.npz", "run.csv"):
        assert main(["export", "ramp", "-o", str(tmp_path / name), "--fps", "1"]) == 0
    np.savez(tmp_path / "wave.npz", x=X, u=X)
    np.save(tmp_path / "wave.npy", U)
    (tmp_path / "wave.csv").write_text("x,u\n0,1\n1,0\n")
    (tmp_path / "measured.csv").write_text("time,x,u\n5,0,1\n6,1,0\n")
    (tmp_path / "scene.toml").write_text('[initial]\nformula = "x"\n')
    if hasattr(os, "mkfifo"):
        os.mkfifo(tmp_path / "pipe.csv")
    for path in (*tmp_path.iterdir(), tmp_path, tmp_path / "missing.npz"):
        assert not holds_solution(path) and refusal(path)
    assert not holds_solution("a\0b")
