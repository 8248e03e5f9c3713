"""How a scene is looked at: its theme and style, and the picture that it opens on."""

from dataclasses import dataclass, replace
from typing import Any

from hsstudio.scene.layout import Layout, with_panels
from hsstudio.scene.limits import checked_seconds, checked_text
from hsstudio.scene.picture import SHOWN, Shown, checked_panels, checked_values
from hsstudio.scene.style import Style
from solver.errors import InputError, named_choice, not_negative, positive

THEME_NAMES = ("light", "dark", "projector", "paper")
CLIP_PANELS = ("u", "closeup", "energy")
"""Those of a new movie."""
OVERVIEW: Layout = ("1.75: u:1.75 closeup", "F y U V H tau", "energy")
"""That of a new wave, and of most presets."""
LOOKS = {"plot": "plot, with all numbers", "talk": "talk, for a room"}
AXES_FITS = {"run": "fit the whole run", "wave": "follow the wave"}
SHAPES = {"16:9": (1920, 1080), "4:3": (1440, 1080), "square": (1080, 1080), "portrait": (1080, 1920)}
"""The shapes that the stage can be locked to, each with its usual size in an export."""
MOST_TRAILS = 12


@dataclass(frozen=True, kw_only=True)
class View(Shown):
    """How a scene is shown: the values that a step can change too, and those that all steps share."""

    theme: str = "light"
    look: str = "plot"
    t: float = 0.0
    exact: bool = False
    caption: str = ""
    duration: float = 8.0  # of plain playback, in seconds
    particles: bool = False
    trails: bool | tuple[float, ...] = False  # True chooses the times
    axes: str = "run"
    shape: str | None = None
    second: float | None = None  # of the movie, if this view is a still from it
    style: Style = Style()  # noqa: RUF009 (frozen)

    def __post_init__(self) -> None:
        object.__setattr__(self, "theme", named_choice(self.theme, THEME_NAMES, "theme"))
        object.__setattr__(self, "look", named_choice(self.look, LOOKS, "look"))
        for key, value in checked_values({key: getattr(self, key) for key in SHOWN}).items():
            object.__setattr__(self, key, value)
        if self.shape is not None:
            object.__setattr__(self, "shape", named_choice(self.shape, SHAPES, "shape"))
        if self.second is not None:
            checked_seconds(self.second, "The view's second")
        not_negative(self.t, "t")
        checked_text(self.caption, "The caption")
        checked_seconds(positive(self.duration, "The duration"), "The duration")
        object.__setattr__(self, "axes", named_choice(self.axes, AXES_FITS, "choice of axes"))
        if not isinstance(self.trails, bool):
            if len(self.trails) > MOST_TRAILS:
                raise InputError(f"There are {len(self.trails)} trails, and the limit is {MOST_TRAILS}.")
            times = {not_negative(t, "A trail's time") for t in self.trails}
            object.__setattr__(self, "trails", tuple(sorted(times)) or False)

    def changed(self, **changes: Any) -> "View":
        """Return the view with these changes. A new choice of panels is fitted into its layout, if it has one."""
        if changes.keys() <= {"t", "second"} and changes.get("second") is None:
            not_negative(changes.get("t", 0), "t")  # This happens for every frame, and the rest is checked already.
            vars(moved := object.__new__(View)).update(vars(self), **changes)
            return moved
        if self.layout is not None and "panels" in changes and "layout" not in changes:
            panels = checked_panels(changes["panels"])
            changes["layout"] = self.layout if panels == self.panels else with_panels(self.layout, panels)
        return replace(self, **changes)

    def shows_variant(self, number: int) -> bool:
        """Return whether the variant with this number is drawn. The exact solution has the number 0."""
        return self.compare is None or not number or number in self.compare

    @property
    def export_size(self) -> tuple[int, int]:
        """The usual width and height of an export, in pixels."""
        return SHAPES[self.shape or "16:9"]

    @property
    def pinned_xi(self) -> float | None:
        """The pinned particle's ξ, if there is one and it is known."""
        return None if isinstance(self.pinned, str) else self.pinned

    @property
    def shown_layout(self) -> Layout | None:
        """The layout in use, which is none while a panel is enlarged."""
        return self.layout if self.enlarged is None else None

    @property
    def shown_panels(self) -> tuple[str, ...]:
        """The panels on the stage. An enlarged one stands alone, apart from the energy strip."""
        if self.enlarged is None:
            return self.panels
        return checked_panels((self.enlarged, "energy") if "energy" in self.panels else (self.enlarged,))

    @property
    def has_plots(self) -> bool:
        """Whether the stage shows more than text."""
        return self.shown_panels != ("text",)

    @property
    def is_title_card(self) -> bool:
        """Whether the stage shows only a text that starts with a heading."""
        return not self.has_plots and self.text.lstrip().startswith("# ")

    def with_panels_of(self, other: "View") -> "View":
        """Return the view with the other's panels and layout, and none enlarged."""
        return replace(self, panels=other.panels, layout=other.layout, enlarged=None)

    def shows_panels_as(self, other: "View") -> bool:
        """Return whether the two views put the same panels in the same places."""
        return (self.shown_panels, self.shown_layout) == (other.shown_panels, other.shown_layout)


VIEWS = {
    "Overview": (View(layout=OVERVIEW), "The wave, its energy, and what each of its particles does."),
    "Close-up": (View(panels=CLIP_PANELS), "The wave and its close-up, large enough for a room."),
    "Space-time": (
        View(panels=("u", "characteristics", "heat", "density", "energy")),
        "The whole run at once, with time running upwards.",
    ),
    "Projection": (
        View(panels=("u", "u0", "F0", "tau", "energy")),
        "The straight pieces that replace the given wave on the grid. Take a large Δx to see them.",
    ),
}
"""The named choices of panels, each with a sentence about it."""
