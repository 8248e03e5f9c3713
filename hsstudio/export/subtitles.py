"""A movie's captions with their times, as WebVTT or SubRip. Qt must have been started.

The times are those of the frames of a movie that is exported with the same options.
"""

import html
import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

from hsstudio.export.job import Job
from hsstudio.export.numbers import Progress
from hsstudio.export.preflight import Remark
from hsstudio.export.solving import unpainted_frames
from hsstudio.files import atomic
from hsstudio.movie.steps import steps_of
from hsstudio.results.run import Run
from hsstudio.stage.frame import Frame
from hsstudio.stage.frame_words import FrameWords, words_of_frame
from hsstudio.stage.text.markup import expanded
from solver.errors import InputError

_READABLE_REST = 0.5  # seconds. A shorter one gets no cue of its own.
# SubRip has no escapes. A word joiner, which is not seen, breaks up what players would take for a tag or a time.
_SUBRIP_MARKUP = re.compile(r"<(?=.*>)|\{(?=\\|\w:)|\\(?=[Nnh])|--(?=>)", re.DOTALL)


class Cue(NamedTuple):
    frames: range
    text: str


def write_subtitles(job: Job, run: Run, progress: Progress, remark: Remark) -> None:
    """A talk that has no captions at all gets the words of its text panel."""
    steps = steps_of(job.scene)
    of_text = not any(step.keyframe.caption for step in steps) and any(step.picture.text for step in steps)
    if not (cues := _cues(job, run, progress, of_text)):
        raise InputError("There are no subtitles to write, since no caption shows in the exported movie.")
    if of_text:
        remark("The movie has no captions, so the subtitles hold the words of its text panel.")
    is_vtt, plan = job.format.ending == ".vtt", job.plan()
    blocks = ["WEBVTT"] * is_vtt
    for number, (frames, text) in enumerate(cues, start=1):
        times = (_clock(plan.millisecond_of(frame), "." if is_vtt else ",") for frame in (frames.start, frames.stop))
        line = html.escape(text, quote=False) if is_vtt else _SUBRIP_MARKUP.sub("\\g<0>\u2060", text)
        blocks.append(f"{number}\n{' --> '.join(times)}\n{line}")
    atomic.write_text(job.path, "".join(f"{block}\n\n" for block in blocks), rescue=True)


def _cues(job: Job, run: Run, progress: Progress, of_text: bool) -> list[Cue]:
    seconds, cues, done, said = job.seconds(), list[Cue](), 0, ""

    def frames() -> Iterator[Frame]:
        for number, frame in enumerate(unpainted_frames(job.scene, seconds, run), start=1):
            yield frame
            progress(number, len(seconds))

    for _, stretch in itertools.groupby(frames(), lambda frame: _stretch_of(frame, of_text)):
        count, words = _words_of(stretch, of_text)
        text = "\n".join(filter(None, words.text)) if of_text else words.caption
        if cues and text == said:
            cues[-1] = cues[-1]._replace(frames=range(cues[-1].frames.start, done + count))
        else:
            is_after_pause = of_text and text.startswith((f"{said} ", f"{said}\n"))
            cues.append(Cue(range(done, done + count), text[len(said) + 1 :] if is_after_pause else text))
        done, said = done + count, text
    # A part that starts with a move has one frame of the step before.
    is_cut_off = bool(seconds[0] > 0) and len(cues) > 1 and len(cues[0].frames) == 1
    return [cue for cue in cues[is_cut_off:] if cue.text]


def _stretch_of(frame: Frame, of_text: bool) -> object:
    """Equal for the frames of one move or one rest, while only the numbers in their words change."""
    text, place = frame.view.text if of_text else frame.view.caption, frame.shot.in_movie
    if "{{" in text:
        text = expanded(text, {"story": frame.live_values.get("story", "")})
    if place is None:
        return text
    is_resting = place.moving_from is None and place.step.rest >= _READABLE_REST
    return text, place.step.scene_index, is_resting, of_text and int(frame.shot.pauses_passed + 0.5)


def _words_of(frames: Iterator[Frame], of_text: bool) -> tuple[int, FrameWords]:
    """The number of frames, and their words. A value that runs is dots, since a number would mostly be false."""
    first, count, running = next(frames), 1, set[str]()
    is_live = "{{" in (first.view.text if of_text else first.view.caption)
    for frame in frames:
        count += 1
        if is_live:
            running |= {name for name, _ in frame.live_values.items() ^ first.live_values.items()}
    return count, words_of_frame(first, running)


def _clock(milliseconds: int, point: str) -> str:
    minutes, rest = divmod(milliseconds, 60_000)
    return f"{minutes // 60:02}:{minutes % 60:02}:{rest // 1000:02}{point}{rest % 1000:03}"
