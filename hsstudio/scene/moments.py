"""Times and particles that are named after a breaking, such as "just before breaking 2", and so follow the wave."""

import math
import re
from typing import NamedTuple

from hsstudio.scene.formula import parse_number
from solver.drawing.milestones import at_one_time
from solver.errors import InputError, not_negative

When = float | str  # a value of t, or its name
Pin = float | str | None  # a particle's ξ, "breaking N" for the particle that breaks then, or none

END = "end"
PHASES = ("before", "just before", "", "just after", "after")

_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth")
_NAME = re.compile(r"(?:((?:just )?(?:before|after)) |at )?(?:breaking (\d{1,3})|the (\w+)(?: breaking)?)")
_LIVE_VALUE = re.compile(r"breaking(\d{1,3})_(t|x|energy|lost)")


class Timetable(NamedTuple):
    """A run's notable breakings in order of time, and at one time from the left: when each is, and its particle."""

    times: tuple[float, ...]
    particles: tuple[float, ...]
    t_end: float

    def has(self, number: int) -> bool:
        return number <= len(self.times)

    def time(self, when: When) -> float:
        """A breaking that the run lacks gets a time all the same, so that the movie goes on."""
        if not isinstance(when, str):
            return when
        if when == END:
            return self.t_end
        phase, number = _parts(when)
        if not self.has(number):
            last = self.times[-1] if self.times else 0.0
            return last + (self.t_end - last) * (1 - 0.5 ** (number - len(self.times)))
        t = self.times[number - 1]
        others = [other for other in self.times if not at_one_time(t, other)]
        earlier = max((other for other in others if other < t), default=0.0)
        later = min((other for other in others if other > t), default=2 * self.t_end - t)
        # "After" and the next one's "before" are where the close-up leaves the one and reaches the other.
        gap_before, gap_after = t - earlier, min(later - t, 2 * t or math.inf)
        shifts = (-0.35 * gap_before, -0.05 * gap_before, 0.0, 0.04 * gap_after, 0.28 * gap_after)
        return t + shifts[PHASES.index(phase)]

    def gap_beside(self, name: str, direction: int) -> float:
        """From a named time to the next phase of its breaking in that direction, or ∞ if there is none."""
        if name == END:
            return math.inf
        phase, number = _parts(name)
        if not 0 <= (index := PHASES.index(phase) + direction) < len(PHASES):
            return math.inf
        return abs(self.time(name_of(number, PHASES[index])) - self.time(name)) or math.inf

    def particle(self, pin: Pin) -> float | None:
        if not isinstance(pin, str):
            return pin
        return self.particles[number - 1] if self.has(number := _parts(pin)[1]) else None

    def named_time(self, t: float) -> When:
        """The name of a time after 0 that is the end or a breaking; else the time itself."""
        names = [(self.t_end, END), *((time, name_of(k)) for k, time in enumerate(self.times, start=1) if time)]
        return next((name for time, name in names if abs(time - t) <= 1e-9 * time), t)

    def named_particle(self, xi: float | None) -> Pin:
        return name_of(self.particles.index(xi) + 1) if xi in self.particles else xi


def breaking_of(name: When | None) -> int | None:
    """The number of the breaking that a time or a pin is named after, if it is."""
    return next(iter(breakings_in(name)), None)


def name_of(number: int, phase: str = "") -> str:
    return f"{phase} breaking {number}".strip()


def is_name(text: str) -> bool:
    """Whether the text is meant as a name rather than as a number such as "2/pi"."""
    return bool(re.search(r"break|before|after|^\s*(the|end)\b", text.lower()))


def checked_when(when: When, name: str) -> When:
    """A number, or a name in its usual spelling."""
    if not isinstance(when, str):
        return not_negative(when, name)
    if not is_name(when):
        return not_negative(parse_number(when), name)
    text = " ".join(when.lower().split())
    if text in (END, "the end"):
        return END
    phase, number = _parts(text)
    return name_of(number, phase)


def checked_breaking(text: str, name: str) -> str:
    phase, number = _parts(" ".join(text.lower().split()))
    if phase:
        raise InputError(f"{name} is a particle, so write {name_of(number)!r} and not {text!r}.")
    return name_of(number)


def breakings_in(*values: object) -> set[int]:
    """The numbers of the breakings that these names are tied to."""
    return {_parts(value)[1] for value in values if isinstance(value, str) and value != END}


def live_value_of(name: str) -> tuple[int, str] | None:
    """The number and the quantity of a live value such as breaking2_t."""
    match = _LIVE_VALUE.fullmatch(name)
    return (int(match[1]), match[2]) if match and int(match[1]) else None


def breakings_in_text(text: str) -> set[int]:
    found = (live_value_of(name) for name in re.findall(r"\{\{\s*(\w+)\s*\}\}", text))
    return {value[0] for value in found if value is not None}


def missing_breaking(number: int) -> str:
    if number == 1:
        return "This wave does not break before the run ends."
    which = f"{_ORDINALS[number - 1]} breaking" if number <= len(_ORDINALS) else f"breaking number {number}"
    return f"This wave has no {which} before the run ends."


def _parts(text: str) -> tuple[str, int]:
    match = _NAME.fullmatch(text)
    number = (
        0 if match is None else int(match[2]) if match[2] else match[3] in _ORDINALS and _ORDINALS.index(match[3]) + 1
    )
    if match is None or not number:
        raise InputError(
            f"{text!r} names no breaking. Write 'breaking 1', with 'before', 'just before', 'just after' or 'after' in "
            "front if need be, or 'end'."
        )
    return match[1] or "", number
