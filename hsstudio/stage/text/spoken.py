"""A title or a caption as plain text on one line, for a screen reader or a small control."""

import re
from collections.abc import Mapping
from functools import lru_cache

from hsstudio.stage.text import markup
from hsstudio.stage.text.latex import typeset
from hsstudio.stage.text.plain_maths import plain_maths


def spoken(text: str, values: Mapping[str, str]) -> str:
    """Return a title or a caption as plain text on one line, with the live `values` filled in."""

    def value(name: str) -> str:
        return re.sub("[{}]", "", values[name]) if name in values else f"{{{{{name}}}}}"

    words = []
    for token in markup.read(markup.expanded(text, values))[0]:
        if isinstance(token, markup.MathsRun):
            words.append(_maths(markup.LIVE.sub(lambda match: f"{{{values.get(match[1], '?')}}}", token.source)))
        else:
            words.append(value(token.name) if isinstance(token, markup.LiveValue) else token.text)
    return " ".join("".join(words).split())


def _maths(source: str) -> str:
    return source if isinstance(typeset(source), str) else plain_maths(source)  # The first is shown as typed, too.


@lru_cache(maxsize=512)
def summary(text: str) -> str:
    """Return a caption or a note as plain text on one line, with dots for its live values."""
    return spoken(text, dict.fromkeys(markup.LIVE.findall(text), "…"))
