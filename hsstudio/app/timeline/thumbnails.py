"""Small pictures of the steps. Each is solved in the background, and painted when the window has nothing else to do."""

from dataclasses import replace

from PyQt6.QtCore import QObject, QSize, Qt, pyqtSignal
from PyQt6.QtGui import QPixmap
from PyQt6.QtWidgets import QWidget

from hsstudio.app.session import Session
from hsstudio.app.viewer import Viewer
from hsstudio.app.widgets.basic import scaled, single_shot
from hsstudio.movie import playback
from hsstudio.movie.playback import Shot
from hsstudio.movie.stops import stops_on
from hsstudio.scene.moments import STORY
from hsstudio.stage.stage import Stage

_QUIET_MS = 120  # after an edit, so that a drag or typing is not slowed
_OVERSAMPLED = 3
_LINE_WIDTH = 5.0  # points. The usual lines would fade away at this size.
_MOST_KEPT = 300


def thumbnail_size() -> QSize:
    """Return the size of a step's picture on its card."""
    return QSize(scaled(144), scaled(81))


class Thumbnails(QObject):
    """Only those that are asked for are painted, and only when their picture has changed."""

    painted = pyqtSignal()

    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(parent)
        self._session, self._parent = session, parent
        self._viewer: Viewer | None = None  # made on first use, with its stage
        self._by_picture: dict[object, QPixmap] = {}
        self._last_shown: dict[int, QPixmap] = {}  # by the step's index, to stand in until the new one is there
        self._shots: dict[int, tuple[object, Shot]] = {}
        self._wanted: dict[int, None] = {}  # in the order of asking
        self._solving: tuple[object, Shot] | None = None
        self._scene = session.scene
        self._timer = single_shot(self, self._start_next)
        session.changed.connect(self._forget_old_scene)
        session.opened.connect(self._last_shown.clear)

    @property
    def is_busy(self) -> bool:
        return bool(self._wanted) or self._solving is not None

    def of(self, index: int) -> QPixmap | None:
        """The newest that there is of this step. It is null if the step cannot be solved."""
        self._forget_old_scene()
        if (found := self._by_picture.get(self._shot(index)[0])) is not None:
            self._last_shown[index] = found
        else:
            self._wanted[index] = None
            if not self._timer.isActive():
                self._timer.start(0)
        return self._last_shown.get(index)

    def close(self) -> None:
        self._timer.stop()
        self._wanted.clear()
        if self._viewer is not None:
            self._viewer.close()

    def _forget_old_scene(self) -> None:
        if self._session.scene is not self._scene:
            self._scene = self._session.scene
            self._shots.clear()
            self._wanted.clear()
            self._timer.start(_QUIET_MS)

    def _shot(self, index: int) -> tuple[object, Shot]:
        """With a key that is the same for equal pictures, wherever they are in the movie."""
        if index not in self._shots:
            state = self._session.state
            scene, step = state.scene, state.steps[index]
            shot = playback.resting_shot(scene, step, stops_on(scene, step)[-1].at)
            notes = tuple(
                replace(note, start=0.0, end=None) if note.is_timed_by_movie else note
                for note, opacity in zip(
                    scene.notes, shot.resolved(state.timetable).note_opacities(state.timetable), strict=True
                )
                if not note.is_timed_by_movie or opacity > 0
            )
            shared = replace(shot.scene, keyframes=(), notes=notes).with_view(duration=1.0)
            has_captions = any(keyframe.caption for keyframe in scene.keyframes)
            has_story = any(STORY in text for text in shared.texts)
            before = state.steps[index - 1].picture if index and has_story else None
            self._shots[index] = (
                (shared, step.picture, frozenset(shot.also_fit), shot.request.stamps, has_captions, before),
                shot,
            )
        return self._shots[index]

    def _start_next(self) -> None:
        if self._solving is not None or not self._wanted:
            return
        index, _ = self._wanted.popitem()  # The last that was asked for is still in view.
        self._solving = self._shot(index)
        shot, run = self._solving[1], self._session.run
        if self._viewer is None:
            self._viewer, self._stage = Viewer(shot, run, self), Stage(self._parent)
            self._stage.hide()
            self._viewer.solved.connect(self._paint)
        elif run is not None and run.request == shot.request:
            self._viewer.reset(run)
        self._viewer.show(shot)
        self._paint()

    def _paint(self) -> None:
        if self._solving is None or (viewer := self._viewer) is None or viewer.is_solving:
            return
        (key, shot), self._solving, picture = self._solving, None, QPixmap()
        if viewer.run is not None and not viewer.why_unsolvable:
            ratio = self._parent.devicePixelRatioF()
            size = QSize(*shot.scene.view.export_size).scaled(
                thumbnail_size() * ratio, Qt.AspectRatioMode.KeepAspectRatio
            )
            bold = shot.scene.with_view(style=replace(shot.scene.view.style, line_width=_LINE_WIDTH))
            self._stage.present(replace(shot, scene=bold), viewer.run)
            large = self._stage.image((_OVERSAMPLED * size.width(), _OVERSAMPLED * size.height()))
            picture = QPixmap.fromImage(large.scaled(size, transformMode=Qt.TransformationMode.SmoothTransformation))
            picture.setDevicePixelRatio(ratio)
        if len(self._by_picture) >= _MOST_KEPT:
            del self._by_picture[next(iter(self._by_picture))]
        self._by_picture[key] = picture
        self.painted.emit()
        if not self._timer.isActive():
            self._timer.start(0)
