"""A clip for each click. Qt must have been started."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from hsstudio.export import pictures
from hsstudio.export.clicks import Click
from hsstudio.export.job import Job
from hsstudio.export.numbers import Progress
from hsstudio.export.plan import VideoPlan, plan_video
from hsstudio.export.video import encode_video
from hsstudio.results.run import Run
from hsstudio.stage.stage import Stage

_STILL_SECONDS = 1.0  # Players are unsure of a clip of two frames.


def write_clips(job: Job, stage: Stage, run: Run, progress: Progress) -> None:
    clicks, stamp = job.clicks(run), pictures.stamp_of(job)
    advance = pictures.counter(progress, sum(plan_of(job, click).count for click in clicks))
    with pictures.numbered_drafts(job) as drafts:
        for click in clicks:
            # imageio accepts only some endings. The container is named in the arguments.
            encode_clip(draft := drafts / "clip.mp4", job, stage, run, click, advance, stamp)
            draft.rename(drafts / job.numbered_file(click.number).name)
            stamp = pictures.later_stamp(stamp)


def plan_of(job: Job, click: Click) -> VideoPlan:
    """The clip has the pace of the whole movie."""
    first, last = job.seconds_range()
    pace = 1 if job.duration is None else job.duration / (last - first)
    whole = job.plan()
    length = (click.at - click.start) * pace if click.moves else _STILL_SECONDS
    return replace(plan_video(whole.ending, whole.size, whole.fps, length), ending=job.format.ending)


def encode_clip(
    draft: Path, job: Job, stage: Stage, run: Run, click: Click, advance: Callable[[], None], stamp: str = ""
) -> None:
    """A move starts on exactly the picture that was showing, and every clip ends on exactly its stop's."""
    plan = plan_of(job, click)
    seconds = np.linspace(click.start, click.at, plan.count)
    seconds[0] = click.before if click.moves else click.at
    pictures.film(encode_video, draft, job, stage, run, plan, seconds, advance, stamp=stamp)
