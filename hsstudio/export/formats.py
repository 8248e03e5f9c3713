"""ffmpeg's arguments for each movie format."""

import math
from fractions import Fraction

from hsstudio.export.plan import VideoPlan

# ffmpeg converts by BT.601 unless told otherwise. Newer versions take the tags from the frames and
# older ones from the options, so both are set.
_TO_BT709 = (
    "-vf scale=out_color_matrix=bt709:out_range=tv:flags=area,format=yuv420p,"
    "setparams=range=tv:colorspace=bt709:color_primaries=bt709:color_trc=bt709 "
    "-color_range tv -colorspace bt709 -color_primaries bt709 -color_trc bt709"
)


def raw_input_arguments(size: tuple[int, int], rate: Fraction | int, source: str = "pipe:0") -> list[str]:
    """Read frames that are laid out as `Pixels`."""
    options = f"-f rawvideo -pix_fmt bgra -video_size {size[0]}x{size[1]} -framerate {rate}"
    return [*options.split(), "-i", source]


def mp4_arguments() -> list[str]:
    """Everything between the inputs and the name of the file."""
    # Each frame that x264 looks ahead costs 12 MB at 1080p, and gains nothing on pictures this calm.
    codec = "-c:v libx264 -preset veryfast -crf 16 -bf 1 -x264-params rc-lookahead=3:sync-lookahead=0"
    return f"{_TO_BT709} {codec} -movflags +faststart -f mp4".split()


def webm_arguments() -> list[str]:
    codec = "-c:v libvpx-vp9 -b:v 0 -crf 20 -deadline realtime -cpu-used 6 -row-mt 1"
    return f"{_TO_BT709} {codec} -f webm".split()


def gif_arguments(plan: VideoPlan, loop: bool) -> list[str]:
    """Expects the frames as the first input and the palette as the second."""
    # ffmpeg rounds the start of each frame to a centisecond, halves up. The last takes what is left.
    last_start = math.floor(100 * (plan.count - 1) / plan.exact_rate + Fraction(1, 2))
    last_delay = 100 * plan.duration - last_start
    return (
        "-filter_complex [0:v][1:v]paletteuse=dither=none:diff_mode=rectangle "
        f"-loop {0 if loop else -1} -final_delay {last_delay} -f gif"
    ).split()
