"""The commands for steps that need more than the editor's state: a form, the solved run, or the clipboard."""

from PyQt6.QtCore import QMimeData
from PyQt6.QtGui import QGuiApplication
from PyQt6.QtWidgets import QWidget

from hsstudio.app.session import Session
from hsstudio.app.widgets.popups import Form
from hsstudio.editor import adding, clipboard
from hsstudio.editor.state import selected_words
from hsstudio.formulas import parse_number
from hsstudio.stage.stage import Stage

_STEP = "application/x-hsstudio-step"


def add_picture(session: Session) -> bool:
    """Make a step of what is on show, unless that cannot be solved. Its message is then on show already."""
    return not session.why_unsolvable and session.do(lambda state: adding.add_picture(state, session.shown))


def direct(session: Session, parent: QWidget) -> None:
    """Ask for a length, and replace the steps by the director's."""
    if (run := session.run) is None or session.why_unsolvable:
        return
    count = len(session.state.steps)

    def apply(typed: dict[str, str]) -> None:
        length = parse_number(typed["Seconds"]) if typed["Seconds"] else None
        directed = adding.direct(session.state, session.run or run, length, typed["Title"])  # The form shows a refusal.
        session.do(lambda _: directed)

    hint = "15 seconds hold a title, the breaking seen closely, what α does and an ending. Longer movies explain more."
    replacing = f" This replaces the {count} step{'s' * (count > 1)} that the movie has now." if count else ""
    Form(parent, "Direct it for me", {"Seconds": "30", "Title": session.scene.title}, apply, hint + replacing).open()


def copy(session: Session) -> str:
    """Put the picture on the clipboard, and the highlighted step or note too. Returns what was copied, or ""."""
    state, data = session.state, QMimeData()
    if (board := QGuiApplication.clipboard()) is None:
        return ""
    if (text := clipboard.copy_of(state)) is not None:
        data.setData(_STEP, text.encode())
        session.show_picture()
    if session.run is not None and state.has_picture:
        stage = Stage()
        stage.present(session.shot, session.run)
        data.setImageData(stage.image(state.scene.view.export_size))
        stage.deleteLater()
    if not data.formats():
        return ""
    board.setMimeData(data)
    return "The picture" if text is None else "The note" if state.note is not None else selected_words(state)


def paste(session: Session, data: QMimeData | None) -> bool:
    """Paste the step or the note that the data holds. False if it holds neither."""
    if data is None or not data.hasFormat(_STEP):
        return False
    session.do(lambda state: clipboard.paste(state, data.data(_STEP).data().decode(errors="replace")))
    return True
