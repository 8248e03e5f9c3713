"""The main window, which puts the parts together."""

from pathlib import Path

from PyQt6.QtCore import QByteArray, QEvent, Qt
from PyQt6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication, QKeyEvent, QScreen
from PyQt6.QtWidgets import QApplication, QMainWindow, QSplitter, QStatusBar, QWidget

from hsstudio.app.commands import menus, step_commands
from hsstudio.app.commands.menu_bar import MenuBar
from hsstudio.app.dialogs.opener import Dialogs
from hsstudio.app.documents.documents import Documents
from hsstudio.app.documents.settings import UserSettings
from hsstudio.app.inspector import Inspector
from hsstudio.app.modes import MODES
from hsstudio.app.session import Session
from hsstudio.app.timeline.player import Player
from hsstudio.app.timeline.transport import Transport
from hsstudio.app.viewport import camera
from hsstudio.app.viewport.editor_stage import EditorStage
from hsstudio.app.viewport.note_editing import usual_note
from hsstudio.app.viewport.presentation import Presentation
from hsstudio.app.viewport.presenter import Presenter
from hsstudio.app.viewport.stage_bar import StageBar
from hsstudio.app.widgets import style
from hsstudio.app.widgets.basic import boxed, column, finish_typing, link, single_shot, text_label
from hsstudio.editor.state import Mode, redo, undo
from hsstudio.results.run import Run
from hsstudio.scene.scene import Scene

_BUSY_MS = 200


class MainWindow(QMainWindow):
    """The studio's window: the inspector, the stage, the playback controls and the menus."""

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
        self.presentation: Presentation | None = None
        self.menu_bar = MenuBar(menus.menus(self))
        self.stage = EditorStage(self.session)
        self.stage_bar = StageBar(self.session, self.menu_bar.named)
        self.inspector = Inspector(self.session)
        self.transport = Transport(self.session, self.player, self.menu_bar.named)
        self._lay_out()
        self._connect()
        self._recall_layout()
        self._on_edit()
        self._show_name()
        self._show_activity()

    @property
    def presenter(self) -> Presenter | None:
        """The stage that the audience sees, while presenting."""
        return None if self.presentation is None else self.presentation.stage

    def present(self, screen: QScreen | None = None) -> None:
        """Start presenting, by default on another screen if there is one, with the speaker's screen on this one."""
        self._presentation().show(self.screen(), screen)

    def rehearse(self) -> None:
        """Start presenting with only the speaker's screen."""
        self._presentation().show(self.screen(), is_rehearsal=True)

    def undo(self) -> None:
        """Take back the last edit, and say which it was."""
        self._say(f"Undone: {self.session.state.past[-1].name}")
        self.session.do(undo)

    def redo(self) -> None:
        """Make the last undone edit again, and say which it was."""
        self._say(f"Redone: {self.session.state.future[-1].name}")
        self.session.do(redo)

    def copy(self) -> None:
        """Copy the picture, and the highlighted step or note."""
        if copied := step_commands.copy(self.session):
            self._say(f"{copied} is on the clipboard.")

    def paste(self) -> None:
        """Paste a step or a note, or else open the text or the file on the clipboard."""
        data = None if (clipboard := QGuiApplication.clipboard()) is None else clipboard.mimeData()
        if step_commands.paste(self.session, data):
            return
        if self.session.state.step is not None and not (data is not None and (data.hasText() or data.hasUrls())):
            self.session.refuse("", "There is no step or note to paste. Select one and copy it first.")
        else:
            self.documents.take(data)

    def focus_formula(self) -> None:
        """Switch to Explore, and select the wave's formula for typing."""
        self.session.set_mode(Mode.EXPLORE)
        self.inspector.wave.set_open(True)
        self.inspector.wave.formula.setFocus()
        self.inspector.wave.formula.selectAll()

    def focus_caption(self) -> None:
        """Select the caption of the scene, or in Movie of the step, for typing."""
        self.player.pause()
        self.session.show_picture()
        box = self.inspector.step_texts.caption
        if self.session.state.step is None:
            self.inspector.reveal(self.inspector.words)
            box = self.inspector.words.caption
        box.setFocus()
        box.selectAll()
        self.inspector.scroll_area.ensureWidgetVisible(box)

    def add_step(self) -> None:
        """Make a step of the picture that is shown."""
        self.player.pause()
        if step_commands.add_picture(self.session) and self.session.state.step is None:
            self._say(f"This picture is now step {len(self.session.state.steps)} of the movie. Movie shows it.")

    def direct(self) -> None:
        """Ask for a length, and write a movie through the breakings."""
        step_commands.direct(self.session, self)

    def escape(self) -> None:
        """Do the first that applies: leave a field, put down the tool, deselect the note, or clear the marks."""
        if self.focusWidget() is not self.stage:
            self.stage.setFocus()
        elif self.stage.tool is not None:
            self.stage.use_tool(None)
        elif self.session.state.note is not None:
            self.session.do(lambda state: state.on_note(None))
        elif self.session.state.step is None:
            camera.clear_marks(self.session, enlarged=None)

    def keyPressEvent(self, event: QKeyEvent | None) -> None:
        if event is not None and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.stage.setFocus()  # After a value has been entered, Space plays again.
        elif event is not None and not self.menu_bar.trigger_by_key(event):
            super().keyPressEvent(event)

    def changeEvent(self, event: QEvent | None) -> None:
        if event is not None and event.type() == QEvent.Type.ActivationChange:
            self._paint_unless_covered()
        super().changeEvent(event)

    def dragEnterEvent(self, event: QDragEnterEvent | None) -> None:
        if event is not None and (data := event.mimeData()) is not None and (data.hasUrls() or data.hasText()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent | None) -> None:
        if event is not None:
            self.documents.take(event.mimeData())

    def closeEvent(self, event: QCloseEvent | None) -> None:
        self.player.pause()
        finish_typing()
        if self.presentation is not None:  # First, or it would cover the question.
            self.presentation.talk.end()
        may_close = self.is_forced_out or (self.dialogs.may_quit() and self.documents.may_leave())
        # A signal may have come while a question was open.
        if event is not None and not may_close and not self.is_forced_out:
            event.ignore()
            return
        self.dialogs.shut_down()
        self.session.close()
        self.transport.steps.cards.thumbnails.close()
        self.documents.close(keep_unsaved=self.is_forced_out)
        self.settings.keep(
            geometry=self.saveGeometry().toHex().data().decode(),
            splitter=self.splitter.saveState().toHex().data().decode(),
            theme=self.session.scene.view.theme,
            sections=[section.title for section in self.inspector.folding if section.is_open],
        )

    def _lay_out(self) -> None:
        self.setMenuBar(self.menu_bar)
        self.menu_bar.named["quit"].setShortcutContext(Qt.ShortcutContext.ApplicationShortcut)
        right = column(self.stage_bar, self.stage, self.transport, spacing=0)
        right.setStretch(1, 1)
        self.splitter = QSplitter()
        self.setCentralWidget(self.splitter)  # While it is empty, since each new parent styles all its widgets again.
        self.splitter.addWidget(self.inspector)
        self.splitter.addWidget(boxed(right))
        self.splitter.setStretchFactor(1, 1)
        self.splitter.setCollapsible(1, False)
        self.splitter.setSizes([self.inspector.minimumSizeHint().width(), 1000])
        self.hint, self.activity = text_label(tone="muted"), text_label(tone="muted")
        self.hint.setMinimumWidth(1)
        self.hint.setIndent(8)
        self.status_bar = QStatusBar()
        self.status_bar.addWidget(self.hint, 1)
        self.status_bar.addPermanentWidget(self.activity)
        self.cancel = link("Cancel", "Stop solving, and keep the last picture.", self.session.cancel)
        self.status_bar.addPermanentWidget(self.cancel)
        self.setStatusBar(self.status_bar)
        self._busy_timer = single_shot(self, self._show_activity)
        self.stage.setFocus()

    def _connect(self) -> None:
        session, stage, inspector = self.session, self.stage, self.inspector
        session.changed.connect(self._on_edit)
        session.changed.connect(self.menu_bar.refresh)
        session.solved.connect(self._show_activity)
        session.solved.connect(self._watch_solving)
        session.moved.connect(self._watch_solving)
        self.player.changed.connect(self.menu_bar.refresh)
        self.documents.changed.connect(self._show_name)
        self.documents.status_message.connect(self._say)
        stage.pointed_at.connect(inspector.explain)
        stage.remarked.connect(inspector.show_stage_remarks)
        stage.scrubbed.connect(self.player.pause)
        stage.tool_changed.connect(self._show_tool)
        inspector.wave.tool_chosen.connect(stage.use_tool)
        inspector.wave.flat_line_wanted.connect(stage.start_from_flat_line)
        inspector.notes.add_wanted.connect(self._add_note)
        inspector.notes.words_wanted.connect(stage.note_editor.open)
        QApplication.instance().focusChanged.connect(self._pause_for_typing)  # type: ignore[union-attr]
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
        opened = self.settings.texts("sections", ("Wave",))
        for section in self.inspector.folding:
            section.set_open(section.title in opened)

    def _on_edit(self) -> None:
        scene = self.session.scene
        style.apply(style.chrome_of(scene.view.theme))
        self._show_hint()
        self._watch_solving()

    def _watch_solving(self) -> None:
        if self.session.is_solving and not self._busy_timer.isActive():
            self._busy_timer.start(_BUSY_MS)

    def _paint_unless_covered(self) -> None:
        """Nobody sees this window behind the presenter, until they switch to it."""
        is_covered = self.presentation is not None and self.presentation.covers(self.screen())
        self.setUpdatesEnabled(not is_covered or self.isActiveWindow())

    def _pause_for_typing(self, _: QWidget | None, focused: QWidget | None) -> None:
        """Or playback would select the next step under the user's hands."""
        if self.inspector.step.isAncestorOf(focused) or self.inspector.notes.isAncestorOf(focused):
            self.player.pause()

    def _show_name(self) -> None:
        self.setWindowTitle(f"{self.documents.name}{' •' if self.documents.is_unsaved else ''} – HS Studio")
        self.inspector.presets.show_value(self.documents.name)

    def _show_activity(self) -> None:
        run = self.session.run
        # During a drag one answer follows another, and nothing needs to be cancelled.
        self.cancel.setVisible(self.session.is_solving and self.sender() is self._busy_timer)
        self.activity.setText(
            "Solving…" if self.session.is_solving else f"Cells: {len(run.solution.tau):,}" if run else ""
        )

    def _show_tool(self) -> None:
        self.inspector.wave.show_tool(self.stage.tool)
        self._show_hint()
        if self.stage.tool is not None:
            self.stage.setFocus()

    def _show_hint(self) -> None:
        self.hint.setText(MODES[self.session.state.mode].hint if self.stage.tool is None else self.stage.tool.hint)

    def _add_note(self, kind: str) -> None:
        self.stage.begin_edit()
        if (note := usual_note(self.stage, kind)) is not None:
            self.stage.note_editor.add(note)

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

    def _presentation(self) -> Presentation:
        if self.presentation is None:
            self.stage.use_tool(None)
            self.presentation = Presentation(self, self.session, self.player)
            self.presentation.arranged.connect(self._paint_unless_covered)
            self.documents.reload_failed.connect(self.presentation.speaker.show_problem)
            self.presentation.talk.ended.connect(self._end_presenting)
        return self.presentation

    def _end_presenting(self) -> None:
        self.presentation = None
        self._paint_unless_covered()
        self.session.end_gesture()
        self.activateWindow()
