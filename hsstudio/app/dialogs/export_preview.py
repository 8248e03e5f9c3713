"""What an export will look like, in its own shape, and a page at its true size."""

import math

from PyQt6.QtCore import QRect, QSize, Qt, pyqtSignal
from PyQt6.QtGui import QResizeEvent
from PyQt6.QtWidgets import QSizePolicy, QWidget

from hsstudio.app.viewer import Viewer
from hsstudio.app.viewport.viewer_stage import ViewerStage
from hsstudio.export.job import Job
from hsstudio.files.formats import Output
from hsstudio.movie import playback
from hsstudio.scene.scene import Scene
from hsstudio.stage.figures import charts
from hsstudio.stage.figures.figure import Figure, FigurePlan


class ExportPreview(QWidget):
    """It has a viewer of its own, so that it solves in the background and leaves the window's time alone."""

    described = pyqtSignal(str, str)  # the scale that a page is shown at, and what the picture has no room for

    def __init__(self, scene: Scene) -> None:
        super().__init__()
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMinimumSize(320, 200)
        self.viewer = Viewer(playback.scene_shot(scene), parent=self)
        self.stage = ViewerStage(self.viewer, self)
        self.figure = Figure(FigurePlan("", "", [[]], []), self)
        self.figure.hide()
        for canvas in (self.stage, self.figure):
            canvas.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            canvas.setAccessibleName("Preview")
        self._job: Job | None = None
        self.viewer.solved.connect(self._show_snapshots)
        self.viewer.solved.connect(self._fit)

    def show_job(self, job: Job, along: float) -> None:
        """`along` is how far through a movie to look."""
        self._job = job
        for canvas in (self.stage, self.figure):
            canvas.set_page(None if job.page is None else job.page.points)
        first, last = job.seconds_range()
        self.viewer.show(playback.shot_at(job.scene, first + along * (last - first)) if job.moves else job.first_shot())
        self._show_snapshots()
        self._fit()

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        self._fit()

    def _show_snapshots(self) -> None:
        job, viewer = self._job, self.viewer
        is_ready = viewer.run is not None and not viewer.is_solving and viewer.refusal is None
        shows = job is not None and job.kind is Output.SNAPSHOTS and is_ready
        if shows and job is not None and viewer.run is not None:
            self.figure.present(charts.snapshots(job.scene, viewer.run, job.snapshots, job.page is not None))
        self.figure.setVisible(shows)
        self.stage.setVisible(not shows)

    def _fit(self) -> None:
        job, screen = self._job, self.screen()
        shape = QSize(*job.pixels) if job else QSize(16, 9)
        size, scale, remarks = shape.scaled(self.size(), Qt.AspectRatioMode.KeepAspectRatio), "", []
        if job is not None and job.page is not None and screen is not None:
            true_size = QSize(*job.page.pixels(screen.physicalDotsPerInchX()))
            if (share := size.width() / true_size.width()) >= 1:
                size, scale = true_size, "True size"
            else:
                scale = f"{math.floor(100 * share)}% of true size, to fit this window"
        if job is not None and job.format.is_picture:
            shown = self.figure if self.stage.isHidden() else self.stage
            small = shape.scaled(96, 96, Qt.AspectRatioMode.KeepAspectRatio).expandedTo(QSize(1, 1))
            shown.image((small.width(), small.height()))  # Painting lays it out, and the shape alone decides how.
            remarks = shown.remarks
        box = QRect(self.rect().topLeft(), size)
        box.moveCenter(self.rect().center())
        for canvas in (self.stage, self.figure):
            canvas.setGeometry(box)
        self.described.emit(scale, " ".join(remarks))
