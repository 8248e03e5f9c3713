"""Works the studio as a user does: events go to the window system's side of Qt, at places on the screen."""

import threading

from PyQt6 import sip
from PyQt6.QtCore import QEvent, QMimeData, QPoint, QPointF, Qt, QTimer, QUrl
from PyQt6.QtGui import (
    QContextMenuEvent,
    QDragEnterEvent,
    QDropEvent,
    QKeySequence,
    QNativeGestureEvent,
    QPointingDevice,
    QWheelEvent,
)
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QAbstractButton, QApplication, QFileDialog, QLineEdit, QMessageBox
from support import rgb

from hsstudio.app.widgets.popups import Form
from hsstudio.app.window import MainWindow
from hsstudio.files import sources

LEFT, RIGHT = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton
NONE, SHIFT = Qt.KeyboardModifier.NoModifier, Qt.KeyboardModifier.ShiftModifier


def own_threads():
    return [thread.name for thread in threading.enumerate() if thread.name.startswith("hsstudio")]


class Driver:
    def __init__(self, qtbot, source):
        self.qtbot = qtbot
        self.window = MainWindow(sources.load(source), source=str(source))
        self.session, self.stage, self.inspector = self.window.session, self.window.stage, self.window.inspector
        self.asked = []  # the texts of the message boxes that were answered
        self.now = 0.0
        self.window.player.clock = lambda: self.now
        self.window.show()
        self.activate(self.window)

    def close(self):
        self.window.is_forced_out = True
        self.window.close()
        self.wait(lambda: not own_threads())
        sip.delete(self.window)

    @property
    def scene(self):
        return self.session.shot.scene

    @property
    def settings(self):
        return self.scene.problem.settings

    def wait(self, condition, seconds=60):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=1000 * seconds)

    def settle(self):
        QApplication.processEvents()
        if self.session.is_solving:
            self.wait(lambda: not self.session.is_solving)
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        QApplication.processEvents()

    def activate(self, window):
        window.activateWindow()
        self.settle()

    def pass_time(self, seconds):
        """Moves the player's clock, and waits for it to notice."""
        player, self.now = self.window.player, self.now + seconds
        self.wait(lambda: not player.is_playing or player._last_tick == self.now)
        self.settle()

    def key(self, *names):
        for name in names:
            combination = QKeySequence(name)[0]
            QTest.keyClick(QApplication.focusWindow(), combination.key(), combination.keyboardModifiers())
            self.settle()

    def type(self, field, text, enter=True):
        self.click(field)
        self.key("Ctrl+A", "Backspace")
        for letter in text:
            QTest.keyClick(QApplication.focusWindow(), letter)
        self.key(*["Return"] * enter)
        self.settle()

    def paste(self, field, text):
        """Replaces the text in one edit. Typing a long path would repaint a preview for every letter."""
        self.click(field)
        field.selectAll()
        field.insert(text)
        self.settle()

    def place(self, widget, point=None):
        """A point of the widget, by default one on its face, as its window and the point there."""
        if self.inspector.scroll_area.isAncestorOf(widget):
            QApplication.processEvents()
            self.inspector.scroll_area.ensureWidgetVisible(widget)
        assert widget.isVisible()
        if point is None:
            point = QPoint(min(widget.width() // 2, 14), widget.height() // 2)
        top = widget.window()
        if QApplication.activeWindow() is not top:
            self.activate(top)
        return top.windowHandle(), widget.mapTo(top, point)

    def at(self, panel, x, y):
        self.stage.compose(self.stage.screen_size())
        return self.on_stage(self.stage.panels[panel].point(x, y))

    def along(self, slide, part):
        return self.place(slide, QPoint(round(8 + part * (slide.width() - 16)), slide.height() // 2))

    def click(self, target, button=LEFT):
        window, point = target if isinstance(target, tuple) else self.place(target)
        QTest.mouseClick(window, button, NONE, point)
        self.settle()

    def double_click(self, target):
        QTest.mouseDClick(target[0], LEFT, NONE, target[1])
        self.settle()

    def hover(self, target):
        QTest.mouseMove(*target)
        self.settle()

    def drag(self, start, *way, button=LEFT, modifiers=NONE, during=lambda: None):
        window = start[0]
        QTest.mousePress(window, button, modifiers, start[1])
        for _, point in way:
            QTest.mouseMove(window, point)
            self.settle()
            during()
        QTest.mouseRelease(window, button, modifiers, way[-1][1])
        self.settle()

    def wheel(self, target, notches, sideways=0):
        window, point = target
        places = QPointF(point), QPointF(window.mapToGlobal(point))
        turn = QPoint(), QPoint(120 * sideways, 120 * notches)
        QApplication.sendEvent(
            window, QWheelEvent(*places, *turn, Qt.MouseButton.NoButton, NONE, Qt.ScrollPhase.NoScrollPhase, False)
        )
        self.settle()

    def pinch(self, target, spread):
        window, point = target
        places = QPointF(point), QPointF(point), QPointF(window.mapToGlobal(point))
        zoom, device = Qt.NativeGestureType.ZoomNativeGesture, QPointingDevice.primaryPointingDevice()
        QApplication.sendEvent(window, QNativeGestureEvent(zoom, device, 2, *places, spread, QPointF()))
        self.settle()

    def choose(self, combo, text):
        self.place(combo)
        combo.showPopup()
        view = combo.view()
        view.setCurrentIndex(combo.model().index(combo.findText(text), 0))
        QTest.keyClick(view, Qt.Key.Key_Return)
        self.activate(combo.window())

    def open_menu(self, target):
        self.click(target, RIGHT)
        if QApplication.activePopupWidget() is None:  # A window system sends this with the click.
            window, point = target
            QApplication.sendEvent(
                window, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, window.mapToGlobal(point))
            )

    def pick(self, menu, action):
        submenu = action.menu()
        QTest.mouseClick(menu, LEFT, NONE, menu.actionGeometry(action).center())
        if submenu is None:
            self.activate(self.form or self.window)
        else:
            self.wait(lambda: QApplication.activePopupWidget() is submenu, seconds=5)

    def right_click(self, target, *texts):
        """Chooses the entry with the last text, in the submenus with the others."""
        self.open_menu(target)
        self.pick_from_popup(*texts)

    def pick_from_popup(self, *texts):
        for text in texts:
            menu = QApplication.activePopupWidget()
            self.pick(menu, next(action for action in menu.actions() if action.text() == text))

    @property
    def form(self):
        return dialog if isinstance(dialog := QApplication.activeModalWidget(), Form) else None

    def fill(self, *texts):
        """Types into the fields of the open form in turn, and presses Enter."""
        self.activate(self.form)
        for field, text in zip(self.form.fields.values(), texts, strict=False):
            self.type(field, text, enter=False)
        self.key("Return")
        self.activate(self.form or self.window)

    def write(self, text):
        """Types into whatever has the focus, and presses Enter."""
        for letter in text:
            QTest.keyClick(QApplication.focusWindow(), letter)
        self.key("Return")

    def on_stage(self, point):
        """A point in stage units."""
        return self.place(
            self.stage.viewport(), (point * self.stage.pixels_per_unit(self.stage.screen_size())).toPoint()
        )

    @property
    def row(self):
        return self.window.transport.steps

    def on_card(self, place, beside=0):
        cards = self.row.cards
        return self.place(cards.viewport(), cards.card(place).center() + QPoint(beside, 0))

    def on_movie(self, seconds, on_blocks=False):
        track = self.window.transport.movie_track
        return self.place(track, QPoint(round(track.place(seconds)), 25 if on_blocks else 7))

    def open_section(self, section):
        if not section.is_open:
            self.click(section.heading)
        return section

    def drop(self, path):
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(str(path))])
        window, point = self.place(self.stage, self.stage.rect().center())
        QApplication.sendEvent(window, QDragEnterEvent(point, Qt.DropAction.CopyAction, data, LEFT, NONE))
        QApplication.sendEvent(window, QDropEvent(QPointF(point), Qt.DropAction.CopyAction, data, LEFT, NONE))
        self.settle()

    def answering(self, action, *answers):
        """Does the action, and meets each dialog that it opens with a button's text or a file's path."""
        waiting, answered = list(answers), []

        def answer():
            dialog = QApplication.activeModalWidget()
            if dialog is None or not waiting or dialog in answered:  # A file dialog closes a moment after its answer.
                return
            answered.append(dialog)
            reply = waiting.pop(0)
            if isinstance(dialog, QFileDialog):
                dialog.findChild(QLineEdit, "fileNameEdit").setText(str(reply))
                QTimer.singleShot(0, dialog.accept)
                return
            assert isinstance(dialog, QMessageBox)
            self.asked.append(dialog.text())
            buttons = {made.text().replace("&", ""): made for made in dialog.findChildren(QAbstractButton)}
            QTest.mouseClick(buttons[reply], LEFT)

        timer = QTimer()
        timer.timeout.connect(answer)
        timer.start(10)
        action()
        self.wait(lambda: not waiting, seconds=10)
        timer.stop()
        if self.window.isVisible():
            self.activate(self.window)

    def picture(self, stage=None):
        return rgb((stage or self.stage).viewport().grab().toImage())

    def message(self, section, field):
        label = section.messages[field]
        return label.text() if label.isVisible() else ""

    def export(self, path, form="MP4 movie", **fields):
        """Fills the dialog in and starts. Returns the dialog."""
        self.activate(self.window)
        self.key("Ctrl+E")
        dialog = self.window.dialogs.export
        self.choose(dialog.form.format, form)
        for name, text in {**fields, "path": path}.items():
            self.paste(getattr(dialog.form, name), str(text))
        self.click(dialog.start)
        return dialog

    def exported(self, path, form="MP4 movie", **fields):
        dialog = self.export(path, form, **fields)
        self.wait(lambda: dialog.process is None)
        assert dialog.status.text().startswith("Wrote"), dialog.error.text()
        self.click(dialog.dismiss)
        self.activate(self.window)
        return path
