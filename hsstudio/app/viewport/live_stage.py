"""The stage in a window, where it answers the mouse."""

import math

import pyqtgraph as pg
from PyQt6.QtCore import QEvent, QLineF, QPointF, Qt, pyqtSignal
from PyQt6.QtGui import QMouseEvent, QNativeGestureEvent, QPainter, QWheelEvent
from PyQt6.QtWidgets import QWidget

from hsstudio.app.session import Session
from hsstudio.app.viewport import camera
from hsstudio.app.viewport.drags import Drag, Modifiers, Scrub, Select
from hsstudio.app.viewport.viewer_stage import ViewerStage
from hsstudio.scene.panels import LABELS
from hsstudio.stage.canvas import Size
from hsstudio.stage.panels.base import Panel
from solver.drawing.particles import particle

LEFT = Qt.MouseButton.LeftButton

_CLICK = 5.0  # stage units that a click may wander

# pyqtgraph would drop the mouse moves that come quicker than 100 a second, the last one of a drag too.
pg.setConfigOption("mouseRateLimit", 0)


class LiveStage(ViewerStage):
    """Pointing, selecting, scrubbing, zooming and panning: what the editor and the presenter share."""

    pointed_at = pyqtSignal(str)  # a panel's name
    scrubbed = pyqtSignal()

    def __init__(self, session: Session, parent: QWidget | None = None) -> None:
        super().__init__(session, parent)
        self.session = session
        self._drag: Drag | None = None
        self._press: tuple[Panel, QPointF, Qt.MouseButton] | None = None
        self._has_moved = False
        self._pointer = QPointF()
        self._pointed_panel: str | None = None
        self.setAccessibleName("Stage")
        self.setAccessibleDescription("The wave, its energy and its particles. The View menu has the keys.")
        session.opened.connect(self.drop_drag)
        self.refresh()

    def drag_type(self, panel: Panel, point: QPointF) -> type[Drag] | None:
        """What a plain press of the left button there starts. With None, the panel's box pans."""
        if panel.entry.name == "energy":
            return Scrub
        return Select if panel.entry.x_axis is LABELS else None

    def cursor_at(self, panel: Panel | None, point: QPointF) -> Qt.CursorShape:
        """Return the mouse cursor for this point."""
        is_scrubber = panel is not None and panel.entry.name == "energy"
        return Qt.CursorShape.SizeHorCursor if is_scrubber else Qt.CursorShape.ArrowCursor

    def right_click(self, panel: Panel, point: QPointF, event: QMouseEvent) -> None:
        """A press and release of the right button, with no move between."""

    def click(self, panel: Panel | None, point: QPointF) -> None:
        """A press and release of the left button, with no move between."""

    def begin_edit(self) -> None:
        """Before a drag or the wheel changes the view."""

    def pin(self, panel: Panel, point: QPointF, gesture: object = None) -> None:
        """The particle there. On the pinned particle, or beside the plot, it lets go."""
        xi, frame = self._particle_to_pin(panel, point), self.frame
        place = None if frame is None or frame.pinned is None else panel.place_of(frame, frame.pinned)
        if place is not None and (place - point).manhattanLength() < 3 * _CLICK:
            xi = None
        self.session.end_gesture()
        self.session.edit(lambda scene: scene.with_view(pinned=xi, selection=None), gesture=gesture)

    def marks_particles(self) -> bool:
        """Whether the one under the pointer is marked."""
        return True

    def drop_drag(self) -> None:
        self._drag = self._press = None

    def make_panel(self, name: str) -> Panel:
        panel = super().make_panel(name)
        panel.sigRangeChangedManually.connect(self._take_ranges)
        return panel

    def paint_pixels(self, painter: QPainter, size: Size) -> None:
        super().paint_pixels(painter, size)
        if self._drag is not None and self._has_moved:
            painter.save()
            self.enter_units(painter, size)
            self._drag.paint(painter)
            painter.restore()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.setFocus()
        point, panel = self.under(event.position())
        if panel is None and event.button() == LEFT:
            self.click(None, point)
        if panel is None or self._press is not None:
            return
        drag_type = self.drag_type(panel, point) if event.button() == LEFT else None
        if drag_type is not None and not issubclass(drag_type, Scrub) and Modifiers.ShiftModifier in event.modifiers():
            drag_type = None
        self._press, self._has_moved = (panel, point, event.button()), drag_type is not None and drag_type.is_immediate
        if drag_type is None:
            super().mousePressEvent(event)
            return
        self._drag = drag_type(self.session, self, panel, point)
        if drag_type.is_immediate:
            self._begin_drag()
            self._hover(None)
            self._drag.move(point, event.modifiers())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point, panel = self.under(event.position())
        if self._press is not None:
            if not self._has_moved and (point - self._press[1]).manhattanLength() > _CLICK:
                self._has_moved = True
                self._begin_drag()
            if self._has_moved:
                self._hover(None)
                if self._drag is None:
                    super().mouseMoveEvent(event)
                else:
                    self._drag.move(point, event.modifiers())
            return
        name = None if panel is None else panel.entry.name
        if name != self._pointed_panel and name is not None:
            self.pointed_at.emit(name)
        self._pointed_panel = name
        self.viewport().setCursor(cursor := self.cursor_at(panel, point))
        self._hover(
            self._particle_at(panel, point) if cursor == Qt.CursorShape.ArrowCursor and self.marks_particles() else None
        )

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._press is None or event.button() != self._press[2]:
            return
        if self._drag is None:
            super().mouseReleaseEvent(event)
        (panel, start, _), drag = self._press, self._drag
        self.drop_drag()
        if self._has_moved:
            if drag is not None:
                drag.finish(self.in_units(event.position()))
            self.session.end_gesture()
        elif event.button() == Qt.MouseButton.RightButton:
            self.right_click(panel, start, event)
        elif event.button() == LEFT and (drag is None or not drag.click()):
            self.click(panel, start)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        turn = event.angleDelta()
        # A trackpad also sends sideways turns, and empty ones as the fingers land and lift.
        if self.under(event.position())[1] is not None and self._press is None and abs(turn.y()) > abs(turn.x()):
            self.begin_edit()
            super().wheelEvent(event)

    def viewportEvent(self, event: QEvent | None) -> bool:
        if isinstance(event, QNativeGestureEvent) and event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
            # Qt hands a gesture on with its position still that in the window.
            point, panel = self.under(self.viewport().mapFromGlobal(event.globalPosition()))
            if panel is not None and self._press is None:
                self.begin_edit()
                panel.pinch(math.exp(-event.value()), point)
            return True
        return super().viewportEvent(event)

    def leaveEvent(self, event: QEvent | None) -> None:
        self._pointed_panel = None
        self._hover(None)

    def under(self, position: QPointF) -> tuple[QPointF, Panel | None]:
        """A position in the widget as a point of the stage, and the panel there."""
        self.compose(self.screen_size())  # The last paint may be older than the last edit.
        self.match_scene_to_screen()
        self._pointer = point = self.in_units(position)
        name = self.panel_at(point)
        return point, None if name is None else self.panels[name]

    def _begin_drag(self) -> None:
        if isinstance(self._drag, Scrub):
            self.scrubbed.emit()
        else:
            self.begin_edit()

    def _take_ranges(self) -> None:
        """A box has been panned or zoomed. Its ranges go to the scene's camera, and from there to the linked boxes."""
        panel, frame = self.sender(), self.frame
        if isinstance(panel, Panel) and frame is not None and (moved := panel.moved_spans(frame)):
            panning = self._press is not None
            target = panel.particle_to_track(frame, panel.area.center() if panning else self._pointer)
            camera.look_at(self.session, moved, "pan" if panning else "zoom", panning, target)

    def _particle_at(self, panel: Panel | None, point: QPointF) -> float | None:
        if panel is None or self.frame is None or not panel.area.contains(point):
            return None
        return panel.particle_at(self.frame, point)

    def _particle_to_pin(self, panel: Panel, point: QPointF) -> float | None:
        """No hand can hit the very particle that breaks, so a click close to it means that one."""
        if (xi := self._particle_at(panel, point)) is None or (frame := self.frame) is None:
            return None
        distances = {
            QLineF(place, point).length(): label
            for label in frame.run.timetable.particles
            if (place := panel.place_of(frame, particle(frame.solution, frame.t, label))) is not None
        }
        return distances[min(distances)] if min(distances, default=math.inf) <= 2 * _CLICK else xi

    def _hover(self, xi: float | None) -> None:
        if xi != self.hovered:
            self.hovered = xi
            self.viewport().update()
