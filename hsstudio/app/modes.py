"""What differs between Explore and Movie in the window: the words for each, and which controls show."""

from collections.abc import Sequence
from typing import NamedTuple

from PyQt6.QtWidgets import QWidget

from hsstudio.app.session import Session
from hsstudio.editor.state import Mode


class ModeWords(NamedTuple):
    keys: str
    tip: str
    hint: str  # in the status bar


MODES = {
    Mode.EXPLORE: ModeWords(
        "Ctrl+1",
        "Edit the wave and look around. That leaves the steps' times, zooms and panels alone.",
        "Click pins a particle · wheel zooms · drag pans · double-click enlarges · right-click adds notes",
    ),
    Mode.MOVIE: ModeWords(
        "Ctrl+2",
        "Edit the movie, one step at a time.",
        "What you change goes into the selected step · wheel zooms · drag pans · drag a card to reorder",
    ),
}


def show_by_mode(session: Session, *, explore: Sequence[QWidget] = (), movie: Sequence[QWidget] = ()) -> None:
    """From now on, show each of these widgets in its own mode alone. They must have a parent."""

    def follow() -> None:
        is_movie = session.state.mode is Mode.MOVIE
        for widget in explore if is_movie else movie:  # First, so that the window never needs room for both.
            widget.hide()
        for widget in movie if is_movie else explore:
            widget.show()

    session.changed.connect(follow)
    follow()
