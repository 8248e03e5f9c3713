"""A talk in parts: clips, slides, chapters and subtitles."""

import html
import re
import subprocess
import zipfile
from dataclasses import replace
from io import BytesIO

import imageio_ffmpeg
import numpy as np
import pptx
import pytest
from PIL import Image
from support import movie_frames, png, scene_of, staged

import hsstudio
from hsstudio.export import encoder
from hsstudio.export.exporting import run_export
from hsstudio.export.job import Job
from hsstudio.files.atomic import WriteError
from hsstudio.scene.note import StepMark
from solver import InputError

pytestmark = pytest.mark.usefixtures("qapp")

SIZE = (480, 270)
RAMP = "points = [[0, 1], [2, -1]]", 'projection = "none"\nalpha = 0.5\nt_end = 4'
# The ramp has the energy 2 until it breaks at t = 2, and then 1. Step 3 is a cut, and step 4 has a pause.
TALK = replace(
    scene_of(
        *RAMP,
        r"""
[view]
panels = ["u"]
[[keyframes]]
at = 0
hold = 1
t = 0
caption = 'A ramp'
speaker = '''Secret: $\alpha = {{alpha}}$

<b>second</b> & last'''
[[keyframes]]
at = 3
hold = 1
t = 1
easing = "linear"
caption = 'At {{t}} the energy is {{energy}}'
[[keyframes]]
at = 4
hold = 1
t = 3
title = "Afterwards"
caption = 'Now it is {{energy}}'
[[keyframes]]
at = 6
hold = 2
t = 4
panels = ["text", "u"]
text = 'First \pause second'
""",
    ),
    title="Talk",
)
STOPS = (0, 3, 4, 6, 8)  # a second at which each shows
AWKWARD = r"a < b > c & <i>d</i> -\/-> =;#[CHAPTER] 波 \textbackslash"
AS_READ = "a < b > c & <i>d</i> --> =;#[CHAPTER] 波 \\"


def export(path, scene=TALK, progress=lambda *_: None, **options):
    remarks = []
    run_export(Job(scene, path, **{"size": SIZE, "fps": 4, **options}), progress, remarks.append)
    return remarks


def captioned(caption, **words):
    first = replace(TALK.keyframes[0], caption=caption, **words)
    return replace(TALK, keyframes=(first, TALK.keyframes[1]))


def ffmpeg(path, form):
    command = [imageio_ffmpeg.get_ffmpeg_exe(), "-v", "error", "-i", path, "-f", form, "-"]
    return subprocess.check_output(command, encoding="utf-8")


def chapters(path):
    found = re.findall(r"TIMEBASE=1/(\d+)\nSTART=(\d+)\nEND=(\d+)\ntitle=(.*)", ffmpeg(path, "ffmetadata"))
    return [(int(a) / int(unit), int(b) / int(unit), re.sub(r"\\(.)", r"\1", name)) for unit, a, b, name in found]


def cues(path):
    """As ffmpeg reads them."""
    found = re.findall(r"Dialogue: 0,0:00:([\d.]+),0:00:([\d.]+),Default,,0,0,0,,(.*)", ffmpeg(path, "ass"))
    return [(float(start), float(end), text.replace("\u2060", "")) for start, end, text in found]


@pytest.fixture(scope="module")
def pictures(qapp):
    return [staged(TALK, SIZE, second)[1] for second in STOPS]


def stop_shown(frame, pictures):
    """The number of the stop that a frame of a movie shows, or None."""
    errors = [abs((frame - picture) @ (0.2126, 0.7152, 0.0722)).max() for picture in pictures]  # Colours are halved.
    return int(np.argmin(errors)) + 1 if min(errors) < 100 else None


def test_each_clip_leads_from_the_last_stop_to_its_own(tmp_path, pictures):
    reports = []
    export(tmp_path / "c-%d.mp4", steps=True, progress=lambda *pair: reports.append(pair))
    assert sorted(path.name for path in tmp_path.iterdir()) == [f"c-{k}.mp4" for k in range(1, 6)]
    clips = [[stop_shown(frame, pictures) for frame in movie_frames(tmp_path / f"c-{k}.mp4")] for k in range(1, 6)]
    assert clips == [[1] * 4, [1, *[None] * 6, 2], [3] * 4, [3, None, None, 4], [5] * 4]
    assert reports == [(done, 24) for done in range(1, 25)]
    assert hsstudio.load(tmp_path / "c-3.mp4") == TALK


def test_a_part_keeps_its_numbers_and_leaves_out_the_steps_beside_it(tmp_path, pictures):
    (tmp_path / "c03.png").touch()
    remarks = export(tmp_path / "c%02d.png", steps=True, start=StepMark(2), stop=StepMark(2))
    assert sorted(path.name for path in tmp_path.iterdir()) == ["c02.png", "c03.png"]
    assert np.array_equal(png(tmp_path / "c02.png"), pictures[1]) and "from c03.png on" in " ".join(remarks)
    export(tmp_path / "a.mp4", start=StepMark(2), stop=StepMark(2))
    assert stop_shown(movie_frames(tmp_path / "a.mp4")[-1], pictures) == 2  # Step 3 is cut to at that very second.
    assert chapters(tmp_path / "a.mp4") == [(0, 3, "2. At 1.000 the energy is 2.000")]
    export(tmp_path / "a.pdf", steps=True, start=StepMark(2), stop=StepMark(3))
    assert b"/Count 2" in (tmp_path / "a.pdf").read_bytes()


def test_without_steps_the_clips_go_from_breaking_to_breaking_at_the_pace_asked(tmp_path):
    export(tmp_path / "%d.webm", scene_of(*RAMP).with_settings(t_end=3), steps=True, duration=3, size=(64, 36))
    assert [len(movie_frames(path)) for path in sorted(tmp_path.iterdir())] == [4, 8, 4]


def test_a_slide_shows_the_last_picture_until_its_clip_starts_and_then_its_own(tmp_path, pictures):
    export(path := tmp_path / "a.pptx")
    deck = pptx.Presentation(path)
    assert deck.slide_width / deck.slide_height == pytest.approx(16 / 9) and len(deck.slides) == 5
    for number, slide in enumerate(deck.slides, start=1):
        _, *clips, still = slide.shapes
        assert np.array_equal(Image.open(BytesIO(still.image.blob)), pictures[number - 1])
        assert (still.left, still.top, still.width, still.height) == (0, 0, deck.slide_width, deck.slide_height)
        assert len(clips) == (number in (2, 4))
        for clip in clips:
            assert np.array_equal(Image.open(BytesIO(clip.poster_frame.blob)), pictures[number - 2])
            (key,) = clip.element.xpath(".//a:videoFile/@r:link")
            (tmp_path / "clip.mp4").write_bytes(slide.part.related_part(key).blob)
            frames, find = movie_frames(tmp_path / "clip.mp4"), slide.element.xpath
            assert [stop_shown(frames[k], pictures) for k in (0, -1)] == [number - 1, number]
            assert find(".//p:video//p:cond/@delay") == ["0"]
            assert find(".//p:set//p:spTgt/@spid") == [str(still.shape_id)]
            (delay,) = find(".//p:cTn[@presetClass='entr']/p:stCondLst/p:cond/@delay")
            assert 0 < int(delay) / 1000 - len(frames) / 4 < 0.5
    descriptions = [slide.element.xpath(".//p:pic//p:cNvPr/@descr")[-1].splitlines() for slide in deck.slides]
    assert descriptions[1] == ["Talk", "At 1.000 the energy is 2.000", "Plots at t = 1.000: Wave u(t, x)."]
    assert [lines[1] for lines in descriptions[3:]] == ["First", "First second"]
    assert [slide.has_notes_slide for slide in deck.slides] == [True] + [False] * 4
    assert deck.slides[0].notes_slide.notes_text_frame.text == "Secret: α = 0.5\n\n<b>second</b> & last"
    assert (deck.core_properties.title, deck.core_properties.author) == ("Talk", "")
    deck.save(tmp_path / "saved.pptx")
    assert hsstudio.load(path) == hsstudio.load(tmp_path / "saved.pptx") == TALK


def test_slides_that_carry_no_scene_or_are_cut_short_are_refused(tmp_path):
    pptx.Presentation().save(path := tmp_path / "a.pptx")
    with pytest.raises(InputError, match="carries no scene"):
        hsstudio.load(path)
    path.write_bytes(path.read_bytes()[:5000])
    with pytest.raises(InputError, match="damaged"):
        hsstudio.load(path)


@pytest.mark.parametrize("ending", [".mp4", ".webm"])
def test_a_movie_has_a_chapter_for_each_step(tmp_path, ending):
    export(path := tmp_path / f"a{ending}", size=(64, 36), duration=16)
    names = ["1. A ramp", "2. At 1.000 the energy is 2.000", "3. Afterwards", "4. First"]
    assert chapters(path) == list(zip((0, 2, 8, 10), (2, 8, 10, 16), names, strict=True))


@pytest.mark.parametrize("ending", [".vtt", ".srt"])
def test_a_subtitle_gives_a_value_only_while_that_is_true(tmp_path, ending):
    export(path := tmp_path / f"a{ending}")
    assert cues(path) == [
        (0, 1, "A ramp"),
        (1, 3, "At … the energy is 2.000"),
        (3, 4, "At 1.000 the energy is 2.000"),
        (4, 5, "Now it is 1.000"),
    ]
    assert b"Secret" not in path.read_bytes() and b"hsstudio" not in path.read_bytes()
    export(path, start=StepMark(2), stop=StepMark(2), duration=6)
    assert [text for *_, text in cues(path)] == ["At … the energy is 2.000", "At 1.000 the energy is 2.000"]
    assert cues(path)[-1][:2] == (4, 6)


def test_a_talk_without_captions_has_its_text_as_subtitles(tmp_path):
    scene = replace(TALK, keyframes=tuple(replace(keyframe, caption="") for keyframe in TALK.keyframes))
    assert "text panel" in " ".join(export(tmp_path / "a.srt", scene))
    assert [text for *_, text in cues(tmp_path / "a.srt")] == ["First", "second"]


def test_users_text_stays_text(tmp_path):
    scene = replace(captioned(AWKWARD, speaker="\x00\x1b" + AWKWARD), title="\x07" + AWKWARD * 6)
    for ending in (".mp4", ".srt", ".vtt", ".pptx"):
        export(tmp_path / f"a{ending}", scene, size=(64, 36), fps=1)
    assert [name.strip() for *_, name in chapters(tmp_path / "a.mp4")][:1] == [f"1. {AS_READ}"]
    assert len(chapters(tmp_path / "a.mp4")) == 2 and cues(tmp_path / "a.srt")[0][2] == AS_READ
    line = (tmp_path / "a.vtt").read_text(encoding="utf-8").splitlines()[4]
    assert html.unescape(line) == AS_READ and not set("<>") & set(line)
    slide = pptx.Presentation(tmp_path / "a.pptx").slides[0]
    assert slide.shapes.title.text == slide.notes_slide.notes_text_frame.text == AS_READ
    assert zipfile.ZipFile(tmp_path / "a.pptx").testzip() is None


def test_a_long_name_of_a_chapter_ends_between_letters(tmp_path):
    export(tmp_path / "a.mp4", captioned("😀" * 200), size=(64, 36), fps=1)
    assert chapters(tmp_path / "a.mp4")[0][2] == "1. " + "😀" * 60 + "…"


@pytest.mark.parametrize("name", ["a.pptx", "a%d.mp4", "a%d.png", "a.vtt"])
def test_a_cancel_near_the_end_leaves_the_older_file(tmp_path, name):
    def cancel(done, total):
        if done == total - 1:
            raise KeyboardInterrupt

    (older := tmp_path / name.replace("%d", "1")).write_text("older")
    with pytest.raises(KeyboardInterrupt):
        export(tmp_path / name, captioned("a"), cancel, steps="%" in name, size=(64, 36))
    assert list(tmp_path.iterdir()) == [older] and older.read_text() == "older"


@pytest.mark.parametrize("name", ["a.pptx", "a%d.mp4"])
def test_a_failure_names_the_file_that_was_asked_for(tmp_path, monkeypatch, name):
    monkeypatch.setenv("IMAGEIO_FFMPEG_EXE", str(tmp_path / "nowhere"))
    with pytest.raises(WriteError, match=rf"^Could not write \S*{name}: ffmpeg"):
        export(tmp_path / name, steps=True, size=(64, 36))
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("a.mp4", {"steps": True}, "as in a-%d.mp4"),
        ("a.vtt", {"steps": True}, "not divided into steps"),
        ("a%d.png", {"steps": True, "snapshots": (1,)}, "no steps"),
        ("a.pptx", {"start": StepMark(5)}, "no step 5: the movie has 4"),
        ("a.srt", {"start": StepMark(4)}, "no caption shows"),
        ("a.srt", {"scene": scene_of(*RAMP)}, "no caption shows"),
    ],
)
def test_what_cannot_be_divided_is_refused(tmp_path, name, options, message):
    with pytest.raises(InputError, match=message):
        export(tmp_path / name, **options)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("ending", [".mp4", ".html"])
def test_only_frames_that_differ_reach_the_encoder(tmp_path, monkeypatch, ending):
    sent, encode = [], encoder.encode

    def watched(path, frames, *others, **options):
        encode(path, (sent.append(frame is not None) or frame for frame in frames), *others, **options)

    monkeypatch.setattr(encoder, "encode", watched)
    export(tmp_path / f"a{ending}", captioned("a"), duration=17 / 4, size=(64, 36))  # a frame each quarter second
    assert "".join(".x"[each] for each in sent) == "x...." + "x" * 8 + "...x"


def test_render_writes_clips_slides_and_subtitles(tmp_path):
    part = {"start": "step 2", "stop": "step 2", "size": (160, 90), "fps": 2}
    with pytest.warns(UserWarning):  # The picture is small, and the captions are brief.
        hsstudio.render(TALK, tmp_path / "%d.mp4", steps=True, **part)
        slides, subtitles = (hsstudio.render(TALK, tmp_path / name, **part) for name in ("a.pptx", "a.vtt"))
    assert sorted(path.name for path in tmp_path.iterdir()) == ["2.mp4", "a.pptx", "a.vtt"]
    assert len(pptx.Presentation(slides).slides) == 1 and cues(subtitles)[-1][2] == "At 1.000 the energy is 2.000"
