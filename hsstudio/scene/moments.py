"""Times and particles that are named after a breaking, such as "just before breaking 2", and so follow the wave."""

import math
import re
from dataclasses import dataclass, field
from functools import cached_property
from itertools import product
from string import ascii_lowercase
from typing import NamedTuple

import numpy as np

from hsstudio.scene.formula import parse_number
from solver.arrays import Floats
from solver.drawing.milestones import at_one_time
from solver.errors import InputError, not_negative

When = float | str  # a value of t, or its name
Pin = float | str | None  # a particle's ξ, a name such as "breaking 2" for the particle that breaks then, or none

LIVE_NAME = re.compile(r"\{\{\s*(\w+)\s*\}\}")  # a live value in a text, such as {{t}}
END = "end"
PHASES = ("before", "just before", "", "just after", "after")

_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth")
_LETTERS = ["".join(letters) for length in (1, 2) for letters in product(ascii_lowercase, repeat=length)]
_BREAKING = r"(\d{1,3})([a-z]{0,2})"
_NAME = re.compile(rf"(?:((?:just )?(?:before|after)) |at )?(?:breaking {_BREAKING}|the (\w+)(?: breaking)?)")
_LIVE_VALUE = re.compile(rf"breaking{_BREAKING}_(t|x|energy|lost)")


class Breaking(NamedTuple):
    """A breaking's name. The number counts times. The leftmost at a time is "2", and the next are "2b" and "2c"."""

    number: int
    place: int = 0  # among those at its time, from the left

    def __str__(self) -> str:
        return f"{self.number}{_LETTERS[self.place] if self.place else ''}"


@dataclass(frozen=True)
class Timetable:
    """The times and the particles of a run's marked breakings, by time and then from the left.

    It turns names such as "just before breaking 2" into numbers, and back.
    """

    times: tuple[float, ...]
    particles: tuple[float, ...]
    t_end: float
    paths: tuple[Floats, Floats] | None = field(default=None, compare=False)  # some times, and each particle's x then
    period: float | None = None  # of a circle

    @cached_property
    def breakings(self) -> dict[Breaking, int]:
        """The name of each breaking, with its index in `times` and `particles`."""
        starts: list[float] = []
        for t in sorted(self.times):
            if not (starts and at_one_time(t, starts[-1])):
                starts.append(t)
        numbers = np.searchsorted(starts, self.times, "right").tolist()
        return {Breaking(number, index - numbers.index(number)): index for index, number in enumerate(numbers)}

    @cached_property
    def distinct_times(self) -> dict[int, float]:
        """The time of each breaking number. Breakings at one time share a number."""
        return {name.number: self.times[index] for name, index in self.breakings.items() if not name.place}

    def has(self, breaking: Breaking) -> bool:
        """Return whether the run has this breaking."""
        return breaking in self.breakings

    def event(self, breaking: Breaking) -> tuple[float, float]:
        """Return the breaking's time and its particle."""
        return self.times[self.breakings[breaking]], self.particles[self.breakings[breaking]]

    def x_at(self, breaking: Breaking, t: float, near: float) -> float:
        """Return the x of the breaking's particle: exactly at a breaking time, and roughly between those.

        Only a timetable with two breakings at one time has the `paths` for this.
        On a circle it is the copy that is nearest to `near`.
        """
        assert self.paths is not None
        x = float(np.interp(t, self.paths[0], self.paths[1][:, self.breakings[breaking]]))
        return x if self.period is None else near + math.remainder(x - near, self.period)

    def nearest_number(self, t: float) -> int:
        """Return the number of the breaking that is nearest in time to t. There must be one."""
        return min(self.distinct_times, key=lambda number: abs(self.distinct_times[number] - t))

    def time(self, when: When) -> float:
        """Return the t that a name stands for. A breaking that the run lacks gets one too, so that a movie goes on."""
        if not isinstance(when, str):
            return when
        if when == END:
            return self.t_end
        phase, breaking = _parts(when)
        times, number = self.distinct_times, breaking.number
        if number not in times:
            last = times.get(len(times), 0.0)
            return last + (self.t_end - last) * (1 - 0.5 ** (number - len(times)))
        t = self.event(breaking)[0] if self.has(breaking) else times[number]
        earlier, later = times.get(number - 1, 0.0), times.get(number + 1, 2 * self.t_end - t)
        # "After" and the next one's "before" are where the close-up leaves the one and reaches the other.
        gap_before, gap_after = t - earlier, min(later - t, 2 * t or math.inf)
        shifts = (-0.35 * gap_before, -0.05 * gap_before, 0.0, 0.04 * gap_after, 0.28 * gap_after)
        return t + shifts[PHASES.index(phase)]

    def gap_beside(self, name: str, direction: int) -> float:
        """Return the time from a name to the next phase of its breaking in that direction, or ∞ if there is none."""
        if name == END:
            return math.inf
        phase, breaking = _parts(name)
        if not 0 <= (index := PHASES.index(phase) + direction) < len(PHASES):
            return math.inf
        return abs(self.time(name_of(breaking, PHASES[index])) - self.time(name)) or math.inf

    def particle(self, pin: Pin) -> float | None:
        """Return the ξ that a pin stands for, or None if it names a breaking that the run lacks."""
        if not isinstance(pin, str):
            return pin
        return self.event(breaking)[1] if self.has(breaking := _parts(pin)[1]) else None

    def named_time(self, t: float) -> When:
        """Return the name of a time after 0 that is the end or a breaking; else the time itself."""
        names = [(self.t_end, END), *zip(self.times, map(name_of, self.breakings), strict=True)]
        return next((name for time, name in names if time and abs(time - t) <= 1e-9 * time), t)

    def named_particle(self, pin: Pin) -> Pin:
        """Return the name of a particle that stands for a breaking; else the pin itself."""
        return next((name_of(name) for name, index in self.breakings.items() if self.particles[index] == pin), pin)


def breaking_of(name: When | None) -> Breaking | None:
    """Return the breaking that a time or a pin is named after, or None."""
    return next(iter(breakings_in(name)), None)


def name_of(breaking: Breaking | int, phase: str = "") -> str:
    """Return a name such as "just before breaking 2"."""
    return f"{phase} breaking {breaking}".strip()


def is_name(text: str) -> bool:
    """Return whether the text is meant as a name rather than as a number such as "2/pi"."""
    return bool(re.search(r"break|before|after|^\s*(the|end)\b", text.lower()))


def checked_when(when: When, name: str) -> When:
    """Check a time, and return it as a number or as a name in its usual spelling."""
    if not isinstance(when, str):
        return not_negative(when, name)
    if not is_name(when):
        return not_negative(parse_number(when), name)
    text = " ".join(when.lower().split())
    if text in (END, "the end"):
        return END
    phase, breaking = _parts(text)
    return name_of(breaking, phase)


def checked_pin(text: str, name: str) -> str:
    """A particle's name in its usual spelling."""
    phase, breaking = _parts(" ".join(text.lower().split()))
    if phase:
        raise InputError(f"{name} is a particle, so write {name_of(breaking)!r} and not {text!r}.")
    return name_of(breaking)


def checked_breaking(value: object, name: str) -> Breaking:
    """Read a breaking's name from a number such as 2, or from text such as "2b"."""
    text = f"{value:g}" if isinstance(value, float) else str(value)
    if (match := re.fullmatch(_BREAKING, text.strip().lower())) is None or not int(match[1]):
        raise InputError(f'{name} is counted from 1, as in 2 or "2b", so it cannot be {text[:40]}.')
    return _breaking(match[1], match[2])


def breakings_in(*values: object) -> set[Breaking]:
    """Return the breakings that these times and pins are named after."""
    return {_parts(value)[1] for value in values if isinstance(value, str) and value != END}


def live_value_of(name: str) -> tuple[Breaking, str] | None:
    """Return the breaking and the quantity of a live value such as breaking2_t."""
    match = _LIVE_VALUE.fullmatch(name)
    return (_breaking(match[1], match[2]), match[3]) if match and int(match[1]) else None


def breakings_in_text(text: str) -> set[Breaking]:
    """Return the breakings whose live values the text uses."""
    found = (live_value_of(name) for name in LIVE_NAME.findall(text))
    return {value[0] for value in found if value is not None}


def missing_breaking(breaking: Breaking = Breaking(1)) -> str:  # noqa: B008 (frozen)
    """Return the message that the run lacks this breaking."""
    number = breaking.number
    if breaking.place:
        return f"This wave has no breaking {breaking}, which would be at the same time as breaking {number}."
    if number == 1:
        return "This wave does not break before the run ends."
    which = f"{_ORDINALS[number - 1]} breaking" if number <= len(_ORDINALS) else f"breaking number {number}"
    return f"This wave has no {which} before the run ends."


def _breaking(digits: str, letters: str) -> Breaking:
    return Breaking(int(digits), _LETTERS.index(letters or "a"))


def _parts(text: str) -> tuple[str, Breaking]:
    match = _NAME.fullmatch(text)
    if match and match[2] and int(match[2]):
        return match[1] or "", _breaking(match[2], match[3])
    if match and match[4] in _ORDINALS:
        return match[1] or "", Breaking(_ORDINALS.index(match[4]) + 1)
    raise InputError(
        f"{text!r} names no breaking. Write 'breaking 1', with 'before', 'just before', 'just after' or 'after' in "
        "front if need be, or 'end'."
    )
