"""The column of controls to the left of the stage."""

from PyQt6.QtCore import Qt, pyqtSignal
from PyQt6.QtWidgets import QFrame, QScrollArea, QWidget

from hsstudio.app.inspector.compare import CompareSection
from hsstudio.app.inspector.controls import Section
from hsstudio.app.inspector.essentials import Essentials
from hsstudio.app.inspector.method import MethodSection
from hsstudio.app.inspector.movie import MovieSection
from hsstudio.app.inspector.style import StyleSection
from hsstudio.app.inspector.view import ViewSection
from hsstudio.app.inspector.wave import WaveSection
from hsstudio.app.session import Session
from hsstudio.app.widgets.basic import Choice, Field, boxed, button, column, row, show_text, text_label
from hsstudio.scene.files import sources
from hsstudio.scene.movie.playback import remarks_on_breakings
from hsstudio.scene.panels import PANELS

_TALL = 850  # pixels
_WELCOME = "Press Play and watch the wave break, then drag α. Point at any panel to have it explained here."


class Inspector(QWidget):
    builtin_chosen = pyqtSignal(object)
    gallery_wanted = pyqtSignal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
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
        self.method, self.view, self.movie = (
            MethodSection(session),
            ViewSection(session),
            MovieSection(session),
        )
        self.styling = StyleSection(session)
        self.sections = (self.essentials, self.wave, self.compare, self.method, self.view, self.styling, self.movie)
        self.refusal = text_label(tone="error", wrap=True)
        self.remarks = text_label(tone="remark", wrap=True)
        self.explanation = text_label(_WELCOME, "muted", wrap=True)
        self.explanation.setAccessibleName("What am I looking at?")
        self.explanation.setAlignment(Qt.AlignmentFlag.AlignBottom)
        self._lay_out()
        session.changed.connect(self._refresh)
        session.solved.connect(self._show_messages)
        session.edited.connect(self._show_messages)
        session.solved.connect(self.compare.show_exact)
        session.solved.connect(self.essentials.show_error)
        session.opened.connect(self._forget_typing)
        for section in self.sections:
            section.toggled.connect(self._show_messages)
            section.toggled.connect(self._offer_style)
        self._offer_style()
        self._show_messages()

    def explain(self, panel: str) -> None:
        entry = PANELS[panel]
        self.explanation.setText(f"{entry.plain_title}\n{entry.explanation}")

    def reveal(self, section: Section) -> None:
        """Open it, and close the others if there is no room for them too."""
        for other in self.sections[1:]:
            other.set_open(other is section or (other.is_open and self.height() > _TALL))

    def _lay_out(self) -> None:
        top = row(self.presets, self.gallery)
        top.setStretch(0, 1)
        parts = column(top, column(*self.sections, spacing=0), None, spacing=8)
        self.scroll_area = QScrollArea()
        self.scroll_area.setWidget(boxed(parts, margin=10))
        self.scroll_area.setWidgetResizable(True)
        self.scroll_area.setFrameShape(QFrame.Shape.NoFrame)
        self.scroll_area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.scroll_area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        # Below the controls, so that a message that comes during a drag does not move them.
        notes = boxed(column(self.refusal, self.remarks, self.explanation), margin=10)
        rule = QFrame()
        rule.setProperty("rule", True)
        rule.setFixedHeight(1)
        layout = column(self.scroll_area, rule, notes, spacing=0)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.setMinimumWidth(312)

    def _offer_style(self) -> None:
        """Style is a part of View, and stays out of sight until that is opened."""
        self.styling.setVisible(self.view.is_open or self.styling.is_open)

    def _refresh(self) -> None:
        for section in self.sections:
            if section.is_open:
                section.refresh(self._session.shot.scene)

    def _forget_typing(self) -> None:
        for field in self.findChildren(Field):
            field.revert()
        self._show_messages()

    def _show_messages(self) -> None:
        """A refusal goes beside its field, or to the bottom if that is hidden."""
        refusal, run = self._session.refusal, self._session.run
        places = {field: label for s in self.sections if s.is_open for field, label in s.messages.items()}
        place = None if refusal is None else places.get(refusal.field, self.refusal)
        for label in (
            self.refusal,
            *(label for section in self.sections for label in section.messages.values()),
        ):
            show_text(label, refusal.message if refusal is not None and label is place else "")
        scene = self._session.shot.scene
        gone = [] if run is None else remarks_on_breakings(self._session.scene, run.timetable)
        hidden = [
            f"A formula may not be read as you meant: open {section.title}."
            for section in self.sections
            if not section.is_open and section.has_doubts(scene)
        ]
        show_text(self.remarks, "\n".join([*hidden, *(run.remarks if run else ()), *gone]))
