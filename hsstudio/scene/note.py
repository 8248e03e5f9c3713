"""A note on the stage: words that are tied to something in a panel, or a shaded range."""

from dataclasses import dataclass

from hsstudio.scene.moments import When, breakings_in, breakings_in_text, checked_when
from hsstudio.scene.panels import PANELS
from hsstudio.scene.view import checked_seconds, checked_span, checked_text
from hsstudio.scene.wave import Span
from solver.errors import InputError, finite, one_of

MOST_NOTES = 200
FADE = 0.4  # seconds

_TIES = ("at", "particle", "breaking", "range")


@dataclass(frozen=True)
class Note:
    """It is tied to at most one of a place `at`, a `particle`, a `breaking` and a `range` along the panel's x axis.

    It shows from `start` until `end`. A number there is a second of the movie, and a name is a value of t.
    """

    text: str = ""
    panel: str = "u"
    at: tuple[float, float] | None = None
    particle: float | None = None
    breaking: int | None = None
    range: Span | None = None
    arrow: bool = True
    offset: tuple[float, float] | None = None  # of the words' middle, in hundredths of the panel's width and height
    start: When = 0.0
    end: When | None = None

    def __post_init__(self) -> None:
        checked_text(self.text, "A note")
        one_of(self.panel, PANELS, "panel")
        if len(ties := [name for name in _TIES if getattr(self, name) is not None]) > 1:
            raise InputError(f"A note is tied to one thing, but this one has both {ties[0]} and {ties[1]}.")
        for value in (*(self.at or ()), *(self.offset or ()), self.particle or 0.0):
            finite(value, "A note's place")
        if self.breaking is not None and not (isinstance(self.breaking, int) and 1 <= self.breaking <= 999):
            raise InputError(f"A note's breaking is counted from 1, so it cannot be {self.breaking:g}.")
        if self.range is not None:
            checked_span(self.range, "A note's range")
        for name in ("start", "end"):
            if (when := getattr(self, name)) is not None:
                when = checked_when(when, f"A note's {name}")
                object.__setattr__(
                    self, name, when if isinstance(when, str) else checked_seconds(when, f"A note's {name}")
                )
        if isinstance(self.start, float) and isinstance(self.end, float) and self.end <= self.start:
            raise InputError(f"A note must end after it starts, not at {self.end:g} s after {self.start:g} s.")

    @property
    def breakings(self) -> set[int]:
        """The numbers of those that it needs."""
        own = set() if self.breaking is None else {self.breaking}
        return own | breakings_in(self.start, self.end) | breakings_in_text(self.text)
