"""Microsoft's compound files, in which an .xls keeps its workbook: streams, each a chain of numbered sectors."""

import struct
from collections.abc import Iterator

from solver.errors import InputError

_LAST_SECTOR = 0xFFFFFFFA  # Higher numbers are marks, such as the end of a chain.
_ENTRY_BYTES, _SMALL_SECTOR_BYTES, _SMALL_STREAM_BYTES = 128, 64, 4096
_IS_STREAM = 2


def workbook_stream(file: bytes) -> bytes:
    """The workbook's records. They never take more room than the file, whatever it says of their size."""
    shift, directory_start, small_links_start, more_index = struct.unpack_from("<H16xI8xI4xI", file, 30)
    if shift not in (9, 12):
        raise ValueError("its sectors have no usual size")
    size = 2**shift
    sectors = memoryview(file)[size:]
    count = -(-len(sectors) // size)
    # The index lists the sectors that hold the links, with four bytes for each sector of the file.
    index = file[76:512]
    while more_index <= _LAST_SECTOR and len(index) * size < 16 * count:
        sector = sectors[more_index * size :][:size]
        index, (more_index,) = index + sector[:-4], struct.unpack("<I", sector[-4:])
    needed = index[: 4 * -(-4 * count // size)]
    links = b"".join(sectors[number * size :][:size] for (number,) in struct.iter_unpack("<I", needed))

    def stream(start: int) -> bytes:
        return b"".join(_chain(sectors, size, links, start))

    directory = stream(directory_start)
    for place in range(0, len(directory), _ENTRY_BYTES):
        letters, kind, start, length = struct.unpack_from("<64s2xB49xII", directory, place)
        name = letters.decode("utf-16-le", "replace").partition("\0")[0].lower()
        if name == "encryptedpackage":
            raise locked()
        if kind == _IS_STREAM and name in ("workbook", "book"):
            if length >= _SMALL_STREAM_BYTES:
                return stream(start)
            small_sectors = memoryview(stream(*struct.unpack_from("<I", directory, 116)))
            return b"".join(_chain(small_sectors[: 2**24], _SMALL_SECTOR_BYTES, stream(small_links_start), start))
    raise InputError("It is a file of Microsoft Office, but no workbook.")


def locked() -> InputError:
    return InputError("It is locked by a password. Save a copy that has none.")


def _chain(sectors: memoryview, size: int, links: bytes, number: int) -> Iterator[memoryview]:
    for _ in range(len(sectors) // size + 2):
        if number > _LAST_SECTOR:
            return
        yield sectors[number * size :][:size]
        (number,) = struct.unpack_from("<I", links, 4 * number)
    raise ValueError("its sectors run in a circle")
