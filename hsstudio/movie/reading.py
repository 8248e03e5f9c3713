"""How long a step's words take to read, and whether the step gives them that."""

import re
from collections.abc import Callable, Iterable, Sequence
from itertools import takewhile

from hsstudio.movie.pauses import PAUSE
from hsstudio.movie.steps import Step, steps_of
from hsstudio.scene.moments import STORY
from hsstudio.scene.scene import Scene

HASTY = 0.6
"""Words that show for less than this part of their reading time earn a warning."""

_SECONDS_A_WORD, _GLANCE = 0.3, 1.0
_STORY_WORDS = 9  # It counts the same whatever it says, so that a change of the wave needs no retiming.
_WORD = re.compile(r"\$\$.*?\$\$|\$[^$]*\$?[.,;:]?|\S*\w\S*", re.DOTALL)


def reading_time(text: str) -> float:
    """Return the seconds that it takes to read the text. A formula counts as two words."""
    found = _WORD.findall(PAUSE.sub(" ", text))
    words = sum(_STORY_WORDS if STORY in word else 2 if word.startswith("$") else 1 for word in found)
    return round(_GLANCE + _SECONDS_A_WORD * words, 1) if words else 0.0


def rest_to_read(steps: Sequence[Step], index: int, part: float = 1.0) -> float:
    """Return the rest that gives the step's caption and its new text this part of their reading time.

    Words that the steps before or after it show too have that time as well.
    """
    step, needs = steps[index], [0.0]
    if caption := step.keyframe.caption:
        shown = step.move * (not index or step.keyframe.caption_from == "departure")
        if STORY not in caption:
            for others in (reversed(steps[:index]), steps[index + 1 :]):
                shown += _time_while(others, lambda other: other.keyframe.caption == caption)
        needs.append(part * reading_time(caption) - shown)
    text, before = step.shown_text, steps[index - 1].shown_text if index else ""
    if new := text.removeprefix(before):
        shown = step.move + _time_while(steps[index + 1 :], lambda other: other.shown_text == text)
        needs.append(part * reading_time(new) - shown)
    return round(max(needs), 1)


def is_hasty(steps: Sequence[Step], index: int) -> bool:
    """Return whether the step's words go before they can be read."""
    return steps[index].rest < rest_to_read(steps, index, HASTY)


def remarks_on_haste(scene: Scene) -> list[str]:
    """Return a remark that names the steps whose words go before they can be read, if there are any."""
    steps = steps_of(scene)
    hasty = [str(index + 1) for index in range(len(steps)) if is_hasty(steps, index)]
    listed = ", ".join(hasty[:8]) + ", …" * (len(hasty) > 8)
    return [f"The words of step{'s' * (len(hasty) > 1)} {listed} go by too quickly to read."] * bool(hasty)


def _time_while(steps: Iterable[Step], shows: Callable[[Step], bool]) -> float:
    return sum(step.move + step.rest for step in takewhile(shows, steps))
