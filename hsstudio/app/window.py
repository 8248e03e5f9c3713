"""The main window, which puts the parts together."""

from pathlib import Path

from PyQt6.QtCore import QByteArray, QPoint, Qt, QTimer
from PyQt6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication, QKeyEvent, QScreen
from PyQt6.QtWidgets import QMainWindow, QSplitter, QStatusBar

from hsstudio.app.commands import menus
from hsstudio.app.commands.menu_bar import MenuBar
from hsstudio.app.dialogs.opener import Dialogs
from hsstudio.app.documents.documents import Documents
from hsstudio.app.documents.settings import UserSettings
from hsstudio.app.inspector import Inspector
from hsstudio.app.session import Session
from hsstudio.app.timeline import keyframe_actions
from hsstudio.app.timeline.player import Player
from hsstudio.app.timeline.transport import Transport
from hsstudio.app.viewport import camera
from hsstudio.app.viewport.editor_stage import EditorStage
from hsstudio.app.viewport.presenter import Presenter
from hsstudio.app.widgets import style
from hsstudio.app.widgets.basic import boxed, column, finish_typing, text_label
from hsstudio.app.widgets.popups import PopupMenu
from hsstudio.scene.results.run import Run
from hsstudio.scene.scene import Scene
from hsstudio.scene.view import SHAPES
from hsstudio.stage.stage import Stage

_HINT = "Click pins a particle · wheel zooms · drag pans · double-click enlarges · right-click adds notes · F refits"
_BUSY_MS = 200


class MainWindow(QMainWindow):
    def __init__(self, scene: Scene, run: Run | None = None, source: str | None = None) -> None:
        super().__init__()
        style.apply(style.chrome_of(scene.view.theme))
        self.setWindowIcon(style.application_icon())
        self.setAcceptDrops(True)
        self.is_forced_out = False  # Set when a signal ends the program, so that closing asks nothing.
        self.settings = UserSettings()
        self.session = Session(scene, run, self)
        self.player = Player(self.session)
        self.documents = Documents(self, self.session, self.settings, source)
        self.dialogs = Dialogs(self, self.session, self.documents, lambda: self.menu_bar.key_list())
        self.presenter: Presenter | None = None
        self.menu_bar = MenuBar(menus.menus(self))
        self.stage = EditorStage(self.session)
        self.inspector = Inspector(self.session)
        self.transport = Transport(self.session, self.player, self.menu_bar.named)
        self._had_keyframes = False
        self._lay_out()
        self._connect()
        self._recall_layout()
        self._on_edit()
        self._show_name()
        self._show_activity()

    def present(self, screen: QScreen | None = None) -> None:
        """By default on another screen than the window's, if there is one, so that the controls stay here."""
        others = [other for other in QGuiApplication.screens() if other is not self.screen()]
        screen = screen or next(iter(others), self.screen())
        assert screen is not None
        if self.presenter is None:
            self.stage.use_tool(None)
            self.presenter = Presenter(self.session, self.player)
            self.presenter.setWindowIcon(self.windowIcon())
            self.presenter.left.connect(self._end_presenting)
        self.setUpdatesEnabled(screen is not self.screen())  # Nobody sees it behind the presenter.
        self.presenter.show_on(screen)

    def copy_frame(self) -> None:
        if self.session.run is None or (clipboard := QGuiApplication.clipboard()) is None:
            return
        stage = Stage(self)
        stage.present(self.session.shot, self.session.run)
        clipboard.setImage(stage.image(SHAPES[self.session.scene.view.shape or "16:9"]))
        stage.deleteLater()
        self._say("The frame is on the clipboard.")

    def paste(self) -> None:
        if (clipboard := QGuiApplication.clipboard()) is not None:
            self.documents.take(clipboard.mimeData())

    def focus_formula(self) -> None:
        self.inspector.wave.set_open(True)
        self.inspector.wave.formula.setFocus()
        self.inspector.wave.formula.selectAll()

    def focus_caption(self) -> None:
        self.player.pause()
        self.inspector.reveal(movie := self.inspector.movie)
        movie.caption.setFocus()
        movie.caption.selectAll()
        self.inspector.scroll_area.ensureWidgetVisible(movie.caption)

    def show_keyframe_menu(self) -> None:
        self.player.pause()
        menu, lanes = PopupMenu(self), self.transport.lanes
        keyframe_actions.fill_keyframe_menu(menu, self.session, self, self.session.selected)
        menu.popup(lanes.mapToGlobal(QPoint(round(lanes.place(self.session.seconds)), 0)))

    def direct(self) -> None:
        keyframe_actions.direct(self.session, self)

    def escape(self) -> None:
        if self.focusWidget() is not self.stage:
            self.stage.setFocus()
        elif self.stage.tool is not None:
            self.stage.use_tool(None)
        else:
            camera.clear_marks(self.session)

    def keyPressEvent(self, event: QKeyEvent | None) -> None:
        if event is not None and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.stage.setFocus()  # After a value has been entered, Space plays again.
        elif event is not None and not self.menu_bar.trigger_by_key(event):
            super().keyPressEvent(event)

    def dragEnterEvent(self, event: QDragEnterEvent | None) -> None:
        if event is not None and (data := event.mimeData()) is not None and (data.hasUrls() or data.hasText()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent | None) -> None:
        if event is not None:
            self.documents.take(event.mimeData())

    def closeEvent(self, event: QCloseEvent | None) -> None:
        self.player.pause()
        finish_typing()
        if self.presenter is not None:  # First, or it would cover the question.
            self.presenter.close()
        may_close = self.is_forced_out or (self.dialogs.may_quit() and self.documents.may_leave())
        # A signal may have come while a question was open.
        if event is not None and not may_close and not self.is_forced_out:
            event.ignore()
            return
        self.dialogs.shut_down()
        self.session.close()
        self.documents.close(keep_unsaved=self.is_forced_out)
        self.settings.keep(
            geometry=self.saveGeometry().toHex().data().decode(),
            splitter=self.splitter.saveState().toHex().data().decode(),
            theme=self.session.scene.view.theme,
        )
        if not self.session.scene.keyframes:  # A storyboard opens Movie and closes the rest, which is not a choice.
            self.settings.keep(sections=[section.title for section in self.inspector.sections if section.is_open])

    def _lay_out(self) -> None:
        self.setMenuBar(self.menu_bar)
        self.menu_bar.named["quit"].setShortcutContext(Qt.ShortcutContext.ApplicationShortcut)
        right = column(self.stage, self.transport, spacing=0)
        right.setStretch(0, 1)
        self.splitter = QSplitter()
        self.splitter.addWidget(self.inspector)
        self.splitter.addWidget(boxed(right))
        self.splitter.setStretchFactor(1, 1)
        self.splitter.setCollapsible(1, False)
        self.splitter.setSizes([self.inspector.minimumWidth(), 1000])
        self.setCentralWidget(self.splitter)
        self.hint, self.activity = text_label(_HINT, "muted"), text_label(tone="muted")
        self.hint.setMinimumWidth(1)
        self.hint.setIndent(8)
        self.status_bar = QStatusBar()
        self.status_bar.addWidget(self.hint, 1)
        self.status_bar.addPermanentWidget(self.activity)
        self.setStatusBar(self.status_bar)
        self._busy_timer = QTimer(self)
        self._busy_timer.setSingleShot(True)
        self.stage.setFocus()

    def _connect(self) -> None:
        session, stage, inspector = self.session, self.stage, self.inspector
        session.edited.connect(self._on_edit)
        session.changed.connect(self.menu_bar.refresh)
        session.solved.connect(self._show_activity)
        self._busy_timer.timeout.connect(self._show_activity)
        self.player.changed.connect(self.menu_bar.refresh)
        self.documents.changed.connect(self._show_name)
        self.documents.said.connect(self._say)
        stage.pointed_at.connect(inspector.explain)
        stage.scrubbed.connect(self.player.pause)
        stage.tool_changed.connect(self._show_tool)
        inspector.wave.tool_chosen.connect(stage.use_tool)
        self.transport.lanes.caption_wanted.connect(self.focus_caption)
        self.transport.lanes.note_wanted.connect(stage.note_editor.open)
        session.solved.connect(self.menu_bar.refresh)
        inspector.builtin_chosen.connect(self.documents.open)
        inspector.gallery_wanted.connect(self.dialogs.show_gallery)
        self.menu_bar.menus["Open Recent"].aboutToShow.connect(self._list_recent)
        self.menu_bar.menus["Present On"].aboutToShow.connect(self._list_screens)
        self.menu_bar.refresh()

    def _recall_layout(self) -> None:
        def recalled(key: str) -> QByteArray:
            return QByteArray.fromHex(self.settings.get(key, "").encode(errors="ignore"))

        if not self.restoreGeometry(recalled("geometry")) and (screen := self.screen()) is not None:
            room = screen.availableGeometry()
            self.resize(min(room.width(), 1680), min(room.height() - 30, 980))
        self.splitter.restoreState(recalled("splitter"))
        opened = self.settings.texts("sections", ("Wave", "Compare"))
        for section in self.inspector.sections[1:]:
            section.set_open(section.title in opened)

    def _on_edit(self) -> None:
        scene = self.session.scene
        style.apply(style.chrome_of(scene.view.theme))
        if bool(scene.keyframes) != self._had_keyframes:
            self.inspector.reveal(self.inspector.movie if scene.keyframes else self.inspector.wave)
        self._had_keyframes = bool(scene.keyframes)
        if self.session.is_solving and not self._busy_timer.isActive():
            self._busy_timer.start(_BUSY_MS)

    def _show_name(self) -> None:
        self.setWindowTitle(f"{self.documents.name}{' •' if self.documents.is_unsaved else ''} – HS Studio")
        self.inspector.presets.show_value(self.documents.name)

    def _show_activity(self) -> None:
        run = self.session.run
        self.activity.setText(
            "Solving…" if self.session.is_solving else f"Cells: {len(run.solution.tau):,}" if run else ""
        )

    def _show_tool(self) -> None:
        self.inspector.wave.show_tool(self.stage.tool)
        self.hint.setText(_HINT if self.stage.tool is None else self.stage.tool.hint)
        if self.stage.tool is not None:
            self.stage.setFocus()

    def _say(self, message: str) -> None:
        self.status_bar.showMessage(message, 8000)

    def _list_recent(self) -> None:
        menu = self.menu_bar.menus["Open Recent"]
        menu.clear()
        for name in self.documents.recent():
            text = f"{Path(name).name}  ({Path(name).parent})".replace("&", "&&")
            menu.addAction(text, lambda name=name: self.documents.open(name))
        if menu.isEmpty() and (nothing := menu.addAction("Nothing yet")) is not None:
            nothing.setEnabled(False)

    def _list_screens(self) -> None:
        menu = self.menu_bar.menus["Present On"]
        menu.clear()
        for number, screen in enumerate(QGuiApplication.screens(), start=1):
            text = f"Screen &{number}: {screen.name()} {screen.size().width()}×{screen.size().height()}"
            menu.addAction(text, lambda screen=screen: self.present(screen))

    def _end_presenting(self) -> None:
        self.presenter = None
        self.setUpdatesEnabled(True)
        self.session.end_gesture()
        self.activateWindow()
