"""A title or a caption as plain text on one line, for a screen reader."""

import re
import unicodedata
from collections.abc import Mapping
from xml.etree.ElementTree import Element, fromstring

from hsstudio.stage.text import markup
from hsstudio.stage.text.latex import typeset

_FORMS = {"mfrac": "{}/{}", "msub": "{}_{}", "msup": "{}^{}", "msubsup": "{}_{}^{}", "mroot": "{}^(1/{})"}
_FORMS |= {"munder": _FORMS["msub"], "munderover": _FORMS["msubsup"]}
_RELATIONS = "=<>≤≥≈→"


def spoken(text: str, values: Mapping[str, str]) -> str:
    """`values` are the live ones, as a frame gives them."""

    def value(name: str) -> str:
        return re.sub("[{}]", "", values[name]) if name in values else f"{{{{{name}}}}}"

    words = []
    for token in markup.read(text)[0]:
        if isinstance(token, markup.Formula):
            words.append(_maths(markup.LIVE.sub(lambda match: f"{{{values.get(match[1], '?')}}}", token.source)))
        else:
            words.append(value(token.name) if isinstance(token, markup.LiveValue) else token.text)
    return " ".join("".join(words).split())


def _maths(source: str) -> str:
    from latex2mathml.converter import convert

    if isinstance(typeset(source), str):  # It is shown as typed, too.
        return source
    try:
        return unicodedata.normalize("NFKC", _linear(fromstring(convert(source))))
    except Exception:  # The converter has errors of every kind, and the source itself can still be read aloud.
        return source


def _linear(node: Element) -> str:
    tag, parts = node.tag.rpartition("}")[2], [_linear(child) for child in node]
    if tag in _FORMS and len(parts) == _FORMS[tag].count("{}"):
        return _FORMS[tag].format(*map(_grouped, parts))
    if tag == "msqrt":
        return "√" + _grouped("".join(parts))
    text = (node.text or "") + {"mtable": "; ", "mtr": " "}.get(tag, "").join(parts)
    return f" {text} " if tag == "mo" and text and text in _RELATIONS else text


def _grouped(text: str) -> str:
    return text if len(text) == 1 or re.fullmatch(r"[\w.]+", text) else f"({text})"
