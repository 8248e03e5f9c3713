"""The stage: one shot of a solved scene. The window, the presenter and every export show this."""

import weakref
from collections.abc import Callable

from PyQt6.QtCore import QPointF, QRectF
from PyQt6.QtGui import QPainter
from PyQt6.QtWidgets import QWidget

from hsstudio.scene.movie.playback import Shot
from hsstudio.scene.results.ranges import Spans
from hsstudio.scene.results.run import Run
from hsstudio.stage.caches import PixelCache
from hsstudio.stage.canvas import Canvas, Size
from hsstudio.stage.frame import Frame
from hsstudio.stage.header import Header
from hsstudio.stage.layout import arranged
from hsstudio.stage.panels import CATALOGUE
from hsstudio.stage.panels.base import Panel
from hsstudio.stage.plot import MARGINS
from hsstudio.stage.text.captions import prose
from hsstudio.stage.text.labels import CENTRE, write
from hsstudio.stage.theme import THEMES, colour

Layer = Callable[[QPainter, Frame, Size], None]

_CAPTION_SIZE, _CAPTION_HEIGHT = 32.0, 96.0
_BORDER = 14.0


class Stage(Canvas):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.panels: dict[str, Panel] = {}  # those that are shown
        self.frame: Frame | None = None  # the last one composed
        self.spans: Spans = {}
        self.hovered: float | None = None  # a particle's ξ
        self.placeholder = "Solving…"
        self._content: tuple[Shot, Run, Spans] | None = None
        self._made: dict[str, Panel] = {}
        self._header = Header(QRectF(), False)
        self._caption_box = QRectF()
        self._layout_key: object = None
        self._backdrop, self._still = PixelCache(), PixelCache()

    def present(self, shot: Shot, run: Run, fit: Spans | None = None) -> None:
        """`fit` stands in for the run's own ranges, to hold the axes still during a drag."""
        self._content = shot, run, fit or run.fit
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
        for layer in (self._paint_backdrop, self._paint_still, self._paint_live):
            self._in_units(painter, layer, frame, size)

    def paint_pixels(self, painter: QPainter, size: Size) -> None:
        if (frame := self.compose(size)) is None:
            self._paint_placeholder(painter, size)
            return
        spans = [(panel.x_span, panel.y_span) for panel in self.panels.values()]
        backdrop_key = self._layout_key, frame.shot.scene.title, spans, weakref.ref(frame.run.grids[0])

        def backdrop(target: QPainter) -> None:
            self._in_units(target, self._paint_backdrop, frame, size)

        def still(target: QPainter) -> None:
            self._backdrop.paint(target, size, backdrop_key, backdrop)
            self._in_units(target, self._paint_still, frame, size)

        self._still.paint(painter, size, (backdrop_key, weakref.ref(frame.run)), still)
        self._in_units(painter, self._paint_live, frame, size)

    def compose(self, size: Size) -> Frame | None:
        """Lay the panels out for this size and aim them."""
        if self._content is None:
            return None
        shot, run, fit = self._content
        self._lay_out(shot, run, size)
        self.spans = shot.spans(fit, run.solution, min(shot.t, run.t_end))
        for panel in self.panels.values():
            panel.aim(self.spans, fit)
        graphs = [graph for panel in self.panels.values() for graph in panel.graphs()]
        self.frame = Frame(shot, run, self.theme, 1 / self.pixels_per_unit(size), graphs, self.spans["x"], self.hovered)
        return self.frame

    def in_units(self, position: QPointF) -> QPointF:
        """A position in the widget, in stage units."""
        return position * (self.devicePixelRatioF() / self.pixels_per_unit(self.screen_size()))

    def panel_at(self, point: QPointF) -> str | None:
        return next((name for name, panel in self.panels.items() if panel.cell.contains(point)), None)

    def _lay_out(self, shot: Shot, run: Run, size: Size) -> None:
        scene = shot.scene
        has_caption = bool(scene.view.caption) or any(keyframe.caption for keyframe in scene.keyframes)
        compares = bool(run.variants) or run.exact is not None
        key = size, scene.view.theme, scene.view.shown_panels, has_caption, compares
        if key == self._layout_key:
            return
        self._layout_key = key
        box = self.bounds(size).adjusted(_BORDER, _BORDER, -_BORDER - 8, -_BORDER / 2)
        self._header = Header(box.adjusted(MARGINS[0], 0, -MARGINS[2], 0), compares)
        box.setTop(self._header.bottom)
        self._caption_box = QRectF(box.left() + 40, box.bottom() - _CAPTION_HEIGHT, box.width() - 80, _CAPTION_HEIGHT)
        if has_caption:
            box.setBottom(self._caption_box.top())
        self.panels = {name: self._panel(name) for name in scene.view.shown_panels}
        for name, panel in self._made.items():
            panel.set_visible(name in self.panels)
        cells = arranged({name: (panel.kind.group, panel.kind.weight) for name, panel in self.panels.items()}, box)
        for name, panel in self.panels.items():
            panel.arrange(cells[name], self.theme)

    def _panel(self, name: str) -> Panel:
        if name not in self._made:
            make, kind = CATALOGUE[name]
            self._made[name] = make(self.scene(), kind)
        return self._made[name]

    def _in_units(self, painter: QPainter, layer: Layer, frame: Frame, size: Size) -> None:
        painter.save()
        self.enter_units(painter, size)
        layer(painter, frame, size)
        painter.restore()

    def _paint_backdrop(self, painter: QPainter, frame: Frame, size: Size) -> None:
        self.paint_axes(painter, size)
        self._header.paint_backdrop(painter, frame)
        for panel in self.panels.values():
            panel.paint_titles(painter, self.theme)
            painter.setClipRect(panel.area)
            panel.paint_ground(painter, frame)
            painter.setClipping(False)

    def _paint_still(self, painter: QPainter, frame: Frame, size: Size) -> None:
        self._header.paint_still(painter, frame)
        for panel in self.panels.values():
            painter.setClipRect(panel.area)
            panel.paint_still(painter, frame)
            painter.setClipping(False)
            panel.paint_key(painter, frame)

    def _paint_live(self, painter: QPainter, frame: Frame, size: Size) -> None:
        self._header.paint_live(painter, frame)
        for panel in self.panels.values():
            painter.setClipRect(panel.area)
            panel.paint_live(painter, frame)
            painter.setClipping(False)
            panel.paint_marks(painter, frame)
        if caption := frame.shot.scene.view.caption:
            prose(caption, frame.live_values).paint_block(painter, self._caption_box, _CAPTION_SIZE, self.theme.ink)

    def _paint_placeholder(self, painter: QPainter, size: Size) -> None:
        painter.save()
        self.enter_units(painter, size)
        bounds = self.bounds(size)
        painter.fillRect(bounds.adjusted(-1, -1, 1, 1), colour(self.theme.paper))
        write(painter, self.placeholder, bounds.center().x(), bounds.center().y(), 30, self.theme.muted, CENTRE)
        painter.restore()
