"""A notice on the stage for as long as a zoom or a pan by hand holds the axes, with the way back."""

from PyQt6.QtWidgets import QFrame, QWidget

from hsstudio.app.session import Session
from hsstudio.app.viewport import camera
from hsstudio.app.widgets.basic import link, row, text_label
from hsstudio.stage.stage import Stage


class ZoomNotice(QFrame):
    def __init__(self, session: Session, stage: Stage) -> None:
        super().__init__(stage)
        self._session, self._stage = session, stage
        self.setProperty("card", True)
        self.words = text_label(tone="muted")
        self.refit = link("Refit", "Undo all zooming and panning (F).", lambda: camera.refit(session))
        self.setLayout(row(self.words, self.refit, spacing=4))
        self.setContentsMargins(7, 1, 3, 1)
        self.hide()

    def follow(self) -> None:
        """It lies at the top of the first panel that is zoomed, where it covers neither the legend nor a title."""
        stage, view = self._stage, self._session.shot.scene.view
        # A step's card says that it zooms into a breaking, but in Explore nothing else would.
        moved = view.camera.moved_axes if self._session.state.step is None else dict(view.camera.spans)
        panels = (
            p
            for p in stage.panels.values()
            if any(axis and axis.name in moved for axis in (p.entry.x_axis, p.entry.y_axis))
        )
        if (panel := next(panels, None)) is None or self._session.state.is_moving:
            self.hide()
            return
        is_held = view.axes == "wave" and camera.zoom_holds_axes(view)
        self.words.setText("Zoomed, so the axes do not follow the wave." if is_held else "Zoomed.")
        self.adjustSize()
        viewport: QWidget = stage.viewport()
        scale = stage.pixels_per_unit(stage.screen_size()) / stage.devicePixelRatioF()
        left = min(viewport.x() + round(panel.left * scale) + 6, stage.width() - self.width())
        self.move(max(left, 0), viewport.y() + round(panel.top * scale) + 4)
        self.show()
