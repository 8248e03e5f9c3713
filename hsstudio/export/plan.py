"""What a movie's format makes of the size, rate and length that were asked for."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from hsstudio.files.formats import H264, VIDEO_ENDINGS, format_of
from solver.arrays import Floats
from solver.errors import InputError

MIN_SIDE, MAX_SIDE = 16, 8192
# A GIF frame lasts at most 655 s, and WebM counts time in milliseconds.
_MIN_FPS, _MAX_FPS = 0.01, 1000.0
_MAX_FRAMES = 10**7
# Browsers slow down shorter delays.
_MIN_GIF_CENTISECONDS = 2
_MAX_GIF_FPS = 100 / _MIN_GIF_CENTISECONDS
# Level 5.1 of H.264, the highest that Windows documents its decoder for, in blocks of 16×16 pixels.
_MOST_BLOCKS, _MOST_BLOCKS_A_SECOND = 36_864, 983_040


@dataclass(frozen=True)
class VideoPlan:
    """`count` frames of `size` (width, height), which together last `duration` seconds.

    Each of the `rests` numbers some frames that repeat the one before them. They are in rising order.
    """

    ending: str
    size: tuple[int, int]
    fps: float
    count: int
    duration: Fraction
    remarks: tuple[str, ...] = ()
    rests: tuple[range, ...] = ()

    @property
    def exact_rate(self) -> Fraction:
        """For a GIF this differs a little from `fps`, so that it lasts as long as asked."""
        return self.count / self.duration

    def millisecond_of(self, frame: int) -> int:
        """Return when this frame starts, rounded down."""
        return math.floor(1000 * frame / self.exact_rate)

    def showing(self, seconds: Floats) -> "VideoPlan":
        """Return the plan for frames that show these seconds of a movie. It rests where a second is repeated."""
        edges = np.flatnonzero(np.diff(seconds[1:] == seconds[:-1], prepend=False, append=False)) + 1
        return replace(self, rests=tuple(range(*pair) for pair in edges.reshape(-1, 2).tolist()))


def plan_video(ending: str, size: tuple[int, int], fps: float, duration: float) -> VideoPlan:
    """The nearest movie that the format allows, with a remark on each change."""
    ending = ending.lower()
    _check(ending, size, fps, duration)
    if format_of(ending).is_gif:
        return _plan_gif(ending, size, fps, duration)
    width, height = (side + side % 2 for side in size)
    remark = f"The size was made even, {width}x{height}, as players need."
    remarks: tuple[str, ...] = () if (width, height) == tuple(size) else (remark,)
    remarks += _remarks_on_level(ending, (width, height), fps)
    count = _count(fps, duration)
    rate = Fraction(fps).limit_denominator(1001)
    return VideoPlan(ending, (width, height), fps, count, count / rate, remarks)


def _remarks_on_level(ending: str, size: tuple[int, int], fps: float) -> tuple[str, ...]:
    sides = [math.ceil(side / 16) for side in size]
    blocks, codec = math.prod(sides), format_of(ending).codec
    if codec is None or codec.name != H264.name:
        return ()
    if blocks > _MOST_BLOCKS:
        remedy = "a size of at most 3840x2160"
    elif blocks * fps > _MOST_BLOCKS_A_SECOND:
        remedy = f"at most {_MOST_BLOCKS_A_SECOND // blocks} fps, or a smaller size"
    else:
        return ()
    return (f"The movie is beyond level 5.1 of H.264, so Windows and PowerPoint may not play it. Choose {remedy}.",)


def _plan_gif(ending: str, size: tuple[int, int], fps: float, duration: float) -> VideoPlan:
    remarks = []
    if fps > _MAX_GIF_FPS:
        fps = _MAX_GIF_FPS
        remarks.append(f"The GIF has {fps:g} fps, the most that browsers play at full speed.")
    centiseconds = round(100 * duration)
    if centiseconds < 2 * _MIN_GIF_CENTISECONDS:
        centiseconds = 2 * _MIN_GIF_CENTISECONDS
        remarks.append(f"The GIF lasts {centiseconds / 100:g} s, the least that two frames can.")
    count = min(_count(fps, duration), centiseconds // _MIN_GIF_CENTISECONDS)
    return VideoPlan(ending, size, fps, count, Fraction(centiseconds, 100), tuple(remarks))


def _count(fps: float, duration: float) -> int:
    return max(2, round(fps * duration))


def _check(ending: str, size: tuple[int, int], fps: float, duration: float) -> None:
    if ending not in VIDEO_ENDINGS:
        raise InputError(f"A movie's name must end in one of {', '.join(VIDEO_ENDINGS)}, not '{ending}'.")
    if not all(MIN_SIDE <= side <= MAX_SIDE for side in size):
        raise InputError(f"Each side of the size must be {MIN_SIDE} to {MAX_SIDE} pixels, not {size[0]}x{size[1]}.")
    if not _MIN_FPS <= fps <= _MAX_FPS:
        raise InputError(f"The frame rate must be {_MIN_FPS:g} to {_MAX_FPS:g} fps, not {fps:g}.")
    if not 0 < duration < math.inf:
        raise InputError(f"The duration must be a positive number of seconds, not {duration:g}.")
    if fps * duration > _MAX_FRAMES:
        raise InputError(f"A duration of {duration:g} s at {fps:g} fps is more than {_MAX_FRAMES:,} frames.")
