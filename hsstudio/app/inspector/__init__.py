"""The column of controls to the left of the stage."""

from functools import partial

from PyQt6.QtCore import QEvent, QSize, Qt, pyqtSignal
from PyQt6.QtWidgets import QFrame, QScrollArea, QWidget

from hsstudio.app.inspector.compare import CompareSection
from hsstudio.app.inspector.controls import Section
from hsstudio.app.inspector.essentials import Essentials
from hsstudio.app.inspector.method import MethodSection
from hsstudio.app.inspector.movie import WholeMovieSection, WordsSection
from hsstudio.app.inspector.notes import NotesSection
from hsstudio.app.inspector.step import StepSection
from hsstudio.app.inspector.step_texts import StepTexts
from hsstudio.app.inspector.style import StyleSection
from hsstudio.app.inspector.view import ViewSection
from hsstudio.app.inspector.wave import WaveSection
from hsstudio.app.modes import MODES, show_by_mode
from hsstudio.app.session import Session
from hsstudio.app.widgets.basic import Choice, Field, boxed, button, column, link, row, scaled, show_text, text_label
from hsstudio.editor.notes import notes_here
from hsstudio.editor.state import Mode
from hsstudio.files import sources
from hsstudio.movie.playback import remarks_on_breakings
from hsstudio.scene.panels import PANELS

_TALL = 850  # pixels
_WELCOME = "Press Play and watch the wave break, then drag α. Point at any panel to have it explained here."


class _Column(QScrollArea):
    def minimumSizeHint(self) -> QSize:
        """It scrolls only up and down, so it needs room for the controls beside its scroll bar."""
        content, bar = self.widget(), self.verticalScrollBar()
        width = 0 if content is None or bar is None else content.minimumSizeHint().width() + bar.sizeHint().width()
        return QSize(width, super().minimumSizeHint().height())

    def event(self, event: QEvent | None) -> bool:
        if event is not None and event.type() == QEvent.Type.LayoutRequest:
            self.updateGeometry()
        return super().event(event)


class Inspector(QWidget):
    """The column of controls, with the sections of the present mode and the messages below them."""

    builtin_chosen = pyqtSignal(object)
    gallery_wanted = pyqtSignal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._stage_remarks: list[str] = []
        names: dict[object, str] = dict(sources.titles().items())
        self.presets = Choice("Preset", "Open a ready-made wave or a lesson.", names)
        self.presets.setPlaceholderText("your own scene")
        self.presets.chosen.connect(self.builtin_chosen)
        self.gallery = button("Gallery…", "All the lessons and presets, with pictures.", self.gallery_wanted.emit)
        self.essentials, self.wave, self.compare = (
            Essentials(session),
            WaveSection(session),
            CompareSection(session),
        )
        self.method, self.view, self.styling = MethodSection(session), ViewSection(session), StyleSection(session)
        self.words, self.notes = WordsSection(session), NotesSection(session)
        self.step, self.step_texts, self.movie = StepSection(session), StepTexts(session), WholeMovieSection(session)
        self.folding = (self.wave, self.compare, self.method, self.view, self.styling, self.words)  # in Explore
        self.sections = (self.essentials, *self.folding, self.step, self.step_texts, self.notes, self.movie)
        self.modes = {
            mode: button(mode.value, f"{words.tip} ({words.keys})", partial(self._choose, mode))
            for mode, words in MODES.items()
        }
        for made in self.modes.values():
            made.setCheckable(True)
        self.to_wave = link("The wave is edited in Explore.", "Go there.", partial(self._choose, Mode.EXPLORE))
        self.refusal = text_label(tone="error", wrap=True)
        self.remarks = text_label(tone="remark", wrap=True)
        self.explanation = text_label(_WELCOME, "muted", wrap=True)
        self.explanation.setAccessibleName("What am I looking at?")
        self.explanation.setAlignment(Qt.AlignmentFlag.AlignBottom)
        self._lay_out()
        show_by_mode(session, explore=(self._exploring, self.explanation), movie=(self.movie, self.to_wave))
        session.changed.connect(self._refresh)
        session.solved.connect(self._show_messages)
        session.changed.connect(self._show_messages)
        session.solved.connect(self._follow_breakings)
        session.solved.connect(self.essentials.show_error)
        session.opened.connect(self._forget_typing)
        for section in self.sections:
            section.toggled.connect(self._show_messages)
            section.toggled.connect(self._offer_style)
        self._timetable = session.state.timetable
        self._offer_style()
        self._refresh()
        self._show_messages()

    def explain(self, panel: str) -> None:
        """Show the explanation of the named panel."""
        entry = PANELS[panel]
        self.explanation.setText(f"{entry.plain_title}\n{entry.explanation}")

    def show_stage_remarks(self, remarks: list[str]) -> None:
        """Show the stage's remarks on what it has no room for."""
        self._stage_remarks = remarks
        self._show_messages()

    def reveal(self, section: Section) -> None:
        """Open the section, and close the others if there is no room for them too."""
        for other in self.folding:
            other.set_open(other is section or (other.is_open and self.height() > _TALL))

    def _lay_out(self) -> None:
        top = row(self.presets, self.gallery)
        top.setStretch(0, 1)
        self._exploring = boxed(column(top, column(self.essentials, *self.folding, spacing=0), spacing=8))
        parts = column(
            self._exploring,
            self.step,
            self.step_texts,
            self.notes,
            self.movie,
            row(self.to_wave, None),
            None,
            spacing=0,
        )
        # From the outside in, since each new parent styles all its widgets again.
        self.scroll_area = _Column(self)
        self.scroll_area.setWidget(content := QWidget())
        parts.setContentsMargins(10, 10, 10, 10)
        content.setLayout(parts)
        self.scroll_area.setWidgetResizable(True)
        self.scroll_area.setFrameShape(QFrame.Shape.NoFrame)
        self.scroll_area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.scroll_area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        # Below the controls, so that a message that comes during a drag does not move them.
        notes = boxed(column(self.refusal, self.remarks, self.explanation), margin=10)
        rule = QFrame()
        rule.setProperty("rule", True)
        rule.setFixedHeight(1)
        modes = row(*self.modes.values(), spacing=4)
        modes.setContentsMargins(10, 8, 10, 0)
        layout = column(modes, self.scroll_area, rule, notes, spacing=0)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        rule.setMinimumWidth(scaled(328))

    def _offer_style(self) -> None:
        """Style is a part of View, and stays out of sight until that is opened."""
        self.styling.setVisible(self.view.is_open or self.styling.is_open)

    def _choose(self, mode: Mode) -> None:
        self._session.set_mode(mode)
        self.modes[mode].setChecked(True)  # A click on the one that is on would turn it off.

    def _is_shown(self, section: Section) -> bool:
        return section.is_open and section.isVisibleTo(self)

    def _refresh(self) -> None:
        state, scene = self._session.state, self._session.edited_scene
        count = len(state.steps)
        for mode, made in self.modes.items():
            made.setChecked(mode is state.mode)
        self.modes[Mode.MOVIE].setText(f"Movie · {count} step{'s' * (count > 1)}" if count else "Movie")
        self.step.setVisible(state.step is not None)
        self.step_texts.setVisible(state.step is not None)
        self.notes.setVisible(state.step is not None or (state.has_picture and bool(notes_here(state))))
        for section in filter(self._is_shown, self.sections):
            section.refresh(scene)

    def _follow_breakings(self) -> None:
        """The times that a step or a note can be given are the run's."""
        before, self._timetable = self._timetable, self._session.state.timetable
        if before.breakings != self._timetable.breakings:
            self._refresh()

    def _forget_typing(self) -> None:
        for field in self.findChildren(Field):
            field.revert()
        self._show_messages()

    def _show_messages(self) -> None:
        """A refusal goes beside its field, or to the bottom if that is hidden."""
        refusal, run = self._session.refusal, self._session.run
        places = {field: label for s in filter(self._is_shown, self.sections) for field, label in s.messages.items()}
        place = None if refusal is None else places.get(refusal.field, self.refusal)
        for label in (
            self.refusal,
            *(label for section in self.sections for label in section.messages.values()),
        ):
            show_text(label, refusal.message if refusal is not None and label is place else "")
        scene = self._session.shot.scene
        gone = [] if run is None else remarks_on_breakings(self._session.scene, run.timetable)
        hidden = [
            f"A formula may not be read as you meant: see {section.title or 'α'} in Explore."
            for section in self.sections
            if not self._is_shown(section) and section.has_doubts(scene)
        ]
        show_text(self.remarks, "\n".join([*hidden, *(run.remarks if run else ()), *gone, *self._stage_remarks]))
