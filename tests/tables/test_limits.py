"""Small files that claim to be huge, or unpack to much, are read in a process that has little memory."""

import io
import json
import struct
import subprocess
import sys
import zipfile

import numpy as np
import pytest
from support import environment
from workbooks import raw_ods, raw_xlsx, write_workbook, write_zip

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux keeps to a cap on memory")

READER = """
import json, pathlib, resource, sys, psutil, hsstudio
hsstudio.load("ramp")
cap = psutil.Process().memory_info().vms + 100 * 2**20
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
outcomes = {}
for path in pathlib.Path(sys.argv[1]).iterdir():
    try:
        outcomes[path.name] = f"u = {hsstudio.load(path).problem.wave.points.rows[:, 1].tolist()}"
    except hsstudio.InputError as error:
        outcomes[path.name] = str(error)
print(json.dumps(outcomes))
"""
WAVE = {0: ["x", "u"], 1: [0, 1], 2: [1, 0.5]}
READ = "u = [1.0, 0.5]"
ROWS = "<row><c><v>0</v></c><c><v>1</v></c></row><row><c><v>1</v></c><c><v>0.5</v></c></row>"
MB = 2**20


def repeated(path, rows, columns, text="1"):
    cell = f'<table:table-cell table:number-columns-repeated="{columns}"><text:p>{text}</text:p></table:table-cell>'
    row = f'<table:table-row table:number-rows-repeated="{rows}">{cell}</table:table-row>'
    raw_ods(path, f"<table:table>{row}</table:table>")


def patched_xls(path, find, offset, replacement):
    content = bytearray(write_workbook(path, wave=WAVE).read_bytes())
    start = content.index(find) + offset
    content[start : start + len(replacement)] = replacement
    path.write_bytes(content)


def npy_header(shape, kind="<f8"):
    np.lib.format.write_array_header_1_0(file := io.BytesIO(), {"descr": kind, "fortran_order": False, "shape": shape})
    return file.getvalue()


def understated(path):
    """Its directory says that the sheet has 100 bytes."""
    content = bytearray(raw_xlsx(path, " " * MB + ROWS).read_bytes())
    struct.pack_into("<I", content, content.rindex(b"PK\1\2") + 24, 100)
    path.write_bytes(content)


def many_members(path):
    entry = struct.pack("<4s24xH16x", b"PK\1\2", 1) + b"a"
    path.write_bytes(b"PK\3\4" + entry * 500_000 + struct.pack("<4s8xIIH", b"PK\5\6", len(entry) * 500_000, 4, 0))


def sparse(path, size):
    with path.open("wb") as file:
        file.truncate(size)


ENTITIES = "".join(f'<!ENTITY e{k + 1} "{f"&e{k};" * 10}">' for k in range(10))
CASES = {
    "stray.xlsx": (lambda p: write_workbook(p, w=WAVE | {1_048_575: {16_383: 1}}), READ),
    "stray.xlsb": (lambda p: write_workbook(p, w=WAVE | {6000: {16_383: 1}}), READ),
    "stray.ods": (lambda p: write_workbook(p, w=WAVE | {20_000: {16_383: 1}}), READ),
    "stray.xls": (lambda p: write_workbook(p, w=WAVE | {65_535: {255: 1}}), READ),
    "empty-corner.xlsx": (lambda p: raw_xlsx(p, ROWS + '<row r="1048576"><c r="Z1048576" s="1"/></row>'), READ),
    "claimed-texts.xlsx": (lambda p: raw_xlsx(p, ROWS, sharedStrings='<sst uniqueCount="4000000000"/>'), READ),
    "padded.xlsx": (lambda p: raw_xlsx(p, " " * 110 * MB + ROWS), READ),
    "far-row.xlsx": (lambda p: raw_xlsx(p, '<row r="4000000000"><c><v>1</v></c></row>'), "too many rows"),
    "deep.xlsx": (lambda p: raw_xlsx(p, "<a>" * 2 * MB), "not XML as spreadsheets write it"),
    "long-tag.xlsx": (lambda p: raw_xlsx(p, f'<a b="{"c" * 2 * MB}"/>'), "not XML as spreadsheets write it"),
    "names.xlsx": (lambda p: raw_xlsx(p, "".join(f"<a{k}/>" for k in range(9000))), "not XML as spreadsheets"),
    "entities.xlsx": (
        lambda p: raw_xlsx(p, "", styles=f'<!DOCTYPE a [<!ENTITY e0 "a">{ENTITIES}]><a>&e10;</a>'),
        "type",
    ),
    "understated.xlsx": (understated, "damaged"),
    "members.xlsx": (many_members, "too many files"),
    "rows.ods": (lambda p: repeated(p, 10**12, 2), "too many rows"),
    "columns.ods": (lambda p: repeated(p, 2, 10**12), "beyond the last column"),
    "cells.ods": (lambda p: repeated(p, 10**6, 16_000), "20,000,000 cells"),
    "letters.ods": (lambda p: repeated(p, 10**6, 2, "a" * 900), "200 MB"),
    "claimed-texts.xls": (lambda p: patched_xls(p, b"\xfc\0\x10\0", 4, b"\xff\xff\xff\x7f" * 2), READ),
    "claimed-size.xls": (lambda p: patched_xls(p, "Workbook".encode("utf-16-le"), 120, b"\xff" * 4), READ),
    "circle.xls": (lambda p: patched_xls(p, struct.pack("<3I", 1, 2, 3), 8, bytes(4)), "circle"),
    "claimed-shape.npy": (lambda p: p.write_bytes(npy_header((10**12, 2))), "too large"),
    "claimed-header.npy": (lambda p: p.write_bytes(b"\x93NUMPY\2\0\xff\xff\xff\xff{"), "damaged"),
    "narrow.npz": (lambda p: write_zip(p, {"a.npy": npy_header((15 * MB, 2), "i1") + bytes(30 * MB)}), "too large"),
    "bzip2.npz": (lambda p: write_zip(p, {"a.npy": npy_header((2, 2)) + bytes(32)}, zipfile.ZIP_BZIP2), "bzip2"),
    "packed.csv.gz": (lambda p: p.write_bytes(b"\x1f\x8b\x08" + bytes(20)), "compressed archive"),
    "huge.csv": (lambda p: sparse(p, 10**10), "too large"),
    "lines.csv": (lambda p: p.write_text("\n" * 20 * MB), "too many rows"),
    "one-line.csv": (lambda p: p.write_text("0,1\n1,2\n" + "10," * 6 * MB), "too many numbers in a row"),
    "open-quotes.csv": (lambda p: p.write_text('0,1\n1,2,"\n' + ('",' + "10," * 20_000 + '"\n') * 200), "never closed"),
    "within-the-limits.csv": (lambda p: sparse(p, 150 * MB), "not enough memory"),
}


def test_each_file_is_read_or_refused_for_its_cause_within_100_megabytes(tmp_path):
    for name, (write, _) in CASES.items():
        write(tmp_path / name)
    done = subprocess.run([sys.executable, "-c", READER, tmp_path], env=environment(), capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    outcomes = json.loads(done.stdout)
    assert {name: outcomes[name] for name, (_, expected) in CASES.items() if expected not in outcomes[name]} == {}
