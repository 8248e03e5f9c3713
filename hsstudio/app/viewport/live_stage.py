"""The stage in a window: it shows a session, and answers the mouse."""

import math
from dataclasses import replace

import pyqtgraph as pg
from PyQt6.QtCore import QEvent, QPointF, Qt, pyqtSignal
from PyQt6.QtGui import QMouseEvent, QNativeGestureEvent, QPainter, QWheelEvent
from PyQt6.QtWidgets import QWidget

from hsstudio.app.session import Session
from hsstudio.app.viewport import camera
from hsstudio.app.viewport.drags import Drag, Modifiers, Scrub, Select
from hsstudio.app.viewport.tools import FIELD, Tool, drawing_room
from hsstudio.scene import wave_edits
from hsstudio.scene.axes import resolvable
from hsstudio.scene.files import sources
from hsstudio.scene.panels import LABELS
from hsstudio.scene.scene import Scene
from hsstudio.stage.canvas import Size
from hsstudio.stage.layer import Layer
from hsstudio.stage.panels.base import Panel
from hsstudio.stage.stage import Stage

_LEFT = Qt.MouseButton.LeftButton
_CLICK = 5.0  # stage units that a click may wander

# pyqtgraph would drop the mouse moves that come quicker than 100 a second, the last one of a drag too.
pg.setConfigOption("mouseRateLimit", 0)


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
        self._press: tuple[Panel, QPointF] | None = None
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
        self.tool, self._drag, self._press = tool, None, None
        self.tool_changed.emit()
        self.viewport().update()

    def paint_pixels(self, painter: QPainter, size: Size) -> None:
        super().paint_pixels(painter, size)
        if self.tool is not None and (panel := self.panels.get("u")) is not None:
            painter.save()
            self.enter_units(painter, size)
            self._tool_layer.clear(1 / self.pixels_per_unit(size))
            self.tool.draw(self._tool_layer, self.session, panel, self.theme)
            self._tool_layer.paint(painter)
            painter.restore()

    def make_panel(self, name: str) -> Panel:
        panel = super().make_panel(name)
        panel.sigRangeChangedManually.connect(self._take_ranges)
        if name == "u":
            self._tool_layer = Layer(panel)
        return panel

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.setFocus()
        point, name, panel = self._under(event.position())
        if panel is None or self._press is not None:
            return
        tool = self.tool if name == "u" and panel.area.contains(point) else None
        if tool and event.button() != _LEFT and (handle := tool.handle_at(self.session, panel, point)) is not None:
            tool.remove(self.session, handle)
            return
        drag_type: type[Drag] | None = None
        if name == "energy":
            drag_type = Scrub
            self.scrubbed.emit()
        elif event.button() == _LEFT and Modifiers.ShiftModifier not in event.modifiers():
            drag_type = tool or (Select if panel.entry.x_axis is LABELS else None)
        self._press, self._has_moved = (panel, point), drag_type is not None and drag_type.is_immediate
        if drag_type is None:
            super().mousePressEvent(event)  # The box pans.
            return
        self._drag = drag_type(self.session, self, panel, point)
        if drag_type.is_immediate:
            self._hover(None)
            self._drag.move(point, event.modifiers())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point, name, panel = self._under(event.position())
        if self._press is not None:
            self._has_moved |= (point - self._press[1]).manhattanLength() > _CLICK
            if self._has_moved:
                self._hover(None)
                if self._drag is None:
                    super().mouseMoveEvent(event)
                else:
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
        if self._press is None:
            return
        if self._drag is None:
            super().mouseReleaseEvent(event)
        press, self._press, self._drag = self._press, None, None
        if not self._has_moved and event.button() == _LEFT:
            self._pin(*press)
        else:
            self.session.end_gesture()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        _, name, _ = self._under(event.position())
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
        turn = event.angleDelta()
        # A trackpad also sends sideways turns, and empty ones as the fingers land and lift.
        if self._under(event.position())[2] is not None and self._press is None and abs(turn.y()) > abs(turn.x()):
            super().wheelEvent(event)

    def viewportEvent(self, event: QEvent | None) -> bool:
        if isinstance(event, QNativeGestureEvent) and event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
            # Qt hands a gesture on with its position still that in the window.
            point, _, panel = self._under(self.viewport().mapFromGlobal(event.globalPosition()))
            if panel is not None and self._press is None:
                panel.pinch(math.exp(-event.value()), point)
            return True
        return super().viewportEvent(event)

    def leaveEvent(self, event: QEvent | None) -> None:
        self._pointed_panel = None
        self._hover(None)

    def _under(self, position: QPointF) -> tuple[QPointF, str | None, Panel | None]:
        self.compose(self.screen_size())  # The last paint may be older than the last edit.
        self.match_scene_to_screen()
        point = self.in_units(position)
        name = self.panel_at(point)
        return point, name, None if name is None else self.panels[name]

    def _take_ranges(self) -> None:
        """A box has been panned or zoomed. Its ranges go to the scene's camera, and from there to the linked boxes."""
        panel = self.sender()
        assert isinstance(panel, Panel)
        axes = zip(
            (panel.entry.x_axis, panel.entry.y_axis), (panel.x_span, panel.y_span), panel.viewRange(), strict=True
        )
        moved = {axis.name: resolvable((low, high)) for axis, old, (low, high) in axes if axis and (low, high) != old}
        if moved:
            panning = self._press is not None
            camera.look_at(self.session, moved, "pan" if panning else "zoom", panning)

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
