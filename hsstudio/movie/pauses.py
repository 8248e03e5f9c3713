"""When each part of a text appears, if \\pause divides it."""

import math
import re
from collections.abc import Sequence
from itertools import accumulate, pairwise

from hsstudio.movie.steps import Step
from hsstudio.scene.note import FADE

PAUSE = re.compile(r"\\pause(?![a-zA-Z])")


def pause_times(steps: Sequence[Step], step: Step) -> list[tuple[float, float]]:
    """Return for each pause the seconds at which the part after it starts to appear, and is whole.

    The parts share the step's rest by their lengths. What the step before has shown already is there from the start.
    """
    text, before = step.shown_text, steps[step.scene_index - 1].shown_text if step.scene_index else ""
    if "\\pause" not in text:
        return []
    known = len(before) if text.startswith(before) else 0
    passed, parts = len(PAUSE.findall(text, 0, known)), PAUSE.split(text[known:])
    *starts, total = accumulate(len(part.split()) + 3 for part in parts)
    seconds = [step.arrival + step.rest * start / total for start in (*starts, total)]
    return [(-math.inf, -math.inf)] * passed + [
        (at, at + min(FADE, (later - at) / 2)) for at, later in pairwise(seconds)
    ]


def pauses_passed(steps: Sequence[Step], step: Step, second: float) -> float:
    """Return how many pauses of the step's text have passed. While a part fades in, the number is not whole."""
    return sum(
        1.0 if second >= whole - 1e-9 else max(second - at, 0) / (whole - at or 1)
        for at, whole in pause_times(steps, step)
    )
