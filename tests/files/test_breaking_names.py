"""A saved scene shows the events that it was made for, whichever rules numbered its breakings."""

import json
import re

import pytest
from support import ROOT, composed

import hsstudio
from hsstudio.cli import main
from hsstudio.files import sources
from hsstudio.files.breakings import records
from hsstudio.files.reading import scene_from_text
from hsstudio.files.updating import pieces_to_save
from hsstudio.results import run as runs
from hsstudio.scene.moments import LIVE_NAME
from solver.drawing import falls

# Each scene was saved by that release. A step has what the release showed on arriving there: the time, the pin's ξ,
# the range of x if it was zoomed, the x that the close-up was on, the caption, and the notes.
MOVIES = json.loads((ROOT / "tests/files/saved/movies.json").read_text(encoding="utf-8"))
NUMBER = re.compile(r"-?\d+\.?\d*")

# Its fronts hold 100, 4 and 25 parts of the energy, and start to break at t = 1/2, 5/8 and 1.
FRONTS = """format = 4
title = "{{breaking3_t}}"
# mine
[initial]
formula = "-tanh(4(x+4)) - 0.05 tanh(64x) - 0.5 tanh(4(x-4))"
interval = [-6, 6]
[solver]
dx = 0.001
t_end = 2
[view]
panels = ["u", "closeup"]
[[keyframes]]
at = 0
t = "after breaking 1"
[[keyframes]]
at = 2
t = "breaking 2"
pinned = "breaking 2"
camera = { breaking = 2, zoom = 5 }
caption = "{{breaking2_t}}, {{breaking2_x}} and {{breaking2_energy}}"
[[keyframes]]
at = 4
t = "breaking 3"
pinned = "breaking 3"
camera = { breaking = 3, zoom = 5 }
[[notes]]
text = "lost {{breaking2_lost}}"
breaking = 2
from = "just before breaking 2"
until = "breaking 2"

# the end
"""
PAIR = MOVIES["two at one time, by hand"]["scene"]


def shown(scene):
    for keyframe in scene.keyframes:
        stage = composed(scene, (480, 270), keyframe.at)
        frame = stage.frame

        def filled(text, values=frame.live_values):
            return LIVE_NAME.sub(lambda match: values[match[1]], text)

        opacities = frame.shot.note_opacities(frame.run.timetable)
        yield [
            frame.t,
            frame.view.pinned,
            list(frame.spans["x"]) if frame.view.camera.moved_axes else None,
            stage.panels["closeup"].lens.origin[0],
            filled(frame.view.caption),
            [filled(note.text) for note, opacity in zip(scene.notes, opacities, strict=True) if opacity > 0.5],
        ]


def assert_same(steps, expected, width):
    for (t, *places, caption, notes), (old_t, *old_places, old_caption, old_notes) in zip(steps, expected, strict=True):
        assert t == pytest.approx(old_t, rel=0.01)
        for place, old in zip(places, old_places, strict=True):
            assert place == (None if old is None else pytest.approx(old, abs=0.01 * width))
        words, old_words = (
            re.sub(r"no \w+ breaking", "no such breaking", " | ".join(texts))
            for texts in ((caption, *notes), (old_caption, *old_notes))
        )
        assert NUMBER.sub("#", words) == NUMBER.sub("#", old_words)
        numbers, old_numbers = ([float(each) for each in NUMBER.findall(text)] for text in (words, old_words))
        assert numbers == pytest.approx(old_numbers, rel=0.03, abs=0.003 * width)


@pytest.fixture
def other_rules(monkeypatch):
    """Makes the marks those of some later version, which leaves out fronts with under a tenth of the energy."""

    def forget():
        records.record_of.cache_clear()
        runs._surveys.clear()

    def change():
        monkeypatch.setattr(falls, "_ENERGY_SHARE", 0.1)
        forget()

    yield change
    forget()


@pytest.mark.parametrize("name", MOVIES)
def test_a_movie_shows_what_its_release_showed_and_is_saved_so(name, tmp_path):
    movie = MOVIES[name]
    scene = scene_from_text(movie["scene"])
    if name == "format 2 from the later release":
        scene = scene.other_reading
    assert_same(shown(scene), movie["steps"], movie["width"])
    sources.save(scene, tmp_path / "a.toml")
    again = sources.load(tmp_path / "a.toml")
    assert again == scene == scene_from_text("".join(pieces_to_save(scene))) and again.remarks == ()


@pytest.mark.parametrize(
    ("start", "more", "pin", "other_pin"),
    [
        ("format = 2", "", "breaking 1b", "breaking 1"),
        ("", "", "breaking 1", "breaking 1b"),
        ("format = 3", "", "breaking 1", None),
        ("format = 4", "", "breaking 1", None),
        ("format = 2", '[[notes]]\nfrom = "step 2"', "breaking 1", None),
        ("format = 2", '[[notes]]\ntext = "lost so far: ${{breaking1_lost}}$"', "breaking 1", None),
        ("", '[[notes]]\ntext = "energy lost: ${{breaking1_lost}}$"', "breaking 1b", None),
    ],
)
def test_the_file_shows_which_release_wrote_it_or_else_a_remark_names_the_doubt(start, more, pin, other_pin):
    scene = scene_from_text(PAIR.replace("format = 2", start) + more)
    pins = [each and each.keyframes[1].changes["pinned"] for each in (scene, scene.other_reading)]
    assert pins == [pin, other_pin] and len(scene.remarks) == bool(other_pin)


def test_a_scene_with_no_format_can_also_be_read_by_todays_rules():
    text = FRONTS.replace("x+4", "x+1").replace("x-4", "x-1")  # Format 3 took this for one fall.
    scene = scene_from_text(text.replace("format = 4", ""))
    assert scene.other_reading == scene_from_text(text) != scene and "format = 4" in scene.remarks[0]


def test_the_command_line_says_which_reading_it_took_and_gives_the_other(tmp_path, capsys):
    (source := tmp_path / "a.toml").write_text(PAIR, encoding="utf-8")
    for flags, words, pin in (
        ([], "rules of format 2", "breaking 1b"),
        (["--other-reading"], "rules of format 3", "breaking 1"),
    ):
        assert main(["export", str(source), "-o", str(tmp_path / "a.png"), "--size", "480x270", *flags]) == 0
        said = capsys.readouterr().err
        assert words in said and ("Add --other-reading" in said) == (not flags)
        assert hsstudio.load(tmp_path / "a.png").keyframes[1].changes["pinned"] == pin
    assert main(["solve", "cusp", "--t", "1", "--other-reading"]) == 2 and "only one reading" in capsys.readouterr().err


@pytest.mark.parametrize("name", ["a.toml", "a.png"])
def test_a_scene_saved_today_outlives_a_change_of_the_marks(name, tmp_path, other_rules):
    scene, path = scene_from_text(FRONTS), tmp_path / name
    before = list(shown(scene))
    assert [step[0] for step in before] == pytest.approx([0.535, 0.625, 1])
    (source := tmp_path / "source.toml").write_text(FRONTS)
    if name == "a.toml":
        sources.save(scene, path)
    else:
        main(["export", str(source), "-o", str(path), "--size", "480x270"])
    other_rules()
    assert next(shown(scene))[0] == pytest.approx(0.64)
    again = sources.load(path)
    assert_same(shown(again), before, width=12)
    assert again.title == "{{breaking2_t}}" and again.keyframes[2].changes["pinned"] == "breaking 2"


def test_names_follow_a_wave_that_was_edited_by_hand_and_saving_twice_changes_nothing(tmp_path):
    sources.save(scene_from_text(FRONTS), path := tmp_path / "a.toml")
    text = path.read_text()
    assert text.startswith(FRONTS) and text.count("[breakings]") == 1
    sources.save(sources.load(path), path)
    assert path.read_text() == text
    assert scene_from_text(text.replace("0.5 tanh", "0.9 tanh")).keyframes == scene_from_text(FRONTS).keyframes


@pytest.mark.parametrize("table", ["a = 1", "a.b = 1", "a.b = [1, 2]", "a.b = [nan]", 'a.b = ["?"]'])
def test_a_damaged_record_is_refused_with_advice(table):
    with pytest.raises(hsstudio.InputError, match="you can delete it"):
        scene_from_text(f"{FRONTS}[breakings]\n{table}")


def test_a_scene_that_cannot_be_solved_still_opens_and_is_saved(tmp_path):
    scene = scene_from_text(PAIR.replace('"none"', '"energy"').replace("dx = 0.01", "dx = 1e-12"))
    sources.save(scene, tmp_path / "a.toml")
    assert sources.load(tmp_path / "a.toml") == scene == scene.original.scene


def test_nothing_is_solved_to_open_a_built_in_scene_or_to_save_one_without_names(tmp_path, monkeypatch):
    monkeypatch.setattr(records, "solve_request", lambda request: pytest.fail("solved"))
    records.record_of.cache_clear()
    assert all(sources.load(name).remarks == () for name in sources.builtins())
    sources.save(sources.load("cusp"), tmp_path / "a.toml")
    assert "breakings" not in (tmp_path / "a.toml").read_text(encoding="utf-8")
