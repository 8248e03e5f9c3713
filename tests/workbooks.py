"""Workbooks in each format, from rows of values. A sheet whose name starts with _ is hidden."""

import datetime
import struct
import zipfile
from typing import NamedTuple
from xml.sax.saxutils import escape

import openpyxl
import xlwt

DIVISION_BY_ZERO = "#DIV/0!"

_MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_STRICT = "http://purl.oclc.org/ooxml/spreadsheetml/main"
_LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


class Formula(NamedTuple):
    """openpyxl and xlwt calculate nothing, so only .ods and .xlsb get a result."""

    result: object = None


def write_workbook(path, **sheets):
    """A row is a list, and a sheet a list of rows; either may be a dict by index."""
    writer = {".xlsx": _xlsx, ".xls": _xls, ".ods": _ods, ".xlsb": _xlsb}[path.suffix]
    writer(path, {name: [(k, _items(row)) for k, row in _items(rows)] for name, rows in sheets.items()})
    return path


def write_zip(path, members, compression=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(path, "w", compression, compresslevel=1) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


def raw_xlsx(path, rows, calculation="", book="workbook.xml", is_strict=False, **parts):
    """With the XML of its one sheet's rows as given. `parts` are further files, such as styles."""
    kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"
    sheets = f'<sheets><sheet name="w" sheetId="1" r:id="a"/></sheets><calcPr {calculation}/>'
    cells = f'<dimension ref="A1"/><sheetData>{rows}</sheetData>'
    members = {
        "[Content_Types].xml": f'<Types><Override PartName="/xl/{book}" ContentType="{kind}"/></Types>',
        "_rels/.rels": _links("officeDocument", {"a": f"xl/{book}"}),
        f"xl/{book}": f'<workbook xmlns="{_MAIN}" xmlns:r="{_LINKS}">{sheets}</workbook>',
        f"xl/_rels/{book}.rels": _links("worksheet", {"a": "worksheets/w.xml"}),
        "xl/worksheets/w.xml": f'<worksheet xmlns="{_MAIN}">{cells}</worksheet>',
    }
    if is_strict:
        strict = "http://purl.oclc.org/ooxml/officeDocument/relationships"
        members = {name: content.replace(_LINKS, strict).replace(_MAIN, _STRICT) for name, content in members.items()}
    return write_zip(path, members | {f"xl/{name}.xml": content for name, content in parts.items()})


def raw_ods(path, tables):
    hiding = '<style:style style:name="h"><style:table-properties table:display="false"/></style:style>'
    body = f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
    members = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest:manifest/>",
        "content.xml": f"<office:document-content>{hiding}{body}</office:document-content>",
    }
    return write_zip(path, members)


def _items(values):
    return [pair for pair in (values.items() if isinstance(values, dict) else enumerate(values)) if pair[1] is not None]


def _links(role, targets):
    links = (f'<Relationship Id="{key}" Type="{_LINKS}/{role}" Target="{name}"/>' for key, name in targets.items())
    return f"<Relationships>{''.join(links)}</Relationships>"


def _xlsx(path, sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name[0] == "_" else "visible"
        for row, cells in rows:
            for column, value in cells:
                sheet.cell(row + 1, column + 1, "=1+1" if isinstance(value, Formula) else value)
    book.save(path)


def _xls(path, sheets):
    book, as_date = xlwt.Workbook(), xlwt.easyxf(num_format_str="DD.MMM")
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        sheet.visibility = int(name[0] == "_")
        for row, cells in rows:
            for column, value in cells:
                if value == DIVISION_BY_ZERO:
                    sheet.row(row).set_cell_error(column, value)
                elif isinstance(value, datetime.date):
                    sheet.write(row, column, value, as_date)
                else:
                    sheet.write(row, column, xlwt.Formula("1+1") if isinstance(value, Formula) else value)
    book.save(str(path))


def _ods(path, sheets):
    def cell(value, more=""):
        if isinstance(value, Formula):
            return cell(value.result, 'table:formula="of:=1+1"')
        if value == DIVISION_BY_ZERO:
            more = 'table:formula="of:=1/0" office:value-type="float" office:value="0"'
        elif isinstance(value, datetime.date):
            more += f' office:value-type="date" office:date-value="{value}"'
        elif isinstance(value, int | float):
            more += f' office:value-type="float" office:value="{value!r}"'
        elif value is not None:
            more += ' office:value-type="string"'
        note = "<office:annotation><text:p>9</text:p></office:annotation>"
        shown = "" if value is None else f"<text:p><text:span>{escape(str(value))}</text:span></text:p>"
        return f"<table:table-cell {more}>{note}{shown}</table:table-cell>"

    def spaced(items, tag, unit):
        last = -1
        for index, text in items:
            yield f'<table:{tag} table:number-{unit}-repeated="{index - last - 1}"/>' * (index > last + 1) + text
            last = index

    def row(cells):
        written = spaced(((column, cell(value)) for column, value in cells), "table-cell", "columns")
        return f"<table:table-row>{''.join(written)}</table:table-row>"

    def table(name, rows):
        written = "".join(spaced(((k, row(cells)) for k, cells in rows), "table-row", "rows"))
        return f'<table:table table:name="{name}" table:style-name="{"h" * (name[0] == "_")}">{written}</table:table>'

    raw_ods(path, "".join(table(*sheet) for sheet in sheets.items()))


def _xlsb(path, sheets):
    def small(number):
        return bytes([number]) if number < 128 else bytes([number % 128 + 128]) + small(number // 128)

    def record(kind, content=b""):
        return small(kind) + small(len(content)) + content

    def text(words):
        return struct.pack("<I", len(words)) + words.encode("utf-16-le")

    def cell(column, value):
        start = struct.pack("<II", column, isinstance(value, datetime.date))
        if isinstance(value, Formula):
            is_text = value.result in (None, "")
            return record(8, start + text("")) if is_text else record(9, start + struct.pack("<d", value.result))
        if isinstance(value, str):
            return (
                record(11, start + b"\7" + bytes(10)) if value == DIVISION_BY_ZERO else record(6, start + text(value))
            )
        if isinstance(value, float):
            return record(5, start + struct.pack("<d", value))
        return record(2, start + struct.pack("<i", 4 * (value if isinstance(value, int) else 45000) + 2))

    listed = b"".join(record(156, struct.pack("<II", name[0] == "_", 0) + 2 * text(name)) for name in sheets)
    styles = record(47, bytes(16)) + record(47, struct.pack("<HH12x", 0, 14))
    members = {
        "_rels/.rels": _links("officeDocument", {"a": "xl/workbook.bin"}),
        "xl/workbook.bin": listed + record(144) + record(132),
        "xl/_rels/workbook.bin.rels": _links("worksheet", {name: f"worksheets/{name}.bin" for name in sheets}),
        "xl/styles.bin": record(617, struct.pack("<I", 2)) + styles,
    }
    for name, rows in sheets.items():
        written = (record(0, struct.pack("<I", k)) + b"".join(cell(*each) for each in cells) for k, cells in rows)
        members[f"xl/worksheets/{name}.bin"] = record(148, bytes(16)) + record(145) + b"".join(written) + record(146)
    write_zip(path, members)
