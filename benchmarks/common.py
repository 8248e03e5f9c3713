"""What all the measurements share."""

import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np

from hsstudio import Scene, load

SIZE = (1920, 1080)
ROOT = Path(__file__).resolve().parents[1]
NINE_PANELS = ROOT / "benchmarks" / "nine-panels.toml"


class Row(NamedTuple):
    what: str
    measured: str
    ratio: float
    aim: str = ""  # such as "≥ 15"

    @property
    def misses_its_aim(self) -> bool:
        if not self.aim:
            return False
        bound = float(self.aim[1:])
        return self.ratio < bound if self.aim[0] == "≥" else self.ratio > bound


def cosine(cells: int) -> Scene:
    return load(NINE_PANELS, dx=4 / cells)


def noisy(rows: int) -> Scene:
    """A measured cosine with 1% of noise."""
    x = np.linspace(0, 4, rows)
    return _from_table(x, np.cos(np.pi * x) + np.random.default_rng(0).normal(0, 0.01, rows))


def random_walk(rows: int) -> Scene:
    return _from_table(np.linspace(0, 4, rows), np.random.default_rng(0).normal(0, rows**-0.5, rows).cumsum())


def _from_table(x: np.ndarray, u: np.ndarray) -> Scene:
    """As it opens from a file, but in the same nine panels as the cosine."""
    with TemporaryDirectory() as folder:
        np.save(path := Path(folder) / "measured.npy", np.column_stack((x, u)))
        return replace(load(path), view=load(NINE_PANELS).view)


def scattered_times(count: int, t_end: float = 1.3) -> list[float]:
    """Jumps all over the run, so that nothing gains from the frame before."""
    return np.random.default_rng(0).permutation(np.linspace(0.008 * t_end, t_end, count)).tolist()


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def medians(works: Iterable[Callable[[], object]], rounds: int) -> list[float]:
    """The works take turns, so that a slow spell of the machine falls on all alike."""
    every = list(works)
    return np.median([[seconds(work) for work in every] for _ in range(rounds)], axis=0).tolist()


def ms(duration: float) -> str:
    return f"{1e3 * duration:.3g} ms" if duration < 1 else f"{duration:.3g} s"


def python(*arguments: str) -> str:
    return subprocess.run([sys.executable, *arguments], cwd=ROOT, capture_output=True, text=True, check=True).stdout


@contextmanager
def virtual_screen(width: int, height: int) -> Iterator[str]:
    """Runs Xvfb, and gives the name of its display."""
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", f"{width}x{height}x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        assert server.stdout is not None
        try:
            yield f":{server.stdout.readline().strip()}"
        finally:
            server.terminate()
