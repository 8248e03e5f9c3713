"""Keeping a scene's slider E, in formulas where Mathematica's spellings would now make it Euler's number."""

from typing import Any

from hsstudio.formulas import with_e_as_slider

_FORMULA_KEYS = ("formula", "excess", "rho", "alpha")
_REMARK = "The scene has a slider E, so E is not read as Mathematica's constant. For that, write e."


def with_slider_e_kept(document: dict[str, Any]) -> tuple[dict[str, Any], list[str]]:
    """Return the document with its formulas marked if it gives E a value, and a remark if that changed any."""
    keyframes = document.get("keyframes")
    tables = [table for table in (document, *(keyframes if isinstance(keyframes, list) else ())) if type(table) is dict]
    if not any(isinstance(table.get("sliders"), dict) and "E" in table["sliders"] for table in tables):
        return document, []
    remarks = []

    def marked(value: Any, key: str = "") -> Any:
        if isinstance(value, dict):
            return {name: marked(part, name) for name, part in value.items()}
        if isinstance(value, list) and key in ("keyframes", "variants"):
            return [marked(part) for part in value]
        if isinstance(value, str) and key in _FORMULA_KEYS and with_e_as_slider(value) != value:
            remarks.append(_REMARK)
            return with_e_as_slider(value)
        return value

    return marked(document), remarks[:1]
