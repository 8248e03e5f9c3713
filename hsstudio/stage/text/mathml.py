"""From LaTeX to the MathML that makes ziamath draw what TeX would."""

import re
import unicodedata
from collections.abc import Callable
from itertools import groupby
from xml.etree.ElementTree import Element, fromstring

from hsstudio.stage.text import markup
from hsstudio.stage.text.fonts import is_right_to_left, shaped
from hsstudio.stage.text.maths import PLACEHOLDER, placeholder_index

_EM = 4 / 3  # ziamath's em, in true ems
_TEXT = re.compile(rf"\\\\|\\({'|'.join(markup.TEXT_COMMANDS)}) *(?=\{{)")
_REWRITES = (
    (r"\\label\{[^{}]*\}|\\(?:nonumber|notag)(?![a-zA-Z])", ""),
    (r"\\tag\{([^{}]*)\}", r"\\quad\\text{(\1)}"),
    (r"\\colon(?![a-zA-Z])", r"\\text{:}\\,"),
    (r"\\coloneqq(?![a-zA-Z])", ":="),
    (r"\\(?:mathbbm|mathds)(?![a-zA-Z])", r"\\mathbb"),
)
_VARIANTS = {"double-struck": "double", "sans-serif": "sans", "monospace": "mono", "bold": "bold normal"}
_ROWS = ("math", "mrow", "mtd", "mstyle", "msqrt", "mpadded", "mphantom", "menclose")
_SIGNS, _BARS = ("−", "+", "±", "∓"), ("|", "‖")
_JOINED = {(":", "="): "≔", ("=", ":"): "≕"}
_NEGATION = "\u29f8"


class UnknownCommandError(ValueError):
    """A formula has a LaTeX command that is not known. The error's argument is that command."""


def mathml(source: str, inline: bool, in_font: Callable[[str], bool]) -> Element:
    """Two attributes are added for the drawing: `slot` on a live digit, `words` on the room for another font's text."""
    from ziamath.tex import tex2mml
    from ziamath.zmath import denamespace

    for pattern, replacement in _REWRITES:
        source = re.sub(pattern, replacement, source)
    if inline and "\\displaystyle" not in source:  # ziamath has only the tall integral.
        source = re.sub(r"\\int(?![a-zA-Z])", r"\\text{∫}", source)
    source = markup.COLOUR.sub(lambda match: rf"\class{{{match[1]}}}", source)  # The converter passes a class on.
    texts: list[markup.TextRun] = []
    root = denamespace(fromstring(tex2mml(_without_text(source, texts), inline=inline)))
    if unknown := re.search(r"\\[a-zA-Z]+", " ".join(root.itertext())):
        raise UnknownCommandError(unknown[0])
    for element in list(root.iter()):
        if element.get("mathvariant") in _VARIANTS:
            element.set("mathvariant", _VARIANTS[element.attrib["mathvariant"]])
        if element.tag == "mtable":
            element.attrib.setdefault("columnspacing", f"{1 / _EM}em")
            element.set("rowspacing", "0.3em")  # Points would not scale with the type.
        if element.tag in _ROWS and len(element) == 0:  # ziamath gives an empty row a huge negative height.
            element.append(Element("mspace"))
        if element.tag in _ROWS:
            _join_symbols(element)
            _space_operators(element)
    for element in list(root.iter()):
        if element.tag == "mtext" and (match := re.fullmatch(r"@(\d+)", element.text or "")):
            _restore_text(element, texts[int(match[1])])
        if element.text and PLACEHOLDER.fullmatch(element.text):
            element.set("slot", str(placeholder_index(element.text)))
            element.tag, element.text = "mn", "0"
        elif element.text and (is_right_to_left(element.text) or not all(map(in_font, element.text))):
            _reserve_room(element, element.text)
    return root


def _without_text(source: str, texts: list[markup.TextRun]) -> str:
    """Moves the words of each text command to `texts`, since the converter reads neither commands nor maths there."""
    result, position = "", 0
    for match in _TEXT.finditer(source):
        if not match[1] or match.start() < position or (end := markup.group_end(source, match.end())) is None:
            continue
        result += source[position : match.start()] + "{"
        position = end + 1
        for token in markup.read(source[match.end() + 1 : end], markup.styled(markup.FontStyle(), match[1]))[0]:
            if isinstance(token, markup.MathsRun):
                result += "{" + _without_text(token.source, texts) + "}"
            elif isinstance(token, markup.Pause):
                raise UnknownCommandError("\\pause")
            elif isinstance(token, markup.LiveValue):
                result += token.name
            elif unknown := re.search(r"\\[a-zA-Z]+", token.text):
                raise UnknownCommandError(unknown[0])
            else:
                # A live value arrives between braces.
                words = re.sub("[{}]", "", token.text) if PLACEHOLDER.search(token.text) else token.text
                for index, part in enumerate(PLACEHOLDER.split(words)):
                    if part:
                        result += part if index % 2 else rf"\text{{@{len(texts)}}}"
                        texts.append(token._replace(text=part))
        result += "}"
    return result + source[position:]


def _restore_text(element: Element, text: markup.TextRun) -> None:
    element.text = re.sub(r"\s", " ", text.text).replace("-", "\u2010")  # ziamath draws "-" as a rule.
    if variant := " ".join(name for name in ("bold", "italic") if getattr(text.style, name)):
        element.set("mathvariant", variant)


def _reserve_room(element: Element, text: str) -> None:
    glyphs = shaped(text)
    ink = glyphs.path.boundingRect()
    sizes = {"width": glyphs.width, "height": -ink.top(), "depth": ink.bottom()}
    element.tag, element.text = "mspace", None
    element.attrib.update({name: f"{size / _EM:.5f}em" for name, size in sizes.items()}, words=text)


def _join_symbols(row: Element) -> None:
    """:= and a negated relation are one symbol each, and a right-to-left word is shaped as a whole."""
    joined: list[Element] = []
    for is_word, group in groupby(row, key=lambda child: is_right_to_left(child.text or "")):
        children = list(group)
        if is_word:
            children[0].text = "".join(child.text or "" for child in children)
        for child in children[:1] if is_word else children:
            last, text = joined[-1] if joined else Element("none"), child.text or ""
            negated = unicodedata.normalize("NFC", text + "\u0338")
            if last.tag == "mpadded" and "".join(last.itertext()) == _NEGATION:
                if len(negated) == 1:
                    child.text = negated
                    joined.pop()
                else:  # Unicode has no such symbol, so the slash is moved onto it.
                    last.set("lspace", "0.4em" if child.tag == "mo" else "0.05em")
            elif (last.text, text) in _JOINED:
                child.text = _JOINED[joined.pop().text or "", text]
            if (child.text or "") != text or text == ":":
                child.tag = "mo"
                child.attrib.update(lspace="thickmathspace", rspace="thickmathspace")
            joined.append(child)
    row[:] = joined


def _space_operators(row: Element) -> None:
    """A sign and the bars of a modulus take no space, which ziamath gives them as if they were binary operators.

    A comma takes only a thin one.
    """
    follows_operand, open_bars = False, set[str]()
    for child in row:
        core = child[0] if child.tag in ("msub", "msup", "msubsup") and len(child) else child
        text = core.text or ""
        if text in _BARS or (text in _SIGNS and not follows_operand):
            core.attrib.update(lspace="0", rspace="0")
        if text == "," and core.tag == "mo":
            core.set("rspace", "thinmathspace")
        if text in _BARS:
            open_bars ^= {text}
            follows_operand = text not in open_bars or core is not child
        elif child.tag != "mspace":
            kind = unicodedata.category(text[0]) if len(text) == 1 else ""
            is_operator = core.tag == "mo" and kind != "Pe" and text not in "∞!′″%…⋯∂∇"
            follows_operand = not (is_operator or kind == "Ps")
