"""One picture as PNG, SVG or PDF. The last two are vector drawings."""

import html
import math
import re
from collections.abc import Callable
from pathlib import Path

import numpy as np
from PyQt6.QtCore import QBuffer, QByteArray, QIODevice, QMarginsF, QRect, QRectF, QSize, QSizeF, Qt
from PyQt6.QtGui import QImage, QPageSize, QPainter, QPdfWriter
from PyQt6.QtSvg import QSvgGenerator

from hsstudio.export import interrupts
from hsstudio.export.pdf_mending import mended
from hsstudio.export.pixels import Pixels
from hsstudio.files import atomic
from hsstudio.files.formats import format_of
from hsstudio.stage.canvas import Canvas, Size
from hsstudio.stage.figures.figure import Figure
from hsstudio.stage.stage import Stage
from hsstudio.stage.text.spoken import spoken

_PDF_DPI = 144
# Qt starts a new element wherever the script changes within a line, and a search would not go across that.
_NEXT_TEXT = re.compile(rb"</text>\s*<text [^>]*>")
_XMP = (
    '<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">'
    '<rdf:Description rdf:about="" xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:source>{}</dc:source>'
    '<dc:title><rdf:Alt><rdf:li xml:lang="x-default">{}</rdf:li></rdf:Alt></dc:title>'
    "</rdf:Description></rdf:RDF></x:xmpmeta>"
)


def pixels_of(image: QImage) -> Pixels:
    """The image's own memory, valid for as long as the image lives."""
    memory = image.constBits()
    assert memory is not None
    memory.setsize(image.sizeInBytes())
    return np.frombuffer(memory, dtype=np.uint8).reshape(image.height(), image.width(), 4)  # type: ignore[call-overload]


def title_of(canvas: Canvas, size: Size) -> str:
    """What a document of this picture is called."""
    title = ""
    if isinstance(canvas, Figure):
        title = spoken(canvas.sheet.title, {})
    elif isinstance(canvas, Stage) and (frame := canvas.compose(size)) is not None:
        title = spoken(frame.shot.scene.title, frame.live_values)
    return "".join(filter(str.isprintable, title)) or "HS Studio"


def write_still(path: Path, canvas: Canvas, size: Size, stamp: str, dpi: float | None = None) -> None:
    """Write what the canvas shows, in the format that the path ends in. A PNG records the `dpi`."""
    content = still_bytes(path, canvas, size, stamp, dpi)
    # Qt's writers do not report a full disk, so they write to memory.
    with atomic.replacing(path, rescue=True) as draft:
        draft.write_bytes(content)


def still_bytes(path: Path, canvas: Canvas, size: Size, stamp: str, dpi: float | None = None) -> bytes:
    """The content of that file, from the function of this module that the format's entry names."""
    render: Callable[[Canvas, Size, str, float | None], bytes] = globals()[format_of(path).renderer]
    with interrupts.shielded():
        return render(canvas, size, stamp, dpi)


def png_bytes(canvas: Canvas, size: Size, stamp: str, dpi: float | None = None) -> bytes:
    import imageio.v3 as iio
    from PIL.PngImagePlugin import PngInfo

    info = PngInfo()
    if stamp:
        info.add_text("Source", stamp)
    image = _transparent_image(canvas, size) if canvas.is_transparent else canvas.image(size)
    pixels = pixels_of(image) if canvas.is_transparent else pixels_of(image)[..., 2::-1]
    resolution = None if dpi is None else (dpi, dpi)
    return iio.imwrite("<bytes>", pixels, extension=".png", plugin="pillow", pnginfo=info, dpi=resolution)


def svg_bytes(canvas: Canvas, size: Size, stamp: str, dpi: float | None = None) -> bytes:
    buffer, page = _open_buffer(), canvas.page_size
    generator = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)  # The older version cannot clip.
    generator.setOutputDevice(buffer)
    generator.setResolution(96)
    generator.setSize(QSize(*size))
    generator.setViewBox(QRect(0, 0, *size) if page is None else QRectF(0, 0, size[0], size[0] * page[1] / page[0]))
    generator.setTitle(title_of(canvas, size))
    generator.setDescription(stamp)
    with QPainter(generator) as painter:
        canvas.paint_picture(painter, size)
    # A screen reader would spell out a description.
    content = (
        buffer.data().data().replace(f"<desc>{stamp}</desc>".encode(), f"<metadata>{stamp}</metadata>".encode(), 1)
    )
    content = _NEXT_TEXT.sub(b"", content)
    if page is None:
        return content
    # Qt takes only whole pixels for the size.
    width, height = (side * 25.4 / 72 for side in page)
    sides = f'<svg width="{width:.8g}mm" height="{height:.8g}mm"'.encode()
    return re.sub(rb'<svg width="[^"]*" height="[^"]*"', sides, content, count=1)


def pdf_bytes(canvas: Canvas, size: Size, stamp: str, dpi: float | None = None) -> bytes:
    document = PdfDocument(size, canvas.page_size, stamp)
    document.add_page(canvas)
    return document.finish()


class PdfDocument:
    """Pages of one size: `page_size` in points, or without that, 144 of the pixels in `size` to the inch."""

    def __init__(self, size: Size, page_size: tuple[float, float] | None, stamp: str) -> None:
        self._size, self._page_size, self._buffer = size, page_size, _open_buffer()
        self._painter, self._stamp = QPainter(), stamp
        self._writer = writer = QPdfWriter(self._buffer)
        writer.setResolution(_PDF_DPI)
        if page_size is None:
            sides, unit = QSizeF(*size) / _PDF_DPI, QPageSize.Unit.Inch
        else:  # Qt's pages are whole points. `finish` trims the excess off the top and the right.
            sides, unit = QSizeF(*map(math.ceil, page_size)), QPageSize.Unit.Point
        writer.setPageSize(QPageSize(sides, unit, matchPolicy=QPageSize.SizeMatchPolicy.ExactMatch))
        writer.setPageMargins(QMarginsF())
        writer.setCreator("HS Studio")

    def add_page(self, canvas: Canvas) -> None:
        """A page with what the canvas shows. The first gives the document its title."""
        painter = self._painter
        if painter.isActive():
            self._writer.newPage()
        else:
            self._writer.setTitle(title := title_of(canvas, self._size))
            self._writer.setDocumentXmpMetadata(QByteArray(_XMP.format(self._stamp, html.escape(title)).encode()))
            painter.begin(self._writer)
        painter.save()
        if self._page_size is not None:
            width, height = self._page_size
            painter.translate(0, (math.ceil(height) - height) * _PDF_DPI / 72)
            painter.scale(scale := width * _PDF_DPI / 72 / self._size[0], scale)
        try:
            canvas.paint_picture(painter, self._size)
        except BaseException:
            self.abandon()
            raise
        painter.restore()

    def abandon(self) -> None:
        """Qt crashes if the writer goes before its painter has ended."""
        if self._painter.isActive():
            self._painter.end()

    def finish(self) -> bytes:
        """The content of the file."""
        self._painter.end()
        return mended(self._buffer.data().data(), self._page_size)


def _transparent_image(canvas: Canvas, size: Size) -> QImage:
    image = QImage(*size, QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        canvas.paint_picture(painter, size)
    return image.convertToFormat(QImage.Format.Format_RGBA8888)


def _open_buffer() -> QBuffer:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    return buffer
