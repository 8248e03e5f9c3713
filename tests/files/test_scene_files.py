import os
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import scene_of

import hsstudio
import solver
from hsstudio.files import sources
from hsstudio.files.atomic import WriteError
from hsstudio.files.reading import scene_from_text
from hsstudio.files.writing import scene_to_text
from hsstudio.problem.problem import Problem, Settings, Slider, Variant
from hsstudio.problem.wave import Points, Wave
from hsstudio.scene.camera import Camera
from hsstudio.scene.keyframe import Keyframe
from hsstudio.scene.scene import Scene
from hsstudio.scene.view import View
from solver import InputError

SAVED = Path(__file__).parent / "saved"
CLOSE = Camera((("x", (0.25, 1.5)), ("u", (-1.0, 1.0))), follow=True)
EVERYTHING = Scene(
    Problem(
        Wave(formula="a cos(pi x)", interval=(0, 4), atoms=((0, 0.5, 0.5), (1, 0.25, 1)), excess="x/10"),
        Settings("σ e^(-x^2)", 0.02, -0.5, "energy", "plus", 1.3),
        (Slider("a", 1.5, 0, 2), Slider("σ", 0.5, 0, 1)),
        (Variant(alpha=0.0), Variant(dx=0.1, projection="linear", sign="minus")),
    ),
    "Two crests, $\\alpha(x)$",
    "Every key of format 1.",
    View(
        theme="dark",
        panels=("u", "F", "tau"),
        enlarged="F",
        t=0.75,
        camera=CLOSE,
        pinned=2.5,
        selection=(1.0, 3.0),
        exact=True,
        caption="At {{t}}",
        duration=12.0,
    ),
    (
        Keyframe(
            0,
            {"t": 0, "alpha": 0.25, "slider a": 1.0, "camera": Camera(), "panels": ("u", "energy"), "pinned": None},
            "Start",
            "linear",
            1.5,
        ),
        Keyframe(
            4,
            {
                "t": 1,
                "alpha": "σ e^(-x^2)",
                "dx": 0.01,
                "slider a": 2.0,
                "slider σ": 0.25,
                "camera": CLOSE,
                "panels": ("u",),
                "pinned": 2.5,
            },
            "",
            "slow-down",
            0,
        ),
    ),
)


def test_a_scene_saved_in_format_1_opens_whole():
    assert sources.load(SAVED / "format-1.toml") == EVERYTHING
    drawn = sources.load(SAVED / "format-1-points.toml").problem
    assert drawn.wave.points.rows.tolist() == [[0, 3], [1, 2], [2, 0]]
    assert drawn.settings == Settings("x/8", 0.01, 0, "none", "nearest", 3)


@pytest.mark.parametrize("name", sources.builtins())
def test_each_builtin_has_words_and_survives_a_round_trip(name):
    scene = sources.load(name)
    assert scene.title and scene.description
    assert scene_from_text(scene_to_text(scene)) == scene


@pytest.mark.parametrize(("name", "alpha", "t_end"), [("multipeakon", 0.5, 4), ("cusp", 0.4, 3), ("cosine", 0.6, 1.3)])
def test_the_papers_presets_have_its_settings(name, alpha, t_end):
    scene = sources.load(name)
    assert (scene.problem.settings.alpha, scene.t_end) == (alpha, t_end)


@given(st.text(st.characters(codec="utf-8") | st.sampled_from('\\e"\x1b\x7f\n\r'), max_size=30), st.floats(1e-9, 1e9))
def test_a_round_trip_keeps_any_text_and_any_number(text, number):
    scene = replace(EVERYTHING, title=text).with_view(caption=text, pinned=number).with_settings(dx=number)
    assert scene_from_text(scene_to_text(scene)) == scene


def test_many_points_come_back_exactly_and_a_later_error_keeps_its_line():
    x, u = np.sort(np.random.default_rng(0).normal(size=(2, 5000)))
    text = scene_to_text(Scene(Problem(Wave(points=Points(x, u * 1e-7)))))
    assert np.array_equal(scene_from_text(text).problem.wave.points.rows, np.column_stack((x, u * 1e-7)))
    with pytest.raises(InputError, match=f"line {text.count(chr(10)) + 1}"):
        scene_from_text(text + "= oops")


@pytest.mark.parametrize(
    "new",
    [
        '[view]\npanels = ["closeup"]',
        '[view]\nlayout = ["u u F"]',
        "[view]\nparticles = true",
        "[view]\ntrails = [0, 1]",
        '[view]\naxes = "wave"',
        '[view]\nshape = "square"',
        "[view]\ncamera = { x = [0, 1], track = [1, 0] }",
        "[view]\ncamera = { mu = [0, 1] }",
        '[[keyframes]]\nat = 0\nt = "The end"',
        '[[keyframes]]\nat = 0\nenlarged = "u"',
        '[[notes]]\npanel = "F"',
    ],
)
def test_only_what_format_1_lacks_makes_a_scene_format_2(new):
    scene = scene_of('example = "cusp"', rest=new)
    assert scene_to_text(scene).startswith("format = 2") and scene_from_text(scene_to_text(scene)) == scene
    assert scene_to_text(EVERYTHING).startswith("format = 1")


def test_sliders_that_an_older_reading_of_a_formula_left_behind_are_ignored():
    scene = scene_of('formula = "log1p(x^2)"', rest="[sliders]\np = 1\n[[keyframes]]\nat = 0\nsliders = { p = 2 }")
    assert scene.problem.sliders == () and not any(key.startswith("slider") for key in scene.keyframes[0].changes)


def test_a_multipeakon_without_its_atom_stays_so():
    assert scene_of('example = "multipeakon"').solve().energy(0) == pytest.approx(2.5)
    bare = scene_from_text(scene_to_text(scene_of('example = "multipeakon"\natoms = []')))
    assert bare.solve().energy(0) == pytest.approx(2)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_hand_written_files_open_as_editors_save_them(tmp_path, encoding):
    path = tmp_path / "wave.TOML"
    path.write_bytes(
        'title = "Crête"\r\n[initial]\r\nformula = "x²"\r\n[solver]\r\nt_end = "2/pi"\r\n'.encode(encoding)
    )
    scene = sources.load(path)
    assert (scene.title, scene.problem.wave.formula, scene.t_end) == ("Crête", "x²", 2 / np.pi)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", r"no \[initial\]"),
        ("format = 99\n[future]", "format 99, which is newer"),
        ("[intial]", "'intial'.*'initial'"),
        ('[initial]\nformula = "x"\n[solver]\nalhpa = 1', r"'alhpa' in \[solver\].*'alpha'"),
        ('alpha = 1\n[initial]\nformula = "x"', r"'alpha' belongs in \[solver\]"),
        ('[initial]\nformula = "x"\nexample = "cusp"', "exactly one"),
        ('[initial]\nformula = "x"\ninterval = [2, 1]', "left end before"),
        ('[initial]\nformula = "x"\ninterval = []', "two numbers"),
        ('[initial]\nformula = "x"\natoms = [[0, -1]]', "atom at x = 0 must not be negative"),
        ('[initial]\nformula = "x"\natoms = [0, 1]', "Row 1 of atoms"),
        ("[initial]\npoints = [[0, 0], [1, 1], [1, 2]]", "Two different u at x = 1"),
        ("[initial]\npoints = [[0, 0], [1, nan]]", "finite"),
        ("[initial]\npoints = []", "at least two"),
        ('[initial]\nformula = "sinn(x)"', "sinn"),
        ('[initial]\nformula = "x"\n[solver]\nalpha = true', "must be a number, not true"),
        ('[initial]\nformula = "x"\n[solver]\nalpha = 1.5', r"\[0, 1\]"),
        ('[initial]\nformula = "x"\n[view]\npanels = ["w"]', "Unknown panel 'w'"),
        ('[initial]\nformula = "x"\n[view]\npanels = [[1]]', "Unknown panel"),
        ('[initial]\nformula = "x"\n[view]\ncamera = { x = [1, 1] }', "camera's x"),
        ('[initial]\nformula = "a x"\n[sliders]\nb = 1', "'b'.*keys here are a"),
        ('[initial]\nformula = "x"\n[[keyframes]]\nt = 1', "needs `at`"),
        ('[initial]\nformula = "x"\n' + "[[variants]]\n" * 5, "at most 4"),
        ('[initial]\nformula = "a x"\n[[keyframes]]\nat = 0\nsliders = { A = 2 }', "'A'.*'a'"),
        ('[initial]\nformula = "x"\n[[keyframes]]\nat = 0\nalpha = 2', "Keyframe 1: α"),
        ('[initial]\nformula = "x"\n[[keyframes]]\nat = 0\nt = "soon after breaking 1"', "names no breaking"),
        ('[initial]\nformula = "x"\n[[keyframes]]\nat = 0\npinned = "after breaking 1"', "write 'breaking 1'"),
        ('[initial]\nformula = "x"\n[view]\nlayout = ["u F", "F u"]', "'F' in the layout must form one rectangle"),
        ('[initial]\nformula = "x"\n[view]\nlayout = ["u:0 F"]', "needs a width"),
        ('[initial]\nformula = "x"\n[view]\nlayout = ["u"]\npanels = ["u"]', "both panels and a layout"),
        ('[initial]\nformula = "x"\n[view]\nlayout = ["."]', "At least one panel"),
        ('[initial]\nformula = "x"\n[[notes]]\nparticle = 1\nbreaking = 1', "Note 1: .* both particle and breaking"),
        ('[initial]\nformula = "x"\n[[notes]]\nbreaking = 0.5', "counted from 1"),
        ('[initial]\nformula = "x"\n[[notes]]\nfrom = 2\nuntil = 1', "end after it starts"),
        ('[initial]\nformula = "x"\n[[notes]]\ntxet = "a"', "'txet' in note 1.*'text'"),
        ("a = " + "[" * 5000, "nested too deeply"),
        ("[initial", "not valid TOML"),
    ],
)
def test_a_bad_scene_is_refused_with_its_cause(text, message):
    with pytest.raises(InputError, match=message):
        scene_from_text(text)


def test_an_unknown_preset_is_answered_with_the_nearest():
    with pytest.raises(InputError, match="Did you mean 'cosine'"):
        sources.load("cosin")


def test_a_failed_save_leaves_the_older_file(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    path = tmp_path / "wave.toml"
    path.write_text("older")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(WriteError, match="No space left"):
        hsstudio.save(EVERYTHING, path)
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("wave.toml", "older")]


def test_a_table_is_solved_exactly_and_its_scene_stands_alone(tmp_path):
    table = tmp_path / "ramp.csv"
    table.write_text("u;x\n0;1,5\n1,5;0\n")
    hsstudio.save(hsstudio.load(table, alpha=0.25), tmp_path / "ramp.toml")
    table.unlink()
    scene = hsstudio.load(tmp_path / "ramp.toml")
    assert scene.solve().tau.tolist() == [2]
    assert scene.solve().energy(scene.t_end) == 1.5 * 0.75


def test_python_takes_formulas_with_sliders_and_alpha_of_x():
    data = hsstudio.from_formula("a sin(x)", (0, np.pi), atoms=[(1, 0.5)], sliders={"a": 2})
    assert solver.solve(data).energy(0) == pytest.approx(2 * np.pi + 0.5, rel=1e-8)
    by_hand = solver.from_points([0, 1, 2], [3, 2, 0])
    assert solver.solve(by_hand, hsstudio.formula("x/8"), projection="none").energy(3) == pytest.approx(3307 / 1024)


def test_the_public_names_are_these():
    assert hsstudio.__all__ == [
        "InputError",
        "Scene",
        "__version__",
        "formula",
        "from_formula",
        "load",
        "play",
        "read_table",
        "render",
        "save",
    ]


def test_the_paper_theme_needs_format_2():
    texts = [scene_to_text(scene_of('formula = "x"').with_view(theme=theme)) for theme in ("dark", "paper")]
    assert [text.splitlines()[0] for text in texts] == ["format = 1", "format = 2"]


def test_a_note_on_the_step_after_the_last_is_refused():
    with pytest.raises(InputError, match="timed by step 3, but the movie has 2"):
        scene_of('formula = "x"', rest='[[keyframes]]\nat = 0\n[[keyframes]]\nat = 1\n[[notes]]\nuntil = "step 3"')
