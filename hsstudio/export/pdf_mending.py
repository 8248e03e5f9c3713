"""What a PDF needs and Qt's writer cannot be told to do. It reads only Qt's own plain layout of a file."""

import re
import zlib
from itertools import pairwise

_ENTRY = re.compile(rb"(\d{10})(?= 00000 n)")
_PAGE = re.compile(rb"\d+ 0 obj\s*<<\s*/Type /Page\b")
_BOX = re.compile(rb"(?m)^(/(?:Media|Crop|Trim|Bleed|Art)Box \[)[\d. ]+\]")
_CONTENTS = re.compile(rb"(?m)^/Contents (\d+) 0 R")
_LETTERS_OF_FONT = re.compile(rb"(?ms)^\d+ beginbfrange\n<0000> <0000> <0000>\n.*?^endbfrange$")


def mended(content: bytes, page_size: tuple[float, float] | None) -> bytes:
    """Return the file with all its text unseen, and with pages of this size in points, which need not be whole."""
    # Qt says that the glyph of a space stands for a tab, and some viewers copy it as one.
    content = _LETTERS_OF_FONT.sub(lambda table: _with_spaces(table[0]), content)
    end = int(content.rpartition(b"startxref")[2].split()[0])
    index = content[end:].rpartition(b"startxref")[0]
    starts = sorted(map(int, _ENTRY.findall(index)))
    objects = {start: content[start:stop] for start, stop in pairwise([*starts, end])}
    pages = {start for start, each in objects.items() if _PAGE.match(each)}
    drawings = {number for start in pages for number in _CONTENTS.findall(objects[start])}
    result, moved = bytearray(content[: starts[0]]), {}
    for start, each in objects.items():
        moved[start] = len(result)
        if (number := each.partition(b" ")[0]) in drawings:
            each = _with_unseen_text(number, each)
        elif start in pages and page_size is not None:
            each = _BOX.sub(rb"\g<1>0 0 %.4f %.4f]" % page_size, each)
        result += each
    index = _ENTRY.sub(lambda entry: b"%010d" % moved[int(entry[1])], index)
    return b"%bstartxref\n%d\n%%%%EOF\n" % (bytes(result) + index, len(result))


def _with_unseen_text(number: bytes, drawing: bytes) -> bytes:
    """The stage's letters are outlines, and its text is only there to be searched.

    Text mode 3 paints nothing. Transparent text would do that too, but it makes converters turn the page into pixels.
    """
    packed = zlib.compress(b"3 Tr\n" + zlib.decompressobj().decompress(drawing.partition(b"stream\n")[2]))
    head = b"%b 0 obj\n<<\n/Length %d\n/Filter /FlateDecode\n>>\n" % (number, len(packed))
    return head + b"stream\n" + packed + b"\nendstream\nendobj\n"


def _with_spaces(table: bytes) -> bytes:
    return re.sub(rb"\[[^]]*]", lambda letters: letters[0].replace(b"<0009>", b"<0020>"), table)
