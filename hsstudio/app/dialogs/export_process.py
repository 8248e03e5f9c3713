"""An export from the window. It is the command line in a child process, so the frames are the same."""

import time
from pathlib import Path
from tempfile import TemporaryDirectory

from PyQt6.QtCore import QObject, QProcess, QProcessEnvironment, pyqtSignal

from hsstudio.app.widgets.basic import single_shot
from hsstudio.export.job import Job
from hsstudio.export.page import size_text
from hsstudio.files.updating import pieces_to_save, write_pieces
from hsstudio.scene.note import StepMark
from hsstudio.system import own_command

_CANCELLED = 130
_PATIENCE_MS = 8000


class ExportProcess(QObject):
    progressed = pyqtSignal(int, int, float)  # steps done, their total, seconds left
    ended = pyqtSignal(bool, str)  # whether the file was written, and any remarks or the reason why not
    remarked = pyqtSignal()  # `remarks` has grown

    def __init__(self, job: Job, parent: QObject) -> None:
        super().__init__(parent)
        self._scratch = TemporaryDirectory(prefix="hsstudio-", ignore_cleanup_errors=True)
        source = Path(self._scratch.name) / "scene.toml"
        write_pieces(source, pieces_to_save(job.scene))
        self._first_report: tuple[float, int] | None = None
        self.path = job.path
        self.was_cancelled = False
        self._stderr = b""
        (program, *words), variables = own_command()
        environment = QProcessEnvironment()
        for name, value in variables.items():
            environment.insert(name, value)
        self._process = QProcess(self)
        self._process.setProcessEnvironment(environment)
        self._process.setProgram(program)
        self._process.setArguments([*words, "export", str(source), "--supervised", *_options(job)])
        self._process.readyReadStandardOutput.connect(self._read_progress)
        self._process.readyReadStandardError.connect(self._read_remarks)
        self._process.finished.connect(self._finish)
        self._process.errorOccurred.connect(self._on_error)
        self._deadline = single_shot(self, self._process.kill)

    @property
    def remarks(self) -> str:
        """What the export has said so far, such as that its file will be very large."""
        return self._stderr.decode(errors="replace").strip().replace("hsstudio: ", "")

    def start(self) -> None:
        self._process.start()

    def cancel(self) -> None:
        """Closing its input is the one gentle way to stop a child that works on every system."""
        self.was_cancelled = True
        self._process.closeWriteChannel()
        self._deadline.start(_PATIENCE_MS)

    def stop(self) -> None:
        """Cancel, and wait until the child has cleaned up and gone."""
        self.cancel()
        if not self._process.waitForFinished(_PATIENCE_MS):
            self._process.kill()
            self._process.waitForFinished()

    def _read_progress(self) -> None:
        while self._process.canReadLine():
            words = self._process.readLine().data().split()
            if len(words) == 2 and all(word.isdigit() for word in words):
                done, total = map(int, words)
                since, done_then = self._first_report = self._first_report or (time.monotonic(), done)
                left = (time.monotonic() - since) / (done - done_then) * (total - done) if done > done_then else -1.0
                self.progressed.emit(done, total, left)

    def _read_remarks(self) -> None:
        self._stderr += self._process.readAllStandardError().data()
        self.remarked.emit()

    def _on_error(self, error: QProcess.ProcessError) -> None:
        if error == QProcess.ProcessError.FailedToStart:
            self._scratch.cleanup()
            self.ended.emit(False, f"The export could not be started: {self._process.errorString()}")

    def _finish(self, code: int, status: QProcess.ExitStatus) -> None:
        self._deadline.stop()
        self._scratch.cleanup()
        self._read_remarks()
        said = self.remarks
        succeeded = status == QProcess.ExitStatus.NormalExit and code == 0
        if not succeeded and (self.was_cancelled or code == _CANCELLED):
            said = "Cancelled. Any older file is as it was."
        self.ended.emit(succeeded, said[-800:] or ("" if succeeded else "The export stopped unexpectedly."))


def _options(job: Job) -> list[str]:
    numbers = {
        "fps": job.fps,
        "duration": job.duration,
        "from": job.start,
        "to": job.stop,
        "t": job.t,
        "at": job.at,
        "dpi": job.dpi,
    }
    texts = {name: value if isinstance(value, StepMark | None) else float(value) for name, value in numbers.items()}
    options = [f"--{name}={value}" for name, value in texts.items() if value is not None]
    options += [f"--output={job.path}", f"--size={size_text(job.size)}"]
    if job.steps:
        options.append("--steps")
    if job.transparent:
        options.append("--transparent")
    if job.snapshots:
        options.append("--snapshots=" + ",".join(map(repr, job.snapshots)))
    return options if job.loop else [*options, "--no-loop"]
