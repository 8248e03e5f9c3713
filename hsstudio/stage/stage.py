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
from hsstudio.stage.header import Header, extra_title_height
from hsstudio.stage.layout import Placement, arranged
from hsstudio.stage.notes import PlacedNote, paint_note, placed_notes
from hsstudio.stage.panels import PANEL_CLASSES
from hsstudio.stage.panels.base import Panel
from hsstudio.stage.panels.closeup import CloseupPanel
from hsstudio.stage.plot import MARGINS
from hsstudio.stage.text.labels import CENTRE, write
from hsstudio.stage.theme import THEMES

_BORDER = 14.0
_FADING = 0.35  # of a glide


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
        self.page = QRectF()  # all but the border and the caption
        self.placement = Placement([], QRectF(), [])
        self.notes: list[PlacedNote] = []
        self.edited_note: int | None = None  # It shows whatever its timing says.
        self._fades: dict[str, float] = {}  # the opacity of each panel that is coming or going
        self._layout_key: object = None
        self._compositor = Compositor()

    def present(self, shot: Shot, run: Run, fit: Spans | None = None, room: Spans | None = None) -> None:
        """`fit` stands in for the run's own ranges, to hold the axes still during a drag, and `room` for any."""
        self._content = shot.resolved(run.timetable), run, fit or run.fit, room or {}
        self.theme = THEMES[shot.scene.view.theme]
        self.viewport().update()

    def clear(self, placeholder: str) -> None:
        self._content, self.frame, self.panels, self._layout_key = None, None, {}, None
        self.notes = []
        self.placeholder = placeholder
        self.viewport().update()

    def paint_picture(self, painter: QPainter, size: Size) -> None:
        self._paint(painter, size, may_cache=False)

    def paint_pixels(self, painter: QPainter, size: Size) -> None:
        self._paint(painter, size, may_cache=True)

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
        self.notes = placed_notes(frame, self.panels, self.page, self.edited_note)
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
        view, taller = scene.view, extra_title_height(scene)
        key = (
            size,
            view.theme,
            view.shown_panels,
            view.shown_layout,
            self._caption_box.height(),
            compares,
            shot.glide,
            taller,
        )
        if key == self._layout_key:
            return
        self._layout_key = key
        self._header = Header(page.adjusted(MARGINS[0], 0, -MARGINS[2], 0), compares, taller)
        page.setBottom(self._caption_box.top())
        self.page, box = page, QRectF(QPointF(page.left(), self._header.bottom), page.bottomRight())
        self.placement = arranged(view, box)
        cells = self.placement.cells
        earlier, along = (cells, 1.0) if shot.glide is None else (arranged(shot.glide[0], box).cells, shot.glide[1])
        # Those that leave are gone before the others have moved far, and new ones come once there is room.
        self._fades = dict.fromkeys(earlier.keys() - cells, 1 - along / _FADING)
        self._fades |= dict.fromkeys(cells.keys() - earlier, 1 - (1 - along) / _FADING)
        names = [name for name in PANELS if name in cells | earlier and self._fades.get(name, 1) > 0]
        self._made |= {name: self.make_panel(name) for name in names if name not in self._made}
        self.panels = {name: self._made[name] for name in names}
        for name, panel in self._made.items():
            panel.set_visible(name in self.panels)
        for name, panel in self.panels.items():
            self._place(panel, earlier.get(name) or cells[name], cells.get(name) or earlier[name], along)

    def _place(self, panel: Panel, earlier: QRectF, cell: QRectF, along: float) -> None:
        panel.arrange(cell, self.theme)
        if earlier != cell:
            goal = panel.area
            panel.arrange(earlier, self.theme)
            start = panel.area
            panel.arrange(cell if along > 0.5 else earlier, self.theme)
            corners = (start.topLeft(), goal.topLeft()), (start.bottomRight(), goal.bottomRight())
            area = QRectF(*(first + (second - first) * along for first, second in corners))
            panel.cell = panel.cell.translated(area.topLeft() - panel.area.topLeft())
            panel.set_area(area)

    def _paint(self, painter: QPainter, size: Size, may_cache: bool) -> None:
        if (frame := self.compose(size)) is None:
            self._paint_placeholder(painter, size)
            return
        parts: dict[str, Part] = {"header": self._header}
        parts |= {name: panel for name, panel in self.panels.items() if name not in self._fades}
        if may_cache and frame.shot.glide is None:
            self._compositor.paint(painter, self, size, frame, parts, self._layout_key)
        else:
            for depth in Depth:
                paint_parts(painter, self, size, frame, depth, list(parts.values()), depth is Depth.GROUND)
        painter.save()
        self.enter_units(painter, size)
        for name in sorted(self._fades.keys() & self.panels):
            painter.setOpacity(self._fades[name])
            for depth in Depth:
                self.panels[name].paint_layer(painter, frame, depth)
        if isinstance(closeup := self.panels.get("closeup"), CloseupPanel) and "u" in self.panels:
            painter.setOpacity(self._fades.get("u", 1) * self._fades.get("closeup", 1))
            closeup.paint_outline_in(painter, self.panels["u"])
        for placed in self.notes:
            painter.setOpacity(self._fades.get(placed.note.panel, 1))
            paint_note(painter, frame, placed)
        painter.setOpacity(1)
        paint_caption(painter, frame, self._caption_box)
        painter.restore()

    def _paint_placeholder(self, painter: QPainter, size: Size) -> None:
        painter.save()
        self.enter_units(painter, size)
        self.paint_paper(painter, size)
        centre = self.bounds(size).center()
        write(painter, self.placeholder, centre.x(), centre.y(), 30, self.theme.muted, CENTRE)
        painter.restore()
