"""A title or a caption as plain text on one line, for a screen reader."""

import re
from collections.abc import Mapping

from hsstudio.stage.canvas import Canvas, Size
from hsstudio.stage.figures.figure import Figure
from hsstudio.stage.stage import Stage
from hsstudio.stage.text import markup
from hsstudio.stage.text.latex import typeset
from hsstudio.stage.text.plain_maths import plain_maths


def spoken(text: str, values: Mapping[str, str]) -> str:
    """Return a title or a caption as plain text on one line, with the live `values` filled in."""

    def value(name: str) -> str:
        return re.sub("[{}]", "", values[name]) if name in values else f"{{{{{name}}}}}"

    words = []
    for token in markup.read(text)[0]:
        if isinstance(token, markup.MathsRun):
            words.append(_maths(markup.LIVE.sub(lambda match: f"{{{values.get(match[1], '?')}}}", token.source)))
        else:
            words.append(value(token.name) if isinstance(token, markup.LiveValue) else token.text)
    return " ".join("".join(words).split())


def title_of(canvas: Canvas, size: Size) -> str:
    """What a document of this picture is called."""
    title = ""
    if isinstance(canvas, Figure):
        title = spoken(canvas.sheet.title, {})
    elif isinstance(canvas, Stage) and (frame := canvas.compose(size)) is not None:
        title = spoken(frame.shot.scene.title, frame.live_values)
    return "".join(filter(str.isprintable, title)) or "HS Studio"


def _maths(source: str) -> str:
    return source if isinstance(typeset(source), str) else plain_maths(source)  # The first is shown as typed, too.
