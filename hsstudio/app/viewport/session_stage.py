"""A stage that shows a session, and takes no input."""

from dataclasses import replace

from PyQt6.QtCore import QMargins
from PyQt6.QtGui import QResizeEvent
from PyQt6.QtWidgets import QWidget

from hsstudio.app.session import Session
from hsstudio.scene.view import SHAPES
from hsstudio.stage.stage import Stage


class SessionStage(Stage):
    def __init__(self, session: Session, parent: QWidget | None = None) -> None:
        self.locked_shape: str | None = None
        super().__init__(parent)
        self.session = session
        self.theme_override: str | None = None
        self.keeps_shape = False
        session.moved.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        session, shot = self.session, self.session.shot
        if self.keeps_shape and shot.scene.view.shape != self.locked_shape:
            self.locked_shape = shot.scene.view.shape
            self._leave_margins()
        if session.run is None:
            self.clear("Solving…" if session.is_solving else "This scene cannot be solved. The message says why.")
            return
        if self.theme_override is not None:
            shot = replace(shot, scene=shot.scene.with_view(theme=self.theme_override))
        self.present(shot, session.run, session.fit, session.room)

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        self._leave_margins()
        super().resizeEvent(event)

    def _leave_margins(self) -> None:
        """So that the picture has the shape that the scene is locked to."""
        spare_width = spare_height = 0
        if self.locked_shape is not None:
            width, height = SHAPES[self.locked_shape]
            scale = min(self.width() / width, self.height() / height)
            spare_width, spare_height = self.width() - round(scale * width), self.height() - round(scale * height)
        left, top = spare_width // 2, spare_height // 2
        if (margins := QMargins(left, top, spare_width - left, spare_height - top)) != self.viewportMargins():
            self.setViewportMargins(margins)
            self.viewport().update()
