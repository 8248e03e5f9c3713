"""LaTeX maths without TeX, through ziamath."""

import re
import threading
from functools import lru_cache

from hsstudio.scene.style import COLOURS
from hsstudio.stage.text.markup import COLOUR
from hsstudio.stage.text.mathml import UnknownCommandError, mathml
from hsstudio.stage.text.maths import Maths
from hsstudio.stage.text.maths_outlines import EM, outlined_maths

__all__ = ["Maths", "typeset"]

_DEEPEST = 8  # ziamath takes twice as long for each level.
_LONGEST = 1500
# Links, colours other than the style's, macros and arbitrary lengths have no place on the stage.
_STYLING = re.compile(r"\\(href|url|style|class|color|colorbox|fcolorbox|def|newcommand|hspace|rule)(?![a-zA-Z])")
_LOCK = threading.Lock()  # ziamath's font changes state as it works, and formulas are typeset on two threads.


@lru_cache(maxsize=256)
def typeset(source: str, inline: bool = True) -> Maths | str:
    """Typeset a formula, or return why it cannot be read.

    `source` has no dollar signs around it. Any thread may call this.
    """
    if fault := _fault(source):
        return fault
    import ziamath
    from ziamath.zmath import loadedfonts

    ziamath.config.svg2 = False  # Glyphs as paths, not as references to symbols.
    source, font = re.sub(r"[\x00-\x1f]", " ", source), loadedfonts["default"]
    with _LOCK:
        try:
            tree = mathml(source, inline, in_font=lambda letter: bool(font.glyphindex(letter)))
            return outlined_maths(ziamath.Math(tree, size=EM).node)
        except UnknownCommandError as error:
            return f"{error} is not a known command"
        except Exception:  # Two parsers lie underneath, with errors of every kind and no useful messages.
            return "it is incomplete, or uses what is not supported"


def _fault(source: str) -> str:
    if len(source) > _LONGEST:
        return "it is too long"
    if styling := _STYLING.search(source):
        return f"{styling[0]} is not supported"
    for name in (name for name in COLOUR.findall(source) if name not in COLOURS):
        return f"{name!r} is none of the colours {', '.join(COLOURS)}"
    depth = 0
    for brace in re.findall(r"[{}]|\\(?:left|right|begin|end)\b", re.sub(r"\\[\\{}]", " ", source)):
        depth += 1 if brace in ("{", "\\left", "\\begin") else -1
        if not 0 <= depth <= _DEEPEST:
            break
    if depth > _DEEPEST:
        return "it is nested too deeply"
    return "its braces do not match" if depth else ""
