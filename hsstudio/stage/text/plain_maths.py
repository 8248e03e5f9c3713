"""A formula as plain text on one line, which can be searched for, copied and read aloud."""

import re
import unicodedata
from functools import lru_cache
from xml.etree.ElementTree import Element

from hsstudio.stage.text.mathml import mathml
from hsstudio.stage.text.maths import placeholder

_FORMS = {"mfrac": "{}/{}", "msub": "{}_{}", "msup": "{}^{}", "msubsup": "{}_{}^{}", "mroot": "{}^(1/{})"}
_FORMS |= {"munder": _FORMS["msub"], "munderover": _FORMS["msubsup"]}
_RELATIONS = "=<>≤≥≈→"


@lru_cache(maxsize=256)
def plain_maths(source: str) -> str:
    """Return a formula as plain text, such as "u_x^2". The source must be LaTeX that can be typeset."""
    try:
        text = unicodedata.normalize("NFKC", _linear(mathml(source, False, in_font=lambda _: True)))
    except Exception:  # The converter has errors of every kind, and the source itself can still be read aloud.
        return source
    return re.sub(" (?=[\u0300-\u036f])", "", " ".join(text.split()))  # An accent, as in ṡ, belongs on its letter.


def _linear(node: Element) -> str:
    tag, parts = node.tag, [_linear(child) for child in node]
    if slot := node.get("slot"):
        return placeholder(int(slot))
    if tag == "mspace":
        return "; " if node.get("linebreak") else node.get("words", "")
    if tag in _FORMS and len(parts) == _FORMS[tag].count("{}"):
        return _FORMS[tag].format(*map(_grouped, parts))
    if tag == "msqrt":
        return "√" + _grouped("".join(parts))
    text = (node.text or "") + {"mtable": "; ", "mtr": " "}.get(tag, "").join(parts)
    is_apart = (tag == "mo" and text in _RELATIONS) or (tag in ("mi", "mo") and len(text) > 1 and text.isalpha())
    return f" {text} " if text and is_apart else text


def _grouped(text: str) -> str:
    text = text.strip()
    return text if len(text) == 1 or re.fullmatch(r"[\w.]+", text) else f"({text})"
