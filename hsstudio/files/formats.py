"""The formats that can be exported. The command line, the dialogs, the writers and reopening all read this table.

It is plain data in this layer, since opening a scene must know which files carry one.
"""

from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path

from solver.errors import InputError


class Output(Enum):
    """What an export holds. A format of stills also gives FRAMES and SNAPSHOTS.

    Step by step, a movie gives CLIPS, a PDF a HANDOUT, and any other still POSTERS.
    """

    VIDEO = auto()
    CLIPS = auto()
    DECK = auto()
    SLIDES = auto()
    SUBTITLES = auto()
    POSTERS = auto()
    HANDOUT = auto()
    FRAMES = auto()
    STILL = auto()
    SNAPSHOTS = auto()
    CSV = auto()
    NPZ = auto()


@dataclass(frozen=True)
class Codec:
    """An ffmpeg encoder: its name, its options, and the pixel format that it stores."""

    name: str
    options: str = ""
    pixel_format: str = "yuv420p"
    whole_frame_seconds: float = 2.4  # between the frames that a player can seek to at once
    most_kilobits: int | None = None  # in a second at 1080p. A larger picture gets more in proportion.


@dataclass(frozen=True)
class Format:
    """A kind of file. `label` is its name in the export dialog."""

    ending: str
    label: str
    output: Output
    codec: Codec | None = None  # of a movie
    container: str = ""  # of a movie: the name of ffmpeg's muxer, then any options for it
    renderer: str = ""  # of a still: the name of the function in hsstudio/export/stills.py that makes its bytes

    def __post_init__(self) -> None:
        if self.output is Output.VIDEO and not (self.codec and self.container):
            raise ValueError(f"The movie format {self.ending} needs a codec and a container.")
        if self.output is Output.STILL and not self.renderer:
            raise ValueError(f"The still format {self.ending} needs a renderer.")

    @property
    def is_picture(self) -> bool:
        """Whether it shows the stage, and so has a size and a theme, and reopens as its scene."""
        return self.output not in (Output.SUBTITLES, Output.CSV, Output.NPZ)

    @property
    def is_gif(self) -> bool:
        """A GIF has a palette, may loop, and counts time in centiseconds."""
        return self.codec is GIF


# Rate control would take a third of x264's time. A constant quantiser gives our pictures the same quality and size.
# Whole frames are half of a lesson's size. Coarser frames between them pay for that, and smoothing only blurs lines.
H264 = Codec(
    "libx264",
    "-preset veryfast -qp 24 -bf 3 -x264-params scenecut=0:weightp=0:b-adapt=0:me=dia"
    ":b-pyramid=none:weightb=0:direct=temporal:ipratio=1.6:pbratio=1.5:no-deblock=1:deadzone-intra=8",
)
# The cap on the rate keeps 40 seconds of 1080p under 5 MB as base64.
SMALL_H264 = Codec(
    "libx264",
    "-preset faster -tune animation -crf 23 -bf 1 -x264-params scenecut=0:weightp=0:b-adapt=0",
    whole_frame_seconds=4,
    most_kilobits=660,
)
VP9 = Codec("libvpx-vp9", "-b:v 0 -crf 20 -deadline realtime -cpu-used 7 -lag-in-frames 0 -row-mt 1")
GIF = Codec("gif", pixel_format="pal8")

FORMATS = (
    Format(".mp4", "MP4 movie", Output.VIDEO, H264, "mp4 -movflags +faststart"),
    Format(".gif", "GIF", Output.VIDEO, GIF, "gif"),
    Format(".webm", "WebM movie", Output.VIDEO, VP9, "webm"),
    Format(".html", "Lesson for a browser (HTML)", Output.DECK, SMALL_H264, "mp4 -movflags +faststart"),
    Format(".pptx", "PowerPoint slides", Output.SLIDES, H264, "mp4 -movflags +faststart"),
    Format(".png", "PNG picture", Output.STILL, renderer="png_bytes"),
    Format(".svg", "SVG drawing", Output.STILL, renderer="svg_bytes"),
    Format(".pdf", "PDF drawing", Output.STILL, renderer="pdf_bytes"),
    Format(".vtt", "Subtitles (WebVTT)", Output.SUBTITLES),
    Format(".srt", "Subtitles (SRT)", Output.SUBTITLES),
    Format(".csv", "Numbers of this frame (CSV)", Output.CSV),
    Format(".npz", "Numbers of the whole run (NPZ)", Output.NPZ),
)

ENDINGS = tuple(each.ending for each in FORMATS)
VIDEO_ENDINGS = tuple(each.ending for each in FORMATS if each.output is Output.VIDEO)
STILL_ENDINGS = tuple(each.ending for each in FORMATS if each.output is Output.STILL)


def format_of(name: Path | str) -> Format:
    """Return the format that a file's name ends in, in either case. Raises InputError if there is none."""
    path = Path(name)
    for each in FORMATS:
        if path.name.lower().endswith(each.ending):
            return each
    raise InputError(f"Unknown format {path.suffix.lower()!r} of {path.name!r}. End it in one of {', '.join(ENDINGS)}.")
