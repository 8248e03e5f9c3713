"""The two windows of a talk, and which screen each of them fills."""

import sys

from PyQt6.QtCore import QEvent, QObject, QRect, Qt, pyqtSignal
from PyQt6.QtGui import QGuiApplication, QScreen
from PyQt6.QtWidgets import QWidget

from hsstudio.app.session import Session
from hsstudio.app.timeline.player import Player
from hsstudio.app.viewport.presenter import Presenter
from hsstudio.app.viewport.speaker_screen import SpeakerScreen
from hsstudio.app.viewport.talk import Talk
from hsstudio.app.widgets.basic import single_shot

# macOS gives a full-screen window a Space, which can stay behind, black, if the window is hidden or closed in it.
# So there a window first leaves full screen, and the animation of that is waited for.
_LEAVING_MS = 1000 if sys.platform == "darwin" else 0
_STAGE_IS_GONE = "The stage's screen has gone. The stage returns with it, or press S to show it here."


class Presentation(QObject):
    """Keeps the stage on the audience's screen and the speaker's view on another, as screens come and go.

    Screens are remembered by name, since one that is plugged in again is a new object.
    """

    arranged = pyqtSignal()

    def __init__(self, window: QWidget, session: Session, player: Player) -> None:
        super().__init__(window)
        self.talk = Talk(session, player, self)
        self.stage, self.speaker = Presenter(self.talk), SpeakerScreen(self.talk)
        self._desk_name = self._stage_name = ""
        self._is_rehearsal = self._shows_speaker = False
        self._setting = False, False  # whether there are two screens, and whether the speaker's is mirrored
        self._filled: dict[QWidget, QRect] = {}
        self._soon, self._leaving = single_shot(self, self._arrange), single_shot(self, self._arrange)
        for own, title in ((self.stage, "HS Studio: presenting"), (self.speaker, "HS Studio: speaker's screen")):
            own.setWindowTitle(title)
            own.setWindowIcon(window.windowIcon())
            own.installEventFilter(self)
        self.talk.swap_wanted.connect(self._swap)
        self.talk.speaker_toggled.connect(self._toggle_speaker)
        self.talk.ended.connect(self._arrange)
        application = QGuiApplication.instance()
        assert isinstance(application, QGuiApplication)
        application.screenAdded.connect(self._watch)
        application.screenRemoved.connect(self._arrange_soon)
        for screen in application.screens():
            screen.geometryChanged.connect(self._arrange_soon)

    @property
    def front(self) -> QWidget:
        """The window that the speaker looks at."""
        return self.speaker if self.speaker in self._filled else self.stage

    def show(self, home: QScreen | None, stage: QScreen | None = None, is_rehearsal: bool = False) -> None:
        """Put the stage on that screen, or else on any but `home`, and the speaker's view on any other."""
        desk = next(iter(_apart_from(home)), home) if stage is home else home
        self._desk_name, self._stage_name = (screen.name() if screen else "" for screen in (desk, stage))
        self._is_rehearsal = self._shows_speaker = is_rehearsal
        self._setting = False, False
        self._arrange()

    def covers(self, screen: QScreen | None) -> bool:
        """Return whether one of the talk's windows fills this screen."""
        return screen is not None and screen.geometry() in self._filled.values()

    def eventFilter(self, watched: QObject | None, event: QEvent | None) -> bool:
        """Closing either window ends the talk, which then closes both in its own time."""
        if event is None or event.type() != QEvent.Type.Close or self.talk.is_over:
            return False
        self.talk.end()
        event.setAccepted(not self._leaving.isActive())
        return True

    def _screens(self) -> tuple[QScreen | None, QScreen | None]:
        """The speaker's screen if it is there, and another for the stage if there is one."""
        desk = next((screen for screen in QGuiApplication.screens() if screen.name() == self._desk_name), None)
        others = [] if self._is_rehearsal and desk else _apart_from(desk)
        return desk, min(others, key=lambda screen: screen.name() != self._stage_name, default=None)

    def _wanted(self) -> dict[QWidget, QScreen]:
        desk, other = self._screens()
        has_two = desk is not None and other is not None
        is_mirrored = desk is not None and len(_apart_from(desk)) + 1 < len(QGuiApplication.screens())
        # Only a change decides, so that the speaker can overrule it.
        if (has_two, is_mirrored) != self._setting and (has_two or is_mirrored):
            self._shows_speaker = self._is_rehearsal or not is_mirrored  # A mirror would show the notes to the room.
        self._setting = has_two, is_mirrored
        if self._shows_speaker and desk is not None:
            return {self.speaker: desk} if other is None else {self.stage: other, self.speaker: desk}
        return {} if (screen := other or desk) is None else {self.stage: screen}

    def _arrange(self) -> None:
        if self._leaving.isActive():
            return
        wanted = {} if self.talk.is_over else self._wanted()
        places = {own: screen.geometry() for own, screen in wanted.items()}
        # The window system may itself have moved a window, off a screen that went.
        moving = [own for own, place in self._filled.items() if not places.get(own) == place == _screen_area(own)]
        if _LEAVING_MS and (full := [own for own in moving if own.isFullScreen()]):
            for own in full:
                own.showNormal()
            self._leaving.start(_LEAVING_MS)
            return
        if self.talk.is_over:
            self._close()
            return
        for own in moving:
            own.hide()
        self._filled = places
        self._tell_windows(wanted)
        for own, screen in wanted.items():
            if not (own.isVisible() and own.isFullScreen()):
                _fill(own, screen)
        self.stage.put_pointer_away()
        self.front.raise_()
        self.front.activateWindow()
        self.front.setFocus()
        self.arranged.emit()

    def _tell_windows(self, wanted: dict[QWidget, QScreen]) -> None:
        is_alone = self.speaker not in wanted
        self.stage.shows_reminders = self.stage.lists_keys = is_alone
        if self.stage in wanted or self.speaker.stage_size is None:  # Otherwise the picture keeps its shape.
            self.speaker.stage_size = next((screen.size() for screen in wanted.values()), None)
        is_gone = self.stage not in wanted and self.speaker.has_had_audience and not self._is_rehearsal
        self.speaker.show_audience(len(wanted) == 2, _STAGE_IS_GONE * is_gone)

    def _swap(self) -> None:
        desk, other = self._screens()
        if desk is not None and other is not None:
            self._desk_name, self._stage_name = other.name(), desk.name()
            self._arrange()

    def _toggle_speaker(self) -> None:
        if self._screens()[0] is None and (screen := self.stage.screen()) is not None:
            self._desk_name, self._shows_speaker = screen.name(), False
        self._shows_speaker = not self._shows_speaker
        self._arrange()

    def _watch(self, screen: QScreen) -> None:
        screen.geometryChanged.connect(self._arrange_soon)
        self._arrange_soon()

    def _arrange_soon(self) -> None:
        """Qt tells of a change one screen at a time."""
        self._soon.start(0)

    def _close(self) -> None:
        self._filled = {}
        self.speaker.preview.close()
        for own in (self.stage, self.speaker):
            own.close()
            own.deleteLater()
        self.deleteLater()


def _apart_from(screen: QScreen | None) -> list[QScreen]:
    """The other screens, without those that mirror this one."""
    every = QGuiApplication.screens()
    return [other for other in every if screen is None or not other.geometry().intersects(screen.geometry())]


def _screen_area(window: QWidget) -> QRect | None:
    return None if (screen := window.screen()) is None else screen.geometry()


def _fill(window: QWidget, screen: QScreen) -> None:
    window.setWindowState(Qt.WindowState.WindowNoState)
    window.setScreen(screen)
    window.setGeometry(screen.geometry())
    window.showFullScreen()
