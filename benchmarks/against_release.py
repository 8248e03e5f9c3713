"""This version beside another, which is installed in an environment of its own. The two take turns."""

import os
import re
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from imageio_ffmpeg import get_ffmpeg_exe

from benchmarks.common import NINE_PANELS, ROOT, Row, ms, virtual_screen
from benchmarks.processes import STUDIO

_TURN, _FRAMES = 8, 240  # frames in one turn, and in the whole run
_LESSON = Path(__file__).with_name("lesson.toml")
_RESTS = "".join(
    f"[[keyframes]]\nat = {at}\nt = {t}\nhold = {hold}\n" for at, t, hold in ((0, 0, 2), (6, 0.6, 3), (13, 1.3, 3))
)
_STEPPING = str(Path(__file__).with_name("stepping.py"))


def measure_frames(release: str, rounds: int) -> Iterator[Row]:
    for what, source, sized, scale, aim in (
        ("key press to frame, nine panels at 1080p", NINE_PANELS, "stage", 1, "≥ 1"),
        ("the same in a 1920×1080 window at scale factor 2", NINE_PANELS, "window", 2, "≥ 1"),
        ("key press to frame, each version's opening view", "cosine", "stage", 1, "≥ 1"),
    ):
        with ExitStack() as stack:
            windows = [_window(stack, python, str(source), sized, scale) for python in (release, sys.executable)]
            steps = (partial(_median_frame, window) for window in windows)
            yield _in_turns(what, *steps, rounds * _FRAMES // _TURN, aim)


def measure_start(release: str, rounds: int) -> Iterator[Row]:
    """In processor time, from starting Python to the first painted frame."""

    def start(python: str) -> float:
        before = sum(os.times()[2:4])
        subprocess.run([python, "-P", "-c", STUDIO], env=_environment(python), capture_output=True, check=True)
        return sum(os.times()[2:4]) - before

    what = "from starting Python to the first frame"
    yield _in_turns(what, partial(start, release), partial(start, sys.executable), 4 * rounds + 1, "≥ 1")


def measure_exports(release: str, rounds: int) -> Iterator[Row]:
    """In processor time, with ffmpeg's. That varies less than the clock's does on a busy machine."""
    pythons = {"theirs": release, "ours": sys.executable}
    with TemporaryDirectory() as name:
        folder = Path(name)

        def export(whose: str, scene: Path, file: str, *options: str) -> float:
            command = [pythons[whose], "-m", "hsstudio", "export", str(scene), "-o", f"{whose}{file}", *options]
            before = sum(os.times()[2:4])
            subprocess.run(command, cwd=folder, env=_environment(pythons[whose]), capture_output=True, check=True)
            return sum(os.times()[2:4]) - before

        (nine_resting := folder / "resting.toml").write_text(NINE_PANELS.read_text("utf-8") + _RESTS, "utf-8")
        for what, scene, endings, aim in (
            ("a lesson that rests half the time", _LESSON, [".mp4"], "≥ 1.3"),
            ("nine panels that rest half the time", nine_resting, [".mp4"], "≥ 1.3"),
            ("nine panels without rests", NINE_PANELS, [".mp4", ".html", ".webm", ".gif"], "≥ 1"),
        ):
            for ending in endings:
                both = (partial(export, whose, scene, ending) for whose in pythons)
                yield _in_turns(f"{what}, as {ending[1:].upper()}", *both, rounds, aim)
            for whose in pythons:
                export(whose, scene, f"-{scene.stem}-%04d.png", "--size", "1920x1080")
            theirs, ours = (_psnr(folder / f"{each}.mp4", folder / f"{each}-{scene.stem}-%04d.png") for each in pythons)
            yield Row("that MP4's loss of PSNR in dB", f"{theirs:.1f} dB − {ours:.1f} dB", theirs - ours, "≤ 0.5")
            theirs, ours = ((folder / f"{whose}.mp4").stat().st_size / 1e6 for whose in pythons)
            yield Row(
                "that MP4's size, this version / release", f"{ours:.2f} / {theirs:.2f} MB", ours / theirs, "≤ 1.2"
            )


def _in_turns(what: str, theirs: Callable[[], float], ours: Callable[[], float], count: int, aim: str) -> Row:
    """The figure is the median of each turn's ratio, since the machine's speed drifts. Each goes first as often."""
    times = np.array([(theirs(), ours()) if turn % 2 else (ours(), theirs())[::-1] for turn in range(count)])
    return Row(what, " / ".join(map(ms, np.median(times, axis=0))), np.median(times[:, 0] / times[:, 1]), aim)


def _median_frame(window: subprocess.Popen[str]) -> float:
    return float(np.median(np.array(_ask(window, f"{_TURN}\n"), dtype=float)))


def _environment(python: str) -> dict[str, str]:
    """Only this version sees the checkout."""
    return os.environ | {"PYTHONPATH": str(ROOT) if python == sys.executable else ""}


def _window(stack: ExitStack, python: str, source: str, sized: str, scale: int) -> subprocess.Popen[str]:
    """Each has a screen to itself, since a window that is covered has less to flush."""
    environment = _environment(python) | {
        "DISPLAY": stack.enter_context(virtual_screen(2400 * scale, 1300 * scale)),
        "HSSTUDIO_HOME": stack.enter_context(TemporaryDirectory()),
        "QT_QPA_PLATFORM": "xcb",
        "QT_SCALE_FACTOR": str(scale),
    }
    command, pipe = [python, "-P", _STEPPING, source, sized], subprocess.PIPE
    window = stack.enter_context(subprocess.Popen(command, env=environment, stdin=pipe, stdout=pipe, text=True))
    _ask(window, "")
    return window


def _ask(window: subprocess.Popen[str], line: str) -> list[str]:
    assert window.stdin is not None and window.stdout is not None
    print(line, end="", file=window.stdin, flush=True)
    return window.stdout.readline().split()


def _psnr(movie: Path, pictures: Path) -> float:
    """Of the movie against the same version's frames, in YUV. In RGB, the halved colours would hide all else."""
    graph = "[1]scale=out_color_matrix=bt709:out_range=tv:flags=area,format=yuv420p[exact];[0][exact]psnr"
    inputs = ["-i", str(movie), "-framerate", "30", "-i", str(pictures)]
    log = subprocess.run([get_ffmpeg_exe(), *inputs, "-lavfi", graph, "-f", "null", "-"], capture_output=True).stderr
    return float(re.findall(rb"average:([\d.]+)", log)[-1])
