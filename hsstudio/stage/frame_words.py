"""The words of a frame as plain text, for subtitles, chapters, alternative text and a slide's notes."""

import re
from collections.abc import Collection
from typing import NamedTuple

from hsstudio.movie.pauses import PAUSE
from hsstudio.stage.frame import Frame
from hsstudio.stage.text.markup import MathsRun, expanded, group_end, read
from hsstudio.stage.text.paragraphs import Paragraph, paragraphs_of
from hsstudio.stage.text.spoken import spoken

_NOT_TEXT = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")  # XML cannot hold these.


class FrameWords(NamedTuple):
    """Each is one line, apart from the `speaker`'s notes, which are the only words that are not on the stage."""

    title: str
    text: tuple[str, ...]  # the text panel's paragraphs, as far as they have appeared
    caption: str
    notes: tuple[str, ...]
    speaker: str


def words_of_frame(frame: Frame, unsaid: Collection[str] = ()) -> FrameWords:
    """Return the frame's words with their live values, and with dots for those that are named in `unsaid`."""
    shot, view, values = frame.shot, frame.view, frame.live_values | dict.fromkeys(unsaid, "…")

    def plain(text: str) -> str:
        return _NOT_TEXT.sub("", spoken(text, values))

    notes = zip(shot.scene.notes, shot.note_opacities(frame.run.timetable), strict=True)
    return FrameWords(
        plain(shot.scene.title if view.title is None else view.title),
        tuple(plain(paragraph.text) for paragraph in text_shown(frame, expanded(view.text, values))),
        plain(view.caption),
        tuple(plain(note.text) for note, opacity in notes if opacity > 0.5 and note.panel in view.shown_panels),
        "" if shot.place is None else "\n".join(map(plain, _lines(shot.place.step.keyframe.speaker))),
    )


def text_shown(frame: Frame, text: str) -> list[Paragraph]:
    """Return the paragraphs of the text panel's text as far as they have appeared, or none without that panel."""
    passed = frame.shot.pauses_passed + 0.5
    every = paragraphs_of(text) if "text" in frame.view.shown_panels else ()
    return [
        each._replace(text=_until_pause(each.text, passed - each.pauses)) for each in every if each.pauses <= passed
    ]


def _until_pause(text: str, passed: float) -> str:
    """The text up to its first pause that has not passed, with the braces closed that are open there."""
    for count, pause in enumerate(PAUSE.finditer(text), start=1):
        if count > passed:
            shown = text[: pause.start()]
            opened = (brace.start() for brace in re.finditer(r"(?<!\\)\{", shown))
            return shown + "}" * sum((group_end(text, start) or 0) > pause.start() for start in opened)
    return text


def _lines(text: str) -> list[str]:
    """A formula stays whole, even if it was typed on several lines."""
    for token in read(text)[0]:
        if isinstance(token, MathsRun):
            text = text.replace(token.typed, token.typed.replace("\n", " "))
    return text.strip().split("\n")
