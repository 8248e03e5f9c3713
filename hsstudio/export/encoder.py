"""Running the ffmpeg that imageio-ffmpeg provides, so that no failure goes unseen.

imageio's own writer is not used: it ignores the exit status, lets ffmpeg print on the terminal, where
the reason for a failure is lost, and cannot be stopped in the middle of a write.
"""

import os
import re
import signal
import subprocess
import sys
from collections.abc import Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, TypeVar

import imageio_ffmpeg

Result = TypeVar("Result")

PATIENCE_SECONDS = 300.0
_TICK_SECONDS = 0.1
# The most that Linux grants an ordinary user. By default a 1080p frame takes 127 turns of the pipe.
_PIPE_BYTES = 2**20


class EncoderError(OSError):
    """ffmpeg could not do its job. The message gives its reason."""


class Ffmpeg:
    """A running ffmpeg. Helper threads serve its pipes, so the caller can paint meanwhile."""

    def __init__(self, process: subprocess.Popen[bytes], helpers: ThreadPoolExecutor) -> None:
        assert process.stdin and process.stdout and process.stderr
        self._process = process
        self._helpers = helpers
        self._input = process.stdin
        self._output = helpers.submit(process.stdout.read)
        self._complaints = helpers.submit(process.stderr.read)
        self._writing: Future[None] | None = None
        _enlarge(self._input)

    def send(self, data: memoryview) -> None:
        """Start writing `data`, which must stay as it is until the next `send` or `flush` returns."""
        self.flush()
        self._writing = self._helpers.submit(_write_all, self._input, data)

    def flush(self) -> None:
        if self._writing is None:
            return
        writing, self._writing = self._writing, None
        if error := _await(writing).exception():
            self.finish()
            raise EncoderError("ffmpeg stopped before the last frame") from error

    def finish(self) -> bytes:
        """End the input, wait for ffmpeg to succeed, and return its standard output."""
        self.flush()
        self._input.close()
        status = _await(self._helpers.submit(self._process.wait)).result()
        complaints = _await(self._complaints).result().decode(errors="replace")
        if status != 0:
            raise EncoderError(_describe_failure(status, complaints))
        return _await(self._output).result()


@contextmanager
def running(arguments: Sequence[str]) -> Iterator[Ffmpeg]:
    """Start ffmpeg. However the block ends, neither the process nor a thread outlives it."""
    with _start(arguments) as process, ThreadPoolExecutor(3, "ffmpeg") as helpers:
        try:
            yield Ffmpeg(process, helpers)
        except BaseException:
            _kill(process)
            raise


def file_argument(path: Path) -> str:
    """A path that ffmpeg takes neither for an option nor for a protocol."""
    return f"file:{path}"


def count_frames(path: Path) -> int:
    """The number of frames in a movie, read from its packets without decoding them."""
    with running(["-i", file_argument(path), "-c", "copy", "-f", "framecrc", "pipe:1"]) as ffmpeg:
        return sum(line.startswith(b"0,") for line in ffmpeg.finish().splitlines())


def _start(arguments: Sequence[str]) -> subprocess.Popen[bytes]:
    try:
        program = imageio_ffmpeg.get_ffmpeg_exe()
    except RuntimeError as error:
        raise EncoderError(str(error).rstrip(".")) from error
    flags = 0
    if sys.platform == "win32":
        flags = subprocess.CREATE_NO_WINDOW | subprocess.CREATE_NEW_PROCESS_GROUP
    try:
        return subprocess.Popen(
            [program, "-nostdin", "-loglevel", "error", "-y", *arguments],
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            # Ctrl+C must reach only us, or ffmpeg would end early and report success.
            start_new_session=True,
            creationflags=flags,
            # With SIGXFSZ still ignored, a size limit gives an error message and not a core dump.
            restore_signals=False,
        )
    except OSError as error:
        raise EncoderError(f"ffmpeg could not be started from {program} ({error.strerror})") from error


def _kill(process: subprocess.Popen[bytes]) -> None:
    if sys.platform != "win32":
        # The whole group, since the program may be a script around the real ffmpeg.
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)
    process.kill()
    process.wait()


def _enlarge(pipe: IO[bytes]) -> None:
    if sys.platform == "linux":
        import fcntl

        with suppress(OSError):
            fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)


def _write_all(pipe: IO[bytes], data: memoryview) -> None:
    while data:
        data = data[pipe.write(data) :]


def _await(future: Future[Result]) -> Future[Result]:
    # Short waits let Ctrl+C through on Windows, and counting them ignores time spent suspended.
    for _ in range(round(PATIENCE_SECONDS / _TICK_SECONDS)):
        if wait([future], _TICK_SECONDS).done:
            return future
    raise EncoderError(f"ffmpeg did not respond for {PATIENCE_SECONDS:g} seconds")


def _describe_failure(status: int, complaints: str) -> str:
    # The first lines name the cause and later ones its effects. Each starts like "[mp4 @ 0x55d0]".
    lines = (re.sub(r"^(\[[^]]* @ \w+\] )+", "", line).strip(" .") for line in complaints.splitlines())
    reason = "; ".join(list(dict.fromkeys(filter(None, lines)))[:3])
    if status < 0:
        return f"ffmpeg was stopped by signal {-status} ({reason or signal.strsignal(-status)})"
    return f"ffmpeg failed ({reason or f'exit status {status}'})"
