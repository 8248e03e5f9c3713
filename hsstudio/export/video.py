"""Frames to a movie file, streamed, and put in place only once it is known to be good."""

import heapq
import itertools
import math
import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from tempfile import gettempdir
from typing import Any, NamedTuple

import numpy as np

from hsstudio.export import encoder
from hsstudio.export.palette import make_palette, palette_image
from hsstudio.export.pixels import Colour, Pixels
from hsstudio.export.plan import VideoPlan
from hsstudio.files import atomic
from hsstudio.files.drafts import draft_folder
from hsstudio.files.embedding import gif_comment
from hsstudio.files.formats import H264, format_of

_GIF_TRAILER = b";"
_NO_PALETTE = np.zeros((16, 16, 4), np.uint8)
# ffmpeg converts by BT.601 unless told otherwise. Newer versions take the tags from the frames and
# older ones from the options, so both are set.
_TO_BT709 = (
    "scale=out_color_matrix=bt709:out_range=tv:flags=area,format={},"
    "setparams=range=tv:colorspace=bt709:color_primaries=bt709:color_trc=bt709"
)
_BT709_TAGS = "-color_range tv -colorspace bt709 -color_primaries bt709 -color_trc bt709"
# Each takes about 25 letters of a command line, and Windows allows 32,767. Any others are sent as ordinary frames.
_MOST_RESTS = 500
_BUFFER_SECONDS = 3.6  # over which a cap on the bit rate holds


class Chapter(NamedTuple):
    frames: range
    name: str


def write_video(path: Path, plan: VideoPlan, frames: Iterable[Pixels], **options: Any) -> None:
    """Do as `encode_video` does, or raise WriteError and leave any older file as it was."""
    # imageio accepts only some endings. The container is named in the arguments, so the draft's does not matter.
    with atomic.replacing(path, rescue=True, draft_ending=".mp4") as draft:
        encode_video(draft, plan, frames, **options)


def encode_video(
    draft: Path,
    plan: VideoPlan,
    frames: Iterable[Pixels],
    *,
    loop: bool = True,
    stamp: str = "",
    chapters: Sequence[Chapter] = (),
    palette_samples: Callable[[], Iterable[Pixels]] = tuple,
    exact_colours: Sequence[Colour] = (),
) -> None:
    """Encode the `plan.count` frames. An OSError leaves it to the caller to say which file could not be written.

    Frames are not copied: each is read while the next is painted, and is done with before the one after that is
    requested. To cancel, raise from `frames`. Only a GIF uses `loop` and the colours, and it has no chapters.
    """
    form = format_of(plan.ending)
    assert form.codec is not None
    plan = _with_longest_rests(plan)
    palette = palette_image(make_palette(palette_samples(), exact_colours)) if form.is_gif else _NO_PALETTE
    with ExitStack() as stack:
        # Not beside the draft: if that disk fills up, ffmpeg's log must still have room to say so.
        try:
            scratch = stack.enter_context(draft_folder(Path(gettempdir()), 0o700))
            inputs = _inputs(plan, scratch, palette, "" if form.is_gif else _metadata(plan, stamp, chapters))
        except OSError as error:
            raise atomic.WriteError.in_temporary_folder(error) from error
        if form.is_gif:
            outputs = _gif_arguments(plan, loop)
        else:
            outputs = ["-map", "2:v", "-map_metadata", "1", "-map_chapters", "1", *codec_arguments(plan)]
        encoder.encode(
            draft,
            _to_send(frames, plan),
            plan.count,
            scratch / "log",
            codec=form.codec.name,
            pixelformat=form.codec.pixel_format,
            quality=None,
            macro_block_size=1,
            input_params=inputs,
            output_params=[*outputs, "-f", *form.container.split()],
        )
        if form.is_gif and stamp:
            _append_gif_comment(draft, stamp)


def codec_arguments(plan: VideoPlan) -> list[str]:
    """ffmpeg's options for the colours, the rests and the quality of a movie that is not a GIF."""
    codec = format_of(plan.ending).codec
    assert codec is not None
    options = f"{codec.options} -g {max(math.floor(round(codec.whole_frame_seconds * plan.fps, 6)), 1)}"
    if codec is H264:  # It keeps up with the painter, and threads that share a core spend a fifth more.
        options += f" -threads {max((os.cpu_count() or 1) // 2, 1)}"
    if codec.most_kilobits is not None:
        rate = codec.most_kilobits * max(math.prod(plan.size) / (1920 * 1080), 1)
        options += f" -maxrate {rate:.0f}k -bufsize {rate * _BUFFER_SECONDS:.0f}k"
    return f"-vf {_TO_BT709.format(codec.pixel_format)}{_resting(plan)} {_BT709_TAGS} {options}".split()


def _with_longest_rests(plan: VideoPlan) -> VideoPlan:
    """The last frame is in none of them, since ffmpeg only fills the gaps between the frames that it gets."""
    rests = filter(None, (range(rest.start, min(rest.stop, plan.count - 1)) for rest in plan.rests))
    longest = heapq.nlargest(_MOST_RESTS, rests, key=len)
    return replace(plan, rests=tuple(sorted(longest, key=lambda rest: rest.start)))


def _to_send(frames: Iterable[Pixels], plan: VideoPlan) -> Iterator[Pixels | None]:
    is_held = np.zeros(plan.count, bool)
    for rest in plan.rests:
        is_held[rest.start : rest.stop] = True
    return (None if held else _checked(frame, plan.size) for held, frame in zip(is_held, frames, strict=True))


def _resting(plan: VideoPlan) -> str:
    """The filters that put each frame that is sent in its place, and repeat it until the next.

    They come after the conversion of the colours, so a held frame is neither piped nor converted.
    """
    if not plan.rests:
        return ""
    skipped = [0, *itertools.accumulate(map(len, plan.rests))]

    def skipped_before(low: int, high: int) -> str:
        """For the Nth frame sent, which follows from `low` to `high` rests. Halving keeps the formula shallow."""
        if low == high:
            return str(skipped[low])
        middle = (low + high) // 2
        sent = plan.rests[middle].start - skipped[middle]
        return f"if(lt(N,{sent}),{skipped_before(low, middle)},{skipped_before(middle + 1, high)})"

    return f",settb={1 / plan.exact_rate},setpts='N+{skipped_before(0, len(plan.rests))}',fps={plan.exact_rate}"


def _inputs(plan: VideoPlan, scratch: Path, palette: Pixels, metadata: str) -> list[str]:
    """Input 0 is the palette, 1 the metadata, and 2 the frames, whose `-i` imageio adds.

    imageio starts the command with options for raw video, so a raw picture must come first even if it is not used.
    The stamp goes in a file, since it can be far longer than a command line.
    """
    (scratch / "palette").write_bytes(palette.tobytes())
    (scratch / "metadata").write_bytes(f";FFMETADATA1\n{metadata}".encode())
    return [
        *("-pix_fmt", "bgra", "-s", "16x16", "-i", f"file:{scratch / 'palette'}"),
        *("-f", "ffmetadata", "-i", f"file:{scratch / 'metadata'}"),
        *f"-f rawvideo -pix_fmt bgra -video_size {plan.size[0]}x{plan.size[1]} -framerate {plan.exact_rate}".split(),
    ]


def _metadata(plan: VideoPlan, stamp: str, chapters: Sequence[Chapter]) -> str:
    def escaped(text: str) -> str:
        # ffmpeg would join the next line to one that ends in a backslash, even an escaped one.
        return re.sub(r"[=;#\\\n]", r"\\\g<0>", text) + " " * text.endswith("\\")

    lines = [f"comment={escaped(stamp)}"]
    for frames, name in chapters:
        start, end = plan.millisecond_of(frames.start), plan.millisecond_of(frames.stop)
        lines += ["[CHAPTER]", "TIMEBASE=1/1000", f"START={start}", f"END={end}", f"title={escaped(name)}"]
    return "".join(f"{line}\n" for line in lines)


def _gif_arguments(plan: VideoPlan, loop: bool) -> list[str]:
    # ffmpeg rounds the start of each frame to a centisecond, halves up. The last takes what is left.
    last_start = math.floor(100 * (plan.count - 1) / plan.exact_rate + Fraction(1, 2))
    last_delay = 100 * plan.duration - last_start
    return (
        f"-filter_complex [2:v][0:v]paletteuse=dither=none:diff_mode=rectangle{_resting(plan)} "
        f"-loop {0 if loop else -1} -final_delay {last_delay}"
    ).split()


def _checked(frame: Pixels, size: tuple[int, int]) -> Pixels:
    shape = (size[1], size[0], 4)
    if frame.shape != shape or frame.dtype != np.uint8 or not frame.flags.c_contiguous:
        raise ValueError(f"A frame must be contiguous uint8 of shape {shape}: {frame.dtype}, {frame.shape}.")
    return frame


def _append_gif_comment(draft: Path, stamp: str) -> None:
    """ffmpeg writes no comments in a GIF."""
    with draft.open("rb+") as file:
        file.seek(-len(_GIF_TRAILER), os.SEEK_END)
        file.write(gif_comment(stamp) + _GIF_TRAILER)
