"""Arithmetic on colours that are written like "#0072b2"."""

from functools import lru_cache

LEAST_CONTRAST = 4.5  # of text, by the Web Content Accessibility Guidelines


def mixed(first: str, second: str, part: float) -> str:
    """Return the colour at this part of the way from the first to the second."""
    pairs = zip(_channels(first), _channels(second), strict=True)
    return "#" + "".join(f"{round(one + (other - one) * part):02x}" for one, other in pairs)


@lru_cache(maxsize=64)
def readable(colour: str, paper: str) -> str:
    """Return the colour, made as much darker or lighter as text on this paper needs."""
    goal = max(("#000000", "#ffffff"), key=lambda end: _contrast(end, paper))
    shades = (mixed(colour, goal, step / 20) for step in range(20))
    return next((shade for shade in shades if _contrast(shade, paper) >= LEAST_CONTRAST), goal)


def _contrast(first: str, second: str) -> float:
    darker, lighter = sorted((_luminance(first), _luminance(second)))
    return (lighter + 0.05) / (darker + 0.05)


def _luminance(colour: str) -> float:
    red, green, blue = (c / 3294.6 if c <= 10 else ((c / 255 + 0.055) / 1.055) ** 2.4 for c in _channels(colour))
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue


def _channels(colour: str) -> bytes:
    return bytes.fromhex(colour[1:])
