"""The row of steps: a card for each, to click and to drag."""

from collections.abc import Iterable
from html import escape
from typing import Any

from PyQt6.QtCore import QAbstractListModel, QModelIndex, QPoint, QRect, QRectF, QSize, Qt, QTimer, pyqtSignal
from PyQt6.QtGui import QContextMenuEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QWheelEvent
from PyQt6.QtWidgets import QFrame, QListView, QStyledItemDelegate, QStyleOptionViewItem

from hsstudio.app.session import Session
from hsstudio.app.texts import plain_caption
from hsstudio.app.timeline.player import Player
from hsstudio.app.timeline.thumbnails import Thumbnails, thumbnail_size
from hsstudio.app.widgets.basic import finish_typing, named, scaled
from hsstudio.app.widgets.style import Chrome, chrome_of
from hsstudio.editor import timing
from hsstudio.movie.playback import breakings_needed
from hsstudio.movie.reading import is_hasty
from hsstudio.movie.step_words import step_words
from hsstudio.movie.steps import Step
from hsstudio.stage.text.spoken import summary
from hsstudio.stage.theme import colour, pen

_WORDS_HEIGHT = 29

_DRAG = 8  # pixels that a click may wander
_EDGE, _SCROLL_MS = 30, 30  # A card that is dragged this near an end scrolls the row.
_Role = Qt.ItemDataRole


def card_size() -> QSize:
    """Return the size of a card, with the gap around it."""
    return thumbnail_size() + QSize(18, scaled(_WORDS_HEIGHT) + 14)


class _Steps(QAbstractListModel):
    """The words of the cards, which screen readers get too."""

    def __init__(self, session: Session, parent: QListView) -> None:
        super().__init__(parent)
        self._session, self._count = session, len(session.state.steps)

    def follow(self) -> None:
        if (count := len(self._session.state.steps)) != self._count:
            self.beginResetModel()
            self._count = count
            self.endResetModel()

    def rowCount(self, parent: QModelIndex | None = None) -> int:
        return self._count

    def data(self, index: QModelIndex, role: int = _Role.DisplayRole) -> Any:
        state, step_index = self._session.state, index.row()
        if role == _Role.SizeHintRole:
            return card_size()
        if role not in (_Role.DisplayRole, _Role.ToolTipRole) or step_index >= len(steps := state.steps):
            return None
        step = steps[step_index]
        words = step_words(step.picture, steps[step_index - 1].picture if step_index else None, state.timetable)
        if role == _Role.DisplayRole:
            return words
        hint = "Drag to reorder. Shift or Ctrl selects several. Right-click for more."
        lines = f"Step {step_index + 1}: {words}", plain_caption(self._session, step_index), hint
        return "<qt>" + "<br>".join(escape(line) for line in lines if line)


class _Card(QStyledItemDelegate):
    def __init__(self, session: Session, thumbnails: Thumbnails, parent: QListView) -> None:
        super().__init__(parent)
        self._session, self._thumbnails = session, thumbnails

    def paint(self, painter: QPainter | None, option: QStyleOptionViewItem, index: QModelIndex) -> None:
        state, step_index = self._session.state, index.row()
        if painter is None or step_index >= len(state.steps):
            return
        chrome, step, card = (
            chrome_of(state.scene.view.theme),
            state.steps[step_index],
            option.rect.adjusted(3, 2, -3, -2),
        )
        # While a note is highlighted, its step is only marked.
        is_selected = step_index == state.step_index or step_index in state.others
        is_highlighted = is_selected and state.note is None
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(pen(chrome.accent if is_selected else chrome.border, 3 if is_highlighted else 1))
        painter.setBrush(colour(chrome.field))
        painter.drawRoundedRect(QRectF(card), 6, 6)
        font = option.font
        font.setPixelSize(scaled(11))
        painter.setFont(font)
        box = QRect(card.topLeft() + QPoint(6, 4), thumbnail_size())
        if (picture := self._thumbnails.of(step_index)) is not None and not picture.isNull():
            place_of_picture = QRect(QPoint(), picture.deviceIndependentSize().toSize())
            place_of_picture.moveCenter(box.center())
            painter.drawPixmap(place_of_picture, picture)
        elif picture is not None:
            painter.setPen(colour(chrome.error))
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, "cannot be solved")
        below = QRect(box.left(), box.bottom() + 3, box.width(), scaled(_WORDS_HEIGHT))
        self._paint_words(painter, chrome, below, f"{step_index + 1}  {index.data()}", step)
        painter.restore()

    def _paint_words(self, painter: QPainter, chrome: Chrome, box: QRect, words: str, step: Step) -> None:
        """The second line ends with the step's length. It starts with the caption, unless the words need it."""
        metrics, align, length = painter.fontMetrics(), Qt.AlignmentFlag, f"{round(step.move + step.rest, 1):g} s"
        first, rest = words, ""
        while metrics.horizontalAdvance(first) > box.width() and " " in first:
            first, _, word = first.rpartition(" ")
            rest = f"{word} {rest}"
        room = box.width() - metrics.horizontalAdvance(length) - 6
        painter.setPen(colour(chrome.stage.ink))
        painter.drawText(box, align.AlignTop, first)
        painter.setPen(colour(chrome.stage.ink if rest else chrome.stage.muted))
        if self._session.run and not all(map(self._session.state.timetable.has, breakings_needed(step.keyframe))):
            rest = "no such breaking"
            painter.setPen(colour(chrome.error))
        elif is_hasty(self._session.state.steps, step.scene_index or 0):
            rest = "too brief to read"
            painter.setPen(colour(chrome.error))
        second = metrics.elidedText(
            rest or plain_caption(self._session, step.scene_index or 0) or summary(step.picture.title or ""),
            Qt.TextElideMode.ElideRight,
            room,
        )
        painter.drawText(box, align.AlignBottom, second)
        painter.setPen(colour(chrome.stage.muted))
        painter.drawText(box, align.AlignBottom | align.AlignRight, length)


class Cards(QListView):
    """The selection is the session's. Only the cards in view are painted."""

    menu_wanted = pyqtSignal(QPoint)
    caption_wanted = pyqtSignal()

    def __init__(self, session: Session, player: Player) -> None:
        super().__init__()
        named(self, "Steps", "The steps of the movie.")
        self._session, self._player = session, player
        self.thumbnails, self._steps = Thumbnails(session, self), _Steps(session, self)
        self.setModel(self._steps)
        self.setItemDelegate(_Card(session, self.thumbnails, self))
        self.setFlow(QListView.Flow.LeftToRight)
        self.setUniformItemSizes(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollMode(QListView.ScrollMode.ScrollPerPixel)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setAutoScroll(False)
        self._pressed_at: QPoint | None = None
        self._dragged_to: QPoint | None = None
        self._scroller = QTimer(self)
        self._scroller.timeout.connect(self._scroll_towards_pointer)
        self.thumbnails.painted.connect(self._repaint)
        session.changed.connect(self._follow)
        session.solved.connect(self._repaint)

    def card(self, step_index: int) -> QRect:
        return self.visualRect(self._steps.index(step_index))

    def showEvent(self, event: Any) -> None:
        super().showEvent(event)
        self._follow()

    def mousePressEvent(self, event: QMouseEvent | None) -> None:
        """A press on one of several selected cards keeps them all, for a drag or a menu."""
        if event is None or not (index := self.indexAt(event.pos())).isValid():
            return
        finish_typing()
        pressed, state, keys = index.row(), self._session.state, event.modifiers()
        chosen = set(state.selected)
        self._pressed_at = event.pos() if event.button() == Qt.MouseButton.LeftButton and not keys else None
        if Qt.KeyboardModifier.ShiftModifier in keys:
            self._select(pressed, range(min(*chosen, pressed), max(*chosen, pressed) + 1))
        elif Qt.KeyboardModifier.ControlModifier in keys:
            chosen = chosen ^ {pressed} or chosen
            self._select(pressed if pressed in chosen else min(chosen), chosen)
        else:
            self._select(pressed, chosen if pressed in chosen else ())

    def mouseMoveEvent(self, event: QMouseEvent | None) -> None:
        if event is None or self._pressed_at is None:
            return
        if self._dragged_to is not None or (event.pos() - self._pressed_at).manhattanLength() > _DRAG:
            self._dragged_to = event.pos()
            if not self._scroller.isActive():
                self._scroller.start(_SCROLL_MS)
            self._repaint()

    def mouseReleaseEvent(self, event: QMouseEvent | None) -> None:
        gap, is_click = self._gap(), self._pressed_at is not None
        self._end_drag()
        if gap is not None:
            self._session.do(lambda state: timing.move_step(state, gap - sum(k < gap for k in state.selected)))
        elif is_click and self._session.state.others:
            self._select(self._session.state.step_index)
        self._follow()

    def mouseDoubleClickEvent(self, event: QMouseEvent | None) -> None:
        if event is not None and self.indexAt(event.pos()).isValid():
            self.caption_wanted.emit()

    def contextMenuEvent(self, event: QContextMenuEvent | None) -> None:
        if event is not None:
            self.menu_wanted.emit(event.globalPos())

    def wheelEvent(self, event: QWheelEvent | None) -> None:
        if event is not None and (bar := self.horizontalScrollBar()) is not None:
            bar.setValue(bar.value() - event.angleDelta().y() - event.angleDelta().x())

    def keyPressEvent(self, event: QKeyEvent | None) -> None:
        """The arrows go from card to card. Other keys are the window's."""
        if event is None:
            return
        keys = Qt.Key
        by = {keys.Key_Left: -1, keys.Key_Up: -1, keys.Key_Right: 1, keys.Key_Down: 1}.get(keys(event.key()))
        if by and not event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier:
            self._select(self._session.state.step_index + by)
        elif event.key() == keys.Key_Escape and self._dragged_to is not None:
            self._end_drag()
        else:
            event.ignore()

    def paintEvent(self, event: QPaintEvent | None) -> None:
        super().paintEvent(event)
        if (gap := self._gap()) is None or self._dragged_to is None:
            return
        state = self._session.state
        chrome = chrome_of(state.scene.view.theme)
        with QPainter(self.viewport()) as painter:
            for index in state.selected:
                painter.fillRect(self.card(index), colour(chrome.window, 0.65))
            if (picture := self.thumbnails.of(state.step_index)) is not None:
                painter.setOpacity(0.85)
                painter.drawPixmap(self._dragged_to.x() - thumbnail_size().width() // 2, 20, picture)
                painter.setOpacity(1)
            x = max(self.card(0).left() + gap * card_size().width() - 2, 0)
            painter.fillRect(x, 0, 4, card_size().height(), colour(chrome.accent))

    def _gap(self) -> int | None:
        """How many cards are left of the one that is being dragged, if one is."""
        if self._dragged_to is None:
            return None
        gap = round((self._dragged_to.x() - self.card(0).left()) / card_size().width())
        return min(max(gap, 0), self._steps.rowCount())

    def _end_drag(self) -> None:
        self._pressed_at = self._dragged_to = None
        self._scroller.stop()
        self._repaint()

    def _scroll_towards_pointer(self) -> None:
        if self._dragged_to is not None and (bar := self.horizontalScrollBar()) is not None:
            x = self._dragged_to.x()
            bar.setValue(bar.value() + min(x - _EDGE, 0) + max(x - self.width() + _EDGE, 0))

    def _select(self, step_index: int, others: Iterable[int] = ()) -> None:
        self._player.pause()
        self._session.do(lambda state: state.on_steps(step_index, others))

    def _follow(self) -> None:
        self._steps.follow()
        if self.isVisible() and self._steps.rowCount():
            self.setCurrentIndex(index := self._steps.index(self._session.state.step_index))
            if self._pressed_at is None:  # Otherwise the row would slide away under the pointer.
                self.executeDelayedItemsLayout()
                self.scrollTo(index)
        self._repaint()

    def _repaint(self) -> None:
        if (viewport := self.viewport()) is not None:
            viewport.update()
