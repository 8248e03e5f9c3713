import re
import shutil
import subprocess
from dataclasses import replace
from types import SimpleNamespace
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image
from PyQt6.QtGui import QPainter
from PyQt6.QtSvg import QSvgRenderer
from support import channels, movie_frames, png, refuse_renames, rgb, scene_of, staged

from hsstudio.export import numbers, pictures, preflight
from hsstudio.export.exporting import run_export
from hsstudio.export.job import Job
from hsstudio.files import atomic, sources
from hsstudio.movie import playback
from hsstudio.results.run import run_for
from hsstudio.scene.camera import Camera
from hsstudio.stage.canvas import blank_image
from hsstudio.stage.stage import Stage
from hsstudio.stage.theme import THEMES
from solver import InputError

SIZE = (640, 360)
PEAKON = sources.load("multipeakon")


def export(path, scene=PEAKON, progress=lambda done, total: None, **options):
    remarks = []
    run_export(Job(scene, path, **{"size": SIZE, "fps": 5, "duration": 1, **options}), progress, remarks.append)
    return remarks


def nearest_time(frame, times):
    return min(times, key=lambda t: np.abs(frame - staged(PEAKON.with_view(t=t), SIZE)[1]).mean())


@pytest.mark.parametrize("ending", [".mp4", ".webm"])
def test_a_movie_runs_from_0_to_t_end_and_looks_like_the_stage(tmp_path, ending):
    export(tmp_path / f"a{ending}")
    frames = movie_frames(tmp_path / f"a{ending}")
    assert len(frames) == 5
    assert nearest_time(frames[0], (0, 0.1)) == 0 and nearest_time(frames[-1], (3.9, 4)) == 4
    assert np.abs(frames[2] - staged(PEAKON.with_view(t=2), SIZE)[1]).mean() < 3


def test_a_gif_keeps_the_paper_white_and_its_length(tmp_path):
    export(tmp_path / "a.gif", fps=30)
    with Image.open(tmp_path / "a.gif") as gif:
        seen = [
            (gif.seek(k), gif.info["duration"], gif.convert("RGB").getpixel((0, 0)))[1:] for k in range(gif.n_frames)
        ]
        assert gif.info["loop"] == 0
    assert sum(delay for delay, _ in seen) == 1000 and {corner for _, corner in seen} == {(255, 255, 255)}


def test_an_odd_size_is_made_even_with_a_remark(tmp_path):
    assert "322x182" in export(tmp_path / "a.mp4", size=(321, 181))[0]
    assert movie_frames(tmp_path / "a.mp4")[0].shape == (182, 322, 3)


def test_numbered_frames_are_the_stage_exactly_over_the_range_asked(tmp_path):
    export(tmp_path / "f-%03d.png", start=1, stop=3, fps=3)
    assert sorted(file.name for file in tmp_path.iterdir()) == ["f-000.png", "f-001.png", "f-002.png"]
    for number, t in enumerate((1, 2, 3)):
        assert np.array_equal(png(tmp_path / f"f-00{number}.png"), staged(PEAKON.with_view(t=t), SIZE)[1])


def test_an_svg_is_a_drawing_of_the_same_picture(tmp_path):
    export(tmp_path / "a.svg", t=3, size=(1280, 720))
    tags = {element.tag.rpartition("}")[2] for element in ElementTree.parse(tmp_path / "a.svg").iter()}
    assert {"path", "polyline", "clipPath"} <= tags and "image" not in tags
    image = blank_image((1280, 720))
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        QSvgRenderer(str(tmp_path / "a.svg")).render(painter)
    assert np.abs(rgb(image) - staged(PEAKON.with_view(t=3), (1280, 720))[1]).mean() < 1.5


@pytest.mark.skipif(not shutil.which("rsvg-convert"), reason="needs rsvg-convert")
def test_an_svg_is_right_in_a_reader_that_heeds_its_clips(tmp_path):
    scene = PEAKON.with_view(t=3, caption="$x^2$", camera=Camera((("x", (0.0, 1.0)), ("xi", (1.0, 3.0)))))
    export(tmp_path / "a.svg", scene, size=(1280, 720))
    subprocess.run(["rsvg-convert", "-w", "1280", "-h", "720", "-o", "a.png", "a.svg"], cwd=tmp_path, check=True)
    difference = np.abs(png(tmp_path / "a.png") - staged(scene, (1280, 720))[1]).max(axis=-1)
    assert np.count_nonzero(difference > 120) < 100


def test_a_pdf_is_one_page_of_vectors_in_the_shape_asked(tmp_path):
    export(tmp_path / "a.pdf", t=3, size=(1440, 1080))
    content = (tmp_path / "a.pdf").read_bytes()
    assert re.search(rb"/MediaBox \[0 0 720(\.0+)? 540(\.0+)?\]", content) and b"/Count 1" in content
    assert b"/Subtype /Image" not in content


@pytest.mark.parametrize("ending", [".png", ".svg", ".pdf", ".mp4", ".gif", ".webm"])
def test_an_export_reopens_as_its_scene(tmp_path, ending):
    scene = replace(sources.load("what-alpha-does"), title='<"α" & co>').with_view(t=1.5)
    export(tmp_path / f"a{ending}", scene, size=(160, 90))
    assert sources.load(tmp_path / f"a{ending}") == scene


@pytest.mark.parametrize("name", ["a.mp4", "a.gif", "a.npz", "a%d.png", "a%d.pdf"])
def test_a_cancel_leaves_the_older_file(tmp_path, name):
    def cancel(done, total):
        if done == 2:
            raise KeyboardInterrupt

    older = tmp_path / name.replace("%d", "0")
    older.write_text("older")
    with pytest.raises(KeyboardInterrupt):
        export(tmp_path / name, progress=cancel)
    assert list(tmp_path.iterdir()) == [older] and older.read_text() == "older"


def test_numbers_are_never_thinned(tmp_path):
    scene = PEAKON.with_settings(dx=1e-4)
    export(tmp_path / "a.csv", scene, t=2)
    table = np.genfromtxt(tmp_path / "a.csv", delimiter=",", names=True)
    assert table.dtype.names == ("xi", "y", "U", "V", "H") and len(table) == 20_002
    export(tmp_path / "a.npz", scene)
    with np.load(tmp_path / "a.npz") as run:
        assert run["t"].tolist() == [0, 1, 2, 3, 4] and np.array_equal(run["y"][2], table["y"])
        assert run["energy"] == pytest.approx([2.5, 2.5, 2, 2, 2]) == run["V"][:, -1]
        assert [*run["breaking_t"], *run["breaking_x"], *run["breaking_dissipated"]] == pytest.approx([2, 3.25, 0.5])


@pytest.mark.parametrize(("t_end", "times"), [(0.5, []), (1, [1]), (1.9, [1]), (3, [1, 2])])
def test_the_numbers_hold_only_the_breakings_up_to_their_last_time(tmp_path, t_end, times):
    export(tmp_path / "a.npz", scene_of("points = [[0, 3], [1, 2], [2, 0]]", f'projection = "none"\nt_end = {t_end}'))
    with np.load(tmp_path / "a.npz") as run:
        assert run["breaking_t"].tolist() == times and run["breaking_energy"].tolist() == [4, 1][: len(times)]
        assert run["t"][-1] == t_end and len(run["breaking_x"]) == len(run["breaking_dissipated"]) == len(times)


def test_the_numbers_tell_the_energy_from_that_without_losses_and_start_where_asked(tmp_path):
    scene = scene_of("points = [[0, 1], [1, 0]]\natoms = [[0, 1, 2]]", 'projection = "none"')
    export(tmp_path / "a.npz", scene, start=2.0, stop=3.0)
    with np.load(tmp_path / "a.npz") as run:
        assert run["t"].tolist() == [2, 2.25, 2.5, 2.75, 3] and (run["H"][-1], run["V"][0, -1]) == (3, 1.5)
    table = "".join(numbers.point_csv(scene.solve().at(3), np.array([9.0]), has_rho=False))
    assert table.split() == ["x,u,F,G", "9.0,1.375,1.5,3.0"]


def test_a_variant_that_fails_between_two_steps_is_found_before_the_first_frame(tmp_path):
    steps = "[[keyframes]]\nat=0\nsliders={a=1}\n[[keyframes]]\nat=4\neasing='linear'\nsliders={a=-1}"
    scene = scene_of("points = [[0, 1], [1, 0]]", rest=f'[[variants]]\nalpha = "1.2 - a^2"\n{steps}')
    with pytest.raises(InputError, match=r"at second 2\.00, where the slider a is 0\."):
        export(tmp_path / "a.mp4", scene, progress=lambda *_: pytest.fail("A frame was written."))


def test_snapshots_are_drawn_for_a_scene_with_no_exact_solution(tmp_path):
    assert export(tmp_path / "a.png", sources.load("gaussian"), snapshots=(0, 2, 5)) == []
    blue = np.abs(png(tmp_path / "a.png") - channels(THEMES["light"].fates[0])).max(axis=-1) < 60
    assert all(cell.sum() > 40 for row in np.array_split(blue[60:], 2) for cell in np.array_split(row, 3, axis=1))


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("a.avi", {}, "Unknown format '.avi'"),
        ("a.mp4", {"size": (8, 8)}, "16 to 8192"),
        ("a.mp4", {"fps": 0}, "frame rate"),
        ("a.mp4", {"duration": -1}, "duration"),
        ("a.mp4", {"start": 3, "stop": 2}, "must rise"),
        ("a.mp4", {"snapshots": (1,)}, "snapshots must end in"),
        ("a.png", {"t": -1}, "t must not be negative"),
        ("a.png", {"at": 9}, "lasts 8 s"),
        ("missing/a.png", {}, "does not exist"),
    ],
)
def test_a_bad_job_is_refused_before_anything_is_written(tmp_path, name, options, message):
    with pytest.raises(InputError, match=message):
        export(tmp_path / name, **options)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(("ending", "start"), [(".pdf", b"%PDF"), (".svg", b"<?xml")])
def test_drawings_can_be_numbered_frames(tmp_path, ending, start):
    export(tmp_path / f"f-%03d{ending}", fps=2)
    files = sorted(tmp_path.iterdir())
    assert [file.name for file in files] == [f"f-000{ending}", f"f-001{ending}"]
    first, last = (file.read_bytes() for file in files)
    assert first.startswith(start) and last.startswith(start) and len(first) != len(last)
    assert sources.load(files[1]) == PEAKON


@pytest.mark.parametrize(
    ("name", "options"), [("a%03d.csv", {}), ("a%03d.mp4", {}), ("a%03d.pdf", {"snapshots": (1,)})]
)
def test_a_counter_that_numbers_nothing_gets_a_remark(tmp_path, name, options):
    assert "one file, with %03d" in Job(PEAKON, tmp_path / name, **options).check()[0]


def test_a_frame_that_is_held_open_stops_no_other(tmp_path, monkeypatch):
    refuse_renames(monkeypatch, "f0.png")
    with pytest.raises(atomic.KeptElsewhere, match=r"f0 \(2\)"):
        export(tmp_path / "f%d.png", fps=2, size=(64, 36))
    assert sorted(file.name for file in tmp_path.iterdir()) == ["f0 (2).png", "f1.png"]


@pytest.mark.parametrize("name", ["a.mp4", "a.gif", "a%d.svg"])
def test_a_slider_that_passes_a_pole_is_named_before_the_first_frame(tmp_path, name):
    # Of the frames at seconds 0 to 4, only the middle one has a² < 0.1, where the formula has poles.
    keyframes = "[[keyframes]]\nat=0\nsliders={a=1}\n[[keyframes]]\nat=4\neasing='linear'\nsliders={a=-1}"
    scene = scene_of('formula="1/(x^2+a^2-0.1)"', rest=keyframes)
    with pytest.raises(InputError, match=r"at second 2\.00, where the slider a is 0\."):
        export(tmp_path / name, scene, progress=lambda *_: pytest.fail("A frame was written."))
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("name", ["a.npz", "a.csv", "a%d.png"])
def test_a_large_export_says_its_size_first_and_is_refused_if_it_cannot_fit(tmp_path, monkeypatch, name):
    scene, said = sources.load("cosine").with_settings(dx=0.002), []
    job = Job(scene, tmp_path / name, SIZE, fps=3, duration=1)
    with monkeypatch.context() as patch:
        patch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(total=10**9, free=2000))
        with pytest.raises(InputError, match="the disk has 2 kB free"):
            run_export(job, lambda *_: None, said.append)
    assert list(tmp_path.iterdir()) == []
    monkeypatch.setattr(preflight, "LARGE_BYTES", 1000)
    run_export(job, lambda *_: said.append("progress"), said.append)
    kilobytes = float(re.search(r"will take about (\S+) kB", said[0])[1])
    assert 1000 * kilobytes == pytest.approx(sum(file.stat().st_size for file in tmp_path.iterdir()), rel=0.3)


def test_a_size_beyond_32_bits_is_exact():
    solution = SimpleNamespace(tau=np.broadcast_to(np.int32(0), 3_999_999), period=None)
    assert numbers.npz_size(solution, 239) == 23_040_000_000


def test_a_held_frame_is_painted_once_unless_a_note_fades_on_it(monkeypatch):
    keys = "[[keyframes]]\nat = 0\nt = 0\n[[keyframes]]\nat = 1\nt = 1\nhold = 4\n[[keyframes]]\nat = 6\nt = 2\n"
    scene = scene_of('example = "multipeakon"', "t_end = 4", keys + '[[notes]]\ntext = "look"\nfrom = 3\n')
    seconds, painted, paint = np.array([0.5, 1, 1.5, 2, 3.1, 4, 4.5, 5.5]), [], Stage.image
    expected = [staged(scene, SIZE, second)[1] for second in seconds]
    monkeypatch.setattr(Stage, "image", lambda *arguments: painted.append(1) or paint(*arguments))
    frames = pictures.frames(Stage(), scene, seconds, SIZE, run_for(playback.shot_at(scene, 0)))
    for frame, alone in zip(frames, expected, strict=True):
        assert np.array_equal(frame[..., 2::-1], alone)
    assert len(painted) == 5


def test_a_still_reopens_with_the_authors_caption_about_a_breaking_that_is_gone(tmp_path):
    scene = scene_of('example = "cosine"', "t_end = 0.5", '[view]\ncaption = "It breaks at {{breaking1_t}}"')
    run_export(Job(scene, tmp_path / "a.png", (160, 90)), lambda *_: None, lambda _: None)
    assert sources.load(tmp_path / "a.png").view.caption == "It breaks at {{breaking1_t}}"
