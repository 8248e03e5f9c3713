"""Where the panels look: a zoom or a pan, which may move along with a particle."""

from dataclasses import dataclass, replace

from hsstudio.problem.wave import Span
from hsstudio.scene.limits import FURTHEST, checked_span
from hsstudio.scene.moments import Breaking, Pin, checked_breaking, checked_pin
from hsstudio.scene.panels import AXES
from solver.errors import InputError, not_negative, one_of

LEAST_ZOOM, MOST_ZOOM = 0.1, 1e6


@dataclass(frozen=True)
class Camera:
    """The range of each axis that has been zoomed or panned; the others fit the whole run.

    With `follow`, those ranges keep their size but stay centred on the pinned particle. With `track` = (ξ, t) they
    hold at that time, and move along with that particle.

    With a `breaking`, x and u are `zoom` times closer than fitted, about the particle that breaks. Such a
    camera suits any wave. `Shot.resolved` puts that particle into `track`.
    With `front`, the zoom counts from ranges that just hold the breaking front, from its crest to its trough.

    `closeup` is a particle that the close-up stays with, where it would go from one breaking to the next.
    """

    spans: tuple[tuple[str, Span], ...] = ()
    follow: bool = False
    track: tuple[float, float] | None = None
    breaking: Breaking | None = None
    zoom: float = 1.0
    front: bool = False
    closeup: Pin = None

    def __post_init__(self) -> None:
        if self.breaking is not None:
            object.__setattr__(self, "breaking", checked_breaking(self.breaking, "The camera's breaking"))
            if self.follow or dict(self.spans).keys() & {"x", "u"}:
                raise InputError("A camera on a breaking has a zoom in place of x, u and follow, so leave those out.")
        elif self.zoom != 1 or self.front:
            raise InputError("The camera's zoom needs the number of a breaking, such as breaking = 1.")
        if not LEAST_ZOOM <= self.zoom <= MOST_ZOOM:
            raise InputError(f"The camera's zoom must be {LEAST_ZOOM:g} to {MOST_ZOOM:g}, not {self.zoom:g}.")
        spans = {one_of(axis, AXES, "axis"): checked_span(span, f"The camera's {axis}") for axis, span in self.spans}
        object.__setattr__(self, "spans", tuple(sorted(spans.items())))
        if isinstance(self.closeup, str):
            object.__setattr__(self, "closeup", checked_pin(self.closeup, "The camera's closeup"))
        elif self.closeup is not None and not abs(self.closeup) < FURTHEST:
            raise InputError(f"The camera's closeup must be a finite number, not {self.closeup:g}.")
        if self.track is not None:
            if not abs(self.track[0]) < FURTHEST:
                raise InputError(f"The tracked particle must be a finite number, not {self.track[0]:g}.")
            not_negative(self.track[1], "The time in the camera's track")

    def with_spans(self, spans: dict[str, Span]) -> "Camera":
        """Return the camera with these axes' ranges set, and the others as they are."""
        return replace(self, spans=(*self.spans, *spans.items()))

    @property
    def moved_axes(self) -> tuple[str, ...]:
        """The names of the axes that are zoomed or panned."""
        return (*dict(self.spans), *(() if self.breaking is None else ("x", "u")))
