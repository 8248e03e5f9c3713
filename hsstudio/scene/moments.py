"""Times and particles that are named after a breaking, such as "just before breaking 2", and so follow the wave."""

import re
from itertools import product
from string import ascii_lowercase
from typing import NamedTuple

from hsstudio.formulas import parse_number
from solver.errors import InputError, not_negative

When = float | str  # a value of t, or its name
Pin = float | str | None  # a particle's ξ, a name such as "breaking 2" for the particle that breaks then, or none

LIVE_NAME = re.compile(r"\{\{\s*(\w+)\s*\}\}")  # a live value in a text, such as {{t}}
DIFFERENCE = re.compile(r"difference([1-9])")  # the live value for a variant's distance from the solution
STORY = "{{story}}"  # the live value for a sentence on what the step does
END = "end"
PHASES = ("before", "just before", "", "just after", "after")

_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth")
_LETTERS = ["".join(letters) for length in (1, 2) for letters in product(ascii_lowercase, repeat=length)]
_BREAKING = r"(\d{1,3})([a-z]{0,2})"
_NAME = re.compile(rf"(?:((?:just )?(?:before|after)) |at )?(?:breaking {_BREAKING}|the (\w+)(?: breaking)?)")
_LIVE_VALUE = re.compile(rf"breaking{_BREAKING}_(t|x|energy|lost)")


class Breaking(NamedTuple):
    """A breaking's name. The number counts times. The leftmost at a time is "2", and the next are "2b" and "2c"."""

    number: int
    place: int = 0  # among those at its time, from the left

    def __str__(self) -> str:
        return f"{self.number}{_LETTERS[self.place] if self.place else ''}"


def breaking_of(name: When | None) -> Breaking | None:
    """Return the breaking that a time or a pin is named after, or None."""
    return next(iter(breakings_in(name)), None)


def name_of(breaking: Breaking | int, phase: str = "") -> str:
    """Return a name such as "just before breaking 2"."""
    return f"{phase} breaking {breaking}".strip()


def is_name(text: str) -> bool:
    """Return whether the text is meant as a name rather than as a number such as "2/pi"."""
    return bool(re.search(r"break|before|after|^\s*(the|end)\b", text.lower()))


def checked_when(when: When, name: str) -> When:
    """Check a time, and return it as a number or as a name in its usual spelling."""
    if not isinstance(when, str):
        return not_negative(when, name)
    if re.match(r"\s*step\s*\d", when, re.IGNORECASE):  # In a formula, `step` is Heaviside's function.
        raise InputError(f"{when.strip()[:40]!r} is a place in the movie, and not a time of the equation.")
    if not is_name(when):
        return not_negative(parse_number(when), name)
    text = " ".join(when.lower().split())
    if text in (END, "the end"):
        return END
    phase, breaking = phase_and_breaking(text)
    return name_of(breaking, phase)


def checked_pin(text: str, name: str) -> str:
    """A particle's name in its usual spelling."""
    phase, breaking = phase_and_breaking(" ".join(text.lower().split()))
    if phase:
        raise InputError(f"{name} is a particle, so write {name_of(breaking)!r} and not {text!r}.")
    return name_of(breaking)


def checked_breaking(value: object, name: str) -> Breaking:
    """Read a breaking's name from a number such as 2, or from text such as "2b"."""
    text = f"{value:g}" if isinstance(value, float) else str(value)
    if (match := re.fullmatch(_BREAKING, text.strip().lower())) is None or not int(match[1]):
        raise InputError(f'{name} is counted from 1, as in 2 or "2b", so it cannot be {text[:40]}.')
    return _breaking(match[1], match[2])


def breakings_in(*values: object) -> set[Breaking]:
    """Return the breakings that these times and pins are named after."""
    return {phase_and_breaking(value)[1] for value in values if isinstance(value, str) and value != END}


def live_value_of(name: str) -> tuple[Breaking, str] | None:
    """Return the breaking and the quantity of a live value such as breaking2_t."""
    match = _LIVE_VALUE.fullmatch(name)
    return (_breaking(match[1], match[2]), match[3]) if match and int(match[1]) else None


def breakings_in_text(text: str) -> set[Breaking]:
    """Return the breakings whose live values the text uses."""
    found = (live_value_of(name) for name in LIVE_NAME.findall(text))
    return {value[0] for value in found if value is not None}


def missing_breaking(breaking: Breaking = Breaking(1)) -> str:  # noqa: B008 (frozen)
    """Return the message that the run lacks this breaking."""
    number = breaking.number
    if breaking.place:
        return f"This wave has no breaking {breaking}, which would be at the same time as breaking {number}."
    if number == 1:
        return "This wave does not break before the run ends."
    which = f"{_ORDINALS[number - 1]} breaking" if number <= len(_ORDINALS) else f"breaking number {number}"
    return f"This wave has no {which} before the run ends."


def _breaking(digits: str, letters: str) -> Breaking:
    return Breaking(int(digits), _LETTERS.index(letters or "a"))


def phase_and_breaking(text: str) -> tuple[str, Breaking]:
    """Return the two parts of a name such as "just before breaking 2". Raises InputError if it is none."""
    match = _NAME.fullmatch(text)
    if match and match[2] and int(match[2]):
        return match[1] or "", _breaking(match[2], match[3])
    if match and match[4] in _ORDINALS:
        return match[1] or "", Breaking(_ORDINALS.index(match[4]) + 1)
    raise InputError(
        f"{text!r} names no breaking. Write 'breaking 1', with 'before', 'just before', 'just after' or 'after' in "
        "front if need be, or 'end'."
    )
