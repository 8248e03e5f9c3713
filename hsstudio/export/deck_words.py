"""The words of a frame as HTML, for a screen on which the picture's own are too small. Maths becomes MathML."""

import html
import re
from collections.abc import Mapping
from functools import lru_cache
from xml.etree.ElementTree import Element, tostring

from hsstudio.stage.frame_words import text_shown
from hsstudio.stage.header_words import title_in
from hsstudio.stage.stage import Stage
from hsstudio.stage.text import markup
from hsstudio.stage.text.latex import typeset
from hsstudio.stage.text.mathml import mathml
from hsstudio.stage.text.paragraphs import Paragraph

_BLOCKS = {"#": ("h2", ""), "-": ("p", ' class="item"'), "": ("p", "")}
# The converter does not escape all that it is given, so only these reach the page.
_TAGS = re.compile(
    "m(ath|row|i|n|o|text|space|frac|sqrt|root|style|padded|phantom|enclose|su[bp]|subsup|under|over|underover|table|t[rd])"
)
_ATTRIBUTES = re.compile(
    "display(style)?|scriptlevel|class|accent(under)?|stretchy|fence|form|largeop|movablelimits|[lr]space|m(in|ax)size"
    "|width|height|depth|linethickness|columnalign|notation"
)
_CLOSING = re.compile(r"[^\w\s]{1,3}")
_ORDINARY = ("∞", "∂", "∇", "/")  # TeX leaves no space around these.


def words_on(stage: Stage) -> list[Paragraph]:
    """Return the words on the stage: its title, its text as far as that has appeared, the caption and the notes."""
    if (frame := stage.frame) is None:
        return []
    view = frame.view
    every = (
        Paragraph("" if view.is_title_card else title_in(frame, view), "#", 0),
        *text_shown(frame, frame.worded(view.text)),
        Paragraph(view.caption, "", 0),
        *(Paragraph(placed.note.text, "", 0) for placed in stage.notes if placed.opacity > 0.5),
    )
    return [each for each in every if each.text.strip()]


def html_pieces(paragraph: Paragraph, values: Mapping[str, str]) -> tuple[str, ...]:
    """Return the paragraph as HTML. It comes in pieces, most of which stay the same when a live value changes."""
    text, (tag, attributes) = markup.expanded(paragraph.text, values), _BLOCKS[paragraph.kind]
    used = tuple((name, values[name]) for name in markup.LIVE.findall(text) if name in values)
    return f'<{tag}{attributes} dir="auto">', *_pieces(text, used), f"</{tag}>"


@lru_cache(maxsize=256)
def _pieces(text: str, used: tuple[tuple[str, str], ...]) -> tuple[str, ...]:
    values, pieces = dict(used), list[str]()
    for token in markup.read(text.strip())[0]:
        if isinstance(token, markup.TextRun):
            words = token.text
            # A browser would break the line between a formula and its comma.
            if pieces and '<math display="inline"' in pieces[-1] and (signs := _CLOSING.match(words)):
                pieces[-1:] = '<span class="tied">', pieces[-1], _styled(html.escape(signs[0]), token.style) + "</span>"
                words = words[signs.end() :]
            pieces.append(_styled(html.escape(words).replace("\n", "<br>"), token.style))
        elif isinstance(token, markup.MathsRun):
            formula = _formula(token.source, token.is_displayed, values)
            pieces.append(_styled(formula, markup.FontStyle(colour=token.colour)))
        elif isinstance(token, markup.LiveValue):
            typed = f"{{{{{token.name}}}}}"
            value = _formula(typed, False, values) if token.name in values else typed
            pieces.append(_styled(value, markup.FontStyle(colour=token.colour)))
    return tuple(pieces)


def _styled(content: str, style: markup.FontStyle) -> str:
    tags = {"b": style.bold, "i": style.italic, "u": style.underlined, "sup": style.rise > 0, "sub": style.rise < 0}
    for tag in filter(tags.get, tags):
        content = f"<{tag}>{content}</{tag}>"
    return f'<span class="{html.escape(style.colour)}">{content}</span>' if style.colour else content


def _formula(source: str, is_displayed: bool, values: Mapping[str, str]) -> str:
    """What the stage cannot typeset is shown as typed here too."""

    def filled(form: str, own: Mapping[str, str]) -> str:
        return markup.LIVE.sub(lambda match: form % own[match[1]] if match[1] in own else match[0], source)

    # With zeros for its values, a formula is tried once and not in each frame.
    if isinstance(typeset(filled("{%s}", dict.fromkeys(values, "0")), not is_displayed), str):
        return html.escape(filled("%s", values))
    latex = re.sub(r"[\x00-\x1f]", " ", filled("{%s}", values).replace("×", r"\times "))
    return tostring(_for_browsers(mathml(latex, not is_displayed, lambda _: True)), "unicode", method="html")


def _for_browsers(node: Element) -> Element:
    """A copy in the part of MathML that all browsers know, which has its styled letters as characters."""
    from ziamath.styles import MathVariant, parse_variant, styledstr

    own = {name: value for name, value in node.items() if _ATTRIBUTES.fullmatch(name)}
    if words := node.get("words"):  # The stage sets these in another font, and has only left room for them.
        copy = Element("mtext")
        copy.text = words
        return copy
    copy = Element(node.tag if _TAGS.fullmatch(node.tag) else "mrow", own)
    copy.text = node.text and node.text.replace(" ", "\u00a0")
    if copy.text and (variant := node.get("mathvariant")):
        copy.text = styledstr(copy.text, parse_variant(variant, MathVariant()))
        copy.set("mathvariant", "normal")
    elif node.tag == "mi" and len(copy.text or "") > 1:
        copy.set("class", "function")
    elif node.tag == "mo" and copy.text in _ORDINARY:
        copy.attrib.update(lspace="0", rspace="0")
    copy.extend(map(_for_browsers, node))
    return copy
