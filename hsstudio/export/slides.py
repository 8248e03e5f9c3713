"""A talk as PowerPoint slides, one for each click. Qt must have been started."""

from io import BytesIO

import numpy as np

from hsstudio.export import clips, interrupts, pictures
from hsstudio.export.chapters import name_of
from hsstudio.export.job import Job
from hsstudio.export.numbers import Progress
from hsstudio.export.powerpoint import SlideClip, SlideShow
from hsstudio.export.solving import unpainted_frames
from hsstudio.export.stills import png_bytes, title_of
from hsstudio.files import atomic
from hsstudio.files.drafts import draft_folder
from hsstudio.results.run import Run
from hsstudio.scene.panels import PANELS
from hsstudio.stage.frame import Frame
from hsstudio.stage.frame_words import words_of_frame
from hsstudio.stage.stage import Stage
from hsstudio.stage.text.spoken import spoken
from hsstudio.stage.theme import colour, theme_of


def write_slides(job: Job, stage: Stage, run: Run, progress: Progress) -> None:
    """The scene travels in the pictures, which other programs keep as they are when they save the slides."""
    clicks, size, stamp = job.clicks(run), job.plan().size, pictures.stamp_of(job)
    advance = pictures.counter(progress, sum(1 + click.moves * clips.plan_of(job, click).count for click in clicks))
    show = SlideShow(size, colour(theme_of(job.scene.view).paper).name())

    def still(second: float, its_stamp: str) -> tuple[BytesIO, Frame]:
        (frame,) = unpainted_frames(job.scene, np.array([second]), run)
        with interrupts.shielded():
            stage.present(frame.shot, frame.run)
            return BytesIO(png_bytes(stage, size, its_stamp)), frame

    with atomic.replacing(job.path, rescue=True) as draft, draft_folder(draft.parent) as scratch:
        picture = None
        for click in clicks:
            clip = None
            if click.moves:
                clips.encode_clip(path := scratch / "clip.mp4", job, stage, run, click, advance)
                poster = picture or still(click.before, "")[0]
                clip = SlideClip(path, poster, float(clips.plan_of(job, click).duration))
            picture, frame = still(click.at, stamp if click is clicks[0] else pictures.later_stamp(stamp))
            if click is clicks[0]:
                show.set_title(title_of(stage, size))
            show.add_slide(name_of(frame), picture, clip, _description(frame), words_of_frame(frame).speaker)
            advance()
        show.save(draft)


def _description(frame: Frame) -> str:
    """What someone who cannot see the slide is told: its words, and what is plotted."""
    words = words_of_frame(frame)
    plots = ", ".join(" ".join(PANELS[name].plain_title.split()) for name in frame.view.shown_panels if name != "text")
    about_plots = plots and f"Plots at t = {spoken('{{t}}', frame.live_values)}: {plots}."
    return "\n".join(filter(None, dict.fromkeys((words.title, *words.text, words.caption, *words.notes, about_plots))))
