import ctypes
import errno
import hashlib
import itertools
import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
import tracemalloc
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from unittest.mock import Mock

import imageio_ffmpeg
import numpy as np
import psutil
import pytest
from PIL import Image, ImageSequence

import hsstudio
from hsstudio.export import encoder
from hsstudio.export.exporting import run_export
from hsstudio.export.job import Job
from hsstudio.export.lending import pipe_to
from hsstudio.export.palette import make_palette
from hsstudio.export.plan import plan_video
from hsstudio.export.video import codec_arguments, write_video
from hsstudio.files.atomic import WriteError
from hsstudio.files.formats import VIDEO_ENDINGS
from solver.errors import InputError

FFMPEG = imageio_ffmpeg.get_ffmpeg_exe()
SIZE = (200, 120)
WHITE, NIGHT = (255, 255, 255), (16, 18, 24)
INKS = [(0, 114, 178), (204, 121, 0), (160, 36, 140)]
OLDER = b"an older movie"


class Cancelled(Exception):
    pass


def pixels(rgb):
    opaque = np.full(rgb.shape[:2], 255)
    return np.ascontiguousarray(np.dstack([np.rint(rgb)[..., ::-1], opaque]), dtype=np.uint8)


def flat(colour, size=SIZE):
    return pixels(np.full((size[1], size[0], 3), colour))


def waves(step, background=WHITE, inks=INKS):
    """Antialiased curves, three pixels wide, that move with `step`."""
    y, x = np.mgrid[: SIZE[1], : SIZE[0]]
    picture = np.full((*y.shape, 3), background, float)
    for row, ink in enumerate(inks):
        distance = abs(y - 25 - 35 * row - 12 * np.sin(x / 20 + step / 5))
        picture += np.clip(2 - distance, 0, 1)[..., None] * (ink - picture)
    return picture


def noise(count):
    random = np.random.default_rng(0)
    return (pixels(random.integers(0, 256, (SIZE[1], SIZE[0], 3))) for _ in range(count))


def write(path, frames, *, count=None, size=SIZE, samples=None, **options):
    plan = plan_video(path.suffix, size, 25, (count or len(frames)) / 25)
    write_video(path, plan, frames, palette_samples=lambda: samples or [pixels(waves(0))], **options)
    return path


def decode_planes(path, size=SIZE):
    """Each frame's Y, and its Cb and Cr at half size, as the file holds them."""
    command = [FFMPEG, "-v", "error", "-i", f"file:{path}", "-f", "rawvideo", "-"]
    width, height = size
    raw = np.frombuffer(subprocess.check_output(command), np.uint8).reshape(-1, width * height * 3 // 2)
    luma, chroma = np.split(raw.astype(float), [width * height], axis=1)
    return luma.reshape(-1, height, width), chroma.reshape(-1, 2, height // 2, width // 2)


def bt709(rgb):
    red, green, blue = np.moveaxis(np.asarray(rgb) / 255, -1, 0)
    luma = 0.2126 * red + 0.7152 * green + 0.0722 * blue
    return 16 + 219 * luma, 128 + 224 * (blue - luma) / 1.8556, 128 + 224 * (red - luma) / 1.5748


def decode_gif(path):
    with Image.open(path) as gif:
        frames = [(np.array(f.convert("RGB"), int), f.info["duration"]) for f in ImageSequence.Iterator(gif)]
    pictures, milliseconds = zip(*frames, strict=True)
    return np.array(pictures), milliseconds


def describe(path):
    return subprocess.run([FFMPEG, "-i", f"file:{path}"], capture_output=True, text=True).stderr


@pytest.fixture(autouse=True)
def nothing_is_left_or_printed(tmp_path, tmp_path_factory, monkeypatch, capfd):
    scratch = tmp_path_factory.mktemp("scratch")
    monkeypatch.setattr("tempfile.tempdir", str(scratch))
    children = set(psutil.Process().children())
    yield
    assert set(psutil.Process().children()) <= children
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("ffmpeg")]
    assert capfd.readouterr() == ("", "")
    capfd.close()  # On Windows its own files have names.
    assert not [*tmp_path.rglob(".hsstudio-*"), *scratch.iterdir()]


@pytest.fixture
def older(tmp_path, request):
    path = tmp_path / f"movie{getattr(request, 'param', '.mp4')}"
    path.write_bytes(OLDER)
    yield path
    assert path.read_bytes() == OLDER


@pytest.fixture
def fake_ffmpeg(tmp_path, monkeypatch):
    """Has a line of Python run in ffmpeg's place. It can call the real one as `ffmpeg`."""

    def install(line):
        script = f"""
import os, subprocess, sys, time
read, words = sys.stdin.buffer.read, sys.argv[1:]
def ffmpeg(*first, **options): return subprocess.run([{FFMPEG!r}, *first, *words], **options).returncode
{line}
"""
        start = subprocess.Popen.__init__

        def start_the_script(process, command, *others, **options):
            start(process, [sys.executable, "-ISc", script, *command[1:]], *others, **options)

        monkeypatch.setattr(subprocess.Popen, "__init__", start_the_script)

    return install


@pytest.mark.parametrize("ending", [".mp4", ".webm"])
def test_an_odd_size_is_made_even_with_a_remark(ending):
    plan = plan_video(ending, (853, 481), 30, 2)
    assert (plan.size, plan.count) == ((854, 482), 60)
    assert "854x482" in plan.remarks[0]
    assert plan_video(ending, (854, 480), 60, 2).remarks == ()


def test_a_gif_keeps_an_odd_size_and_is_capped_at_50_fps():
    plan = plan_video(".GIF", (853, 481), 60, 2)
    assert (plan.ending, plan.size, plan.fps, plan.count) == (".gif", (853, 481), 50, 100)
    assert "50 fps" in plan.remarks[0]


@pytest.mark.parametrize("ending", VIDEO_ENDINGS)
def test_the_shortest_movie_has_a_first_and_a_last_frame(ending):
    assert plan_video(ending, SIZE, 30, 0.001).count == 2


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((".avi", SIZE, 30, 1), "'.avi'"),
        ((".mp4", (0, 10), 30, 1), "size"),
        ((".gif", (10, 70000), 30, 1), "size"),
        ((".mp4", SIZE, 0, 1), "frame rate"),
        ((".mp4", SIZE, float("nan"), 1), "frame rate"),
        ((".mp4", SIZE, 30, -1), "duration"),
        ((".gif", SIZE, 30, float("inf")), "duration"),
        ((".mp4", SIZE, 30, 1e308), "frames"),
    ],
)
def test_an_impossible_plan_is_refused(arguments, cause):
    with pytest.raises(InputError, match=cause):
        plan_video(*arguments)


@pytest.mark.parametrize(("ending", "codec"), [(".mp4", "h264 (High)"), (".webm", "vp9 (Profile 0)")])
def test_a_movie_has_the_size_rate_and_tags_that_players_need(tmp_path, ending, codec):
    path = tmp_path / f"movie{ending}"
    plan = plan_video(ending, (201, 135), 29.97, 1)
    write_video(path, plan, [flat(WHITE, plan.size)] * 30, palette_samples=pytest.fail)
    description = describe(path)
    for fact in (codec, "yuv420p(tv, bt709, progressive)", " 202x136", "29.97 fps", "Duration: 00:00:01.00"):
        assert fact in description
    assert len(decode_planes(path, plan.size)[0]) == 30


def test_an_mp4_starts_with_its_index_and_uses_the_published_arguments(tmp_path):
    content = write(tmp_path / "movie.mp4", [flat(WHITE)] * 2).read_bytes()
    assert content.index(b"moov") < content.index(b"mdat")
    arguments = codec_arguments(plan_video(".mp4", SIZE, 25, 1))
    quantiser = arguments[arguments.index("-qp") + 1]
    assert f"qp={quantiser} ".encode() in content


@pytest.mark.parametrize("colour", [WHITE, NIGHT, *INKS])
def test_colours_are_converted_by_bt709(tmp_path, colour):
    luma, chroma = decode_planes(write(tmp_path / "movie.mp4", [flat(colour)] * 2))
    for plane, expected in zip((luma, chroma[:, 0], chroma[:, 1]), bt709(colour), strict=True):
        assert abs(plane - expected).max() < 1


@pytest.mark.parametrize("background", [WHITE, NIGHT])
@pytest.mark.parametrize("ending", [".mp4", ".webm"])
def test_thin_lines_survive_compression(tmp_path, ending, background):
    pictures = np.array([waves(step, background) for step in range(20)])
    luma, _ = decode_planes(write(tmp_path / f"movie{ending}", [pixels(picture) for picture in pictures]))
    errors = luma - bt709(pictures)[0]
    assert 20 * np.log10(255 / errors.std(axis=(1, 2)).max()) > 40
    assert np.median(luma) == np.rint(bt709(background)[0])


def packets(path):
    """Each frame's time and length in seconds, and whether it is whole, in the order in which they are shown."""
    command = [FFMPEG, "-v", "error", "-i", f"file:{path}", "-c", "copy", "-f", "framecrc", "-"]
    lines = subprocess.check_output(command, text=True).splitlines()
    unit = Fraction(next(line for line in lines if line.startswith("#tb 0")).split()[-1])
    rows = (line.split(",") for line in lines if line.startswith("0,"))
    return sorted((int(row[2]) * unit, int(row[3]) * unit, "F=0x0" not in "".join(row)) for row in rows)


@pytest.mark.parametrize("ending", VIDEO_ENDINGS)
@pytest.mark.parametrize("fps", [25, 29.97])
def test_held_frames_are_never_sent_and_the_rate_stays_constant(tmp_path, ending, fps):
    shown = np.repeat(np.arange(9), [4, 1, 1, 2, 7, 3, 1, 1, 5])
    plan = plan_video(ending, (32, 32), fps, len(shown) / fps).showing(shown.astype(float))
    greys = [flat((30 * k,) * 3, plan.size) for k in range(9)]
    is_needed = [*(np.diff(shown[:-1], prepend=-1) > 0), True]
    frames = [greys[k] if needed else "not a picture" for k, needed in zip(shown, is_needed, strict=True)]
    write_video(path := tmp_path / f"a{ending}", plan, frames, palette_samples=lambda: greys)
    if ending == ".gif":
        assert list(decode_gif(path)[0][:, 0, 0, 0]) == list(30 * shown)
    else:
        assert abs(decode_planes(path, plan.size)[0][:, 0, 0] - (16 + 219 * 30 * shown / 255)).max() < 2
        assert [float(time) for time, *_ in packets(path)] == pytest.approx(np.arange(len(shown)) / fps, abs=1e-3)


def test_more_rests_than_a_command_line_holds_are_all_kept(tmp_path):
    shown = np.repeat(np.arange(1500), np.random.default_rng(0).integers(1, 4, 1500))
    plan = plan_video(".mp4", (16, 16), 25, len(shown) / 25).showing(shown.astype(float))
    greys = [flat((60 * k,) * 3, plan.size) for k in range(5)]
    write_video(path := tmp_path / "a.mp4", plan, (greys[k % 5] for k in shown), palette_samples=list)
    luma = decode_planes(path, plan.size)[0][:, 0, 0]
    assert len(plan.rests) > 900 and list(np.rint((luma - 16) * 255 / 219 / 60)) == list(shown % 5)


@pytest.mark.parametrize("fps", [5, 30, 60])
def test_whole_frames_are_at_most_two_and_a_half_seconds_apart(tmp_path, fps):
    plan = plan_video(".mp4", (32, 32), fps, 10)
    write_video(path := tmp_path / "a.mp4", plan, [flat(WHITE, plan.size)] * plan.count, palette_samples=list)
    gaps = np.diff([*(time for time, _, is_whole in packets(path) if is_whole), 10])
    assert 2 <= gaps[:-1].min() <= gaps.max() <= 2.5


@pytest.mark.parametrize(("size", "kilobits"), [((640, 360), 660), ((1920, 1080), 660), ((3840, 2160), 4 * 660)])
def test_a_larger_lesson_gets_a_higher_bit_rate(size, kilobits):
    arguments = codec_arguments(replace(plan_video(".mp4", size, 30, 1), ending=".html"))
    assert arguments[arguments.index("-maxrate") + 1] == f"{kilobits}k"


@pytest.mark.parametrize(
    ("ending", "size", "fps", "remedy"),
    [
        (".mp4", (3840, 2160), 60, "at most 30 fps"),
        (".mp4", (7680, 4320), 1, "at most 3840x2160"),
        (".mp4", (3840, 2160), 30, None),
        (".mp4", (1920, 1080), 120, None),
        (".webm", (3840, 2160), 60, None),
    ],
)
def test_a_movie_beyond_level_5_1_gets_a_remark(ending, size, fps, remedy):
    remarks = plan_video(ending, size, fps, 1).remarks
    assert [remedy in remark and "level 5.1" in remark for remark in remarks] == [True] * bool(remedy)


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux can lend memory to a pipe.")
@pytest.mark.parametrize("is_forbidden", [False, True])
def test_a_lent_frame_arrives_whole_though_it_is_painted_over_at_once(is_forbidden, monkeypatch):
    script = """
import hashlib, os, time
digest = hashlib.md5()
while part := os.read(0, 50_000):
    digest.update(part)
    time.sleep(0.001)
print(digest.hexdigest())"""
    frame, sent, copied, write_bytes = np.zeros((401, 333, 4), np.uint8), hashlib.md5(), [], os.write
    monkeypatch.setattr(os, "write", lambda *given: copied.append(write_bytes(*given)) or copied[-1])
    if is_forbidden:
        monkeypatch.setattr(ctypes, "CDLL", lambda _: Mock(vmsplice=Mock(return_value=-1)))
    with subprocess.Popen([sys.executable, "-ISc", script], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as reader:
        assert pipe_to(reader.pid, 1000) is None
        pipe = pipe_to(reader.pid, frame.nbytes)
        for seed in range(6):
            frame[:] = np.random.default_rng(seed).integers(256, size=frame.shape)
            sent.update(frame.tobytes())
            pipe.write(frame)
        frame[:] = 0
        pipe.close()
        assert reader.communicate()[0].decode().strip() == sent.hexdigest()
    assert sum(copied) == 6 * (frame.nbytes if is_forbidden else 2**18)


@pytest.mark.parametrize("script", ["read(3_000_000); os.kill(os.getpid(), 9)", "read(3_000_000); time.sleep(60)"])
def test_an_encoder_that_dies_or_hangs_amid_large_frames_is_reported(older, fake_ffmpeg, monkeypatch, script):
    monkeypatch.setattr("hsstudio.export.encoder.PATIENCE_SECONDS", 2.0)
    fake_ffmpeg(script)
    with pytest.raises(WriteError, match="did not respond" if "sleep" in script else "before the last frame"):
        write(older, [flat(WHITE, (640, 360))] * 9, size=(640, 360))


def test_a_ring_of_buffers_is_read_in_order_and_never_copied(tmp_path):
    size = (1280, 720)
    ring = [flat(WHITE, size) for _ in range(3)]
    greys = range(0, 240, 20)

    def paint():
        tracemalloc.start()
        for index, grey in enumerate(greys):
            # Spoil the frame before last, which must have been read by now.
            ring[(index - 2) % 3].fill(255)
            ring[index % 3][..., :3] = grey
            yield ring[index % 3]
        _, peak = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        assert peak < ring[0].nbytes / 10
        for buffer in ring:
            buffer.fill(255)

    luma, _ = decode_planes(write(tmp_path / "movie.mp4", paint(), count=len(greys), size=size), size)
    assert abs(luma - (16 + 219 * np.array(greys) / 255)[:, None, None]).max() < 2


@pytest.mark.parametrize(
    ("fps", "duration"),
    [(30, 1), (24, 1.37), (50, 0.99), (49, 1.01), (60, 0.5), (29.97, 2), (40, 0.2), (0.5, 3), (7, 0.05)],
)
def test_a_gif_lasts_as_long_as_asked(tmp_path, fps, duration):
    path = tmp_path / "movie.gif"
    plan = plan_video(".gif", (19, 17), fps, duration)
    frames = [flat((step // 2, 0, 0), plan.size) for step in range(plan.count)]
    write_video(path, plan, frames, palette_samples=lambda: frames)
    pictures, milliseconds = decode_gif(path)
    assert list(pictures[:, 0, 0, 0]) == [step // 2 for step in range(plan.count)]
    assert sum(milliseconds) == round(1000 * duration)
    assert 20 <= min(milliseconds) >= max(milliseconds) - 10


def test_a_gif_too_short_for_two_frames_is_lengthened_with_a_remark():
    plan = plan_video(".gif", SIZE, 30, 0.01)
    assert plan.duration == Fraction(4, 100)
    assert "0.04 s" in plan.remarks[0]


@pytest.mark.parametrize(("loop", "repeats"), [(True, 0), (False, None)])
def test_a_gif_loops_if_asked(tmp_path, loop, repeats):
    with Image.open(write(tmp_path / "movie.gif", [flat(WHITE)] * 2, loop=loop)) as gif:
        assert gif.info.get("loop") == repeats


@pytest.mark.parametrize("background", [WHITE, NIGHT])
def test_a_gif_is_true_to_lines_and_a_heat_map_and_does_not_flicker(tmp_path, background):
    pictures = np.rint([waves(step, background) for step in range(12)])
    y, x = np.mgrid[: SIZE[1], :60]
    heat = (x / 59 + y / 119) / 2
    ramp = np.array([(68, 1, 84), (59, 82, 139), (33, 145, 140), (94, 201, 98), (253, 231, 37)])
    pictures[:, :, :60] = np.rint(np.dstack([np.interp(heat, np.linspace(0, 1, 5), c) for c in ramp.T]))
    frames = [pixels(picture) for picture in pictures]
    decoded, _ = decode_gif(write(tmp_path / "movie.gif", frames, samples=frames[::6], exact_colours=INKS))
    assert abs(decoded - pictures).max() <= 6
    for colour in (background, *INKS):
        assert (decoded[(pictures == colour).all(axis=-1)] == colour).all()
    # The same colour is always shown the same way, wherever and whenever it appears.
    words = np.array([2**16, 2**8, 1])
    pairs = (pictures @ words).astype(np.int64) * 2**24 + decoded @ words
    assert len(np.unique(pairs)) == len(np.unique(pictures @ words))


def test_a_gif_has_smooth_edges_in_a_colour_that_no_sample_showed(tmp_path):
    frames, samples = [pixels(waves(0))] * 2, [pixels(waves(0, inks=INKS[:1]))]
    decoded, _ = decode_gif(write(tmp_path / "movie.gif", frames, samples=samples, exact_colours=INKS))
    assert abs(decoded - waves(0)).max() <= 6


def test_a_gif_stores_only_what_changes(tmp_path):
    frame = pixels(waves(0))
    short, long = (write(tmp_path / f"{count}.gif", [frame] * count).stat().st_size for count in (2, 52))
    assert long - short < 50 * 30


def test_a_palette_for_very_many_colours_still_keeps_the_exact_ones():
    palette = make_palette(noise(2), INKS)
    assert palette.shape == (255, 3)
    assert set(INKS) <= set(map(tuple, palette.tolist()))


@pytest.mark.parametrize("ending", VIDEO_ENDINGS)
def test_awkward_names_work(tmp_path, monkeypatch, ending):
    name = "-a 'd' %03d α波" + ("" if sys.platform == "win32" else ' b:c "e"')  # Windows has no such names.
    monkeypatch.chdir(tmp_path)
    Path(name).mkdir()
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / name))
    path = write(Path(name, name + ending), [flat(WHITE)] * 3, stamp="stamp")
    assert list(Path(name).iterdir()) == [path]
    assert " 200x120" in describe(path)


@pytest.mark.parametrize("older", VIDEO_ENDINGS, indirect=True)
@pytest.mark.parametrize("interruption", [Cancelled, KeyboardInterrupt])
def test_cancelling_keeps_the_older_file(older, interruption):
    def frames():
        yield from noise(15)
        raise interruption

    with pytest.raises(interruption):
        write(older, frames(), count=50)


@pytest.mark.parametrize(
    "frames", [[flat(WHITE)] * 2, [flat(WHITE)] * 4, [flat(WHITE, (120, 200))] * 3, [flat(WHITE)[::-1]] * 3]
)
def test_frames_that_do_not_fit_the_plan_are_refused(older, frames):
    with pytest.raises(ValueError):
        write(older, frames, count=3)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no limit on the size of a process's files.")
@pytest.mark.parametrize("older", VIDEO_ENDINGS, indirect=True)
def test_a_full_disk_is_reported(older, fake_ffmpeg):
    fake_ffmpeg("from resource import *; setrlimit(RLIMIT_FSIZE, (10240, 10240)); ffmpeg(restore_signals=False)")
    with pytest.raises(WriteError, match=r"Could not write .*movie.*File too large"):
        write(older, noise(10), count=10, samples=list(noise(1)))


def export_ramp(path):
    run_export(Job(hsstudio.load("ramp"), path, SIZE, fps=2, duration=1), lambda *_: None, lambda _: None)


@pytest.mark.parametrize("older", [".html"], indirect=True)
@pytest.mark.parametrize(
    "script",
    ["os.kill(os.getpid(), 9)", "open(last := words[-1], 'w').close(); os.remove(last); os.mkdir(last); ffmpeg()"],
)
def test_a_lesson_whose_encoder_fails_is_named_and_its_draft_is_not(older, fake_ffmpeg, script, qapp):
    fake_ffmpeg(script)
    with pytest.raises(WriteError, match=r"^Could not write \S*movie\.html: ffmpeg") as failure:
        export_ramp(older)
    assert ".hsstudio-" not in str(failure.value)


@pytest.mark.parametrize("older", [".mp4", ".gif", ".html"], indirect=True)
def test_a_full_temporary_folder_is_blamed_and_the_output_is_not(older, monkeypatch, qapp):
    def full(path, content):
        assert path.is_relative_to(tempfile.gettempdir())
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", full)
    with pytest.raises(WriteError, match=r"^Could not write in the temporary folder \S*scratch\d*: No space.*TMPDIR"):
        export_ramp(older)


@pytest.mark.parametrize(
    ("script", "reason"),
    [
        ('ffmpeg("-max_alloc", "1000")', r"ffmpeg failed \(.*(memory|allocate)"),
        ("read(); sys.exit(3)", "0 of the 30 frames"),
        ("read(1000); os.kill(os.getpid(), 9)", "before the last frame"),
        ("pass", "before the last frame"),
        ("read()", "0 of the 30 frames"),
        ("ffmpeg(input=read(960000)); read()", "10 of the 30 frames"),
    ],
)
def test_a_failing_encoder_is_reported_with_its_reason(older, fake_ffmpeg, script, reason):
    fake_ffmpeg(script)
    with pytest.raises(WriteError, match=reason):
        write(older, [flat(WHITE)] * 30)


def test_a_missing_encoder_is_named(older, monkeypatch):
    monkeypatch.setenv("IMAGEIO_FFMPEG_EXE", str(older.with_name("nowhere")))
    with pytest.raises(WriteError, match=r"could not be started from .*nowhere"):
        write(older, [flat(WHITE)] * 2)


def test_an_encoder_that_cannot_be_started_to_check_the_movie_is_named(older, monkeypatch):
    monkeypatch.setattr(subprocess, "run", Mock(side_effect=OSError(errno.ENOMEM, "Out of memory")))
    with pytest.raises(WriteError, match=r"ffmpeg could not be started .*Out of memory"):
        write(older, [flat(WHITE)] * 2)


def test_a_frozen_encoder_is_given_up_on(older, fake_ffmpeg, monkeypatch):
    fake_ffmpeg("subprocess.run([sys.executable, '-c', 'import time; time.sleep(60)'])")
    monkeypatch.setattr(encoder, "PATIENCE_SECONDS", 0.2)
    start = time.monotonic()
    with pytest.raises(WriteError, match="did not respond"):
        write(older, itertools.repeat(flat(WHITE), 30), count=30)
    assert time.monotonic() - start < 30


def test_ctrl_c_gets_through_while_the_encoder_is_busy(older, fake_ffmpeg):
    def frames():
        threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
        yield from itertools.repeat(flat(WHITE), 30)

    fake_ffmpeg("time.sleep(60)")
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    start = time.monotonic()
    try:
        with pytest.raises(KeyboardInterrupt):
            write(older, frames(), count=30)
    finally:
        signal.signal(signal.SIGINT, previous)
    assert time.monotonic() - start < 30
