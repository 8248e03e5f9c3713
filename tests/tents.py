"""One tent with its closed form on the line and on a circle, in the symmetric form. Nothing here uses the solver.

The tent has two cells, of which the first rises and the second falls. No width, slope or energy is 1, and the wave
neither starts at x = 0 nor stands still, so that a lost factor or shift shows.
"""

import math

import numpy as np
from support import scene_of

X0, U0 = np.array([1.0, 3.0, 4.0]), np.array([0.5, 2.0, 0.5])
ALPHA = 0.36
WIDTHS, SLOPES = np.diff(X0), np.diff(U0) / np.diff(X0)
ENERGIES = WIDTHS * SLOPES**2
LENGTH, ENERGY = WIDTHS.sum(), ENERGIES.sum()
LABELS = X0 + np.append(0, ENERGIES.cumsum())
NEVER_BREAKS, WILL_BREAK, HAS_BROKEN = range(3)


def _sums(start, steps):
    return start + np.append(0, np.cumsum(steps))


class Tent:
    """`nodes(t)` has y, U, V and H at the three corners, and `tau(t)` each cell's breaking in the lap of t."""

    def scene(self, initial=""):
        points = np.column_stack((X0, U0)).tolist()
        settings = f'projection = "none"\nalpha = {ALPHA}\nt_end = {self.t_end}\nperiodic = {self.is_periodic}'
        return scene_of(f"points = {points}\n{initial}", settings.lower())

    def particle(self, t, xi):
        return {name: np.interp(xi, LABELS, row) for name, row in self.nodes(t).items()}

    def slopes(self, t):
        nodes = self.nodes(t)
        return np.diff(nodes["U"]) / np.diff(nodes["y"])

    def fates(self, t):
        return np.select([self.tau(t) <= t, self.tau(t) < math.inf], [HAS_BROKEN, WILL_BREAK], NEVER_BREAKS)

    def of_cells(self, values, t, x, outside=0):
        """At each x, the value of the cell that is there."""
        return np.array([outside, *values, outside])[np.searchsorted(self.nodes(t)["y"], self.among_nodes(t, x))]

    def density(self, t, x, row="V"):
        nodes = self.nodes(t)
        return self.of_cells(np.diff(nodes[row]) / np.diff(nodes["y"]), t, x)

    def over_x(self, t, x, row):
        """u for the row U, F for V, and G for H."""
        nodes = self.nodes(t)
        return np.interp(self.among_nodes(t, x), nodes["y"], nodes[row])


class OnLine(Tent):
    """A cell has the width w (1 + st/2)², times 1 − α once it has broken. The left end has U_t = −V_∞/4."""

    is_periodic, t_end = False, 4

    def tau(self, t):
        return np.array([math.inf, -2 / SLOPES[1]])

    def lap_start(self, t):
        return 0.0

    def breakings(self):
        return [(self.tau(0)[1], 1)]

    def nodes(self, t):
        kept, factor = 1 - ALPHA * (self.tau(t) <= t), 1 + SLOPES * t / 2
        lost, since = ALPHA * ENERGIES[1], max(t - self.tau(t)[1], 0)
        return {
            "y": _sums(X0[0] + U0[0] * t - (ENERGY * t**2 - lost * since**2) / 8, kept * WIDTHS * factor**2),
            "U": _sums(U0[0] - (ENERGY * t - lost * since) / 4, kept * WIDTHS * SLOPES * factor),
            "V": _sums(0, kept * ENERGIES),
            "H": _sums(0, ENERGIES),
        }

    def among_nodes(self, t, x):
        return x

    def in_period(self, x):
        return x


class OnCircle(Tent):
    """Let the widths be L sin²θ and L cos²θ. Then θ′ = √(E/L)/2, and the energies are E cos²θ and E sin²θ.

    So at each multiple of π/2 one cell collapses with all the energy. A lap adds π to θ.
    """

    is_periodic, t_end = True, 17
    first_angle = math.asin(math.sqrt(WIDTHS[0] / LENGTH))
    _angles = np.append(first_angle, np.arange(1, 9) * math.pi / 2)
    _energies = ENERGY * (1 - ALPHA) ** np.arange(8)  # from each of those angles to the next
    _times = _sums(0, np.diff(_angles) * 2 / np.sqrt(_energies / LENGTH))

    def lap(self, t):
        return int((np.interp(t, self._times, self._angles) - self.first_angle) / math.pi + 1e-12)

    def start_of(self, lap):
        return np.interp(self.first_angle + lap * math.pi, self._angles, self._times)

    def lap_start(self, t):
        return self.start_of(self.lap(t))

    def tau(self, t):
        return self._times[2 * self.lap(t) + np.array([2, 1])]

    def breakings(self):
        """Each as its time and its cell."""
        return [(t, k % 2) for k, t in enumerate(self._times) if 0 < t <= self.t_end]

    def nodes(self, t):
        angle, count = np.interp(t, self._times, self._angles), np.searchsorted(self._times, t, "right") - 1
        energy, shares = self._energies[count], np.array([math.sin(angle), math.cos(angle)]) ** 2
        rise, losses = math.sqrt(energy * LENGTH) * math.sin(2 * angle) / 2, ALPHA * self._energies[:count]
        # The particles' mean position is the left end's plus half the first width and a constant. It keeps its speed.
        speed, widths = U0[:2].mean(), LENGTH * shares
        return {
            "y": _sums(X0[0] + speed * t - (widths[0] - WIDTHS[0]) / 2, widths),
            "U": _sums(speed - rise / 2, [rise, -rise]),
            "V": _sums(0, energy * shares[::-1]),
            "H": _sums(0, energy * shares[::-1] + [losses[1::2].sum(), losses[::2].sum()]),
        }

    def over_x(self, t, x, row):
        """F and G count from the period's left end."""
        nodes, places = self.nodes(t), np.append(x, X0[0])
        values = super().over_x(t, places, row) + (places - nodes["y"][0]) // LENGTH * (nodes[row][2] - nodes[row][0])
        return values[:-1] - (row != "U") * values[-1]

    def among_nodes(self, t, x):
        return (left := self.nodes(t)["y"][0]) + (x - left) % LENGTH

    def in_period(self, x):
        return X0[0] + (x - X0[0]) % LENGTH


LINE, CIRCLE = OnLine(), OnCircle()
