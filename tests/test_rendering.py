"""Building and drawing a scene from Python."""

import base64
import errno
import io
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from support import environment, movie_frames, png, scene_of, staged

import hsstudio
from hsstudio.cli import main
from hsstudio.rendering import flags_of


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


def test_render_takes_numpy_s_values_and_answers_in_python_s_words(tmp_path):
    scene, path = hsstudio.load("ramp"), tmp_path / "a.png"
    with pytest.warns(UserWarning, match="does not apply to a movie. Use start and stop"):
        options = {"transparent": np.True_, "theme": "Dark", "fps": np.int64(1), "duration": "2/2", "t": np.array(1.0)}
        hsstudio.render(scene, tmp_path / "a%d.png", size=np.array([320.0, 180.0]), **options)
    with Image.open(tmp_path / "a0.png") as image:
        assert (image.size, image.mode) == ((320, 180), "RGBA")
    with pytest.raises(hsstudio.InputError, match=r"^sweep=True goes with direct=True\.$"):
        hsstudio.render(scene, path, sweep=True)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"help": True}, "no keyword 'help'. The keywords are accuracy, alpha"),
        ({"output": "b.png"}, "no keyword 'output'"),
        ({"pannels": ["u"]}, "Did you mean 'panels'"),
        ({"size": (320.5, 180)}, r"size must be whole pixels.*not \(320.5, 180\)"),
        ({"size": 320}, "size must be whole pixels"),
        ({"transparent": "no"}, "transparent must be True or False, not 'no'"),
        ({"fps": True}, "fps must be a number, not True"),
        ({"start": [1, 2]}, "start must be a number"),
        ({"t": "1/"}, "^t: "),
        ({"snapshots": [0, np.nan]}, "snapshots must be a finite number"),
        ({"theme": "blue"}, "Unknown theme 'blue'"),
    ],
)
def test_a_bad_keyword_is_refused_in_python_s_words(tmp_path, options, message):
    with pytest.raises(hsstudio.InputError, match=message) as refusal:
        hsstudio.render(hsstudio.load("ramp"), tmp_path / "a.png", **options)
    assert "--" not in str(refusal.value) and list(tmp_path.iterdir()) == []


def test_render_puts_a_wave_on_a_circle_or_takes_it_off(tmp_path):
    assert flags_of({"periodic": True}) == ["--periodic"] and flags_of({"periodic": None}) == []
    path = hsstudio.render(hsstudio.load("circle"), tmp_path / "a.png", size=(320, 180), periodic=False)
    assert hsstudio.load(path).solve().period is None


def test_the_command_s_own_names_work_as_keywords():
    assert (
        flags_of({"no_loop": True, "to": 2, "t": None})
        == flags_of({"loop": False, "stop": 2})
        == ["--no-loop", "--to=2.0"]
    )


def test_render_names_a_full_temporary_folder(tmp_path, monkeypatch):
    def full(*_, **__):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_text", full)
    with pytest.raises(OSError, match=r"temporary folder .*: No space left"):
        hsstudio.render(hsstudio.load("ramp"), tmp_path / "a.png")


def test_a_notebook_gets_the_first_step_sharp_and_without_a_large_table():
    x = np.linspace(0, 3, 3000)
    steps = [{"at": 1, "t": 0.5, "caption": "The first step"}, {"at": 2, "t": 1}]
    points = np.column_stack((x, np.cos(x)))
    scene = hsstudio.load(
        {"title": '"a" <b>', "initial": {"points": points}, "view": {"panels": ["u"]}, "keyframes": steps}
    )
    data, about = scene._repr_mimebundle_(include=None, exclude=None)
    content = base64.b64decode(data["image/png"])
    assert about["image/png"] == {"width": 960, "height": 540, "alt": '"a" <b>'}
    assert np.array_equal(png(io.BytesIO(content)), staged(scene, (1920, 1080), seconds=1)[1])
    movie = hsstudio.play(scene, size=(160, 90), fps=2)
    assert b"hsstudio-scene" not in content + movie.mp4 and movie.mp4[4:8] == b"ftyp"
    tag = re.fullmatch(r'<video controls [^<>]*src="data:video/mp4;base64,(.*)"></video>', movie._repr_html_())
    assert base64.b64decode(tag[1]) == movie.mp4 and len(repr(movie)) < 100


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
    assert picture.shape == (1080, 1920, 3) and picture.std() > 10 and b"hsstudio-scene" in done.stdout


def test_what_should_be_text_is_refused_by_name(tmp_path):
    with pytest.raises(hsstudio.InputError, match="text in quotes"):
        hsstudio.from_formula("x", (0, 1), rho=0.1)
    with pytest.raises(hsstudio.InputError, match="alpha cannot be a function"):
        hsstudio.render(hsstudio.load("ramp"), tmp_path / "a.png", alpha=hsstudio.formula("x/9"))
