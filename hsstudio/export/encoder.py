"""imageio's movie writer, with what it lacks: the reason for a failure, a time limit, and a prompt cancel."""

import errno
import logging
import os
import re
import subprocess
import sys
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import imageio.v2 as imageio
import imageio_ffmpeg
import psutil

from hsstudio.export.lending import LendingPipe, pipe_to
from hsstudio.export.pixels import Pixels

PATIENCE_SECONDS = 300.0
_TICK_SECONDS = 0.1

# It would print a warning about a broken pipe beside our own message.
logging.getLogger("imageio_ffmpeg").addHandler(logging.NullHandler())


class EncoderError(OSError):
    """ffmpeg could not do its job. The message gives its reason."""


def encode(path: Path, frames: Iterable[Pixels | None], count: int, log: Path, **options: Any) -> None:
    """Write `count` frames through imageio's writer, which takes the `options`, or raise EncoderError.

    None stands for a frame that ffmpeg makes itself. It cannot be the first or the last.
    However this ends, no process or thread outlives it. `log` is a scratch file for ffmpeg's errors.
    """
    try:
        program = imageio_ffmpeg.get_ffmpeg_exe()
    except RuntimeError as error:
        raise EncoderError(str(error).rstrip(".")) from error
    writer = imageio.get_writer(path, format="FFMPEG", ffmpeg_log_level="quiet", **options)
    pipes: list[LendingPipe] = []

    def send(frame: Pixels, is_first: bool) -> None:
        (pipes[0].write if pipes else writer.append_data)(frame)
        if is_first and (ffmpeg := next(_writers_of(path), None)) and (pipe := pipe_to(ffmpeg.pid, frame.nbytes)):
            pipes.append(pipe)

    def close() -> None:
        if pipes:
            pipes.pop().close()
        writer.close()

    def check(step: Future[None]) -> None:
        error = _finished(step).exception()
        # imageio's own error, for a broken pipe, has no number.
        if isinstance(error, OSError) and error.errno not in (None, errno.EPIPE):
            raise _not_started(program, error) from error
        if isinstance(error, OSError):
            raise EncoderError(_logged_failure(log, path) or "ffmpeg stopped before the last frame") from error
        step.result()

    # One frame is written on the thread while the caller paints the next.
    with _errors_logged_to(log), ThreadPoolExecutor(1, "ffmpeg") as thread:
        try:
            writing: Future[None] | None = None
            for number, frame in zip(range(1, count + 1), frames, strict=True):
                if frame is None:
                    continue
                if writing is not None:
                    check(writing)
                writing = thread.submit(send, frame, number == 1)
                # The first frame forks ffmpeg, which is safest while this thread is idle.
                # After the last, the painter may free its buffers.
                if number in (1, count):
                    check(writing)
            check(thread.submit(close))
        except BaseException:
            closing = thread.submit(close)
            while wait([closing], _TICK_SECONDS).not_done:
                _kill_writers_of(path)
            raise
    # imageio ignores ffmpeg's exit code, so the log and the file have to show that all went well.
    if failure := _logged_failure(log, path):
        raise EncoderError(failure)
    if (written := _count_frames(program, path)) != count:
        raise EncoderError(f"ffmpeg wrote {written} of the {count} frames")


def _finished(step: Future[None]) -> Future[None]:
    # Short waits let Ctrl+C through on Windows, and counting them ignores time spent suspended.
    for _ in range(round(PATIENCE_SECONDS / _TICK_SECONDS)):
        if wait([step], _TICK_SECONDS).done:
            return step
    raise EncoderError(f"ffmpeg did not respond for {PATIENCE_SECONDS:g} seconds")


def _not_started(program: str, error: OSError) -> EncoderError:
    return EncoderError(f"ffmpeg could not be started from {program} ({error.strerror})")


def _writers_of(path: Path) -> Iterator[psutil.Process]:
    """imageio does not give out its process, so it is found among our children by the file that it writes."""
    for child in psutil.Process().children():
        with suppress(psutil.Error):
            if any(word.endswith(path.name) for word in child.cmdline()):
                yield from (child, *child.children(recursive=True))  # It may be a script around the real ffmpeg.


def _kill_writers_of(path: Path) -> None:
    for process in _writers_of(path):
        with suppress(psutil.Error):
            process.kill()


@contextmanager
def _errors_logged_to(log: Path) -> Iterator[None]:
    before = os.environ.get("FFREPORT")
    escaped = re.sub(r"[\\:' ]", r"\\\g<0>", str(log)).replace("%", "%%")
    os.environ["FFREPORT"] = f"file={escaped}:level=16"
    try:
        yield
    finally:
        del os.environ["FFREPORT"]
        if before is not None:
            os.environ["FFREPORT"] = before


def _logged_failure(log: Path, draft: Path) -> str:
    text = log.read_text(encoding="utf-8", errors="replace") if log.exists() else ""
    text = text.replace(str(draft.absolute()), "the movie")  # The draft's name means nothing to the user.
    # After the command come the errors: first the cause, then its effects. Each starts like "[mp4 @ 0x55d0]".
    errors = text.partition("Command line:\n")[2].splitlines()[1:]
    lines = (re.sub(r"^(\[[^]]* @ \w+\] )+", "", line).strip(" .") for line in errors)
    reason = "; ".join(list(dict.fromkeys(filter(None, lines)))[:3])
    return reason and f"ffmpeg failed ({reason})"


def _count_frames(program: str, path: Path) -> int:
    """Counts the packets, since imageio's own count decodes the whole movie."""
    flags = 0
    if sys.platform == "win32":
        flags = subprocess.CREATE_NO_WINDOW
    command = [program, "-i", f"file:{path}", "-c", "copy", "-f", "framecrc", "pipe:1"]
    try:
        listing = subprocess.run(
            command, stdin=subprocess.DEVNULL, capture_output=True, timeout=PATIENCE_SECONDS, creationflags=flags
        )
    except subprocess.TimeoutExpired:
        raise EncoderError(f"ffmpeg did not respond for {PATIENCE_SECONDS:g} seconds") from None
    except OSError as error:
        raise _not_started(program, error) from error
    return sum(line.startswith(b"0,") for line in listing.stdout.splitlines())
