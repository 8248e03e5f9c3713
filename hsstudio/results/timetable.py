"""The times and the particles that a run gives to the names of breakings."""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from hsstudio.scene.moments import END, PHASES, Breaking, Pin, When, name_of, phase_and_breaking
from solver.arrays import Floats
from solver.drawing.milestones import at_one_time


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
        phase, breaking = phase_and_breaking(when)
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
        phase, breaking = phase_and_breaking(name)
        if not 0 <= (index := PHASES.index(phase) + direction) < len(PHASES):
            return math.inf
        return abs(self.time(name_of(breaking, PHASES[index])) - self.time(name)) or math.inf

    def particle(self, pin: Pin) -> float | None:
        """Return the ξ that a pin stands for, or None if it names a breaking that the run lacks."""
        if not isinstance(pin, str):
            return pin
        return self.event(breaking)[1] if self.has(breaking := phase_and_breaking(pin)[1]) else None

    def named_time(self, t: float) -> When:
        """Return the name of a time after 0 that is the end or a breaking; else the time itself."""
        names = [(self.t_end, END), *zip(self.times, map(name_of, self.breakings), strict=True)]
        return next((name for time, name in names if time and abs(time - t) <= 1e-9 * time), t)

    def named_particle(self, pin: Pin) -> Pin:
        """Return the name of a particle that stands for a breaking; else the pin itself."""
        return next((name_of(name) for name, index in self.breakings.items() if self.particles[index] == pin), pin)
