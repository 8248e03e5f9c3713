"""Carrying out a job that needs the stage. Qt must have been started."""

import itertools
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from hsstudio.export import interrupts, preflight
from hsstudio.export.job import Job
from hsstudio.export.looping import looped
from hsstudio.export.numbers import Progress
from hsstudio.export.pixels import Pixels
from hsstudio.export.plan import VideoPlan
from hsstudio.export.solving import solved_shots
from hsstudio.export.stills import PdfDocument, pixels_of, still_bytes, write_still
from hsstudio.files import atomic
from hsstudio.files.breakings.records import records_text
from hsstudio.files.drafts import draft_folder
from hsstudio.files.embedding import make_stamp
from hsstudio.files.formats import Output
from hsstudio.files.links import with_links_from
from hsstudio.files.writing import scene_to_text
from hsstudio.movie import playback
from hsstudio.movie.steps import steps_of
from hsstudio.movie.stops import stops_between
from hsstudio.results.run import Run
from hsstudio.scene.scene import Scene
from hsstudio.stage.canvas import Canvas, Size, blank_image
from hsstudio.stage.figures import charts
from hsstudio.stage.figures.figure import Figure, FigurePlan
from hsstudio.stage.stage import Stage
from hsstudio.stage.theme import colour, theme_of
from solver.arrays import Floats

_PALETTE_FRAMES = 8
# A longer stamp, such as that of a big table, goes only into the first of the numbered frames.
_LARGE_STAMP = 10_000


def stamp_of(job: Job, scene: Scene | None = None) -> str:
    """What the job's file carries of its scene, or of another that stands for it."""
    scene = with_links_from(scene or job.scene, job.path.parent)
    stamp = make_stamp(scene_to_text(scene) + records_text(scene))
    return stamp if job.carries_large_scene or len(stamp) < _LARGE_STAMP else ""


def set_up(canvas: Canvas, job: Job) -> None:
    """Give the canvas the job's page and background. It is then painted at `job.pixels`."""
    canvas.set_page(None if job.page is None else job.page.points)
    canvas.is_transparent = job.transparent


def later_stamp(stamp: str) -> str:
    """What each of several files or pictures carries, after the first."""
    return stamp if len(stamp) < _LARGE_STAMP else ""


def stage_for(job: Job) -> Stage:
    with interrupts.shielded():
        stage = Stage()
    set_up(stage, job)
    return stage


def write_picture(job: Job, stage: Stage, run: Run) -> None:
    shot = job.first_shot().resolved(run.timetable)
    stage.present(shot, run)
    write_still(job.path, stage, job.pixels, stamp_of(job, playback.scene_showing(shot, run)), job.recorded_dpi)


def write_sheet(job: Job, sheet: FigurePlan) -> list[str]:
    """Write the sheet in place of the job's stage. Returns remarks on what the page had no room for."""
    with interrupts.shielded():
        figure = Figure(sheet)
    set_up(figure, job)
    write_still(job.path, figure, job.pixels, stamp_of(job), job.recorded_dpi)
    return figure.remarks


def write_snapshots(job: Job, run: Run, remark: preflight.Remark) -> None:
    for text in write_sheet(job, charts.snapshots(job.scene, run, job.snapshots, job.page is not None)):
        remark(text)


def frames(stage: Stage, scene: Scene, seconds: Floats, size: Size, run: Run) -> Iterator[Pixels]:
    """Painted into three images in turn, so that the encoder can read one while the next is painted."""
    images = itertools.cycle([blank_image(size) for _ in range(3)])
    shown: object = None
    for _ in present_each(stage, scene, seconds, run):
        if (content := stage.content) != shown:  # A frame that is held is painted once.
            shown, image = content, next(images)
            with interrupts.shielded():
                stage.image(size, image)
        yield pixels_of(image)


def held(stage: Stage, scene: Scene, seconds: Floats, run: Run) -> Floats:
    """Return the seconds, with each that shows the same picture as the one before set back to that one.

    The encoder must know these before it starts. Only rests are looked at, so that no move is solved twice.
    """
    seconds = seconds.copy()
    for step in steps_of(scene):
        rest = seconds[seconds.searchsorted(step.arrival) : seconds.searchsorted(step.end, "right")]
        shown: object = None
        for number in present_each(stage, scene, rest, run):
            if (content := stage.content) == shown:
                rest[number] = rest[number - 1]
            shown = content
    return seconds


def present_each(stage: Stage, scene: Scene, seconds: Floats, run: Run) -> Iterator[int]:
    """Put each second of the movie on the stage in turn, and yield its frame's number."""
    for number, (shot, its_run) in enumerate(solved_shots(scene, seconds, run)):
        if not number or seconds[number] != seconds[number - 1]:
            with interrupts.shielded():
                stage.present(shot, its_run)
        yield number


def counter(progress: Progress, total: int) -> Callable[[], None]:
    """Return a function that reports one more as done."""
    done = itertools.count(1)
    return lambda: progress(next(done), total)


def film(
    write: Callable[..., None],
    path: Path,
    job: Job,
    stage: Stage,
    run: Run,
    plan: VideoPlan,
    seconds: Floats,
    advance: Callable[[], None],
    **options: Any,
) -> None:
    """Paint these seconds for `write`, which is `write_video` or `encode_video` and takes the `options`."""

    def counted() -> Iterator[Pixels]:
        for picture in frames(stage, job.scene, seconds, plan.size, run):
            yield picture
            advance()

    samples = np.linspace(seconds[0], seconds[-1], _PALETTE_FRAMES)
    write(
        path,
        plan.showing(seconds),
        counted(),
        loop=job.loop,
        palette_samples=lambda: (frame.copy() for frame in frames(stage, job.scene, samples, plan.size, run)),
        exact_colours=[(c.red(), c.green(), c.blue()) for c in map(colour, theme_of(job.scene.view).colours)],
        **options,
    )


def write_movie(job: Job, stage: Stage, run: Run, progress: Progress, remark: preflight.Remark) -> None:
    # Stills need not wait for these imports.
    from hsstudio.export.chapters import chapters_of
    from hsstudio.export.video import write_video

    plan, (seconds, remarks) = job.plan(), looped(job, run)
    for text in remarks:
        remark(text)
    options = {"stamp": stamp_of(job), "chapters": () if job.format.is_gif else chapters_of(job.scene, seconds, run)}
    seconds = held(stage, job.scene, seconds, run)
    film(write_video, job.path, job, stage, run, plan, seconds, counter(progress, plan.count), **options)


def write_handout(job: Job, stage: Stage, run: Run, progress: Progress) -> None:
    seconds = np.unique([stop.at for stop in stops_between(job.scene, run, job.first_stop(), job.seconds_range()[1])])
    document = PdfDocument(job.pixels, stage.page_size, stamp_of(job))
    try:
        for number in present_each(stage, job.scene, seconds, run):
            with interrupts.shielded():
                document.add_page(stage)
            progress(number + 1, len(seconds))
    except BaseException:
        document.abandon()
        raise
    with atomic.replacing(job.path, rescue=True) as draft:
        draft.write_bytes(document.finish())


def write_numbered(job: Job, stage: Stage, run: Run, progress: Progress, remark: preflight.Remark) -> None:
    """Write a picture for each frame, or for each click."""
    if job.kind is Output.POSTERS:
        shown = {click.number: click.at for click in job.clicks(run)}
    else:
        shown = dict(enumerate(job.seconds().tolist()))
    stamp, numbers = stamp_of(job), list(shown)
    with numbered_drafts(job) as drafts:
        for done in present_each(stage, job.scene, np.array(list(shown.values())), run):
            content = still_bytes(job.path, stage, job.pixels, later_stamp(stamp) if done else stamp, job.recorded_dpi)
            if done == 0:
                size = (len(content) - len(stamp) + len(later_stamp(stamp))) * len(shown)
                preflight.check_disk_space(job.path, size, "Fewer frames, or an MP4, take less.", remark)
            (drafts / job.numbered_file(numbers[done]).name).write_bytes(content)
            progress(done + 1, len(shown))


@contextmanager
def numbered_drafts(job: Job) -> Iterator[Path]:
    """Yield a folder whose files go beside the job's path once all are written, so that a cancel keeps older ones."""
    try:
        with draft_folder(job.path.parent) as drafts:
            yield drafts
            with interrupts.shielded(), atomic.several_files() as each_file:
                for draft in sorted(drafts.iterdir()):
                    with each_file():
                        atomic.move_into_place(draft, job.path.with_name(draft.name), rescue=True)
    except atomic.WriteError:
        raise
    except OSError as error:
        raise atomic.WriteError.of(job.path, error) from error
