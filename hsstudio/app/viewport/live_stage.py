"""The stage in a window: it shows a session, and answers the mouse."""

from dataclasses import replace

from PyQt6.QtCore import QEvent, QPointF, Qt, pyqtSignal
from PyQt6.QtGui import QMouseEvent, QPainter, QWheelEvent
from PyQt6.QtWidgets import QWidget

from hsstudio.app.session import Session
from hsstudio.app.viewport import camera
from hsstudio.app.viewport.drags import Drag, Modifiers, Pan, Scrub, Select
from hsstudio.app.viewport.tools import FIELD, Tool, drawing_room
from hsstudio.scene import wave_edits
from hsstudio.scene.files import sources
from hsstudio.scene.scene import Scene
from hsstudio.stage.canvas import Size
from hsstudio.stage.panels.base import Panel
from hsstudio.stage.stage import Stage

_LEFT = Qt.MouseButton.LeftButton
_CLICK = 5.0  # stage units that a click may wander
_NOTCH = 0.8  # the zoom for one notch of the wheel


class SessionStage(Stage):
    """Shows a session, and takes no input."""

    def __init__(self, session: Session, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.session = session
        self.theme_override: str | None = None
        session.moved.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        session, shot = self.session, self.session.shot
        if session.run is None:
            self.clear("Solving…" if session.is_solving else "This scene cannot be solved. The message says why.")
            return
        if self.theme_override is not None:
            shot = replace(shot, scene=shot.scene.with_view(theme=self.theme_override))
        self.present(shot, session.run, session.fit)


class LiveStage(SessionStage):
    pointed_at = pyqtSignal(str)  # a panel's name
    scrubbed = pyqtSignal()
    tool_changed = pyqtSignal()

    def __init__(self, session: Session, parent: QWidget | None = None) -> None:
        super().__init__(session, parent)
        self.tool: type[Tool] | None = None
        self._drag: Drag | None = None
        self._has_moved = False
        self._pointed_panel: str | None = None
        self._before_click = session.shot.scene.view
        self.setAccessibleName("Stage")
        self.setAccessibleDescription("The wave, its energy and its particles. The View menu has the keys.")
        session.opened.connect(self._put_tool_down)
        session.changed.connect(self._check_tool)

    def use_tool(self, tool: type[Tool] | None) -> None:
        """The axes make room for drawing from the first tool that is taken up until the last is put down."""

        def prepared(scene: Scene) -> Scene:
            if tool is not None and tool.needs_points and scene.problem.wave.points is None:
                scene = sources.without_stock_title(wave_edits.as_points(scene))
            enlarged = "u" if scene.view.enlarged == "u" else None
            return scene.with_view(t=0.0, panels=(*scene.view.panels, "u"), enlarged=enlarged)

        if tool is not None:
            self.scrubbed.emit()
            tool = tool if self.session.edit(prepared, FIELD) else None
        if tool is None:
            self.session.make_room({})
        elif self.tool is None and self.session.run is not None:
            self.session.make_room(drawing_room(self.session.run))
        self.tool, self._drag = tool, None
        self.tool_changed.emit()
        self.viewport().update()

    def paint_pixels(self, painter: QPainter, size: Size) -> None:
        super().paint_pixels(painter, size)
        if self.tool is not None and (panel := self.panels.get("u")) is not None:
            painter.save()
            self.enter_units(painter, size)
            painter.setClipRect(panel.area)
            self.tool.paint(painter, self.session, panel, self.theme)
            painter.restore()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.setFocus()
        point, name, panel = self._under(event)
        if panel is None or self._drag is not None:
            return
        tool = self.tool if name == "u" and panel.area.contains(point) else None
        if tool and event.button() != _LEFT and (handle := tool.handle_at(self.session, panel, point)) is not None:
            tool.remove(self.session, handle)
            return
        if name == "energy":
            kind: type[Drag] = Scrub
            self.scrubbed.emit()
        elif event.button() != _LEFT or Modifiers.ShiftModifier in event.modifiers():
            kind = Pan
        else:
            kind = tool or (Select if panel.kind.x_axis == "xi" else Pan)
        self._drag, self._has_moved = kind(self.session, self, panel, point), kind.is_immediate
        if kind.is_immediate:
            self._hover(None)
            self._drag.move(point, event.modifiers())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point, name, panel = self._under(event)
        if self._drag is not None:
            self._has_moved |= (point - self._drag.start).manhattanLength() > _CLICK
            if self._has_moved:
                self._hover(None)
                self._drag.move(point, event.modifiers())
            return
        if name != self._pointed_panel and name is not None:
            self.pointed_at.emit(name)
        self._pointed_panel = name
        is_drawing = self.tool is not None and name == "u"
        shapes = Qt.CursorShape
        self.viewport().setCursor(
            shapes.CrossCursor if is_drawing else shapes.SizeHorCursor if name == "energy" else shapes.ArrowCursor
        )
        self._hover(None if is_drawing else self._particle_at(panel, point))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        drag, self._drag = self._drag, None
        if drag is not None and not self._has_moved and event.button() == _LEFT:
            self._pin(drag.panel, drag.start)
        elif drag is not None:
            self.session.end_gesture()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        _, name, _ = self._under(event)
        if name in (None, "energy") or event.button() != _LEFT or (name == "u" and self.tool is not None):
            self.mousePressEvent(event)
            return
        # Its first click was not meant to pin anything.
        before = self._before_click
        enlarged = name if self.session.shot.scene.view.enlarged is None else None
        self.session.edit(
            lambda s: s.with_view(enlarged=enlarged, pinned=before.pinned, selection=before.selection),
            gesture="click",
        )
        self.session.end_gesture()

    def wheelEvent(self, event: QWheelEvent) -> None:
        point, _, panel = self._under(event)
        if panel is None or self._drag is not None:
            return
        factor = _NOTCH ** (event.angleDelta().y() / 120)
        (x, y), kind, now = panel.data_at(point), panel.kind, camera.present_spans(self.session)
        beside, below = point.x() < panel.left, point.y() > panel.bottom
        about = {} if beside else {kind.x_axis: x}
        if beside or not (below or kind.y_axis == "t"):
            about[kind.y_axis] = y
        spans = {axis: camera.zoomed(now[axis], factor, centre) for axis, centre in about.items() if axis in now}
        camera.look_at(self.session, spans, "zoom")

    def leaveEvent(self, event: QEvent | None) -> None:
        self._pointed_panel = None
        self._hover(None)

    def _under(self, event: QMouseEvent | QWheelEvent) -> tuple[QPointF, str | None, Panel | None]:
        self.compose(self.screen_size())  # The last paint may be older than the last edit.
        point = self.in_units(event.position())
        name = self.panel_at(point)
        return point, name, None if name is None else self.panels[name]

    def _particle_at(self, panel: Panel | None, point: QPointF) -> float | None:
        if panel is None or self.frame is None or not panel.area.contains(point):
            return None
        return panel.particle_at(self.frame, point)

    def _hover(self, xi: float | None) -> None:
        if xi != self.hovered:
            self.hovered = xi
            self.viewport().update()

    def _pin(self, panel: Panel, point: QPointF) -> None:
        """A click on the pinned particle, or beside the plot, lets go of it."""
        self._before_click = self.session.shot.scene.view
        xi, frame = self._particle_at(panel, point), self.frame
        place = None if frame is None or frame.pinned is None else panel.place_of(frame, frame.pinned)
        if place is not None and (place - point).manhattanLength() < 3 * _CLICK:
            xi = None
        self.session.end_gesture()
        self.session.edit(lambda scene: scene.with_view(pinned=xi, selection=None), gesture="click")

    def _put_tool_down(self) -> None:
        self.use_tool(None)

    def _check_tool(self) -> None:
        """An undo, or a typed formula, can take the points away from under the tool."""
        if self.tool is not None and self.tool.needs_points and self.session.shot.scene.problem.wave.points is None:
            self.use_tool(None)
