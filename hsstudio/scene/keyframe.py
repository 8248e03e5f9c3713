"""A step of a movie, as a scene file has it. It holds only what it changes."""

from collections.abc import Callable, Container
from dataclasses import dataclass, field, replace

from hsstudio.scene.limits import LONGEST_PAGE, checked_seconds, checked_text
from hsstudio.scene.picture import Values, checked_values
from solver.errors import named_choice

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
    A value that is not among its `changes` stays as the keyframe before has it, or the scene.
    """

    at: float
    changes: Values = field(default_factory=dict, hash=False)
    caption: str = ""
    easing: str = "smooth"
    hold: float = 0.0
    caption_from: str = "departure"
    speaker: str = ""  # notes that only the speaker sees
    # A new step's rest grows with its words, until the user sets a length. This is not saved.
    may_grow: bool = field(default=False, compare=False, repr=False)
    source: str = field(default="", compare=False, repr=False)  # its table in the scene's file, with the comments

    def __post_init__(self) -> None:
        checked_seconds(self.at, "A step's time")
        checked_seconds(self.hold, "A step's rest")
        checked_text(self.caption, "The caption")
        checked_text(self.speaker, "A speaker's note", LONGEST_PAGE)
        object.__setattr__(self, "changes", checked_values(self.changes))
        object.__setattr__(self, "easing", named_choice(self.easing, EASINGS, "easing"))
        object.__setattr__(self, "caption_from", named_choice(self.caption_from, CAPTION_STARTS, "start of a caption"))

    @property
    def until(self) -> float:
        """The second at which the hold ends."""
        return self.at + self.hold

    def setting(self, changes: Values) -> "Keyframe":
        """Return the keyframe with its timing and words, and just these changes."""
        return self if changes == self.changes else replace(self, changes=changes)

    def without(self, keys: Container[str]) -> "Keyframe":
        """Return the keyframe with these values inherited."""
        return self.setting({key: value for key, value in self.changes.items() if key not in keys})
