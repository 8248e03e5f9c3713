"""One picture as PNG, SVG or PDF. The last two are vector drawings."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
from PyQt6.QtCore import QBuffer, QByteArray, QIODevice, QMarginsF, QRect, QSize, QSizeF
from PyQt6.QtGui import QImage, QPageSize, QPaintDevice, QPainter, QPdfWriter
from PyQt6.QtSvg import QSvgGenerator

from hsstudio.export import interrupts
from hsstudio.export.pixels import Pixels
from hsstudio.scene.files import atomic
from hsstudio.scene.files.formats import format_of
from hsstudio.stage.canvas import Canvas, Size

_PDF_DPI = 144
_XMP = (
    '<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">'
    '<rdf:Description rdf:about="" xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:source>{}</dc:source>'
    "</rdf:Description></rdf:RDF></x:xmpmeta>"
)


def pixels_of(image: QImage) -> Pixels:
    """The image's own memory, valid for as long as the image lives."""
    memory = image.constBits()
    assert memory is not None
    memory.setsize(image.sizeInBytes())
    return np.frombuffer(memory, dtype=np.uint8).reshape(image.height(), image.width(), 4)  # type: ignore[call-overload]


def write_still(path: Path, canvas: Canvas, size: Size, stamp: str) -> None:
    """Write what the canvas shows, in the format that the path ends in."""
    content = still_bytes(path, canvas, size, stamp)
    # Qt's writers do not report a full disk, so they write to memory.
    with atomic.replacing(path, rescue=True) as draft:
        draft.write_bytes(content)


def still_bytes(path: Path, canvas: Canvas, size: Size, stamp: str) -> bytes:
    """The content of that file, from the function of this module that the format's entry names."""
    render: Callable[[Canvas, Size, str], bytes] = globals()[format_of(path).renderer]
    with interrupts.shielded():
        return render(canvas, size, stamp)


def png_bytes(canvas: Canvas, size: Size, stamp: str) -> bytes:
    import imageio.v3 as iio
    from PIL.PngImagePlugin import PngInfo

    image, info = canvas.image(size), PngInfo()
    if stamp:
        info.add_text("Source", stamp)
    return iio.imwrite("<bytes>", pixels_of(image)[..., 2::-1], extension=".png", plugin="pillow", pnginfo=info)


def svg_bytes(canvas: Canvas, size: Size, stamp: str) -> bytes:
    buffer = _open_buffer()
    generator = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)  # The older version cannot clip.
    generator.setOutputDevice(buffer)
    generator.setResolution(96)
    generator.setSize(QSize(*size))
    generator.setViewBox(QRect(0, 0, *size))
    generator.setTitle("HS Studio")
    generator.setDescription(stamp)
    return _drawn(canvas, size, generator, buffer)


def pdf_bytes(canvas: Canvas, size: Size, stamp: str) -> bytes:
    buffer = _open_buffer()
    writer = QPdfWriter(buffer)
    writer.setResolution(_PDF_DPI)
    inches = QSizeF(*size) / _PDF_DPI
    writer.setPageSize(QPageSize(inches, QPageSize.Unit.Inch, matchPolicy=QPageSize.SizeMatchPolicy.ExactMatch))
    writer.setPageMargins(QMarginsF())
    writer.setCreator("HS Studio")
    writer.setDocumentXmpMetadata(QByteArray(_XMP.format(stamp).encode()))
    return _drawn(canvas, size, writer, buffer)


def _open_buffer() -> QBuffer:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    return buffer


def _drawn(canvas: Canvas, size: Size, device: QPaintDevice, buffer: QBuffer) -> bytes:
    with QPainter(device) as painter:
        canvas.paint_picture(painter, size)
    return buffer.data().data()
