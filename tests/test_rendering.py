"""Building and drawing a scene from Python."""

import io
import subprocess
import sys

import numpy as np
import pytest
from support import environment, movie_frames, png, scene_of

import hsstudio
from hsstudio.cli import main


def test_a_dict_is_read_as_its_file_would_be_with_tuples_and_arrays():
    built = hsstudio.load(
        {
            "initial": {"points": np.array([[0, 1], [1, 0]]), "atoms": [(0, np.float32(0.5))], "excess": None},
            "solver": {"t_end": "2/pi", "dx": np.float64(0.25)},
            "view": {"panels": ("u", "F")},
        },
        alpha=1,
    )
    text = "points = [[0, 1], [1, 0]]\natoms = [[0, 0.5]]", 't_end = "2/pi"\ndx = 0.25\nalpha = 1'
    assert built == scene_of(*text, '[view]\npanels = ["u", "F"]')


def test_a_bad_dict_is_refused_with_its_cause():
    endless = {}
    endless["initial"] = endless
    for bad, message in (
        ({"initial": {"formla": "x"}}, "'formula'"),
        (endless, "contains itself"),
        ({1: 2}, "Unknown"),
    ):
        with pytest.raises(hsstudio.InputError, match=message):
            hsstudio.load(bad)


def test_render_gives_the_commands_pixels_beside_a_running_application(tmp_path):
    hsstudio.render(hsstudio.load("cosine"), tmp_path / "a.png", size=(640, 360), t=0.7, panels=["u", "mu"], alpha=1)
    main(f"export cosine -o {tmp_path / 'b.png'} --size 640x360 --t 0.7 --panels u,mu --alpha 1".split())
    assert np.array_equal(png(tmp_path / "a.png"), png(tmp_path / "b.png"))


def test_render_writes_movies_and_passes_on_remarks_and_refusals(tmp_path):
    scene = hsstudio.load("ramp")
    with pytest.warns(UserWarning, match="made even"):
        hsstudio.render(scene, tmp_path / "a.mp4", size=(161, 90), start=1, stop=2, fps=2, loop=False)
    assert len(movie_frames(tmp_path / "a.mp4")) == 4
    with pytest.raises(hsstudio.InputError, match=r"^Unknown format '\.avi'"):
        hsstudio.render(scene, tmp_path / "a.avi")
    with pytest.raises(hsstudio.InputError, match="--colour"):
        hsstudio.render(scene, tmp_path / "a.png", colour="red")


def test_a_scene_shows_itself_with_no_display_and_no_qt_in_the_caller(tmp_path):
    code = """
import sys, hsstudio
sys.stdout.buffer.write(hsstudio.load({"initial": {"formula": "cos x"}})._repr_png_())
assert not [name for name in sys.modules if "qt" in name.lower()]
"""
    done = subprocess.run(
        [sys.executable, "-c", code], cwd=tmp_path, env=environment(), capture_output=True, check=True
    )
    picture = png(io.BytesIO(done.stdout))
    assert picture.shape == (540, 960, 3) and picture.std() > 10


def test_what_should_be_text_is_refused_by_name(tmp_path):
    with pytest.raises(hsstudio.InputError, match="text in quotes"):
        hsstudio.from_formula("x", (0, 1), rho=0.1)
    with pytest.raises(hsstudio.InputError, match="alpha cannot be a function"):
        hsstudio.render(hsstudio.load("ramp"), tmp_path / "a.png", alpha=hsstudio.formula("x/9"))
