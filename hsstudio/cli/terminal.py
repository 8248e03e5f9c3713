"""Remarks and progress on standard error."""

import _thread
import io
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from hsstudio.export.numbers import Progress


def prepare_streams() -> None:
    """Under pythonw there are none. And messages hold α and Δ, which a Windows pipe may not be able to encode."""
    for name in ("stdout", "stderr"):
        if (stream := getattr(sys, name)) is None:
            setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115 (open for good)
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def say(text: str) -> None:
    with suppress(OSError):  # Whoever was listening may have gone.
        print(text, file=sys.stderr, flush=True)


@contextmanager
def progress_bar(unit: str) -> Iterator[Progress]:
    """It appears with the first report, so that a refusal is the only output."""
    bars: list[Any] = []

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
            bar.close()


@contextmanager
def supervised() -> Iterator[Progress]:
    """Progress as lines of "done total". The end of standard input cancels, so the export dies with its window."""

    # On Windows, loading a library can hang while a read of descriptor 0 is pending.
    pipe = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)

    def wait_for_the_end() -> None:
        while os.read(pipe, 1024):
            pass
        _thread.interrupt_main()

    threading.Thread(target=wait_for_the_end, daemon=True).start()
    yield lambda done, total: print(done, total, flush=True)
