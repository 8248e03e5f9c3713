"""One picture as PNG, SVG or PDF. The last two are vector drawings."""

from pathlib import Path

import numpy as np
from PyQt6.QtCore import QBuffer, QByteArray, QIODevice, QMarginsF, QRect, QSize, QSizeF
from PyQt6.QtGui import QImage, QPageSize, QPaintDevice, QPainter, QPdfWriter
from PyQt6.QtSvg import QSvgGenerator

from hsstudio.export import interrupts
from hsstudio.export.pixels import Pixels
from hsstudio.scene.files import atomic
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
    with interrupts.shielded():
        match path.suffix.lower():
            case ".svg":
                content = _svg(canvas, size, stamp)
            case ".pdf":
                content = _pdf(canvas, size, stamp)
            case _:
                image = canvas.image(size)
                content = png_bytes(pixels_of(image), stamp)
    # Qt's writers do not report a full disk, so they write to memory.
    with atomic.replacing(path) as draft:
        draft.write_bytes(content)


def png_bytes(pixels: Pixels, stamp: str) -> bytes:
    import imageio.v3 as iio
    from PIL.PngImagePlugin import PngInfo

    info = PngInfo()
    if stamp:
        info.add_text("Source", stamp)
    return iio.imwrite("<bytes>", pixels[..., 2::-1], extension=".png", plugin="pillow", pnginfo=info)


def _svg(canvas: Canvas, size: Size, stamp: str) -> bytes:
    buffer = _open_buffer()
    generator = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)  # The older version cannot clip.
    generator.setOutputDevice(buffer)
    generator.setResolution(96)
    generator.setSize(QSize(*size))
    generator.setViewBox(QRect(0, 0, *size))
    generator.setTitle("HS Studio")
    generator.setDescription(stamp)
    return _drawn(canvas, size, generator, buffer)


def _pdf(canvas: Canvas, size: Size, stamp: str) -> bytes:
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
