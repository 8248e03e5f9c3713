"""Frames to an MP4, GIF or WebM file, streamed, and put in place only once it is known to be good."""

import os
import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from hsstudio.export import encoder
from hsstudio.export.formats import gif_arguments, mp4_arguments, raw_input_arguments, webm_arguments
from hsstudio.export.palette import make_palette, palette_image
from hsstudio.export.pixels import Colour, Pixels
from hsstudio.export.plan import VideoPlan
from hsstudio.scene.files import atomic
from hsstudio.scene.files.embedding import gif_comment

_GIF_TRAILER = b";"


def write_video(
    path: Path,
    plan: VideoPlan,
    frames: Iterable[Pixels],
    *,
    loop: bool = True,
    stamp: str = "",
    palette_samples: Callable[[], Iterable[Pixels]],
    exact_colours: Sequence[Colour] = (),
) -> None:
    """Encode the `plan.count` frames, or raise WriteError and leave any older file as it was.

    Frames are not copied: each is read while the next is painted, and is done with before the one
    after that is requested. To cancel, raise from `frames`. Only a GIF uses `loop` and the colours.
    """
    with atomic.replacing(path) as draft, TemporaryDirectory(prefix="hsstudio-") as scratch:
        if plan.ending == ".gif":
            palette = palette_image(make_palette(palette_samples(), exact_colours))
            arguments = _palette_input(palette, Path(scratch)) + gif_arguments(plan, loop)
        else:
            codec = mp4_arguments() if plan.ending == ".mp4" else webm_arguments()
            arguments = _comment_input(stamp, Path(scratch)) + codec
        _encode(frames, plan, [*arguments, encoder.file_argument(draft)])
        _check_whole(draft, plan)
        if plan.ending == ".gif" and stamp:
            _append_gif_comment(draft, stamp)


def _palette_input(palette: Pixels, scratch: Path) -> list[str]:
    file = scratch / "palette"
    file.write_bytes(palette.tobytes())
    return raw_input_arguments((16, 16), 1, encoder.file_argument(file))


def _comment_input(stamp: str, scratch: Path) -> list[str]:
    """Pass the stamp in a file, since it can be far longer than a command line."""
    if not stamp:
        return []
    file = scratch / "metadata"
    escaped = re.sub(r"[=;#\\\n]", r"\\\g<0>", stamp)
    file.write_bytes(f";FFMETADATA1\ncomment={escaped}\n".encode())
    return ["-f", "ffmetadata", "-i", encoder.file_argument(file), "-map_metadata", "1"]


def _encode(frames: Iterable[Pixels], plan: VideoPlan, arguments: list[str]) -> None:
    with encoder.running(raw_input_arguments(plan.size, plan.exact_rate) + arguments) as ffmpeg:
        for number, frame in zip(range(1, plan.count + 1), frames, strict=True):
            ffmpeg.send(_bytes_of(frame, plan.size))
            if number == plan.count:
                # A painter that has run out of frames may free its buffers.
                ffmpeg.flush()
        ffmpeg.finish()


def _bytes_of(frame: Pixels, size: tuple[int, int]) -> memoryview:
    shape = (size[1], size[0], 4)
    if frame.shape != shape or frame.dtype != np.uint8 or not frame.flags.c_contiguous:
        raise ValueError(f"A frame must be contiguous uint8 of shape {shape}: {frame.dtype}, {frame.shape}.")
    return frame.data.cast("B")


def _check_whole(draft: Path, plan: VideoPlan) -> None:
    # Some versions of ffmpeg report success even when the disk filled up as they closed the file.
    count = encoder.count_frames(draft)
    if count != plan.count:
        raise encoder.EncoderError(f"ffmpeg wrote {count} of the {plan.count} frames")


def _append_gif_comment(draft: Path, stamp: str) -> None:
    """ffmpeg writes no comments in a GIF."""
    with draft.open("rb+") as file:
        file.seek(-len(_GIF_TRAILER), os.SEEK_END)
        file.write(gif_comment(stamp) + _GIF_TRAILER)
