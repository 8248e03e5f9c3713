"""Typing a title, a caption or a text where it stands on the stage."""

from dataclasses import replace

from PyQt6.QtCore import QPointF, QRectF, Qt
from PyQt6.QtGui import QFocusEvent, QResizeEvent

from hsstudio.app.session import Session
from hsstudio.app.texts import TEXT_TIP, show_caption
from hsstudio.app.widgets.basic import scaled
from hsstudio.app.widgets.text_box import TextBox
from hsstudio.editor import timing
from hsstudio.stage.stage import Stage

_GAP = 14  # pixels


class StageBox(TextBox):
    """It lies beside some words, which are typeset as they are typed. Esc or a click elsewhere ends it."""

    def __init__(self, session: Session, stage: Stage, name: str, width: int) -> None:
        super().__init__(name, f"{TEXT_TIP}\nShift+Enter starts a new line.", lines=2)
        self.setParent(stage)
        self.setFixedWidth(scaled(width))
        self.hide()
        self._session, self._stage, self._words = session, stage, QRectF()

    def open_at(self, words: QRectF) -> None:
        """Show the box, with its text selected. `words` is their place in stage units."""
        self._words = words
        self.show()
        self._place()
        self.setFocus(Qt.FocusReason.OtherFocusReason)
        self.selectAll()

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        self._place()

    def focusOutEvent(self, event: QFocusEvent | None) -> None:
        if event is None or event.reason() != Qt.FocusReason.PopupFocusReason:
            super().focusOutEvent(event)

    def _place(self) -> None:
        """Under the words if there is room, else over them, and else at the bottom of the stage."""
        stage, box = self._stage, self._words
        scale, origin = stage.pixels_per_unit(stage.screen_size()) / stage.devicePixelRatioF(), stage.viewport().pos()
        left, lowest = box.center().x() * scale - self.width() / 2 + origin.x(), stage.height() - self.height() - 4
        tops = box.bottom() * scale + _GAP + origin.y(), box.top() * scale - _GAP - self.height() + origin.y()
        top = next((top for top in tops if 4 <= top <= lowest), max(lowest, 4))
        self.move(round(min(max(left, 4), stage.width() - self.width() - 4)), round(top))


class WordsEditor(StageBox):
    """For the title, the caption and the text of what is being edited."""

    def __init__(self, session: Session, stage: Stage) -> None:
        super().__init__(session, stage, "Words on the stage", 460)
        self._key = ""
        self._edited: object = None
        self.entered.connect(self._retype)
        self.finished.connect(self._close)
        session.changed.connect(self._follow)

    def open_under(self, point: QPointF) -> bool:
        """Start to type the words at this point of the stage. Returns whether there are any, or room for them."""
        stage, state = self._stage, self._session.state
        places = {
            "caption": stage.caption_box,
            "text": stage.panels["text"].cell if "text" in stage.panels else QRectF(),
            "title": QRectF(stage.page.topLeft(), QPointF(stage.page.right(), stage.header.bottom)),
        }
        self._key = next((key for key, box in places.items() if box.contains(point)), "")
        if self._key:
            self._edited, self.is_page = (state.mode, state.step_index), self._key == "text"
            self._follow()
            self.open_at(places[self._key])
        if self.is_page and self._key:  # One key must not wipe out a whole page.
            self._select_first_line()
        return bool(self._key)

    def _select_first_line(self) -> None:
        cursor, line = self.textCursor(), self.text().partition("\n")[0]
        cursor.setPosition(len(line) - len(line.removeprefix("# ")))
        cursor.movePosition(cursor.MoveOperation.EndOfBlock, cursor.MoveMode.KeepAnchor)
        self.setTextCursor(cursor)

    def _follow(self) -> None:
        state = self._session.state
        if not self._key or self._edited != (state.mode, state.step_index):
            self._close()
        elif self._key == "caption":
            show_caption(self, self._session)
        else:
            scene = self._session.edited_scene
            title = scene.title if scene.view.title is None else scene.view.title
            self.show_value(scene.view.text if self.is_page else title)
            self.setPlaceholderText(f"Type the {self._key}")

    def _retype(self, text: str) -> None:
        session, key = self._session, self._key
        is_step = session.state.step is not None
        if key == "caption" and is_step:
            during_move = timing.caption_shows_during_move(session.state)
            session.do(lambda state: timing.set_caption(state, text, during_move), gesture=self)
        elif key == "title" and not is_step and session.scene.view.title is None:
            session.edit(lambda scene: replace(scene, title=text), gesture=self)
        else:
            session.edit(lambda scene: scene.with_view(**{key: text}), gesture=self)

    def _close(self) -> None:
        if self._key:
            self._key = ""
            self._stage.setFocus()
            self.hide()
            self._session.end_gesture()
