"""The table of panels, with their axes and fitted ranges. Each is drawn by a class in `hsstudio.stage.panels`."""

from dataclasses import dataclass, field
from enum import Enum, auto

import numpy as np

from hsstudio.problem.wave import Span
from hsstudio.scene.axes import Axis, Extent, padded
from solver.drawing.density import density_peaks
from solver.drawing.outline import XI, H, U, V, Y


class Group(Enum):
    """The automatic layout has text beside rows of Eulerian and of Lagrangian panels, then strips of full width."""

    TEXT = auto()
    EULERIAN = auto()
    LAGRANGIAN = auto()
    STRIP = auto()


@dataclass(frozen=True)
class PanelEntry:
    """What scenes, menus and Help know about a panel. An axis that is None cannot be panned or zoomed."""

    name: str  # in scene files and on the command line
    word: str
    symbol: str
    group: Group
    x_axis: Axis | None
    y_axis: Axis | None
    explanation: str
    weight: float = 1.0  # its share of a row's width
    short: str = ""  # for a check box, where the word and the symbol are too long
    has_fates: bool = field(default=True, kw_only=True)  # whether it colours by fate, which the legend then explains
    since: int = field(kw_only=True)  # the format of scene files that introduced it

    @property
    def plain_title(self) -> str:
        """The panel's title as plain text, for menus and Help."""
        symbol = self.symbol.replace("_0", "₀").replace("_∞", "∞").replace("^2", "²").replace("_x", "ₓ")
        return f"{self.word}  {symbol}".strip()


def _positions(extent: Extent) -> Span:
    return padded(extent.y.min(), extent.y.max(), 0.05)


def _places(extent: Extent) -> Span:
    """The range of x. On a circle it is one period with a part of each neighbour."""
    return padded(*extent.solution.data.interval, 0.16) if extent.is_periodic else _positions(extent)


def _velocities(extent: Extent) -> Span:
    return padded(extent.U.min(), extent.U.max(), 0.08)


def _initial_velocities(extent: Extent) -> Span:
    return padded(extent.U[0].min(), extent.U[0].max(), 0.15)


def _energies(extent: Extent) -> Span:
    return padded(0, extent.start.H[-1], 0.06)


def _energies_with_headroom(extent: Extent) -> Span:
    low, high = _energies(extent)
    return low, high * 1.03


def _gathered_energies(extent: Extent) -> Span:
    """The range from 0 to the most energy that ever lies within a twentieth of the x axis."""
    if extent.is_periodic:  # Energy passes from particle to particle, and all of it may gather.
        return 0.0, padded(0, extent.start.H[-1], 0.2)[1]
    H = np.interp(extent.xi, extent.start.xi, extent.start.H)
    reach = (extent.y.max() - extent.y.min()) / 20
    most = max((np.interp(y + reach, y, H) - H).max() for y in np.maximum.accumulate(extent.y[::2], axis=1))
    return 0.0, padded(0, most, 0.45)[1]


def _densities(extent: Extent) -> Span:
    """ρ peaks at about u_x²/ρ₀, which would flatten all else. The range stops at 4 times a typical slope, or ρ₀."""
    initial, peaks = density_peaks(extent.solution, extent.t_end)
    start = extent.start
    most = 4 * max(np.abs(initial).max(), np.sqrt(start.V[-1] / (start.y[-1] - start.y[0])))
    if not initial.any():
        return padded(0, most, 0.06)
    return padded(max(min(peaks.min(), 0), -most), min(max(peaks.max(), 0), most), 0.06)


def _breaking_times(extent: Extent) -> Span:
    t_end, first = extent.t_end, extent.first_breaking
    if (lap := extent.solution.lap or np.inf) < 20 * t_end:
        return -0.05 * lap, 1.2 * lap
    latest = first if t_end < first < 20 * t_end else t_end
    return -0.05 * latest, 1.45 * latest


X = Axis("x", _places, "$x$", row=Y, moves=True)
X0 = Axis("x0", lambda extent: padded(extent.start.y[0], extent.start.y[-1], 0.08), "$x$", row=Y, follows=False)
LABELS = Axis("xi", lambda extent: padded(extent.start.xi[0], extent.start.xi[-1], 0.04), "$ξ$", row=XI)
T = Axis("t", lambda extent: (0.0, extent.t_end), "$t$")

# In the order of the automatic layout.
# fmt: off
_ENTRIES = (
    PanelEntry(
        "text", "Text", "", Group.TEXT, None, None,
        "Your own words and formulas. Alone they make a title card or a derivation, and beside plots a slide. "
        "Double-click here to type.",
        has_fates=False, since=4,
    ),
    PanelEntry(
        "u", "Wave", "u(t, x)", Group.EULERIAN, X, Axis("u", _velocities, row=U, moves=True),
        "The wave now, over the dotted wave it began as. Each point moves sideways at the speed u, so a falling "
        "slope steepens until it is vertical: the wave breaks.",
        weight=1.45, short="Wave u", since=1,
    ),
    PanelEntry(
        "closeup", "Close-up", "", Group.EULERIAN, None, None,
        "A magnifier that rides with the pinned particle, or else with the next breaking: of two at one time, the one "
        "that you have zoomed into. The axes measure from that particle, and zoom together, so what looks steeper is "
        "steeper. Grey curves are moments ago, and the dashed one is what would come out with α = 0.",
        weight=1.15, since=2,
    ),
    PanelEntry(
        "rho", "Density", "ρ(t, x)", Group.EULERIAN, X, Axis("rho", _densities),
        "The second component, over the dotted density it began as. The particles carry it, so it piles up where "
        "they crowd, and pushes them apart again: a particle with ρ ≠ 0 never breaks. A spike that leaves the panel "
        "is marked with its height.",
        short="Density ρ", since=2,
    ),
    PanelEntry(
        "F", "Energy", "F(t, x)", Group.EULERIAN, X, Axis("F", _energies_with_headroom, row=V),
        "The energy to the left of x. It jumps where energy has gathered in one point. G is the same without "
        "losses, so the shaded gap is what α has removed. On a circle both count from the period's left end.",
        short="Energy F", since=1,
    ),
    PanelEntry(
        "mu", "Where the energy is", "μ", Group.EULERIAN, X, Axis("mu", _gathered_energies),
        "The energy in a short length about each x, on a square-root scale. Where it is spread out, that is its "
        "density times the length, which the panel names. It gathers into spikes as the wave breaks, and a spike's "
        "height is its energy. An atom, which is energy in one point, is a stem. The pale part has been dissipated.",
        short="Energy near x", since=2,
    ),
    PanelEntry(
        "characteristics", "Characteristics", "y(t, ξ)", Group.EULERIAN, X, T,
        "The paths of the particles, with time running upwards. Where paths touch, the wave breaks: those "
        "points are dotted. The horizontal line is now.",
        short="Characteristics", since=1,
    ),
    PanelEntry(
        "history", "History", "u", Group.EULERIAN, X, None,
        "The wave at many times, one behind another, with the present one in bold. Each starts at the height of its "
        "time on the axis. On a circle the middle of each one's range lies there.",
        weight=1.3, since=4,
    ),
    PanelEntry(
        "heat", "Heat map", "u", Group.EULERIAN, X, T,
        "The whole run in one picture: colour is the height of the wave, and time runs upwards.",
        has_fates=False, since=1,
    ),
    PanelEntry(
        "density", "Energy density", "u_x^2", Group.EULERIAN, X, T,
        "Where the energy is, with time running upwards. It gathers into the bright lines as the wave breaks. "
        "The scale is logarithmic.",
        short="Energy density", has_fates=False, since=1,
    ),
    PanelEntry(
        "u0", "Projected wave", "u_0", Group.EULERIAN, X0, Axis("u0", _initial_velocities, row=U, follows=False),
        "The given wave, dotted, and the straight pieces that replace it. On each shaded pair of cells they "
        "keep the end values and the energy. Take a large Δx to see them.",
        short="Projected u₀", since=1,
    ),
    PanelEntry(
        "F0", "Projected energy", "F_0", Group.EULERIAN, X0, Axis("F0", _energies_with_headroom, row=V, follows=False),
        "The given energy, dotted, and its projection. An arrow shows each atom moving to the left end of its "
        "pair of cells.",
        short="Projected F₀", since=1,
    ),
    PanelEntry(
        "slope", "Slope", "u_x", Group.LAGRANGIAN, LABELS, None,
        "The slope of the wave at the particle ξ, on a scale that reaches ±∞. A falling slope dives to −∞, which is "
        "breaking, and comes back from +∞. The dotted curve is the slope at t = 0.",
        short="Slope", since=2,
    ),
    PanelEntry(
        "y", "Position", "y", Group.LAGRANGIAN, LABELS, Axis("y", _positions, row=Y, moves=True),
        "Where the particle with the label ξ is now. A flat stretch means that many particles share one "
        "place, which is what breaking is.",
        since=1,
    ),
    PanelEntry(
        "U", "Velocity", "U", Group.LAGRANGIAN, LABELS, Axis("U", _velocities, row=U, moves=True),
        "The velocity of the particle ξ, which is the height of the wave where it is. Seen this way, nothing "
        "ever becomes steep.",
        since=1,
    ),
    PanelEntry(
        "V", "Energy", "V", Group.LAGRANGIAN, LABELS, Axis("V", _energies, row=V),
        "The energy that the particles up to ξ have now. When they break, their stretch of the curve loses the "
        "fraction α of its slope.",
        since=1,
    ),
    PanelEntry(
        "H", "Initial energy", "H", Group.LAGRANGIAN, LABELS, Axis("H", _energies, row=H),
        "The energy of the particles up to ξ without losses. On the line it never changes. Compare it with V. "
        "On a circle it is V and all that those particles have lost.",
        since=1,
    ),
    PanelEntry(
        "tau", "Breaking time", "τ", Group.LAGRANGIAN, LABELS, Axis("tau", _breaking_times),
        "When the particle ξ breaks: the steeper its fall, the sooner. Shaded particles never do, and atoms "
        "have τ = 0. The horizontal line is now. These are the grid's cells, so one at a corner may break early. "
        "On a circle τ counts from the start of the present lap.",
        short="Breaking τ", since=1,
    ),
    PanelEntry(
        "crystal", "Liquid crystal", "", Group.STRIP, X, None,
        "A schematic of what the equation models: rod-like molecules, each turned in proportion to u.",
        weight=1.55, since=1,
    ),
    PanelEntry(
        "energy", "Total energy", "F_∞(t)", Group.STRIP, None, None,
        "The total energy through the run, with a triangle at each notable breaking. Drag here to move through "
        "time; hold Shift not to snap.",
        short="Total energy", has_fates=False, since=1,
    ),
)
# fmt: on

PANELS = {entry.name: entry for entry in _ENTRIES}
AXES = {axis.name: axis for entry in _ENTRIES for axis in (entry.x_axis, entry.y_axis) if axis is not None}
