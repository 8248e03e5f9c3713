"""Checks that spare the user a long export that could not finish."""

import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from hsstudio.export.job import Job
from hsstudio.movie import playback
from hsstudio.problem.solving import solve_problem
from hsstudio.scene.scene import Scene
from solver.errors import InputError

Remark = Callable[[str], None]

LARGE_BYTES = 10**9


def check_disk_space(path: Path, size: int, advice: str, remark: Remark) -> None:
    """Refuse an export of about `size` bytes that cannot fit on the disk, and remark on a very large one."""
    try:
        disk = shutil.disk_usage(path.resolve().parent)
    except OSError:
        disk = None
    # Some network drives report no size at all.
    if disk is not None and disk.total and size > disk.free:
        raise InputError(f"{path.name} needs about {_bytes(size)}, but the disk has {_bytes(disk.free)} free. {advice}")
    if size >= LARGE_BYTES:
        remark(f"{path.name} will take about {_bytes(size)}. {advice}")


def check_sliders(job: Job) -> None:
    """Solve for each set of slider values in the movie, since a wave may fail between two sound keyframes."""
    scene = job.scene
    if not (scene.keyframes and scene.problem.sliders):
        return
    checked = None
    # The keyframes count even outside the exported range, since the axes are fitted to all of them.
    for second in sorted({*job.seconds().tolist(), *(keyframe.at for keyframe in scene.keyframes)}):
        problem = playback.shot_at(scene, second).scene.problem
        if problem.slider_values != checked:
            checked = problem.slider_values
            with naming_the_second(scene, second):
                for each in (problem, *(problem.varied(own) for own in problem.variants if own.has_cells)):
                    solve_problem(each)


@contextmanager
def naming_the_second(scene: Scene, second: float) -> Iterator[None]:
    """Add to an InputError the second of the movie, and the values of its sliders then."""
    try:
        yield
    except InputError as error:
        values = playback.shot_at(scene, second).scene.problem.slider_values
        sliders = " and ".join(f"the slider {name} is {value:.6g}" for name, value in values.items())
        where = f", where {sliders}" if sliders else ""
        raise InputError(f"The movie cannot be solved at second {second:.2f}{where}. {error}") from None


def _bytes(size: int) -> str:
    unit, name = next(
        each for each in ((1e12, "TB"), (1e9, "GB"), (1e6, "MB"), (1e3, "kB"), (0, "bytes")) if size >= each[0]
    )
    return f"{size / (unit or 1):.3g} {name}"
