"""A stage that shows what a viewer has, and takes no input."""

from dataclasses import replace

from PyQt6.QtCore import QMargins, Qt, pyqtSignal
from PyQt6.QtGui import QResizeEvent
from PyQt6.QtWidgets import QWidget

from hsstudio.app.viewer import Viewer
from hsstudio.scene.view import SHAPES
from hsstudio.stage.stage import Stage


class ViewerStage(Stage):
    """A stage that shows a viewer's shot, and takes no input."""

    _presented = pyqtSignal()

    def __init__(self, viewer: Viewer, parent: QWidget | None = None) -> None:
        self.locked_shape: str | None = None
        super().__init__(parent)
        self.viewer = viewer
        self.theme_override: str | None = None
        viewer.moved.connect(self.refresh)
        self._presented.connect(self._prepare, Qt.ConnectionType.QueuedConnection)  # type: ignore[call-arg]

    def wanted_shape(self) -> str | None:
        """Return one of `SHAPES`, or None to fill the widget."""
        return None

    def refresh(self) -> None:
        """Show the viewer's present shot, or a message if it has no run."""
        viewer, shot = self.viewer, self.viewer.shot
        if (shape := self.wanted_shape()) != self.locked_shape:
            self.locked_shape = shape
            self._leave_margins()
        if viewer.run is None:
            self.clear("Solving…" if viewer.is_solving else "This scene cannot be solved. The message says why.")
            return
        if self.theme_override is not None:
            shot = replace(shot, scene=shot.scene.with_view(theme=self.theme_override))
        self.present(shot, viewer.run, viewer.fit, viewer.drawing_spans)
        self._presented.emit()

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        self._leave_margins()
        super().resizeEvent(event)

    def _prepare(self) -> None:
        """Qt starts to paint only once the screen has taken the last frame. The arithmetic need not wait for that."""
        if self.isVisible() and self.updatesEnabled():
            self.prepare(self.screen_size())

    def _leave_margins(self) -> None:
        """So that the picture has the shape that is wanted."""
        spare_width = spare_height = 0
        if self.locked_shape is not None:
            width, height = SHAPES[self.locked_shape]
            scale = min(self.width() / width, self.height() / height)
            spare_width, spare_height = self.width() - round(scale * width), self.height() - round(scale * height)
        left, top = spare_width // 2, spare_height // 2
        if (margins := QMargins(left, top, spare_width - left, spare_height - top)) != self.viewportMargins():
            self.setViewportMargins(margins)
            self.viewport().update()
