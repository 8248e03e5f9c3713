from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hsstudio
from hsstudio.files import sources
from hsstudio.files.reading import scene_from_text
from hsstudio.files.updating import pieces_to_save
from hsstudio.files.writing import scene_to_text
from hsstudio.problem.problem import Variant
from hsstudio.problem.wave import Points, Wave
from hsstudio.scene.camera import Camera
from hsstudio.scene.keyframe import Keyframe
from solver import InputError

TEXT = """# my notes on \\epsilon
title = '$\\eta$ wave'
[solver]
t_end = "2/pi"  # the first breaking
alpha = 0.25 # little
[initial]
formula = "a cos(pi x)" # why
interval = [0, "2pi"]
[sliders]
a = 2
[[keyframes]]
at=0
[[keyframes]]
at=2 # the end
t="2/pi"
"""
OTHERS = [
    '# dotted\ninitial.example = "cusp"\nsolver.dx = "1/8"\nview = { t = 1 }\nvariants = [{ dx = 0.5 }]',
    "# unsorted\n[[keyframes]]\nat = 3\nt = 1\n[initial]\npoints = [[0, 0], [1, 1]]\n[[keyframes]]\nat = 1\ndx = 0.5\n",
]
EDITS = [
    lambda scene: scene.with_settings(alpha=1),
    lambda scene: scene.with_settings(origin=0.5),
    lambda scene: scene.with_view(particles=True, caption="\x1b # \\e"),
    lambda scene: scene.with_view(camera=Camera((("x", (0.0, 1.0)),))),
    lambda scene: scene.with_problem(variants=(Variant(alpha=0.0), *scene.problem.variants[:2])),
    lambda scene: replace(scene, title="", description="New"),
    lambda scene: replace(scene, keyframes=scene.keyframes[1:]),
    lambda scene: replace(scene, keyframes=(*scene.keyframes, Keyframe(0.5 + len(scene.keyframes) / 7, {"t": 0.25}))),
    lambda scene: scene.with_wave(Wave(points=Points([0, 1, 2], [0, 3, 0]), atoms=((1, 1, 2),))),
    lambda scene: scene.with_wave(Wave(formula="b x")),
    lambda scene: scene.with_wave(Wave(example="multipeakon")),
]


def text_to_save(scene):
    return "".join(pieces_to_save(scene))


def test_saving_changes_only_what_changed(tmp_path):
    (tmp_path / "a.toml").write_text(TEXT)
    hsstudio.save(hsstudio.load(tmp_path / "a.toml"), tmp_path / "a.toml")
    assert (tmp_path / "a.toml").read_text() == TEXT
    hsstudio.save(hsstudio.load(tmp_path / "a.toml", alpha=0.75), tmp_path / "b.toml")
    assert (tmp_path / "b.toml").read_text() == TEXT.replace("0.25", "0.75")
    scene = scene_from_text(TEXT)
    scene = replace(scene, problem=scene.problem.with_slider_values({"a": 3.5}))
    scene = scene.with_wave(replace(scene.problem.wave, interval=(1.5, 2 * np.pi)))
    assert text_to_save(scene) == TEXT.replace("a = 2", "a = 3.5").replace("[0,", "[1.5,")


@settings(max_examples=60, deadline=None, derandomize=True)
@given(st.sampled_from([TEXT, *OTHERS]), st.lists(st.sampled_from(EDITS), max_size=4))
def test_any_edits_read_back_as_the_same_scene_below_the_same_comment(text, edits):
    scene = scene_from_text(text)
    for edit in edits:
        scene = edit(scene)
    saved = text_to_save(scene)
    assert scene_from_text(saved) == scene and text.split("\n")[0] in saved
    assert text != TEXT or 't_end = "2/pi"  # the first breaking' in saved
    is_still = len(scene.keyframes) == 1 and scene.keyframes[0].changes == {"t": 0.25}  # It would once have played on.
    assert ("format = 4" in saved) if is_still else ("format = 2" in saved) == scene.view.particles


@pytest.mark.parametrize("name", sources.builtins())
def test_the_text_of_each_builtin_survives_an_edit(name):
    text = sources.builtins()[name].path.read_text(encoding="utf-8")
    saved = text_to_save(scene_from_text(text).with_settings(origin=0.125))
    assert [line for line in saved.split("\n") if line and not line.startswith(("origin", "format"))] == [
        line for line in text.split("\n") if line and not line.startswith(("origin", "format"))
    ]


def test_a_long_list_of_points_is_kept_or_replaced_whole():
    text = f"# mine\n[initial]\npoints = {[[k, k % 3] for k in range(4000)]} # measured\n"
    scene = scene_from_text(text)
    assert text_to_save(scene) == text
    changed = scene.with_wave(Wave(points=Points(np.arange(900), np.ones(900))))
    assert scene_from_text(saved := text_to_save(changed)) == changed and saved.endswith("] # measured\n")
    fresh = replace(scene.with_wave(Wave(points=Points(np.arange(45_000) / 7, np.ones(45_000)))), original=None)
    assert text_to_save(fresh) == scene_to_text(fresh) and scene_from_text(text_to_save(fresh)) == fresh


@pytest.mark.parametrize(
    ("name", "content"), [("m.csv", b"0,1\n1,0\n"), ("m.npz", b"PK\x03\x04"), ("notes", b"a"), ("p.toml", b"[project]")]
)
def test_a_file_that_is_no_scene_is_never_replaced(tmp_path, name, content):
    (path := tmp_path / name).write_bytes(content)
    with pytest.raises(InputError, match="not a scene"):
        hsstudio.save(hsstudio.load("cusp"), path)
    assert path.read_bytes() == content


@pytest.mark.parametrize(
    ("line_end", "encoding"), [("\r\n", "utf-8"), ("\r\n", "utf-16"), ("\r", "utf-8"), ("\n", "utf-8")]
)
def test_line_ends_stay_as_they_were(tmp_path, line_end, encoding):
    (path := tmp_path / "a.toml").write_bytes(TEXT.replace("\n", line_end).encode(encoding))
    scene = hsstudio.load(path, alpha=0.75)
    for target in (tmp_path / "b.toml", path):
        hsstudio.save(scene, target)
        assert target.read_bytes() == TEXT.replace("0.25", "0.75").replace("\n", line_end).encode()
