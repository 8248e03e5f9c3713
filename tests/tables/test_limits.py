"""Small files that claim to be huge, or unpack to much, are read in a process that has little memory."""

import io
import json
import struct
import subprocess
import sys
import zipfile

import numpy as np
from support import environment
from workbooks import write_zip

READER = """
import json, pathlib, sys, psutil, hsstudio
hsstudio.load("ramp")
if sys.platform == "linux":  # Only Linux keeps to such a cap.
    import resource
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
MB = 2**20


def npy_header(shape, kind="<f8"):
    np.lib.format.write_array_header_1_0(file := io.BytesIO(), {"descr": kind, "fortran_order": False, "shape": shape})
    return file.getvalue()


def overstated(path):
    """Its directory says that the sheet has 4 GB."""
    content = bytearray(write_zip(path, {"xl/sheet.xml": ""}).read_bytes())
    struct.pack_into("<I", content, content.rindex(b"PK\1\2") + 24, 4 * 10**9)
    path.write_bytes(content)


def many_members(path):
    entry = struct.pack("<4s24xH16x", b"PK\1\2", 1) + b"a"
    path.write_bytes(b"PK\3\4" + entry * 500_000 + struct.pack("<4s8xIIH", b"PK\5\6", len(entry) * 500_000, 4, 0))


def sparse(path, size):
    with path.open("wb") as file:
        file.truncate(size)


CASES = {
    "overstated.xlsx": (overstated, "600 MB unpacked"),
    "members.xlsx": (many_members, "too many files"),
    "claimed-shape.npy": (lambda p: p.write_bytes(npy_header((10**12, 2))), "too large"),
    "claimed-header.npy": (lambda p: p.write_bytes(b"\x93NUMPY\2\0\xff\xff\xff\xff{"), "damaged"),
    "narrow.npz": (lambda p: write_zip(p, {"a.npy": npy_header((15 * MB, 2), "i1") + bytes(30 * MB)}), "too large"),
    "bzip2.npz": (lambda p: write_zip(p, {"a.npy": npy_header((2, 2)) + bytes(32)}, zipfile.ZIP_BZIP2), "bzip2"),
    "packed.csv.gz": (lambda p: p.write_bytes(b"\x1f\x8b\x08" + bytes(20)), "compressed archive"),
    "huge.csv": (lambda p: sparse(p, 10**9), "too large"),
    "lines.csv": (lambda p: p.write_text("\n" * 20 * MB), "too many rows"),
    "one-line.csv": (lambda p: p.write_text("0,1\n1,2\n" + "10," * 6 * MB), "too many numbers in a row"),
    "open-quotes.csv": (lambda p: p.write_text('0,1\n1,2,"\n' + ('",' + "10," * 20_000 + '"\n') * 200), "never closed"),
}
if sys.platform == "linux":
    CASES["within-the-limits.csv"] = (lambda p: sparse(p, 150 * MB), "not enough memory")


def test_each_file_is_read_or_refused_for_its_cause_within_100_megabytes(tmp_path):
    for name, (write, _) in CASES.items():
        write(tmp_path / name)
    done = subprocess.run([sys.executable, "-c", READER, tmp_path], env=environment(), capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    outcomes = json.loads(done.stdout)
    assert {name: outcomes[name] for name, (_, expected) in CASES.items() if expected not in outcomes[name]} == {}
