"""A movie's chapters, one for each step. Qt must have been started."""

import textwrap

import numpy as np

from hsstudio.export.solving import unpainted_frames
from hsstudio.export.video import Chapter
from hsstudio.movie.step_words import step_words, time_words
from hsstudio.movie.steps import steps_of
from hsstudio.results.run import Run
from hsstudio.scene.scene import Scene
from hsstudio.stage.frame import Frame
from hsstudio.stage.frame_words import words_of_frame
from solver.arrays import Floats

_LONGEST_NAME = 60  # letters. At four bytes each, they still fit the 255 of an MP4's chapter.


def chapters_of(scene: Scene, seconds: Floats, run: Run) -> list[Chapter]:
    """Return the chapters of a movie whose frames show these seconds. Each starts with its step's move."""
    steps = [step for step in steps_of(scene) if step.start < seconds[-1] or step.arrival == seconds[-1]]
    starts = [*seconds.searchsorted([step.start for step in steps]).tolist(), len(seconds)]
    shown = [k for k in range(len(steps)) if starts[k] < starts[k + 1]]
    frames = unpainted_frames(scene, np.array([steps[k].arrival for k in shown]), run)
    return [
        Chapter(range(starts[k], starts[k + 1]), f"{k + 1}. {name_of(frame)}")
        for k, frame in zip(shown, frames, strict=True)
    ]


def name_of(frame: Frame) -> str:
    """A few words for the frame's step: the title that it brings, or else its caption, its text or what it does."""
    words, place = words_of_frame(frame), frame.shot.in_movie
    if place is None:
        return time_words(frame.t)
    index, picture = place.step.scene_index, place.step.picture
    before = steps_of(place.scene)[index - 1].picture if index else None
    has_own_title = picture.title is not None and (before is None or before.title != picture.title)
    names = words.title * has_own_title, words.caption, *words.text, step_words(picture, before, frame.run.timetable)
    lines = textwrap.wrap(next(filter(None, names)), _LONGEST_NAME)
    return lines[0] + "…" * (len(lines) > 1)
