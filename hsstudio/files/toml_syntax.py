"""Reading TOML that has passed through a word processor or a web page, and explaining why a text is not TOML."""

import re
import tomllib
import unicodedata
from typing import Any

from solver.errors import InputError

_SPACES = "\xa0\u2000-\u200a\u202f\u205f\u3000"
_INVISIBLE = "\xad\u200b-\u200f\u202a-\u202e\u2060\ufeff"
STRING_OR_COMMENT = re.compile(
    r'"""(?:\\[\s\S]|[^\\])*?"{3,5}' r"|'{3}[\s\S]*?'{3,5}" r'|"(?:\\.|[^"\\\n])*"' r"|'[^'\n]*'|#.*"
)
# Strings and comments come first, so that the characters inside them are left as they are.
_TOKEN = re.compile(
    rf"(?P<plain>{STRING_OR_COMMENT.pattern})"
    r"""|(?P<quoted>[“”„«"][^“”"»\n]*[“”"»]|[‘’‚'][^‘’'\n]*[‘’'])"""
    rf"|(?P<space>[{_SPACES}])|(?P<invisible>[{_INVISIBLE}])|(?P<minus>[−–—‐‑])|(?P<wide>[！-～])"
)
_CODE_FENCE = re.compile(r"\A\s*```\w*|^```(?=\s*\Z)", re.MULTILINE)
_PLACE = re.compile(r"at line (\d+), column (\d+)")
_BAD_ESCAPE = re.compile(r'"(?:[^"\\]|\\["\\btnfr]|\\u[0-9a-fA-F]{4})*(\\(?:[A-Za-z]+|[^"\\]))')


def parse_toml(text: str) -> tuple[dict[str, Any], str, list[str]]:
    """The document, the text that it was read from once typographic characters were replaced, and remarks on those."""
    try:
        return tomllib.loads(text), text, []
    except (ValueError, RecursionError):
        text, remarks = _with_plain_characters(_CODE_FENCE.sub("", text))
    try:
        return tomllib.loads(text), text, remarks
    except ValueError as error:
        raise InputError(_explained(str(error), text)) from None
    except RecursionError:
        raise InputError("This is not a scene: its brackets are nested too deeply.") from None


def _with_plain_characters(text: str) -> tuple[str, list[str]]:
    first_places: dict[str, int] = {}

    def plain(match: re.Match[str]) -> str:
        found = match[0]
        if match.lastgroup == "plain":
            return found
        if match.lastgroup == "quoted":
            first_places.setdefault("curly quotation marks were read as straight ones", match.start())
            mark = "'" if found[0] in "‘’‚'" else '"'
            return mark + found[1:-1] + mark
        result = {"space": " ", "invisible": "", "minus": "-"}.get(match.lastgroup or "")
        result = unicodedata.normalize("NFKC", found) if result is None else result
        reading = {"": "left out", " ": "read as a space"}.get(result, f"read as {result}")
        first_places.setdefault(
            f"the {unicodedata.name(found).lower()} (U+{ord(found):04X}) was {reading}", match.start()
        )
        return result

    result = _TOKEN.sub(plain, text)
    lines = {what: text.count("\n", 0, place) + 1 for what, place in first_places.items()}
    return result, [f"From line {line} on, {what}." for what, line in lines.items()]


def _explained(message: str, text: str) -> str:
    if place := _PLACE.search(message):
        number, column = map(int, place.groups())
        line = text.split("\n")[number - 1]
        if re.match(r"Unescaped|Invalid hex|Escaped character", message):
            escape = _BAD_ESCAPE.search(line[:2000])
            return (
                f"Line {number}: {escape[1] if escape else 'a backslash'} cannot stand between double quotes, where a "
                "backslash starts an escape. Put the text in single quotes, as in '\\sin x'."
            )
        if not (found := line[column - 1 : column]).isascii():
            return (
                f"This is not valid TOML: line {number} has {found!r} (U+{ord(found):04X}) at column {column}. "
                "Such a character can only stand between straight quotes."
            )
    return f"This is not valid TOML: {message}."
