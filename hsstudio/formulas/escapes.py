"""Control characters that a backslash in double quotes has made of a LaTeX command: "\\frac" is a form feed and rac."""

import re

_CONTROLS = {
    "\a": ("a", "bell"),
    "\b": ("b", "backspace"),
    "\f": ("f", "form feed"),
    "\n": ("n", "line break"),
    "\r": ("r", "carriage return"),
    "\t": ("t", "tab"),
    "\v": ("v", "vertical tab"),
    "\x1b": ("e", "escape character"),
}
# Tabs and line breaks also lay out long formulas, so they count only before the rest of a command's name.
_DAMAGED = re.compile(
    r"[\a\b\f\v\x1b][A-Za-z]*|\t(?:anh?|au|heta|imes|frac|ext[a-z]*|ilde)(?![A-Za-z])"
    r"|\n(?:u|eq)(?![A-Za-z])|\r(?:ight|ho|vert|floor|ceil|m)(?![A-Za-z])"
)


def damage(text: str) -> str:
    """A sentence about the first such character, or nothing."""
    if (match := _DAMAGED.search(text)) is None:
        return ""
    return (
        f"Character {match.start() + 1} is a {_CONTROLS[match[0][0]][1]}, which is what double quotes make of "
        f"{repaired(match[0])}. Put the formula in single quotes in a scene, or in r'…' in Python."
    ).replace("a escape", "an escape")


def repaired(text: str) -> str:
    return _DAMAGED.sub(lambda match: "\\" + _CONTROLS[match[0][0]][0] + match[0][1:], text)
