"""How long a scheme will take, known before it runs."""

import math
from dataclasses import replace

import numpy as np

from solver.data.initial import InitialData
from solver.errors import InputError
from solver.grid import MOST_CELLS, extent
from solver.schemes.rules import Rule
from solver.solution import solve

MOST_SECONDS = 60.0

_CELLS = 512
_TIMES = 24
_SMEAR = 12  # how many standard deviations of a scheme's diffusion lie above rounding, on both sides together


class Effort:
    """The work of a scheme on any grid. It follows from the width, speed and energy of the solution it tends to."""

    def __init__(self, rule: Rule, data: InitialData, t_end: float, form: str) -> None:
        left, right = extent(data)
        limit = solve(data, rule.limit, (right - left) / _CELLS, origin=left, form=form)
        states = [limit.at(t) for t in ((np.arange(_TIMES) + 0.5) * t_end / _TIMES).tolist()]
        self._waves = [(float(np.ptp(state.y)), float(np.abs(state.U).max()), float(state.V[-1])) for state in states]
        self._rule, self._t_end, self._width = rule, t_end, right - left

    def seconds(self, dx: float) -> float:
        """Return about how long this grid takes, or ∞ if the wave spreads over too many cells."""
        rule, steps, seconds = replace(self._rule, dx=dx), 0.0, 0.0
        for width, speed, energy in self._waves:
            steps += (more := rule.pace(speed, energy) * self._t_end / _TIMES)
            if (cells := max(width, self._width) / dx + _SMEAR * math.sqrt(steps) / 2) > MOST_CELLS:
                return math.inf
            seconds += more * (rule.seconds_per_step + cells * rule.seconds_per_node)
        return seconds

    def check(self, dx: float) -> None:
        """Raise InputError, which names a Δx that would do, if this grid takes over a minute."""
        if (seconds := self.seconds(dx)) <= MOST_SECONDS:
            return
        fault = "need more than 10⁷ cells" if math.isinf(seconds) else f"take about {_duration(seconds)}"
        powers = range(math.floor(math.log10(dx)), math.ceil(math.log10(self._width)))
        rounded = (float(f"{digits}e{power}") for power in powers for digits in (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8))
        enough = next((each for each in rounded if each < self._width and self.seconds(each) <= MOST_SECONDS), None)
        raise InputError(
            f"The {self._rule.name} scheme would {fault} to reach t = {self._t_end:g} with Δx = {dx:g}. "
            + (f"Take Δx ≥ {enough:g}, or an earlier end." if enough else "No Δx would do, so take an earlier end.")
        )


def _duration(seconds: float) -> str:
    units = (("years", 31_557_600), ("days", 86_400), ("hours", 3600), ("minutes", 60), ("seconds", 1))
    name, length = next(unit for unit in units if seconds >= 2 * unit[1])
    return f"{float(f'{seconds / length:.2g}'):,.0f} {name}"
