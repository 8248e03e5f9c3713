"""The scene that an export carries, so that the picture or movie can be opened again.

A stamp is one ASCII token, stored uncompressed in the format's own metadata. It is found by searching
the file's bytes, so reading it needs no decoder. PowerPoint slides are an archive, whose pictures are searched.
"""

import base64
import binascii
import mmap
import re
import zlib
from collections.abc import Iterator
from pathlib import Path

from hsstudio.files.formats import FORMATS
from solver.errors import InputError

STAMPED_ENDINGS = tuple(each.ending for each in FORMATS if each.is_picture)
MAX_SCENE_BYTES = 256 * 2**20

_PREFIX = b"hsstudio-scene:"
_TOKEN = re.compile(_PREFIX + rb"([A-Za-z0-9+/=]*)")
_GIF_COMMENT = b"\x21\xfe"
_GIF_BLOCK_BYTES = 255
_STAMPED_GIF_COMMENT = re.compile(_GIF_COMMENT + b"(?=." + _PREFIX + b")", re.DOTALL)


def make_stamp(scene_text: str) -> str:
    """Pack a scene's text into one ASCII token, which needs no escaping in XML."""
    packed = base64.b64encode(zlib.compress(scene_text.encode("utf-8")))
    return (_PREFIX + packed + b";").decode("ascii")


def gif_comment(stamp: str) -> bytes:
    """Return the stamp as a GIF comment extension, which holds its text in short counted blocks."""
    text = stamp.encode("ascii")
    blocks = (text[start : start + _GIF_BLOCK_BYTES] for start in range(0, len(text), _GIF_BLOCK_BYTES))
    return _GIF_COMMENT + b"".join(bytes([len(block)]) + block for block in blocks) + b"\0"


def read_stamp(path: Path) -> str:
    """The text of the scene that the file was exported from."""
    payloads = _read_payloads(path)
    if not payloads:
        raise InputError(
            f"{path} carries no scene. Only files exported by HS Studio do, "
            "and other programs may drop it when they save a copy."
        )
    # A caption that quotes the prefix must not hide the real stamp.
    for payload in payloads:
        text = _unpack(payload, path)
        if text is not None:
            return text
    raise InputError(f"The scene inside {path} is damaged.")


def _read_payloads(path: Path) -> list[bytes]:
    try:
        if not path.is_file():
            reason = "it is not an ordinary file" if path.exists() else "there is no such file"
            raise InputError(f"Cannot read {path}: {reason}.")
        if path.stat().st_size == 0:
            raise InputError(f"Cannot read {path}: the file is empty.")
        with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as content:
            if content[:4] == b"GIF8":
                return [payload for comment in _gif_comments(content) for payload in _TOKEN.findall(comment)]
            return _archived_payloads(path) if content[:4] == b"PK\x03\x04" else _TOKEN.findall(content)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror or error}.") from error


def _archived_payloads(path: Path) -> list[bytes]:
    """Those of the first picture that has any."""
    import zipfile

    try:
        with zipfile.ZipFile(path) as archive:
            for name in archive.namelist():
                if name.lower().endswith(".png"):
                    with archive.open(name) as picture:
                        if payloads := _TOKEN.findall(picture.read(MAX_SCENE_BYTES)):
                            return payloads
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError) as error:
        raise InputError(f"Cannot read {path}: the file is damaged ({error}).") from error
    return []


def _gif_comments(content: mmap.mmap) -> Iterator[bytes]:
    position = 0
    while found := _STAMPED_GIF_COMMENT.search(content, position):
        position = found.end()
        blocks = []
        while position < len(content) and (length := content[position]):
            blocks.append(content[position + 1 : position + 1 + length])
            position += 1 + length
        yield b"".join(blocks)


def _unpack(payload: bytes, path: Path) -> str | None:
    """The scene's text, or None if the payload is cut short or fails zlib's checksum."""
    unpacker = zlib.decompressobj()
    try:
        text = unpacker.decompress(base64.b64decode(payload), MAX_SCENE_BYTES + 1)
        if len(text) > MAX_SCENE_BYTES:
            raise InputError(f"The scene inside {path} is too large: over {MAX_SCENE_BYTES // 2**20} MB.")
        return text.decode("utf-8") if unpacker.eof else None
    except (binascii.Error, zlib.error, UnicodeDecodeError):
        return None
