"""The main window's stage, where the wave is drawn, notes are edited and panels are arranged."""

from PyQt6.QtCore import QPointF, Qt, pyqtSignal
from PyQt6.QtGui import QMouseEvent, QPainter

from hsstudio.app.session import Session
from hsstudio.app.viewport.context_menu import ask_limits, stage_menu
from hsstudio.app.viewport.drags import Drag
from hsstudio.app.viewport.layout_drags import MovePanel, Resize, gap_at, is_on_title
from hsstudio.app.viewport.live_stage import LEFT, LiveStage
from hsstudio.app.viewport.note_editing import NoteDrag, NoteEditor, note_at
from hsstudio.app.viewport.toast import Toast
from hsstudio.app.viewport.tools import FIELD, Tool, drawing_room
from hsstudio.scene.scene import Scene
from hsstudio.stage.canvas import Size
from hsstudio.stage.layer import Layer
from hsstudio.stage.panels.base import Panel

_Cursor = Qt.CursorShape


class EditorStage(LiveStage):
    tool_changed = pyqtSignal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.tool: type[Tool] | None = None
        self.note_editor, self.toast = NoteEditor(session, self), Toast(session, self)
        self._wave = session.scene.problem.wave
        session.opened.connect(self._put_tool_down)
        session.changed.connect(self._check_tool)

    def use_tool(self, tool: type[Tool] | None) -> None:
        """The axes make room for drawing from the first tool that is taken up until the last is put down."""

        def prepared(scene: Scene) -> Scene:
            return scene.with_view(
                panels=(*scene.view.panels, "u"), enlarged="u" if scene.view.enlarged == "u" else None
            )

        if tool is not None:
            self.scrubbed.emit()
            self.session.set_time(0.0)
            tool = tool if self.session.run is not None and self.session.edit(prepared, FIELD) else None
        if tool is None:
            self.session.make_room({})
        elif self.tool is None and self.session.run is not None:
            self.session.make_room(drawing_room(self.session.run))
        self.tool, self._wave = tool, self.session.scene.problem.wave
        self.drop_drag()
        self.tool_changed.emit()
        self.viewport().update()

    def make_panel(self, name: str) -> Panel:
        panel = super().make_panel(name)
        if name == "u":
            self._tool_layer = Layer(panel)
        return panel

    def drag_type(self, panel: Panel, point: QPointF) -> type[Drag] | None:
        if self._is_drawing(panel, point):
            return self.tool
        if note_at(self, point) is not None:
            return NoteDrag
        if gap_at(self, point) is not None:
            return Resize
        return MovePanel if is_on_title(self, panel, point) else super().drag_type(panel, point)

    def cursor_at(self, panel: Panel | None, point: QPointF) -> Qt.CursorShape:
        if panel is None:
            return _Cursor.ArrowCursor
        if self._is_drawing(panel, point):
            return _Cursor.CrossCursor
        if (found := note_at(self, point)) is not None:
            return _Cursor.SizeAllCursor if found[1] in ("words", "tip") else _Cursor.SizeHorCursor
        if (gap := gap_at(self, point)) is not None:
            return gap.cursor
        return _Cursor.OpenHandCursor if is_on_title(self, panel, point) else super().cursor_at(panel, point)

    def right_click(self, panel: Panel, point: QPointF, event: QMouseEvent) -> None:
        handle = (
            self.tool.handle_at(self.session, panel, point) if self.tool and self._is_drawing(panel, point) else None
        )
        if self.tool is not None and handle is not None:
            self.tool.remove(self.session, handle)
        elif not self._is_drawing(panel, point):
            self.scrubbed.emit()  # The menu is about the picture as it is now.
            stage_menu(self.session, self, self.note_editor, panel, point).popup(event.globalPosition().toPoint())

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """On a note it edits the words, and on an axis's numbers it asks for the limits."""
        point, panel = self.under(event.position())
        is_plain = event.button() == LEFT and panel is not None and not self._is_drawing(panel, point)
        if is_plain and (found := note_at(self, point)) is not None:
            self.note_editor.open(found[0].number)
        elif is_plain and panel and panel.entry.x_axis and (point.x() < panel.left or point.y() > panel.bottom):
            ask_limits(self.session, self, panel)
        else:
            super().mouseDoubleClickEvent(event)

    def paint_pixels(self, painter: QPainter, size: Size) -> None:
        super().paint_pixels(painter, size)
        if self.tool is not None and (panel := self.panels.get("u")) is not None:
            painter.save()
            self.enter_units(painter, size)
            self._tool_layer.clear(1 / self.pixels_per_unit(size))
            self.tool.draw(self._tool_layer, self.session, panel, self.theme)
            self._tool_layer.paint(painter)
            painter.restore()

    def _is_drawing(self, panel: Panel, point: QPointF) -> bool:
        return self.tool is not None and panel.entry.name == "u" and panel.area.contains(point)

    def _put_tool_down(self) -> None:
        self.use_tool(None)

    def _check_tool(self) -> None:
        """Typing a formula ends drawing."""
        before, self._wave = self._wave, self.session.scene.problem.wave
        is_typed = before.formula is not None and self._wave.formula not in (None, before.formula)
        if self.tool is not None and self.tool.needs_points and (is_typed or (before.points and not self._wave.points)):
            self.use_tool(None)
