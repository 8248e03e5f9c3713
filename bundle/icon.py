"""The program's icon as a picture, which PyInstaller converts for Windows and macOS."""

from pathlib import Path

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QImage, QPainter
from PyQt6.QtSvg import QSvgRenderer

from hsstudio.files.sources import RESOURCES


def write(path: Path) -> Path:
    image = QImage(1024, 1024, QImage.Format.Format_ARGB32)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(str(RESOURCES / "icon.svg")).render(painter)
    if not image.save(str(path)):
        raise OSError(f"Could not write {path}.")
    return path
