"""The main window's stage, where the wave is drawn, notes are edited and panels are arranged."""

from typing import Any

from PyQt6.QtCore import QPointF, QRectF, Qt, QTimer, pyqtSignal
from PyQt6.QtGui import QMouseEvent, QPainter

from hsstudio.app.session import Session
from hsstudio.app.viewport.context_menu import ask_limits, stage_menu
from hsstudio.app.viewport.drags import Drag
from hsstudio.app.viewport.layout_drags import MovePanel, Resize, gap_at, is_on_title
from hsstudio.app.viewport.live_stage import LEFT, LiveStage
from hsstudio.app.viewport.note_editing import NoteDrag, NoteEditor, note_at
from hsstudio.app.viewport.tools import FIELD, CornerTool, SketchTool, Tool, ranges_for_drawing, ranges_on_flat_line
from hsstudio.app.viewport.typing_on_stage import WordsEditor
from hsstudio.app.viewport.zoom_notice import ZoomNotice
from hsstudio.editor import wave_edits
from hsstudio.editor.state import Mode
from hsstudio.files import sources
from hsstudio.scene.scene import Scene
from hsstudio.stage.canvas import Size
from hsstudio.stage.layer import Layer
from hsstudio.stage.panels.base import Panel
from hsstudio.stage.theme import pen

_Cursor = Qt.CursorShape


class EditorStage(LiveStage):
    """The main window's stage, on which the user also draws the wave, edits notes and arranges panels."""

    tool_changed = pyqtSignal()
    remarked = pyqtSignal(list)  # on what it has no room for

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.tool: type[Tool] | None = None
        self.note_editor, self.zoom_notice = NoteEditor(session, self), ZoomNotice(session, self)
        self.words_editor = WordsEditor(session, self)
        self.least_opacity = 0.3  # The author sees what is still to come.
        self._remarked: list[str] = []
        self._before_click = session.shot.scene.view
        self._wave = session.scene.problem.wave
        session.opened.connect(self._put_tool_down)
        session.changed.connect(self._check_tool)
        session.changed.connect(self._refresh_unless_waiting)

    def wanted_shape(self) -> str | None:
        return self.session.state.shape

    def refresh(self) -> None:
        super().refresh()
        if not self.session.state.has_picture:
            self.clear("The selected step will show here.")

    def _refresh_unless_waiting(self) -> None:
        """A dragged slider's picture comes with its run. The old one again would cost a frame, and the kept layers."""
        session = self.session
        if not (session.is_solving and session.state.gesture is not None and self.tool is None):
            self.refresh()

    def marks_particles(self) -> bool:
        """In a step, a click on the stage must not change the movie."""
        return self.session.state.step is None

    def begin_edit(self) -> None:
        if self.session.state.step is not None:
            self.scrubbed.emit()
            self.session.show_picture()
            self.compose(self.screen_size())

    def click(self, panel: Panel | None, point: QPointF) -> None:
        """Deselect a selected note. Otherwise pin a particle in Explore, and do nothing in Movie."""
        if self.session.state.note is not None:
            self.session.do(lambda state: state.on_note(None))
        elif panel is not None and self.marks_particles():
            self.pin(panel, point, "click")

    def use_tool(self, tool: type[Tool] | None) -> None:
        """Take up a drawing tool, or put it down with None. While one is in hand, the axes leave room for drawing."""

        def prepared(scene: Scene) -> Scene:
            return scene.with_view(
                panels=(*scene.view.panels, "u"), enlarged="u" if scene.view.enlarged == "u" else None, lagrangian=0.0
            )

        if tool is not None:
            self.scrubbed.emit()
            self.session.set_time(0.0)
            tool = tool if self.session.run is not None and self.session.edit(prepared, FIELD) else None
        if tool is None:
            self.session.make_room_for_drawing({})
        elif self.tool is None and self.session.run is not None:
            self.session.make_room_for_drawing(ranges_for_drawing(self.session.run))
        self.tool, self._wave = tool, self.session.scene.problem.wave
        self.drop_drag()
        self.tool_changed.emit()
        self.refresh()

    def start_from_flat_line(self) -> None:
        """Replace the wave by a flat line, and take up the tool for points unless that for sketching is in hand."""
        tool = SketchTool if self.tool is SketchTool else CornerTool
        if self.session.edit(lambda scene: sources.without_stock_title(wave_edits.flat_line(scene)), FIELD):
            self.use_tool(tool)
            self.session.make_room_for_drawing(ranges_on_flat_line(self.session.scene))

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
            self.begin_edit()
            stage_menu(self.session, self, self.note_editor, panel, point).popup(event.globalPosition().toPoint())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._before_click = self.session.shot.scene.view
        super().mousePressEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """On words it edits them, on an axis's numbers it asks for the limits, and elsewhere it enlarges."""
        point, panel = self.under(event.position())
        is_plain = event.button() == LEFT and panel is not None and not self._is_drawing(panel, point)
        if is_plain and (found := note_at(self, point)) is not None:
            self.note_editor.open(found[0].number)
        elif event.button() == LEFT and self.frame is not None and self._types_at(point):
            event.accept()
        elif is_plain and panel and panel.entry.x_axis and (point.x() < panel.left or point.y() > panel.bottom):
            self._after_double_click()
            ask_limits(self.session, self, panel, is_vertical=point.x() < panel.left)
        elif is_plain and panel is not None and panel.entry.name != "energy":
            self._after_double_click(enlarged=None if self.session.shot.scene.view.enlarged else panel.entry.name)
        else:
            super().mouseDoubleClickEvent(event)

    def paint_pixels(self, painter: QPainter, size: Size) -> None:
        super().paint_pixels(painter, size)
        if self.remarks != self._remarked:
            self._remarked = self.remarks
            QTimer.singleShot(0, self._tell_remarks)
        if self.zoom_notice.isVisible() or self.session.shot.scene.view.camera.moved_axes:
            QTimer.singleShot(0, self.zoom_notice.follow)  # The panels have their places only now.
        if self.tool is not None and (panel := self.panels.get("u")) is not None:
            painter.save()
            self.enter_units(painter, size)
            self._tool_layer.clear(1 / self.pixels_per_unit(size))
            self.tool.draw(self._tool_layer, self.session, panel, self.theme)
            self._tool_layer.paint(painter)
            painter.restore()
        for placed in (placed for placed in self.notes if placed.number == self.session.state.note):
            painter.save()
            self.enter_units(painter, size)
            painter.setPen(pen(self.theme.fates[0], 4))
            box = (
                placed.box
                if placed.note.text
                else placed.band or QRectF(placed.box.center(), placed.anchor).normalized()
            )
            painter.drawRoundedRect(box.adjusted(-5, -5, 5, 5), 10, 10)
            painter.restore()

    def _types_at(self, point: QPointF) -> bool:
        self.begin_edit()
        return self.words_editor.open_under(point)

    def _tell_remarks(self) -> None:
        self.remarked.emit(self._remarked)

    def _after_double_click(self, **changes: Any) -> None:
        """Change the view. The first of the two clicks was not meant to pin a particle, or to let one go."""
        if self.marks_particles():
            changes |= {"pinned": self._before_click.pinned, "selection": self._before_click.selection}
        if changes:
            self.session.edit(lambda scene: scene.with_view(**changes), gesture="click")
        self.session.end_gesture()

    def _is_drawing(self, panel: Panel, point: QPointF) -> bool:
        return self.tool is not None and panel.entry.name == "u" and panel.area.contains(point)

    def _put_tool_down(self) -> None:
        self.use_tool(None)

    def _check_tool(self) -> None:
        """Typing a formula ends drawing, and so does leaving Explore."""
        if self.tool is not None and self.session.state.mode is Mode.MOVIE:
            self.use_tool(None)
        before, self._wave = self._wave, self.session.scene.problem.wave
        is_typed = before.formula is not None and self._wave.formula not in (None, before.formula)
        if self.tool is not None and self.tool.needs_points and (is_typed or (before.points and not self._wave.points)):
            self.use_tool(None)
