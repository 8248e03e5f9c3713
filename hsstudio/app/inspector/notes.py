"""The notes of the selected step, or in Explore those of the scene: a list, and the timing of the selected one."""

import re
from dataclasses import replace
from functools import partial

from PyQt6.QtCore import pyqtSignal
from PyQt6.QtWidgets import QPushButton, QVBoxLayout

from hsstudio.app.inspector.controls import Section
from hsstudio.app.inspector.step import time_names
from hsstudio.app.texts import remarks_on_texts
from hsstudio.app.widgets.basic import (
    Part,
    TypedChoice,
    boxed,
    button,
    check_box,
    column,
    labelled,
    link,
    row,
    row_label,
    show_text,
    text_label,
)
from hsstudio.editor import notes
from hsstudio.editor.state import EditorState
from hsstudio.movie.step_words import time_words
from hsstudio.scene.note import Note, StepMark, Timing
from hsstudio.scene.panels import PANELS
from hsstudio.scene.scene import Scene
from hsstudio.stage.text.spoken import summary

FIELD = "note"

_KINDS = {
    "arrow": ("+ Arrow", "Add words with an arrow that points at the breaking. Drag its tip to point elsewhere."),
    "words": ("+ Words", "Add words to the picture. Drag them where you want them."),
    "range": ("+ Shade", "Shade a range. Drag its ends."),
}
_ALWAYS = {"start": "the very start", "end": "the very end"}
_TIMING_TIP = "A step, a time that is named after a breaking, or seconds from a step's arrival, as in step 2 + 1.5 s."


class NotesSection(Section):
    add_wanted = pyqtSignal(str)  # a key of _KINDS
    words_wanted = pyqtSignal(int)

    def build(self) -> list[Part]:
        self.adders = {kind: link(*texts, partial(self.add_wanted.emit, kind)) for kind, texts in _KINDS.items()}
        self.entries: list[QPushButton] = []
        self._indexes: list[int] = []
        self._list = QVBoxLayout()
        self._list.setSpacing(2)
        self.ends = {"start": TypedChoice("Note from", _TIMING_TIP), "end": TypedChoice("Note until", _TIMING_TIP)}
        for name, choice in self.ends.items():
            choice.entered.connect(partial(self._enter_timing, name))
        tip = "Otherwise it comes when the movie arrives on its first step."
        self.during_move = check_box("Show the note during the move too", tip, self._tick)
        self.edit = link("Edit the words", "Or double-click the note.", lambda: self.words_wanted.emit(self._selected))
        self.delete = link(
            "Delete the note",
            "Or press Del.",
            lambda: self.session.do(partial(notes.delete_note, index=self._selected)),
        )
        start, end = self.ends.values()
        timing = labelled("From", start, stretch=start), labelled("Until", end, stretch=end)
        self._details = boxed(column(*timing, self.during_move, row(self.edit, self.delete, None)))
        self.remarks = text_label(tone="remark", wrap=True)
        top = row(row_label("Notes"), *self.adders.values(), None, spacing=2)
        return [top, self._list, self._details, self.message(FIELD), self.remarks]

    def refresh(self, scene: Scene) -> None:
        state = self.session.state
        self._indexes = notes.notes_here(state)
        own = [state.scene.notes[index] for index in self._indexes]
        while len(self.entries) < len(own):
            self._add_entry()
        for number, entry in enumerate(self.entries):
            entry.setVisible(number < len(own))
            if number < len(own):
                entry.setText(_summary(own[number]).replace("&", "&&"))
                entry.setChecked(self._indexes[number] == state.note)
        self._details.setVisible(state.note is not None)
        if state.note is not None:
            self._show_timing(state, state.scene.notes[state.note])
        hidden = {PANELS[note.panel].word for note in own if note.panel not in scene.view.shown_panels}
        remarks = [f"A note is in the panel “{word}”, which is not shown here." for word in sorted(hidden)]
        show_text(self.remarks, "\n".join(remarks + remarks_on_texts(scene, *(note.text for note in own))))

    @property
    def _selected(self) -> int:
        assert self.session.state.note is not None
        return self.session.state.note

    def _add_entry(self) -> None:
        entry = button("Note", "Select this note.", partial(self._select, len(self.entries)))
        entry.setCheckable(True)
        entry.setProperty("entry", True)
        entry.setMinimumWidth(1)
        self.entries.append(entry)
        self._list.addWidget(entry)

    def _select(self, number: int) -> None:
        index = self._indexes[number]
        self.session.do(lambda state: state.on_note(None if state.note == index else index))

    def _show_timing(self, state: EditorState, note: Note) -> None:
        steps = [str(StepMark(k + 1)) for k in range(0 if state.step is None else len(state.steps))]
        start = replace(note.start, is_move=False) if isinstance(note.start, StepMark) else note.start
        for name, when in (("start", start), ("end", note.end)):
            self.ends[name].show_options([_ALWAYS[name], *steps, *time_names(state.timetable)])
            self.ends[name].show_value(_timing_words(when) if when else _ALWAYS[name])
        self.during_move.setVisible(isinstance(start, StepMark) and start.number > 1 and start.within is None)
        self.during_move.setChecked(start != note.start)

    def _enter_timing(self, name: str, text: str) -> None:
        text = re.sub(r"(?<=[\d\s])s\s*$", "", text.strip())
        when = {"start": 0.0, "end": None}[name] if text in ("", _ALWAYS[name]) else text
        self.session.do(lambda state: notes.retime_note(state, self._selected, name, when), FIELD)

    def _tick(self, is_on: bool) -> None:
        if isinstance(start := self.session.scene.notes[self._selected].start, StepMark):
            start = StepMark(start.number, is_on)
            self.session.do(lambda state: notes.change_note(state, self._selected, start=start), FIELD)


def _timing_words(when: Timing) -> str:
    return f"{when:g} s" if isinstance(when, float) else time_words(when) if isinstance(when, str) else str(when)


def _summary(note: Note) -> str:
    text = summary(note.text)
    kind = "A shaded range" if note.range else "An arrow" if note.arrow else "Words"
    return (text[:36] + "…" if len(text) > 37 else text) or kind
