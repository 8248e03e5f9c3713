"""The sheets of Excel's .xlsx and .xlsm files."""

import posixpath
import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice

from hsstudio.tables.workbooks.excel import Styles, kept_texts, truth_or_error
from hsstudio.tables.workbooks.package import Element, Package
from hsstudio.tables.workbooks.sheet import A_DATE, LONGEST_CELL, MOST_SHEETS, Sheet, Value

WORKBOOK = "xl/workbook.xml"


def read_sheets(package: Package) -> Iterator[Sheet]:
    """Yield each worksheet in turn. Hidden ones are not opened."""
    parts = linked_parts(package, WORKBOOK)
    by_role = {"sharedStrings": "xl/sharedStrings.xml", "styles": "xl/styles.xml"} | dict(parts.values())
    texts = kept_texts(_shared_texts(package, by_role["sharedStrings"])) if by_role["sharedStrings"] in package else []
    styles = _styles(package, by_role["styles"]) if by_role["styles"] in package else Styles()
    is_stale = any(each.get("fullCalcOnLoad") in ("1", "true") for _, each, _ in package.elements(WORKBOOK, {"calcPr"}))
    for _, attributes, _ in package.elements(WORKBOOK, {"sheet"}):
        link = next((value for key, value in attributes.items() if key.endswith(":id")), "")
        role, name = parts.get(link, ("", ""))
        is_hidden = attributes.get("state", "visible") != "visible"
        sheet = Sheet(attributes.get("name", ""), is_hidden=is_hidden, is_stale=is_stale)
        if role == "worksheet" and not is_hidden:
            _fill(sheet, package.elements(name, {"row", "c", "f", "v", "t", "rPh"}), texts, styles)
        yield sheet


def linked_parts(package: Package, workbook: str) -> dict[str, tuple[str, str]]:
    """The role and the name of each file that the workbook refers to, by the id that it uses for it."""
    parts = {}
    links = package.elements(f"xl/_rels/{posixpath.basename(workbook)}.rels", {"Relationship"})
    for _, link, _ in islice(links, 10 * MOST_SHEETS):
        key, role, target = (link.get(name, "")[:LONGEST_CELL] for name in ("Id", "Type", "Target"))
        parts[key] = role.rpartition("/")[2], posixpath.normpath(posixpath.join("/xl", target)).lstrip("/")
    return parts


def _shared_texts(package: Package, name: str) -> Iterator[str]:
    text = before = ""
    for tag, _, piece in package.elements(name, {"si", "t", "rPh"}):
        if tag == "t":
            before, text = text, (text + piece)[: LONGEST_CELL + 1]
        elif tag == "rPh":  # The last piece only said how the text is pronounced.
            text = before
        else:
            yield text
            text = ""


def _styles(package: Package, name: str) -> Styles:
    styles = Styles()
    for tag, attributes, _ in package.elements(name, {"numFmt", "xf", "cellStyleXfs", "cellXfs"}):
        if tag == "numFmt":
            styles.add_format(int(attributes["numFmtId"]), attributes.get("formatCode", ""))
        elif tag == "xf":
            styles.add_style(int(attributes.get("numFmtId", 0)))
        elif tag == "cellStyleXfs":  # Cells do not refer to the styles up to here.
            styles.forget_styles()
        else:
            break
    return styles


def _fill(sheet: Sheet, elements: Iterator[Element], texts: list[str], styles: Styles) -> None:
    row = column = -1  # A row or a cell that does not say where it is follows the one before.
    content: str | None = None
    before, is_formula = None, False
    for tag, attributes, text in elements:
        if tag == "v":
            content = text
        elif tag == "c":
            column = _column(place.rstrip("0123456789")) if (place := attributes.get("r")) else column + 1
            if content is not None or is_formula:
                sheet.put(column, _value(content, attributes, texts, styles), is_formula)
                content, is_formula = None, False
        elif tag == "row":
            row, column = int(attributes["r"]) - 1 if "r" in attributes else row + 1, -1
            sheet.end_row(row)
            if sheet.refusal:
                return
        elif tag == "f":
            is_formula = True
        elif tag == "t":
            before, content = content, ((content or "") + text)[: LONGEST_CELL + 1]
        else:
            content = before


def _value(content: str | None, cell: dict[str, str], texts: list[str], styles: Styles) -> Value | None:
    kind = cell.get("t", "n")
    if content is None or kind in ("str", "inlineStr", "e"):
        return content
    if not (content := content.strip()):
        return None
    if kind == "s":
        return texts[int(content)]
    if kind == "b":
        return truth_or_error(content != "0", is_error=False)
    if kind == "d" or styles.shows_date(int(cell.get("s") or 0)):
        return A_DATE
    try:
        return float(content)
    except ValueError:
        return content


@lru_cache(maxsize=1000)
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError("a cell has no proper name")
    return sum((ord(letter) - ord("A") + 1) * 26**k for k, letter in enumerate(reversed(letters.upper()))) - 1
