"""Dividing the text of the text panel into headings, paragraphs and the items of lists."""

import re
from functools import lru_cache
from typing import NamedTuple

from hsstudio.movie.pauses import PAUSE
from hsstudio.stage.text.markup import MathsRun, read

_START = re.compile(r"((?:\s*\\pause(?![a-zA-Z]))*)\s*(#{1,3}|-) +(.*)", re.DOTALL)


class Paragraph(NamedTuple):
    text: str  # in the markup of a caption
    kind: str  # "#" for a heading, "-" for an item, and else ""
    pauses: int  # how many come before it


def without_lists(text: str) -> str:
    """Return the text with LaTeX's lists written with dashes."""
    text, count = re.subn(r"\\(begin|end)\{itemize\}", "\n\n", text)
    return re.sub(r"\\item(?![a-zA-Z])\s*", "\n- ", text) if count else text


@lru_cache(maxsize=64)
def paragraphs_of(text: str) -> tuple[Paragraph, ...]:
    """Return the paragraphs. As in LaTeX, a single line end is only a space."""
    for token in read(text)[0]:
        if isinstance(token, MathsRun):
            text = text.replace(token.typed, token.typed.replace("\n", " "))
    found: list[Paragraph] = []
    pauses, is_open = 0, False
    for line in without_lists(text).splitlines():
        if start := _START.fullmatch(line):
            found.append(Paragraph(start[3], start[2][0], pauses + len(PAUSE.findall(start[1]))))
        elif line.strip() and is_open:
            found[-1] = found[-1]._replace(text=f"{found[-1].text} {line}")
        elif line.strip():
            found.append(Paragraph(line, "", pauses))
        pauses += len(PAUSE.findall(line))
        is_open = bool(line.strip()) and found[-1].kind != "#"
    return tuple(each for each in found if PAUSE.sub("", each.text).strip())
