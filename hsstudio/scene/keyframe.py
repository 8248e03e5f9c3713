"""One moment of a storyboard."""

from collections.abc import Callable
from dataclasses import dataclass

from hsstudio.scene.problem import Alpha, Settings
from hsstudio.scene.view import Camera, View, checked_seconds
from solver.errors import finite, one_of

EASINGS: dict[str, Callable[[float], float]] = {
    "smooth": lambda s: s * s * (3 - 2 * s),
    "linear": lambda s: s,
    "slow-down": lambda s: 1 - (1 - s) ** 2,
    "speed-up": lambda s: s * s,
    "cut": lambda s: 0.0,  # It does not set off before it arrives.
}


@dataclass(frozen=True)
class Keyframe:
    """The movie arrives here `at` seconds from its start, by `easing`, and stays for `hold` seconds.

    Its panels, pin and caption show from when the movie sets off towards it.
    """

    at: float
    t: float
    alpha: Alpha
    dx: float
    sliders: tuple[tuple[str, float], ...]
    camera: Camera
    panels: tuple[str, ...]
    pinned: float | None
    caption: str = ""
    easing: str = "smooth"
    hold: float = 0.0

    def __post_init__(self) -> None:
        checked_seconds(self.at, "A keyframe's time")
        checked_seconds(self.hold, "A keyframe's hold")
        one_of(self.easing, EASINGS, "easing")
        for name, value in self.sliders:
            finite(value, f"The slider {name}")
        object.__setattr__(self, "sliders", tuple(sorted(self.sliders)))
        object.__setattr__(self, "alpha", Settings(self.alpha, self.dx).alpha)
        view = View(panels=self.panels, t=self.t, pinned=self.pinned, caption=self.caption)
        object.__setattr__(self, "panels", view.panels)
