"""Reading a text file, however it was saved."""

import codecs
import re
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from solver.errors import InputError

# Room for a million rows of five numbers at full precision.
MAX_BYTES = 200_000_000

_PROBE = 4096
# The mark of UTF-32 LE begins with that of UTF-16 LE, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_SIGNATURES = {
    b"PK\x03\x04": "a spreadsheet or a zip archive",
    b"\xd0\xcf\x11\xe0": "an Excel or Word file",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"GIF8": "a picture",
    b"%PDF-": "a PDF document",
    b"\x1f\x8b": "a compressed archive",
    b"\x93NUMPY": "a NumPy array",
}
_FROM_MATLAB = "In MATLAB, writematrix([x(:) u(:)], 'wave.csv') saves a table from it."
_FROM_HDF5 = "In Python, with f = h5py.File(name), np.savez('wave.npz', x=f['x'], u=f['u']) saves a table from it."
# Formats that may well hold a wave, each with the way to get it out.
_DATA_FORMATS = {
    rb"MATLAB \d\.\d MAT-file": f"a MAT-file of MATLAB's. {_FROM_MATLAB}",
    rb"Octave-1-[LB]": "a binary file of Octave's. There, csvwrite('wave.csv', [x(:) u(:)]) saves a table from it.",
    rb"(?s:.{512}|.{1024}|.{2048})?\x89HDF\r\n": f"an HDF5 file. {_FROM_HDF5}",
    rb"CDF[\x01\x02\x05]": "a netCDF file. xarray.open_dataset(name)['u'].to_series().to_csv('u.csv') saves a table.",
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")


def read_text(path: Path, size: int = -1) -> str:
    """Return the text of a file, or of its first `size` bytes, with no byte-order mark and \\n ending its lines."""
    data = _read_bytes(path, size)
    for signature, kind in _SIGNATURES.items():
        if data.startswith(signature):
            raise InputError(f"{path} is {kind}, not a text file. A table can be CSV, a spreadsheet or a NumPy file.")
    for pattern, advice in _DATA_FORMATS.items():
        if re.match(pattern, data):
            raise InputError(f"{path} is {advice}")
    try:
        text = _decode(data)
    except UnicodeDecodeError as error:
        raise InputError(f"{path} is damaged: byte {error.start + 1} is not {error.encoding} text.") from None
    if "\0" in text or _CONTROL.search(text, 0, _PROBE):
        raise InputError(f"{path} holds binary data: it is not a text file.")
    return plain_lines(text)


@contextmanager
def within_memory() -> Iterator[None]:
    """Turn a MemoryError into an InputError: a file within the limits may be too much for a small computer."""
    try:
        yield
    except MemoryError:
        raise InputError("There is not enough memory to read the file.") from None


def plain_lines(text: str) -> str:
    """Return the text with \\n ending its lines, and without the marks that some programs put around it."""
    text = text.lstrip("\ufeff").removesuffix("\x1a")
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def _read_bytes(path: Path, size: int) -> bytes:
    try:
        status = path.stat()
        _check_is_small_file(path, status.st_mode, status.st_size)
        if size < 0:
            return path.read_bytes()
        with path.open("rb") as file:
            return file.read(size)
    except FileNotFoundError:
        raise InputError(f"The file {path} does not exist.") from None
    except OSError as error:
        raise InputError(f"The file {path} cannot be read: {error.strerror}.") from None


def _check_is_small_file(path: Path, mode: int, size: int) -> None:
    if stat.S_ISDIR(mode):
        raise InputError(f"{path} is a folder, not a file.")
    if not stat.S_ISREG(mode):  # opening a pipe could wait for ever
        raise InputError(f"{path} is a pipe or a device, not an ordinary file.")
    if size > MAX_BYTES:
        raise InputError(f"{path} is too large: the limit is {MAX_BYTES // 10**6} MB.")


def _decode(data: bytes) -> str:
    marked = next((encoding for mark, encoding in _MARKS.items() if data.startswith(mark)), None)
    if encoding := marked or _wide_encoding(data[:_PROBE]):
        return data.decode(encoding)
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        # Windows code pages agree on digits, signs and separators, so a wrong guess only garbles words.
        return data.decode("cp1252", errors="replace")


def _wide_encoding(start: bytes) -> str | None:
    """UTF-16 and UTF-32 without a mark show by where their zero bytes fall."""
    zeros = tuple(3 * start[i::4].count(0) > len(start[i::4]) for i in range(4))
    return {
        (False, True, True, True): "utf-32-le",
        (True, True, True, False): "utf-32-be",
        (False, True, False, True): "utf-16-le",
        (True, False, True, False): "utf-16-be",
    }.get((zeros[0], zeros[1], zeros[2], zeros[3]))
