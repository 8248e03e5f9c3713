"""How a scene is looked at: theme, style, panels, camera and the marked particles."""

from dataclasses import dataclass, replace
from typing import Any

from hsstudio.problem.wave import Span
from hsstudio.scene.layout import Layout, names_in, with_panels
from hsstudio.scene.moments import Breaking, Pin, checked_breaking, checked_pin
from hsstudio.scene.panels import AXES, PANELS
from hsstudio.scene.style import Style
from solver.errors import InputError, named_choice, not_negative, one_of, positive

THEME_NAMES = ("light", "dark", "projector", "paper")
DEFAULT_PANELS = ("u", "F", "characteristics", "y", "U", "V", "H", "tau", "energy")
"""Those of a scene that names none."""
CLIP_PANELS = ("u", "closeup", "energy")
"""Those of a new movie."""
OVERVIEW: Layout = ("1.75: u:1.75 closeup", "F y U V H tau", "energy")
"""That of a new wave, and of most presets."""
AXES_FITS = {"run": "fit the whole run", "wave": "follow the wave"}
SHAPES = {"16:9": (1920, 1080), "4:3": (1440, 1080), "square": (1080, 1080), "portrait": (1080, 1920)}
"""The shapes that the stage can be locked to, each with its usual size in an export."""
MOST_TRAILS = 12
LEAST_ZOOM, MOST_ZOOM = 0.1, 1e6

_FURTHEST = 1e200  # Wider than the limit on inputs, since a run can carry the wave far beyond them.
LONGEST_TEXT = 1000
LONGEST_MOVIE = 36_000.0


def checked_panels(names: tuple[str, ...]) -> tuple[str, ...]:
    """The named panels, each once, in the stage's order."""
    chosen = {named_choice(name, PANELS, "panel") for name in names}
    if not chosen:
        raise InputError("At least one panel must be shown.")
    return tuple(name for name in PANELS if name in chosen)


def checked_text(text: str, name: str) -> str:
    if len(text) > LONGEST_TEXT:
        raise InputError(f"{name} has {len(text)} characters, and the limit is {LONGEST_TEXT}.")
    return text


def checked_span(span: Span, name: str) -> Span:
    """Return the range as two floats. Raises InputError unless they are finite and rising."""
    if not -_FURTHEST < span[0] < span[1] < _FURTHEST:
        raise InputError(f"{name} must be two finite numbers, the smaller first, not [{span[0]:g}, {span[1]:g}].")
    return float(span[0]), float(span[1])


def checked_seconds(seconds: float, name: str) -> float:
    """Return the seconds. Raises InputError if they are negative or too many for a movie."""
    if not_negative(seconds, name) > LONGEST_MOVIE:
        raise InputError(f"{name} is {seconds:g} s, and the limit is {LONGEST_MOVIE:g} s.")
    return seconds


@dataclass(frozen=True)
class Camera:
    """The range of each axis that has been zoomed or panned; the others fit the whole run.

    With `follow`, those ranges keep their size but stay centred on the pinned particle. With `track` = (ξ, t) they
    hold at that time, and move along with that particle.

    With a `breaking`, x and u are `zoom` times closer than fitted, about the particle that breaks. Such a
    camera suits any wave. `Shot.resolved` puts that particle into `track`.
    """

    spans: tuple[tuple[str, Span], ...] = ()
    follow: bool = False
    track: tuple[float, float] | None = None
    breaking: Breaking | None = None
    zoom: float = 1.0

    def __post_init__(self) -> None:
        if self.breaking is not None:
            object.__setattr__(self, "breaking", checked_breaking(self.breaking, "The camera's breaking"))
            if self.follow or dict(self.spans).keys() & {"x", "u"}:
                raise InputError("A camera on a breaking has a zoom in place of x, u and follow, so leave those out.")
        elif self.zoom != 1:
            raise InputError("The camera's zoom needs the number of a breaking, such as breaking = 1.")
        if not LEAST_ZOOM <= self.zoom <= MOST_ZOOM:
            raise InputError(f"The camera's zoom must be {LEAST_ZOOM:g} to {MOST_ZOOM:g}, not {self.zoom:g}.")
        spans = {one_of(axis, AXES, "axis"): checked_span(span, f"The camera's {axis}") for axis, span in self.spans}
        object.__setattr__(self, "spans", tuple(sorted(spans.items())))
        if self.track is not None:
            if not abs(self.track[0]) < _FURTHEST:
                raise InputError(f"The tracked particle must be a finite number, not {self.track[0]:g}.")
            not_negative(self.track[1], "The time in the camera's track")

    def with_spans(self, spans: dict[str, Span]) -> "Camera":
        """Return the camera with these axes' ranges set, and the others as they are."""
        return replace(self, spans=(*self.spans, *spans.items()))

    @property
    def moved_axes(self) -> tuple[str, ...]:
        """The names of the axes that are zoomed or panned."""
        return (*dict(self.spans), *(() if self.breaking is None else ("x", "u")))


@dataclass(frozen=True)
class View:
    """How a scene is shown: its time, theme, panels, camera, caption and marked particles."""

    theme: str = "light"
    panels: tuple[str, ...] = DEFAULT_PANELS
    enlarged: str | None = None
    t: float = 0.0
    camera: Camera = Camera()
    pinned: Pin = None  # `Shot.resolved` turns a breaking's name into its ξ.
    selection: Span | None = None  # a range of ξ
    exact: bool = False
    caption: str = ""
    duration: float = 8.0  # of plain playback, in seconds
    particles: bool = False
    trails: bool | tuple[float, ...] = False  # True chooses the times
    axes: str = "run"
    layout: Layout | None = None  # It decides `panels`. Without one, they are laid out automatically.
    shape: str | None = None
    second: float | None = None  # of the movie, if this view is a still from it
    style: Style = Style()  # noqa: RUF009 (frozen)

    def __post_init__(self) -> None:
        object.__setattr__(self, "theme", named_choice(self.theme, THEME_NAMES, "theme"))
        object.__setattr__(
            self, "panels", checked_panels(self.panels if self.layout is None else names_in(self.layout))
        )
        if self.shape is not None:
            object.__setattr__(self, "shape", named_choice(self.shape, SHAPES, "shape"))
        if self.second is not None:
            checked_seconds(self.second, "The view's second")
        if self.enlarged is not None:
            object.__setattr__(self, "enlarged", named_choice(self.enlarged, PANELS, "panel"))
        not_negative(self.t, "t")
        if isinstance(self.pinned, str):
            object.__setattr__(self, "pinned", checked_pin(self.pinned, "pinned"))
        elif self.pinned is not None and not abs(self.pinned) < _FURTHEST:
            raise InputError(f"The pinned particle must be a finite number, not {self.pinned:g}.")
        if self.selection is not None:
            checked_span(self.selection, "The selection")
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
        if self.layout is not None and "panels" in changes and "layout" not in changes:
            panels = checked_panels(changes["panels"])
            changes["layout"] = self.layout if panels == self.panels else with_panels(self.layout, panels)
        return replace(self, **changes)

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

    def with_panels_of(self, other: "View") -> "View":
        """Return the view with the other's panels and layout, and none enlarged."""
        return replace(self, panels=other.panels, layout=other.layout, enlarged=None)

    def has_panels_of(self, other: "View") -> bool:
        """Return whether the view shows just the other's panels, in its layout."""
        return (self.shown_panels, self.shown_layout) == (other.panels, other.layout)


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
