"""The export dialog. The main window stays usable while it works."""

from collections.abc import Callable
from pathlib import Path

from PyQt6.QtCore import Qt, QUrl, pyqtSignal
from PyQt6.QtGui import QDesktopServices
from PyQt6.QtWidgets import QDialog, QProgressBar, QWidget

from hsstudio.app.dialogs.export_form import CHOICES, ExportForm
from hsstudio.app.dialogs.export_preview import ExportPreview
from hsstudio.app.dialogs.export_process import ExportProcess
from hsstudio.app.session import Session
from hsstudio.app.widgets.basic import (
    SLIDER_STEPS,
    FractionSlider,
    button,
    column,
    named,
    row,
    show_text,
    single_shot,
    text_label,
)
from hsstudio.app.widgets.prompts import ask_where, may_replace
from hsstudio.export.job import COUNTER, Job
from hsstudio.files.formats import Output
from hsstudio.stage.text.captions import scene_remarks
from solver.errors import InputError

_CATCH_UP_MS = 250
_MOST_WARNINGS, _LONGEST_WARNING = 3, 180  # They take their room from the preview.
_BAD_FORM = InputError, RuntimeError  # The second is for a ~user who does not exist.


class ExportDialog(QDialog):
    status_message = pyqtSignal(str)

    def __init__(self, parent: QWidget, session: Session, stem: Callable[[], Path]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export")
        self._session, self._stem = session, stem
        self.process: ExportProcess | None = None
        self._written: Path | None = None
        self._confirmed: Path | None = None  # The file dialog has already asked about replacing it.
        self.form, self.preview = ExportForm(), ExportPreview(session.shown)
        self.scrubber = FractionSlider("Preview time", "Look through the movie.")
        self.scrubber.show_value(0.65)
        self.error, self.status = text_label(tone="error", wrap=True), text_label(tone="muted", wrap=True)
        self.unsolvable = text_label(tone="error", wrap=True)
        self.unsolvable.hide()
        self.remarks = text_label(wrap=True)
        self.remarks.hide()
        self.scale, self.crowding = text_label(tone="muted"), text_label(tone="remark", wrap=True)
        self.scale.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.scale.setMinimumWidth(1)
        self.carried, self.warnings = text_label(tone="muted", wrap=True), text_label(tone="remark", wrap=True)
        self.warnings.hide()
        self._describe_page("", "")
        self.preview.described.connect(self._describe_page)
        self.progress = named(QProgressBar(), "Progress", "How much has been written.")
        self.browse = button("Browse…", "Choose the file.", self._browse)
        self.reveal = button("Show in folder", "Open the folder that the file is in.", self._reveal)
        self.cancel = button("Cancel", "Stop the export, and leave any older file as it was.", self._cancel)
        self.dismiss = button("Close", "Close this window. An export that is running goes on.", self.close)
        self.start = button("Export", "Write the file.", self._start, primary=True)
        self.start.setDefault(True)
        self._lay_out()
        self.form.changed.connect(self._checked_job)
        self.form.changed.connect(self._preview)
        self.scrubber.slid.connect(self._preview)
        self.preview.viewer.solved.connect(self._show_refusal)
        # It is not modal, so it keeps up with the window, but not with every frame of a drag or of playback.
        self._catch_up = single_shot(self, self._take_scene)
        session.moved.connect(self._catch_up_soon)
        session.changed.connect(self._catch_up_soon)

    def open_for(self, ending: str | None) -> None:
        if self.process is None:
            self._take_scene()
            if ending is not None:
                self.form.choose_format(ending)
            self._checked_job()
        self.show()
        self.raise_()
        self.activateWindow()

    def shut_down(self) -> None:
        self._catch_up.stop()
        if self.process is not None:
            self.process.stop()
        self.preview.viewer.close()

    def _catch_up_soon(self) -> None:
        if self.isVisible():
            self._catch_up.start(_CATCH_UP_MS)

    def _take_scene(self) -> None:
        if self.process is None:
            self.form.show_scene(self._session.state.document, self._session.shown, self._stem())
            self._preview()

    def _show_refusal(self) -> None:
        refusal = self.preview.viewer.refusal
        show_text(self.unsolvable, "" if refusal is None else refusal.message)

    def _describe_page(self, scale: str, remarks: str) -> None:
        show_text(self.scale, scale)
        show_text(self.crowding, remarks)

    def _lay_out(self) -> None:
        settings = column(self.form, None)
        middle = row(
            column(self.preview, self.scale, self.crowding, self.warnings, self.scrubber), settings, spacing=16
        )
        middle.setStretch(0, 1)
        words = column(self.carried, self.status, spacing=0)
        buttons = row(words, self.progress, self.reveal, self.cancel, self.dismiss, self.start)
        buttons.setStretch(0, 1)
        layout = column(
            middle,
            row("File", self.form.path, self.browse),
            self.unsolvable,
            self.remarks,
            self.error,
            buttons,
            spacing=10,
        )
        layout.setContentsMargins(14, 14, 14, 14)
        self.setLayout(layout)
        screen = self.screen()  # If it is wide enough, two columns are previewed at true size.
        self.resize(1060 if screen is None else min(1060, screen.availableGeometry().width() - 20), 540)
        self._show_running()

    def _checked_job(self) -> Job | None:
        try:
            job = self.form.job()
            remarks = job.check_settings()
        except _BAD_FORM as error:
            show_text(self.error, str(error))
            return None
        show_text(self.error, "")
        show_text(self.status, " ".join(remarks))
        return job

    def _preview(self) -> None:
        """It leaves the messages alone, since the window can cause it while the last outcome is still unread."""
        try:
            job = self.form.job()
            job.check_settings()
        except _BAD_FORM:
            return
        self.scrubber.setVisible(job.moves)
        show_text(self.carried, _carried_by(job))
        show_text(
            self.warnings, _in_brief(scene_remarks(job.scene) if job.kind not in (Output.CSV, Output.NPZ) else [])
        )
        self.preview.show_job(job, self.scrubber.value() / SLIDER_STEPS)

    def _browse(self) -> None:
        ending = str(self.form.format.value)
        filters = f"{CHOICES[ending].partition(' (')[0]} (*.{ending.rpartition('.')[2]})"
        if path := ask_where(self, "Export", Path(self.form.path.text()), filters):
            self._confirmed = path
            self.form.path.setText(str(path))
            if COUNTER.search(ending):
                self.form.choose_format(ending)

    def _start(self) -> None:
        self._take_scene()
        if self.process is not None or (job := self._checked_job()) is None:
            return
        if job.path != self._confirmed and not may_replace(self, job.first_file()):
            return
        try:
            job.check()
            self.process = ExportProcess(job, self)
        except (InputError, OSError) as error:
            show_text(self.error, str(error))
            return
        self._written, self._confirmed = job.path, None
        self.process.progressed.connect(self._show_progress)
        self.process.remarked.connect(self._show_remarks)
        self.process.ended.connect(self._end)
        self.progress.setRange(0, 0)
        show_text(self.status, "Starting…")
        self._show_running()
        self.process.start()

    def _cancel(self) -> None:
        if self.process is not None:
            self.process.cancel()

    def _show_progress(self, done: int, total: int, seconds_left: float) -> None:
        self.progress.setRange(0, total)
        self.progress.setValue(done)
        minutes, seconds = divmod(round(seconds_left), 60)
        left = "" if seconds_left < 0 else f", {minutes}:{seconds:02} remaining"
        show_text(self.status, f"{done} of {total}{left}")
        if not self.isVisible():
            self.status_message.emit(f"Exporting: {self.status.text()}")

    def _show_remarks(self) -> None:
        show_text(self.remarks, "" if self.process is None else self.process.remarks[-800:])

    def _end(self, succeeded: bool, words: str) -> None:
        assert self.process is not None and self._written is not None
        if not succeeded and not self.process.was_cancelled:
            self.show()  # A line in the status bar would be gone before the user came back to it.
        self.process.deleteLater()
        self.process = None
        self._show_remarks()
        message = f"Wrote {self._written.name}. {words}" if succeeded else words
        show_text(self.status, message if succeeded else "")
        show_text(self.error, "" if succeeded else message)
        self.status_message.emit(message)
        if not succeeded:
            self._written = None
        self._show_running()
        self._catch_up_soon()

    def _show_running(self) -> None:
        is_running = self.process is not None
        for part in (self.form, self.form.path, self.browse, self.start):
            part.setEnabled(not is_running)
        self.progress.setVisible(is_running)
        self.cancel.setVisible(is_running)
        self.reveal.setVisible(not is_running and self._written is not None)

    def _reveal(self) -> None:
        if self._written is not None:
            QDesktopServices.openUrl(QUrl.fromLocalFile(str(self._written.parent)))


def _carried_by(job: Job) -> str:
    """What the file holds besides what it shows."""
    has_notes = any(keyframe.speaker.strip() for keyframe in job.scene.keyframes)
    notes = " The speaker's notes travel in it." * (has_notes and (job.format.is_picture or job.kind is Output.NPZ))
    return ("The file can be reopened in HS Studio and edited." * job.format.is_picture + notes).strip()


def _in_brief(warnings: list[str]) -> str:
    lines = [text[:_LONGEST_WARNING] + "…" * (len(text) > _LONGEST_WARNING) for text in warnings[:_MOST_WARNINGS]]
    more = len(warnings) - len(lines)
    return "\n".join(lines) + f" And {more} more." * bool(more)
