"""A line in the corner of the stage that says where in the movie an edit has gone, and offers the other choice."""

from PyQt6.QtCore import QTimer
from PyQt6.QtWidgets import QFrame, QWidget

from hsstudio.app.session import Session
from hsstudio.app.widgets.basic import button, row, text_label
from hsstudio.scene.movie import storyboard
from hsstudio.scene.movie.editing import Edit
from hsstudio.scene.movie.poses import SLIDER

_NAMES = {"alpha": "α", "dx": "Δx", "arrangement": "The panels"}
_SAYING_MS, _OFFERING_MS = 2500, 12_000


class Toast(QFrame):
    def __init__(self, session: Session, stage: QWidget) -> None:
        super().__init__(stage)
        self.setProperty("toast", True)
        self.words = text_label()
        tip = "Keep the old value at the start, and change it on the way to the playhead."
        self.animate = button("Animate it up to here", tip, session.animate_last_edit, primary=True)
        layout = row(self.words, self.animate, spacing=10)
        layout.setContentsMargins(10, 5, 10, 5)
        self.setLayout(layout)
        self.hide()
        self._session, self._stage, self._second = session, stage, 0.0
        self._timer = QTimer(self)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self.hide)
        session.placed.connect(self._tell)
        session.moved.connect(self._hide_if_moved_on)
        session.opened.connect(self.hide)

    def _tell(self, edit: Edit) -> None:
        session = self._session
        offers = edit.replaced is not None and storyboard.under_playhead(session.scene, session.seconds) != 0
        if edit.replaced is not None:
            names = " and ".join(_NAMES.get(name, name.removeprefix(SLIDER)) for name in edit.replaced)
            self.words.setText(f"{names} changed for the whole movie.")
        elif edit.keyframe is not None:
            self.words.setText(
                f"New keyframe at {session.seconds:.1f} s." if edit.is_new else f"Keyframe {edit.keyframe + 1} changed."
            )
        else:
            self.hide()
            return
        self.animate.setVisible(offers)
        self.adjustSize()
        self.move(max(self._stage.width() - self.width() - 10, 0), 8)
        self.show()
        self._second = session.seconds
        self._timer.start(_OFFERING_MS if offers else _SAYING_MS)

    def _hide_if_moved_on(self) -> None:
        if self._session.seconds != self._second:
            self.hide()
