"""A step of a movie, as a scene file has it. It holds only what it changes."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal

from hsstudio.problem.problem import Alpha, Settings
from hsstudio.problem.wave import Span
from hsstudio.scene.layout import Layout
from hsstudio.scene.moments import When, checked_when
from hsstudio.scene.view import Camera, View, checked_seconds
from solver.errors import finite, named_choice

EASINGS: dict[str, Callable[[float], float]] = {
    "smooth": lambda s: s * s * (3 - 2 * s),
    "linear": lambda s: s,
    "slow-down": lambda s: 1 - (1 - s) ** 2,
    "speed-up": lambda s: s * s,
    "cut": lambda s: 0.0,  # It does not set off before it arrives.
}
CAPTION_STARTS = ("departure", "arrival")


@dataclass(frozen=True)
class Keyframe:
    """A step of a movie, as a scene file has it.

    The movie arrives here `at` seconds from its start, by `easing`, and stays for `hold` seconds.
    What is None stays as the keyframe before has it, or the scene. False lets go of a pin, a selection or an enlarged
    panel. Its panels and pin show from when the movie sets off towards it, and so does a caption from "departure".
    """

    at: float
    t: When | None = None
    alpha: Alpha | None = None
    dx: float | None = None
    sliders: tuple[tuple[str, float], ...] = ()
    camera: Camera | None = None
    panels: tuple[str, ...] | None = None
    pinned: float | str | Literal[False] | None = None
    caption: str = ""
    easing: str = "smooth"
    hold: float = 0.0
    layout: Layout | None = None
    enlarged: str | Literal[False] | None = None
    selection: Span | Literal[False] | None = None
    caption_from: str = "departure"
    source: str = field(default="", compare=False, repr=False)  # its table in the scene's file, with the comments

    def __post_init__(self) -> None:
        checked_seconds(self.at, "A step's time")
        checked_seconds(self.hold, "A step's rest")
        for name, value in self.sliders:
            finite(value, f"The slider {name}")
        checked: dict[str, Any] = {
            "sliders": tuple(sorted(self.sliders)),
            "easing": named_choice(self.easing, EASINGS, "easing"),
            "caption_from": named_choice(self.caption_from, CAPTION_STARTS, "start of a caption"),
        }
        if self.t is not None:
            checked["t"] = checked_when(self.t, "t")
        if self.alpha is not None:
            checked["alpha"] = Settings(self.alpha).alpha
        if self.dx is not None:
            Settings(dx=self.dx)
        pin = None if self.pinned is False else self.pinned
        enlarged, selection = self.enlarged or None, self.selection or None
        view = View(pinned=pin, selection=selection, caption=self.caption, enlarged=enlarged, layout=self.layout)
        checked["pinned"] = self.pinned if pin is None else view.pinned
        checked["enlarged"] = view.enlarged or self.enlarged
        if self.layout is not None:
            checked["panels"] = view.panels
        elif self.panels is not None:
            checked["panels"] = View(panels=self.panels).panels
        for name, own in checked.items():
            object.__setattr__(self, name, own)

    @property
    def until(self) -> float:
        """The second at which the hold ends."""
        return self.at + self.hold
