"""The files inside a zipped workbook, read as streams, so that memory does not grow with what they unpack to."""

import zipfile
from collections.abc import Collection, Iterator
from xml.parsers import expat

from hsstudio.tables.decoding import MAX_BYTES
from hsstudio.tables.table import Progress
from hsstudio.tables.workbooks.sheet import LONGEST_CELL
from solver.errors import InputError

Element = tuple[str, dict[str, str], str]  # its tag without a prefix, its attributes, and its text

MOST_UNPACKED_BYTES = 3 * MAX_BYTES

_BYTES_AT_ONCE = 2**16
# What the parser keeps: the tag that it is in, those that are open, and each name that it has seen.
_LONGEST_TAG, _DEEPEST, _MOST_NAMES, _LONGEST_NAME = 2**20, 100, 5000, 200


class Package:
    """A workbook's archive. `progress` is told how much of it has been read."""

    def __init__(self, archive: zipfile.ZipFile, progress: Progress) -> None:
        self._archive, self._progress, self._unpacked = archive, progress, 0
        self._members = {member.filename.replace("\\", "/").lower(): member for member in archive.infolist()}
        self._size = sum(member.file_size for name, member in self._members.items() if name.endswith((".xml", ".bin")))
        _check_unpacked(self._size)

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._members

    def chunks(self, name: str) -> Iterator[bytes]:
        """Yield a member of the archive in pieces, within the limit on what may be unpacked."""
        if name not in self:
            raise ValueError(f"it lacks {name}")
        with self._archive.open(self._members[name.lower()]) as file:
            while chunk := file.read(_BYTES_AT_ONCE):
                self._unpacked += len(chunk)  # Many sheets can name one file.
                _check_unpacked(self._unpacked)
                self._progress(min(self._unpacked / max(self._size, 1), 1))
                yield chunk

    def elements(self, name: str, tags: Collection[str]) -> Iterator[Element]:
        """Yield each element with one of these tags, as it ends. Its text is all that came since the one before it."""
        opened: list[dict[str, str]] = []
        pieces: list[str] = []
        ended: list[Element] = []
        wanted: dict[str, str] = {}

        def end(prefixed: str) -> None:
            attributes = opened.pop()
            if (tag := wanted.get(prefixed)) is None:
                tag = prefixed.rpartition(":")[2]
                tag = wanted[prefixed] = tag if tag in tags else ""
            if tag:
                ended.append((tag, attributes, "".join(pieces)))
                pieces.clear()

        names: dict[str, str] = {}
        parser = expat.ParserCreate(intern=names)
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = _refuse_doctype
        parser.StartElementHandler = lambda _, attributes: opened.append(attributes)
        parser.CharacterDataHandler = pieces.append
        parser.EndElementHandler = end
        parsed = 0
        for chunk in self.chunks(name):
            parser.Parse(chunk)
            parsed += len(chunk)
            has_odd_names = len(names) > _MOST_NAMES or max(map(len, names), default=0) > _LONGEST_NAME
            if has_odd_names or len(opened) > _DEEPEST or parsed - parser.CurrentByteIndex > _LONGEST_TAG:
                raise ValueError(f"{name} is not XML as spreadsheets write it")
            pieces[:] = ["".join(pieces)[: LONGEST_CELL + 1]]
            yield from ended
            ended.clear()
        parser.Parse(b"", True)
        yield from ended


def _check_unpacked(size: int) -> None:
    if size > MOST_UNPACKED_BYTES:
        raise InputError(f"The workbook is too large: the limit is {MOST_UNPACKED_BYTES // 10**6} MB unpacked.")


def _refuse_doctype(*_: object) -> None:
    """Refuse XML with a DOCTYPE, whose entities could expand without bound."""
    raise ValueError("its XML declares a document type, which no spreadsheet does")
