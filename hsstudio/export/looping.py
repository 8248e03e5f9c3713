"""Whether a GIF of a wave on a circle ends where it began."""

import math
from typing import NamedTuple

import numpy as np

from hsstudio.export.job import Job
from hsstudio.results.run import Run
from solver.arrays import Floats

_SAME = 1e-3  # of a lap, and of the period


class Loop(NamedTuple):
    seconds: Floats  # of each frame, in the scene's movie
    remarks: tuple[str, ...] = ()


def looped(job: Job, run: Run) -> Loop:
    """If the last picture would be the first again, the frames stop one step short of it."""
    seconds, lap, period = job.seconds(), run.solution.lap or math.inf, run.solution.period or math.inf
    if job.format.ending != ".gif" or not job.loop or job.scene.keyframes or run.solution.alpha or lap == math.inf:
        return Loop(seconds)
    first, last = seconds[[0, -1]] / job.scene.view.duration * job.scene.t_end
    if (laps := (last - first) / lap) < 0.5 or not _is_whole(laps):
        return Loop(seconds, (f"The GIF jumps as it starts again. It would loop if t ran for one lap, {lap:.8g}.",))
    travel = float(np.diff(run.course.paths(run.course.cells.xi[:1], np.array([0, round(laps) * lap]))[0][:, 0])[0])
    if not _is_whole(travel / period):
        speed = travel / (round(laps) * lap)
        remark = f"The GIF jumps as it starts again, since the whole wave travels. It would loop with u {-speed:+.6g}."
        return Loop(seconds, (remark,))
    return Loop(np.linspace(seconds[0], seconds[-1], len(seconds), endpoint=False))


def _is_whole(value: float) -> bool:
    return abs(value - round(value)) <= _SAME
