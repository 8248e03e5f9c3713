"""Messages and questions. What they say is always plain text."""

import os
from pathlib import Path

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QFileDialog, QMessageBox, QWidget

Button = QMessageBox.StandardButton


def message_box(parent: QWidget | None, text: str, buttons: Button) -> QMessageBox:
    """Return a warning box with these buttons, not yet shown."""
    box = QMessageBox(QMessageBox.Icon.Warning, "HS Studio", "", buttons, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return box


def warn(parent: QWidget, text: str) -> None:
    """Show a warning without waiting for it to be closed."""
    message_box(parent, text, Button.Ok).open()


def confirms(parent: QWidget, question: str) -> bool:
    """Ask a question before something is lost, and return whether the answer is Yes. Enter answers No."""
    box = message_box(parent, question, Button.Yes | Button.No)
    box.setDefaultButton(Button.No)
    return box.exec() == Button.Yes


def may_replace(parent: QWidget, path: Path) -> bool:
    return not os.path.lexists(path) or confirms(parent, f"{path.name} already exists. Replace it?")


def ask_where(parent: QWidget, title: str, suggestion: Path, filters: str) -> Path | None:
    """Ask for a file to write. A name without an ending gets its filter's. Returns None on a cancel."""
    name, chosen = QFileDialog.getSaveFileName(parent, title, str(suggestion), filters)
    if not name:
        return None
    if f"*{Path(name).suffix.lower()})" in filters:
        return Path(name)
    path = Path(name + (chosen.rpartition("*")[2].rstrip(")") or suggestion.suffix))
    return path if may_replace(parent, path) else None
