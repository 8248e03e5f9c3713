"""Zip archives, which hold workbooks and NumPy's arrays. Nothing that one claims of its size decides an allocation."""

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from solver.errors import InputError

_LARGEST_DIRECTORY = 5_000_000  # bytes, enough for some 50,000 members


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
