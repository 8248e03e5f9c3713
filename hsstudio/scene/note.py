"""A note on the stage: words that are tied to something in a panel, or a shaded range."""

import re
from dataclasses import dataclass, field, replace

from hsstudio.formulas import parse_number
from hsstudio.problem.wave import Span
from hsstudio.scene.limits import checked_seconds, checked_span, checked_text
from hsstudio.scene.moments import Breaking, When, breakings_in, breakings_in_text, checked_breaking, checked_when
from hsstudio.scene.panels import PANELS
from solver.errors import InputError, finite, named_choice

MOST_NOTES = 200
FADE = 0.4  # seconds

_TIES = ("at", "particle", "breaking", "range")
STEP_NAME = re.compile(
    r"\s*(?:the )?(move to )?step (\d{1,3})\s*(?:([-+−])\s*(\d+\.?\d*(?:e-?\d+)?)\s*s?|,(.+))?\s*", re.IGNORECASE
)


@dataclass(frozen=True)
class StepMark:
    """A step, counted from 1. A note that starts here shows from its arrival, or with `is_move` from its move on.

    `within` is finer: the seconds from the arrival at which the note is whole, or the name of a value of t. The note
    may then reach into the moves beside the step, but never onto another step's picture.
    """

    number: int
    is_move: bool = False
    within: When | None = None

    def __str__(self) -> str:
        if isinstance(self.within, float):
            return f"step {self.number} {'-' if self.within < 0 else '+'} {abs(self.within):.10g} s"
        return f"{'move to ' * self.is_move}step {self.number}" + (f", {self.within}" if self.within else "")

    def reach(self, outwards: int) -> float:
        """Return the furthest position of a note's start (−1) or end (1): the step's index, or a half for a move."""
        return self.number - 1 + outwards * (self.is_move or self.within is not None) / 2


Timing = When | StepMark


@dataclass(frozen=True)
class Note:
    """Words, an arrow or a shaded range in a panel.

    It is tied to at most one of a place `at`, a `particle`, a `breaking` and a `range` along the panel's x axis.
    It shows from `start` until `end`. Each is a step, a second of the movie, or the name of a value of t.
    """

    text: str = ""
    panel: str = "u"
    at: tuple[float, float] | None = None
    particle: float | None = None
    breaking: Breaking | None = None
    range: Span | None = None
    arrow: bool = True
    offset: tuple[float, float] | None = None  # of the words' middle, in hundredths of the panel's width and height
    start: Timing = 0.0
    end: Timing | None = None
    source: str = field(default="", compare=False, repr=False)  # its table in the scene's file, with the comments

    def __post_init__(self) -> None:
        checked_text(self.text, "A note")
        object.__setattr__(self, "panel", named_choice(self.panel, PANELS, "panel"))
        if len(ties := [name for name in _TIES if getattr(self, name) is not None]) > 1:
            raise InputError(f"A note is tied to one thing, but this one has both {ties[0]} and {ties[1]}.")
        for value in (*(self.at or ()), *(self.offset or ()), self.particle or 0.0):
            finite(value, "A note's place")
        if self.breaking is not None:
            object.__setattr__(self, "breaking", checked_breaking(self.breaking, "A note's breaking"))
        if self.range is not None:
            checked_span(self.range, "A note's range")
        for name in ("start", "end"):
            if (when := getattr(self, name)) is not None:
                object.__setattr__(self, name, _checked_timing(when, f"A note's {name}"))
        if isinstance(self.start, float) and isinstance(self.end, float) and self.end <= self.start:
            raise InputError(f"A note must end after it starts, not at {self.end:g} s after {self.start:g} s.")
        if isinstance(self.end, StepMark):
            if self.end.is_move:
                raise InputError(f"A note lasts until a step is left, so write 'step {self.end.number}' for its end.")
            if isinstance(self.start, StepMark) and self.end.number < self.start.number:
                raise InputError(f"A note must end after it starts, not with {self.end} after {self.start}.")

    @property
    def breakings(self) -> set[Breaking]:
        """The breakings that the note's tie, timing and text name."""
        own = set() if self.breaking is None else {self.breaking}
        return own | breakings_in(*map(finest, (self.start, self.end))) | breakings_in_text(self.text)

    @property
    def is_timed_by_movie(self) -> bool:
        """Whether steps or seconds time the note. Any other shows at all times, or at named values of t."""
        return any(when and not isinstance(when, str) for when in (self.start, self.end))

    @property
    def last_step_named(self) -> int:
        """The highest step number in its timing, or 0."""
        return max((when.number for when in (self.start, self.end) if isinstance(when, StepMark)), default=0)


def finest(when: Timing | None) -> When | None:
    """Return the seconds or the name of a time that a timing has, besides any step."""
    return when.within if isinstance(when, StepMark) else when


def parse_place(text: str) -> float | StepMark:
    """Read a place in a movie: a number, or a step such as "step 4". A formula would take `step` for Heaviside's."""
    if not re.match(r"\s*(the )?(move to )?steps?(?![a-z]*\s*\()", text, re.IGNORECASE):
        return parse_number(text)
    if (
        not STEP_NAME.fullmatch(text)
        or not isinstance(mark := _checked_timing(text, "A step"), StepMark)
        or isinstance(mark.within, str)
    ):
        raise InputError(f'{text[:40]!r} names no step. Write it as "step 4".')
    return mark


def _checked_timing(when: Timing, name: str) -> Timing:
    if isinstance(when, str) and (match := STEP_NAME.fullmatch(when)):
        within = match[5] if match[3] is None else float(match[4]) * (1 if match[3] == "+" else -1)
        when = StepMark(int(match[2]), bool(match[1]) and within is None, within)
    if isinstance(when, StepMark):
        if when.number < 1:
            raise InputError(f"A step is counted from 1, so it cannot be {when.number}.")
        if isinstance(when.within, str) and not isinstance(checked_when(when.within, name), str):
            raise InputError(f"After a step and a comma comes the name of a time, not {when.within.strip()!r}.")
        return replace(when, within=checked_when(when.within, name)) if isinstance(when.within, str) else when
    when = checked_when(when, name)
    return when if isinstance(when, str) else checked_seconds(when, name)
