"""The stage: one shot of a solved scene. The window, the presenter and every export show this."""

from PyQt6.QtCore import QPointF, QRectF
from PyQt6.QtGui import QPainter
from PyQt6.QtWidgets import QWidget

from hsstudio.scene.movie.playback import Shot
from hsstudio.scene.panels import PANELS
from hsstudio.scene.results.ranges import Spans
from hsstudio.scene.results.run import Run
from hsstudio.stage.canvas import Canvas, Size
from hsstudio.stage.caption_area import caption_box, paint_caption
from hsstudio.stage.compositor import Compositor, Depth, Part, paint_parts
from hsstudio.stage.frame import Frame
from hsstudio.stage.header import Header
from hsstudio.stage.layout import arranged
from hsstudio.stage.panels import PANEL_CLASSES
from hsstudio.stage.panels.base import Panel
from hsstudio.stage.panels.closeup import CloseupPanel
from hsstudio.stage.plot import MARGINS
from hsstudio.stage.text.labels import CENTRE, write
from hsstudio.stage.theme import THEMES

_BORDER = 14.0


class Stage(Canvas):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.panels: dict[str, Panel] = {}  # those that are shown
        self.frame: Frame | None = None  # the last one composed
        self.spans: Spans = {}
        self.hovered: float | None = None  # a particle's ξ
        self.placeholder = "Solving…"
        self._content: tuple[Shot, Run, Spans, Spans] | None = None
        self._made: dict[str, Panel] = {}
        self._header = Header(QRectF(), False)
        self._caption_box = QRectF()
        self._layout_key: object = None
        self._compositor = Compositor()

    def present(self, shot: Shot, run: Run, fit: Spans | None = None, room: Spans | None = None) -> None:
        """`fit` stands in for the run's own ranges, to hold the axes still during a drag, and `room` for any."""
        self._content = shot, run, fit or run.fit, room or {}
        self.theme = THEMES[shot.scene.view.theme]
        self.viewport().update()

    def clear(self, placeholder: str) -> None:
        self._content, self.frame, self.panels, self._layout_key = None, None, {}, None
        self.placeholder = placeholder
        self.viewport().update()

    def paint_picture(self, painter: QPainter, size: Size) -> None:
        if (frame := self.compose(size)) is None:
            self._paint_placeholder(painter, size)
            return
        for depth in Depth:
            paint_parts(painter, self, size, frame, depth, list(self._parts().values()), depth is Depth.GROUND)
        self._paint_overlay(painter, frame, size)

    def paint_pixels(self, painter: QPainter, size: Size) -> None:
        if (frame := self.compose(size)) is None:
            self._paint_placeholder(painter, size)
            return
        self._compositor.paint(painter, self, size, frame, self._parts(), self._layout_key)
        self._paint_overlay(painter, frame, size)

    def compose(self, size: Size) -> Frame | None:
        """Lay the panels out for this size and aim them."""
        if self._content is None:
            return None
        shot, run, fit, room = self._content
        self._lay_out(shot, run, size)
        self.frame = frame = Frame(
            shot, run, self.theme, 1 / self.pixels_per_unit(size), fit, room, self.hovered, self.panels
        )
        self.spans = frame.spans
        for panel in self.panels.values():
            panel.aim(frame)
            frame.graphs += panel.graphs()
        return frame

    def in_units(self, position: QPointF) -> QPointF:
        """A position in the widget, in stage units."""
        return position * (self.devicePixelRatioF() / self.pixels_per_unit(self.screen_size()))

    def panel_at(self, point: QPointF) -> str | None:
        return next((name for name, panel in self.panels.items() if panel.cell.contains(point)), None)

    def make_panel(self, name: str) -> Panel:
        return PANEL_CLASSES[name](self.scene(), PANELS[name])

    def _lay_out(self, shot: Shot, run: Run, size: Size) -> None:
        scene = shot.scene
        page = self.bounds(size).adjusted(_BORDER, _BORDER, -_BORDER - 8, -_BORDER / 2)
        self._caption_box = caption_box(scene, page)
        compares = bool(run.variants) or run.exact is not None
        key = size, scene.view.theme, scene.view.shown_panels, self._caption_box.height(), compares
        if key == self._layout_key:
            return
        self._layout_key = key
        self._header = Header(page.adjusted(MARGINS[0], 0, -MARGINS[2], 0), compares)
        page.setTop(self._header.bottom)
        page.setBottom(self._caption_box.top())
        self._made |= {name: self.make_panel(name) for name in scene.view.shown_panels if name not in self._made}
        self.panels = {name: self._made[name] for name in scene.view.shown_panels}
        for name, panel in self._made.items():
            panel.set_visible(name in self.panels)
        for name, cell in arranged(scene.view.shown_panels, page).items():
            self.panels[name].arrange(cell, self.theme)

    def _parts(self) -> dict[str, Part]:
        return {"header": self._header, **self.panels}

    def _paint_overlay(self, painter: QPainter, frame: Frame, size: Size) -> None:
        painter.save()
        self.enter_units(painter, size)
        if isinstance(closeup := self.panels.get("closeup"), CloseupPanel) and "u" in self.panels:
            closeup.paint_outline_in(painter, self.panels["u"])
        paint_caption(painter, frame, self._caption_box)
        painter.restore()

    def _paint_placeholder(self, painter: QPainter, size: Size) -> None:
        painter.save()
        self.enter_units(painter, size)
        self.paint_paper(painter, size)
        centre = self.bounds(size).center()
        write(painter, self.placeholder, centre.x(), centre.y(), 30, self.theme.muted, CENTRE)
        painter.restore()
