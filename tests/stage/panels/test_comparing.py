"""Other waves, Burgers' equation, schemes and files on the stage."""

import shutil

import numpy as np
import pytest
from support import composed, curves_in, items_in, labels_in, scene_of

import hsstudio
from hsstudio.cli import main
from hsstudio.editor import comparing
from hsstudio.stage import items
from hsstudio.stage.figures import charts
from hsstudio.stage.header_words import run_entries, wave_entries
from hsstudio.stage.theme import THEMES
from solver import InputError

INKS = THEMES["light"].variants
RAMP = "points = [[0, 1], [1, 0]]"


def ramp(variants, view="", solver=""):
    return scene_of(RAMP, f'projection = "none"\n{solver}', f"[view]\n{view}\n[[variants]]\n{variants}")


def test_the_shock_is_a_jump_and_its_particles_run_into_it():
    stage = composed(ramp('method = "burgers"', 't = 3\npanels = ["u", "F", "characteristics", "U"]'))
    ((x, u),) = curves_in(stage, "u", INKS[0])
    assert x[np.abs(np.diff(u)).argmax() + np.array([0, 1])] == pytest.approx([2, 2]) and np.ptp(u) == pytest.approx(1)
    assert curves_in(stage, "F", INKS[0]) == curves_in(stage, "U", INKS[0]) == []
    x, t = curves_in(stage, "characteristics", INKS[0])[0]  # From x = 0 at the speed 1, and from t = 1 on at ½.
    assert np.interp([0.5, 3], t, x) == pytest.approx([0.5, 2])
    assert {"Burgers", "Hunter–Saxton"} <= set(labels_in(stage, "u"))


def test_other_sliders_and_another_formula_give_their_own_waves():
    rest = (
        '[view]\npanels = ["u"]\n[[variants]]\nsliders = { a = 3 }\n[[variants]]\nformula = "a x + b"\n[sliders]\nb = 2'
    )
    stage = composed(scene_of('formula = "-a x"\ninterval = [0, 1]', rest=rest))
    assert [np.interp(0.5, *curves_in(stage, "u", ink)[0]) for ink in INKS[:2]] == pytest.approx([-1.5, 2.5])
    assert stage.frame.run.overlays[0].name.text == "$a = 3$"


def test_a_file_is_drawn_at_its_nearest_time_and_measured_there(tmp_path):
    # At t = 1 the ramp is ½ at x = 1, and 3/4 at x = 0.
    np.savez(tmp_path / "mine.npz", t=[0, 1, 2], x=[0, 1], u=[[1, 0], [0.75, 0.625], [9, 9]])
    view = 't = 1.4\npanels = ["u"]\ncaption = "{{difference1}}"'
    (tmp_path / "a.toml").write_text(f'[initial]\n{RAMP}\n[view]\n{view}\n[[variants]]\nfile = "mine.npz"')
    stage = composed(scene := hsstudio.load(tmp_path / "a.toml"))
    assert curves_in(stage, "u", INKS[0])[0].ravel() == pytest.approx([0, 1, 0.75, 0.625])
    assert [entry.markup for entry in run_entries(stage.frame, scene.view)][1:] == ["mine.npz", "at $t = 1.000$"]
    assert stage.frame.live_values["difference1"] == "0.125"


def test_a_link_is_relative_to_its_scene_or_export_and_moves_with_it(tmp_path):
    (first := tmp_path / "first").mkdir()
    np.savez(first / "mine.npz", t=[0], x=[0, 1], u=[[1, 0]])
    scene = hsstudio.load({"initial": {"example": "cusp"}, "variants": [{"file": str(first / "mine.npz")}]})
    hsstudio.save(scene, first / "a.toml")
    assert main(["export", str(first / "a.toml"), "-o", str(first / "a.png"), "--size", "320x180"]) == 0
    second = shutil.move(first, tmp_path / "second")
    for name in ("a.toml", "a.png"):
        assert hsstudio.load(second / name).problem.variants[0].file == str(second / "mine.npz")


def test_what_cannot_be_solved_is_named_and_the_rest_is_drawn():
    rest = '[[variants]]\nmethod = "upwind"\n[[variants]]\nfile = "gone.npz"\n[[variants]]\nalpha = 1'
    run = composed(scene_of('example = "multipeakon"', rest=rest)).frame.run
    assert [overlay.number for overlay in run.overlays] == [3]
    assert "atom" in run.remarks[-2] and "gone.npz" in run.remarks[-1]


@pytest.mark.parametrize(
    ("variant", "view", "message"),
    [
        ('method = "burgers"\nalpha = 1', "", "no use for `alpha`"),
        ('file = "a.npz"\ndx = 1', "", "no use for `dx`"),
        ('method = "euler"', "", "Unknown method"),
        ("sliders = { b = 1 }", "", "sliders in variant 1"),
        ("alpha = 1", "compare = [2]", "names variant 2"),
        ("alpha = 1", "compare = [0]", "counts from 1"),
    ],
)
def test_a_variant_that_makes_no_sense_is_refused(variant, view, message):
    with pytest.raises(InputError, match=message):
        ramp(variant, view)


STEPS = "alpha = 0\n[[variants]]\nalpha = 1\n"
STEPS += "[[keyframes]]\nat = 0\nt = 3\ncompare = [1]\n[[keyframes]]\nat = 2\ncompare = [2]"


def test_a_step_fades_its_variants_in_and_out():
    def opacities(second):
        stage = composed(ramp(STEPS, 'panels = ["u"]'), seconds=second)
        curves = (each for each in items_in(stage, "u", items.Curve) if not isinstance(each.pens, dict))
        found = {each.pens.color().name(): each.fade for each in curves}
        return [found.get(ink, 0) for ink in INKS[:2]]

    assert [opacities(second) for second in (0, 0.4, 2)] == [[1, 0], [0.5, 0.5], [0, 1]]


def test_removing_a_variant_renumbers_the_steps_and_the_live_values():
    scene = comparing.without_variant(ramp(STEPS + '\ncaption = "{{difference2}}"'), 1)
    assert [keyframe.changes["compare"] for keyframe in scene.keyframes] == [(), (1,)]
    assert scene.keyframes[1].caption == "{{difference1}}"


def test_a_tall_energy_panel_is_a_plot_of_each_variants_own_energy():
    scene = ramp('formula = "-2x"\nalpha = 0.25', 'panels = ["energy"]', "dx = 0.125")
    stage = composed(scene)
    panel, ((t, height),) = stage.panels["energy"], curves_in(stage, "energy", INKS[0])
    energy = height / panel.y_span[1] * panel.y_axis.span[1]
    assert panel.has_y_axis and np.interp([0.9, 1.1], t, energy) == pytest.approx([4, 3])
    assert wave_entries(stage.frame, scene.view) == []


def test_snapshots_give_a_variant_the_stages_colour_and_dashes():
    scene = ramp("alpha = 0\n[[variants]]\nalpha = 1", 'theme = "paper"')
    frame = composed(scene).frame
    sheet = charts.snapshots(scene, frame.run, [0, 3])
    assert sheet.legend[1:] == run_entries(frame, scene.view)[1:] and "α" not in sheet.subtitle


def test_the_command_line_sets_sliders_and_prints_a_variant(tmp_path, capsys):
    text = (
        '[initial]\nformula = "a(1 - x)"\ninterval = [0, 1]\n[[variants]]\nmethod = "burgers"\n[[variants]]\nalpha = 1'
    )
    (path := tmp_path / "a.toml").write_text(text)
    solve = ["solve", str(path), "--set", "a=2", "--t", "3"]
    assert main([*solve, "--variant", "1", "--x=3.4,3.6"]) == 0  # The shock forms at t = ½, x = 1, and has the speed 1.
    assert capsys.readouterr() == ("x,u\n3.4,2.0\n3.6,0.0\n", "")
    assert main([*solve, "--variant", "2", "--x=99"]) == 0
    assert np.array(capsys.readouterr().out.split()[1].split(","), float) == pytest.approx([99, 1, 0, 4])
    assert main([*solve, "--variant", "3"]) == main([*solve, "--set", "b=1"]) == 2
    assert hsstudio.load(path, sliders={"a": 2}).solve().energy(0) == pytest.approx(4)
