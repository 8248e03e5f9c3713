"""The lessons and presets, each with a picture and a line about it."""

from collections import deque
from dataclasses import replace

from PyQt6.QtCore import QSize, Qt, QTimer, pyqtSignal
from PyQt6.QtGui import QIcon, QPixmap
from PyQt6.QtWidgets import QAbstractItemView, QDialog, QListWidget, QListWidgetItem, QWidget

from hsstudio.app.widgets.basic import button, column, named, row
from hsstudio.files import sources
from hsstudio.movie import playback
from hsstudio.movie.playback import Shot
from hsstudio.movie.steps import steps_of
from hsstudio.results.run import run_for
from hsstudio.scene.scene import Scene
from hsstudio.stage.stage import Stage

_THUMBNAIL = QSize(256, 128)
_NAME = Qt.ItemDataRole.UserRole


class Gallery(QDialog):
    chosen = pyqtSignal(str)

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Gallery")
        self.list = named(QListWidget(), "Lessons and presets", "Double-click one to open it.")
        self.list.setIconSize(_THUMBNAIL)
        self.list.setWordWrap(True)
        self.list.setSpacing(3)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setVerticalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.list.itemActivated.connect(self._choose)
        self.waiting: deque[tuple[QListWidgetItem, Scene]] = deque()
        self._fill()
        self.choose = button("Open", "Open the selected scene.", self._choose, primary=True)
        layout = column(self.list, row(None, button("Close", "Close the gallery.", self.hide), self.choose))
        layout.setContentsMargins(14, 14, 14, 14)
        self.setLayout(layout)
        self.resize(720, 640)
        self._stage = Stage(self)
        self._stage.hide()
        # One picture at a time, so that the list shows at once.
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._draw_next)
        self._timer.start(0)

    def _fill(self) -> None:
        blank = QPixmap(_THUMBNAIL)
        blank.fill(Qt.GlobalColor.white)
        for builtin in sorted(sources.builtins().values(), key=lambda builtin: not builtin.is_lesson):
            scene = sources.load(builtin.name)
            kind = f"Lesson, {playback.duration(scene):.0f} s" if builtin.is_lesson else "Preset"
            item = QListWidgetItem(QIcon(blank), f"{scene.title}  ·  {kind}\n\n{scene.description}", self.list)
            item.setData(_NAME, builtin.name)
            self.waiting.append((item, scene))
        self.list.setCurrentRow(0)

    def _draw_next(self) -> None:
        item, scene = self.waiting.popleft()
        if not self.waiting:
            self._timer.stop()
        steps = [step for step in steps_of(scene) if step.picture.panels != ("text",)]
        shot = (
            playback.resting_shot(scene, steps[len(steps) // 2])
            if steps
            else Shot(scene.with_view(t=0.4 * scene.t_end))
        )
        middle = shot.resolved((run := run_for(shot)).timetable).scene
        panels = tuple(name for name in middle.view.panels if name != "text")[:2] if steps else ("u", "closeup")
        small_view = {"layout": None, "theme": "projector", "panels": panels, "caption": ""}
        self._stage.present(Shot(replace(middle, keyframes=(), notes=()).with_view(**small_view)), run)
        picture = QPixmap.fromImage(self._stage.image((3 * _THUMBNAIL.width(), 3 * _THUMBNAIL.height())))
        small = picture.scaled(
            _THUMBNAIL * self.devicePixelRatioF(), transformMode=Qt.TransformationMode.SmoothTransformation
        )
        icon = QIcon(small)
        icon.addPixmap(small, QIcon.Mode.Selected)
        item.setIcon(icon)

    def _choose(self) -> None:
        if (item := self.list.currentItem()) is not None:
            self.hide()
            self.chosen.emit(item.data(_NAME))
