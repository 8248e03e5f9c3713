"""The catalogue of panels: for each name in `scene.view.PANELS`, its class and what it shows."""

from hsstudio.stage.layout import Group
from hsstudio.stage.panels.base import Kind, Panel
from hsstudio.stage.panels.characteristics import CharacteristicsPanel
from hsstudio.stage.panels.crystal import CrystalPanel
from hsstudio.stage.panels.energy import TimelinePanel
from hsstudio.stage.panels.graphs import EnergyPanel, GraphPanel, WavePanel
from hsstudio.stage.panels.heat import DensityPanel, HeatPanel
from hsstudio.stage.panels.projection import ProjectionPanel
from hsstudio.stage.panels.tau import TauPanel

_X, _XI = Group.EULERIAN, Group.LAGRANGIAN

# fmt: off
CATALOGUE: dict[str, tuple[type[Panel], Kind]] = {
    "u": (WavePanel, Kind(
        "Wave", "u(t, x)", _X, "x", "u",
        "The wave now, over the dotted wave it began as. Each point moves sideways at the speed u, so a falling "
        "slope steepens until it is vertical: the wave breaks.",
        weight=1.45,
    )),
    "F": (EnergyPanel, Kind(
        "Energy", "F(t, x)", _X, "x", "F",
        "The energy to the left of x. It jumps where energy has gathered in one point. G is the same without "
        "losses, so the shaded gap is what α has removed.",
    )),
    "characteristics": (CharacteristicsPanel, Kind(
        "Characteristics", "y(t, ξ)", _X, "x", "t",
        "The paths of the particles, with time running upwards. Where paths touch, the wave breaks: those "
        "points are dotted. The level line is now.",
    )),
    "heat": (HeatPanel, Kind(
        "Heat map", "u", _X, "x", "t",
        "The whole run in one picture: colour is the height of the wave, and time runs upwards.",
    )),
    "density": (DensityPanel, Kind(
        "Energy density", "u_x^2", _X, "x", "t",
        "Where the energy is, with time running upwards. It gathers into the bright lines as the wave breaks. "
        "The scale is logarithmic.",
    )),
    "u0": (ProjectionPanel, Kind(
        "Projected wave", "u_0", _X, "x0", "u0",
        "The given wave, dotted, and the straight pieces that replace it. On each shaded pair of cells they "
        "keep the end values and the energy. Take a large Δx to see them.",
    )),
    "F0": (ProjectionPanel, Kind(
        "Projected energy", "F_0", _X, "x0", "F0",
        "The given energy, dotted, and its projection. An arrow shows each atom moving to the left end of its "
        "pair of cells.",
    )),
    "y": (GraphPanel, Kind(
        "Position", "y", _XI, "xi", "y",
        "Where the particle with the label ξ is now. A level stretch means that many particles share one "
        "place, which is what breaking is.",
    )),
    "U": (GraphPanel, Kind(
        "Velocity", "U", _XI, "xi", "U",
        "The velocity of the particle ξ, which is the height of the wave where it is. Seen this way, nothing "
        "ever becomes steep.",
    )),
    "V": (GraphPanel, Kind(
        "Energy", "V", _XI, "xi", "V",
        "The energy that the particles up to ξ have now. When they break, their stretch of the curve loses the "
        "fraction α of its slope.",
    )),
    "H": (GraphPanel, Kind(
        "Initial energy", "H", _XI, "xi", "H",
        "The energy of the particles up to ξ without losses. It never changes. Compare it with V.",
    )),
    "tau": (TauPanel, Kind(
        "Breaking time", "τ", _XI, "xi", "tau",
        "When the particle ξ breaks: the steeper its fall, the sooner. Shaded particles never do, and atoms "
        "have τ = 0. The level line is now.",
    )),
    "crystal": (CrystalPanel, Kind(
        "Liquid crystal", "", Group.STRIP, "x", "",
        "A schematic of what the equation models: rod-like molecules, each turned in proportion to u.",
        weight=1.55,
    )),
    "energy": (TimelinePanel, Kind(
        "Total energy", "F_∞(t)", Group.STRIP, "", "",
        "The total energy through the run, with a triangle at each notable breaking. Drag here to move through "
        "time; hold Shift not to snap.",
    )),
}
# fmt: on
