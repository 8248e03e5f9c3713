"""Zip archives, which hold workbooks and NumPy's arrays. Nothing that one claims of its size decides an allocation."""

import io
import struct
import tokenize
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from solver.errors import InputError

_LARGEST_DIRECTORY = 5_000_000  # bytes, enough for some 50,000 members

NPY, ZIP, XLS = b"\x93NUM", b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
"""The first bytes of these kinds of file."""
# What zipfile and numpy raise for a damaged file
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    struct.error,
    tokenize.TokenError,
    EOFError,
    ValueError,
    LookupError,
    OverflowError,
    TypeError,
    RuntimeError,
    SyntaxError,
)


class _ArchiveFile(io.BufferedReader):
    """zipfile reads the whole list of members in one go, and makes an object of each."""

    is_listed = False

    def read(self, size: int | None = -1, /) -> bytes:
        if not self.is_listed and (size or 0) > _LARGEST_DIRECTORY:
            raise InputError("The archive holds too many files to be a table.")
        return super().read(size)


@contextmanager
def open_archive(path: Path) -> Iterator[zipfile.ZipFile]:
    """An archive whose members unpack no further than they are read, and never beyond their stated size."""
    with _ArchiveFile(io.FileIO(path)) as file, zipfile.ZipFile(file) as archive:
        file.is_listed = True
        # Of these, a few kilobytes can unpack to gigabytes in one step.
        if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in archive.infolist()):
            raise InputError("It is packed with bzip2, LZMA or the like. Only the usual zip compression is read.")
        yield archive


@contextmanager
def refusing_damage(words: str) -> Iterator[None]:
    """Turn what a damaged or unreadable file raises into an InputError. `words` describe a damaged one."""
    try:
        yield
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"It cannot be read: {error.strerror or error}.") from None
    except _DAMAGE as error:
        raise InputError(f"The file is {words} ({str(error)[:200]}).") from None
