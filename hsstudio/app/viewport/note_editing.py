"""Adding a note where the user points, typing into it in place, and dragging it or its arrow."""

import math
from dataclasses import replace
from typing import Any

from PyQt6.QtCore import QLineF, QPointF

from hsstudio.app.session import Session
from hsstudio.app.viewport.drags import Drag, Modifiers
from hsstudio.app.viewport.typing_on_stage import StageBox
from hsstudio.editor import notes
from hsstudio.results.looking import breaking_in_view
from hsstudio.scene.note import Note
from hsstudio.stage.notes import PlacedNote, offset_to
from hsstudio.stage.panels.base import Panel
from hsstudio.stage.stage import Stage
from solver.drawing.particles import particle

FIELD = "note"

_REACH = 20.0  # stage units
_UNTIED: dict[str, Any] = {"at": None, "particle": None, "breaking": None, "range": None}


def change_note(session: Session, index: int, gesture: object = None, **changes: Any) -> None:
    if index < len(session.scene.notes):
        session.do(lambda state: notes.change_note(state, index, **changes), FIELD, gesture)


def delete_note(session: Session, index: int, gesture: object = None) -> None:
    session.do(lambda state: notes.delete_note(state, index), FIELD, gesture)


def tie_at(stage: Stage, panel: Panel, point: QPointF) -> dict[str, Any]:
    """Return a note's fields that tie it to the breaking at this point, or else the particle, or else the place."""
    frame = stage.frame
    assert frame is not None
    timetable = frame.run.timetable
    for breaking in sorted(timetable.breakings, key=lambda breaking: abs(timetable.event(breaking)[0] - frame.t)):
        if _is_near(panel.place_of_breaking(frame, *timetable.event(breaking)), point):
            return _UNTIED | {"breaking": breaking}
    under = panel.particle_at(frame, point)
    if under is not None and _is_near(panel.place_of(frame, particle(frame.solution, frame.t, under)), point):
        return _UNTIED | {"particle": _rounded(under, under + (frame.fit["xi"][1] - frame.fit["xi"][0]) * 1e-6)}
    return place_tie(panel, point)


def place_tie(panel: Panel, point: QPointF) -> dict[str, Any]:
    pairs = zip(panel.values_at(point), panel.values_at(point + QPointF(1, 1)), strict=True)
    return _UNTIED | {"at": tuple(_rounded(*pair) for pair in pairs)}


def new_note(stage: Stage, panel: Panel, point: QPointF, kind: str) -> Note:
    """Return a new note at this point. `kind` is "arrow", "words" or "range"."""
    note = Note(panel=panel.entry.name, arrow=kind == "arrow")
    if kind != "range":
        return replace(note, **(tie_at(stage, panel, point) if note.arrow else place_tie(panel, point)))
    reach = QPointF(0.1 * panel.area.width(), 0)
    low, high = (place_tie(panel, point + sign * reach)["at"][0] for sign in (-1, 1))
    return replace(note, range=(low, high))


def usual_note(stage: Stage, kind: str) -> Note | None:
    """Return a new note in the first panel.

    An arrow points at the breaking that is looked at, or else is nearest in time.
    """
    if (frame := stage.compose(stage.screen_size())) is None:
        return None
    panel, timetable, view = (
        min(stage.panels.values(), key=lambda panel: panel.entry.name == "text"),
        frame.run.timetable,
        frame.view,
    )
    if kind == "words":
        return Note(panel=panel.entry.name, arrow=False)
    if kind == "arrow" and timetable.times:
        number = timetable.nearest_number(frame.t) if view.camera.breaking is None else view.camera.breaking.number
        return Note(panel=panel.entry.name, breaking=breaking_in_view(timetable, number, view.camera, view.pinned_xi))
    return new_note(stage, panel, panel.area.center(), kind)


def note_at(stage: Stage, point: QPointF) -> tuple[PlacedNote, str] | None:
    """The note there and its part: "words", "tip", or a range's "low" or "high" end."""
    for placed in reversed(stage.notes):
        if placed.note.text and placed.box.contains(point):
            return placed, "words"
        if placed.arrow > 0 and _is_near(placed.anchor, point):
            return placed, "tip"
        if (band := placed.band) is not None and band.top() <= point.y() <= band.bottom():
            for part, x in (("low", band.left()), ("high", band.right())):
                if abs(point.x() - x) < _REACH / 2:
                    return placed, part
    return None


class NoteDrag(Drag):
    def __init__(self, session: Session, stage: Stage, panel: Panel, start: QPointF) -> None:
        found = note_at(stage, start)
        assert found is not None
        self._placed, self._part = found
        super().__init__(session, stage, stage.panels[self._placed.note.panel], start)

    def click(self) -> bool:
        self.session.do(lambda state: state.on_note(self._placed.number))
        return True

    def move(self, point: QPointF, modifiers: Modifiers) -> None:
        placed, panel, note = self._placed, self.panel, self._placed.note
        middle = placed.box.center() + (point - self.start)
        if self._part == "tip":
            changes = tie_at(self.stage, panel, point) | {"offset": offset_to(panel, point, placed.box.center())}
        elif self._part != "words" and note.range is not None:
            ends = place_tie(panel, point)["at"][0], note.range[self._part == "low"]
            changes = {"range": tuple(sorted(ends))} if ends[0] != ends[1] else {}
        elif note.at is not None and not note.arrow:
            changes = place_tie(panel, middle) | {"offset": None}
        else:
            changes = {"offset": offset_to(panel, placed.anchor, middle)}
        change_note(self.session, placed.number, self, **changes)


class NoteEditor(StageBox):
    """For the words of a note."""

    def __init__(self, session: Session, stage: Stage) -> None:
        super().__init__(session, stage, "Note", 300)
        self.setPlaceholderText("Type the note, such as $u_x \\to -\\infty$")
        self.entered.connect(self._retype)
        self.finished.connect(self._finish)
        session.changed.connect(self._close_if_deselected)

    def add(self, note: Note) -> None:
        if self._session.do(lambda state: notes.add_note(state, note), FIELD, self):
            self.open(len(self._session.scene.notes) - 1)

    def open(self, index: int) -> None:
        stage = self._stage
        self._session.do(lambda state: state.on_note(index))
        stage.edited_note = index
        stage.compose(stage.screen_size())
        box = next((placed.box for placed in stage.notes if placed.number == index), stage.page)
        self.set_text(self._session.scene.notes[index].text)
        self.open_at(box.adjusted(0, -10, 0, 10))
        stage.viewport().update()

    def _retype(self, text: str) -> None:
        if self._stage.edited_note is not None:
            change_note(self._session, self._stage.edited_note, self, text=text)

    def _finish(self) -> None:
        """A note that is left with nothing to show is dropped."""
        if (index := self._stage.edited_note) is None:
            return
        self._close()
        if any(not (note.text or note.arrow or note.range) for note in self._session.scene.notes[index : index + 1]):
            delete_note(self._session, index, self)
        self._session.end_gesture()

    def _close_if_deselected(self) -> None:
        if self._session.state.note != self._stage.edited_note:
            self._close()

    def _close(self) -> None:
        if self._stage.edited_note is not None:
            self._stage.edited_note = None
            self._stage.setFocus()
            self.hide()
            self._stage.viewport().update()


def _is_near(place: QPointF | None, point: QPointF) -> bool:
    return place is not None and QLineF(place, point).length() <= _REACH


def _rounded(value: float, neighbour: float) -> float:
    """To the digit that tells it from its neighbour, so that the scene file has tidy numbers."""
    return round(value, -math.floor(math.log10(abs(neighbour - value) or 1e-12))) + 0.0
