"""Results on standard output, and remarks and progress on standard error."""

import _thread
import errno
import io
import os
import sys
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TextIO

from hsstudio.export.numbers import Progress


def prepare_streams() -> None:
    """Supply the streams that pythonw lacks, and make redirected ones UTF-8: cp1252 has no α or Δ."""
    for name in ("stdout", "stderr"):
        if (stream := getattr(sys, name)) is None:
            setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115 (open for good)
        elif isinstance(stream, io.TextIOWrapper):
            # The download's Python does not read this variable itself.
            chosen = os.environ.get("PYTHONIOENCODING", "").partition(":")[0] or "utf-8"
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else chosen, errors="backslashreplace")


def say(text: str) -> None:
    """Print a remark. If that fails the work goes on, since its file matters more."""
    with _optional_stderr():
        print(text, file=sys.stderr, flush=True)


def print_results(lines: Iterable[str]) -> None:
    """Write to standard output, until a reader such as `head` closes it. Any other failure is raised."""
    try:
        sys.stdout.writelines(lines)
        sys.stdout.flush()
    except OSError as error:
        _discard(sys.stdout)
        if error.errno not in (errno.EPIPE, errno.EINVAL):  # Windows reports a closed pipe as EINVAL.
            raise


@contextmanager
def _optional_stderr() -> Iterator[None]:
    try:
        yield
    except OSError:
        _discard(sys.stderr)


def _discard(stream: TextIO) -> None:
    """Send the rest to the null device, so that neither a later write nor the flush at exit fails."""
    _point_at_null(stream.fileno())


def _point_at_null(descriptor: int) -> None:
    with Path(os.devnull).open("r+b", buffering=0) as null:
        os.dup2(null.fileno(), descriptor)
    if sys.platform == "win32" and descriptor <= 2:
        import ctypes
        import msvcrt

        # dup2 has closed the standard handle, which children inherit, and replaces it only in a console program.
        ctypes.windll.kernel32.SetStdHandle(-10 - descriptor, ctypes.c_void_p(msvcrt.get_osfhandle(descriptor)))


@contextmanager
def progress_bar(unit: str) -> Iterator[Progress]:
    """Yield a function that reports progress. The bar appears with the first report, so a refusal stands alone."""
    bars: list[Any] = []

    @_optional_stderr()
    def report(done: int, total: int) -> None:
        if not bars:
            from tqdm import tqdm

            tqdm.monitor_interval = 0
            interval = 0.1 if sys.stderr.isatty() else 2.0
            bars.append(tqdm(total=total, unit=unit, file=sys.stderr, mininterval=interval))
        bars[0].update(done - bars[0].n)

    try:
        yield report
    finally:
        for bar in bars:
            with _optional_stderr():
                bar.close()


@contextmanager
def supervised() -> Iterator[Progress]:
    """Progress as lines of "done total". The end of standard input cancels, so the export dies with its window."""

    # On Windows, loading a library can hang while a read of descriptor 0 is pending.
    pipe = os.dup(0)
    _point_at_null(0)

    def wait_for_the_end() -> None:
        while os.read(pipe, 1024):
            pass
        _thread.interrupt_main()

    threading.Thread(target=wait_for_the_end, daemon=True).start()
    yield lambda done, total: print_results([f"{done} {total}\n"])
