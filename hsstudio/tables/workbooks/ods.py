"""The sheets of OpenDocument's .ods files."""

import re
from collections.abc import Iterator

from hsstudio.tables.workbooks.package import Package
from hsstudio.tables.workbooks.sheet import A_DATE, LONGEST_CELL, Sheet, Value
from solver.errors import InputError

CONTENT = "content.xml"

_CELLS = {"table-cell", "covered-table-cell"}
_PARTS_OF_TEXT = {"p", "s", "tab", "line-break"}
_TAGS = {*_CELLS, *_PARTS_OF_TEXT, "annotation", "table-row", "table", "table-properties", "style", "spreadsheet"}
_ERROR = re.compile(r"#[A-Z][A-Z/0]*[!?]?|\w+:5\d\d")  # as in #DIV/0! and Err:502


def read_sheets(package: Package) -> Iterator[Sheet]:
    """Yield each sheet in turn. One element can stand for a million rows, so repeats are counted and not made."""
    hiding_styles: set[int] = set()  # by the hashes of their names, which have no bound on their length
    sheet, row, column, hides = Sheet(), 0, 0, False
    shown: str | None = None
    for tag, attributes, text in package.elements(CONTENT, _TAGS):
        if tag in _PARTS_OF_TEXT:
            shown = (text if shown is None else f"{shown} {text}")[: LONGEST_CELL + 1]
            continue
        if tag in _CELLS:
            repeats = int(attributes.get("table:number-columns-repeated", 1))
            sheet.put(column, _value(attributes, shown), "table:formula" in attributes, repeats)
            column += repeats
        elif tag == "table-row":
            repeats = int(attributes.get("table:number-rows-repeated", 1))
            sheet.end_row(row, repeats)
            row, column = row + repeats, 0
        elif tag == "table":
            sheet.name = attributes.get("table:name", "")
            sheet.is_hidden = hash(attributes.get("table:style-name")) in hiding_styles
            yield sheet
            sheet, row = Sheet(), 0
        elif tag == "table-properties":
            hides = attributes.get("table:display") == "false"
        elif tag == "style" and hides:
            hiding_styles.add(hash(attributes.get("style:name", "")))
            hides = False
        elif tag == "spreadsheet":
            return
        shown = None  # That includes the text of an annotation, which comes before the cell's own.
    raise InputError("It is an OpenDocument file, but no spreadsheet.")


def _value(cell: dict[str, str], shown: str | None) -> Value | None:
    kind = cell.get("office:value-type")
    if shown and (cell.get("calcext:value-type") == "error" or ("table:formula" in cell and _ERROR.fullmatch(shown))):
        return shown
    if kind in ("date", "time"):
        return A_DATE
    if kind == "boolean":
        return cell.get("office:boolean-value", "").upper()
    if kind != "string" and (number := cell.get("office:value")):
        return float(number)
    return cell.get("office:string-value", shown)
