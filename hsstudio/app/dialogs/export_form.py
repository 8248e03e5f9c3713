"""The export dialog's settings, and the job that they describe."""

from dataclasses import replace
from pathlib import Path

from PyQt6.QtCore import pyqtSignal
from PyQt6.QtWidgets import QFormLayout, QWidget

from hsstudio.app.dialogs.export_size import SLIDE, WEB, SizeControls, number_in, place_in
from hsstudio.app.inspector.view import THEME_TIP, PanelBoxes
from hsstudio.app.widgets.basic import Choice, Field, boxed, check_box, number_text, row, text_label
from hsstudio.export.job import COUNTER, ENCODED, VECTOR_ENDINGS, Job
from hsstudio.export.page import Page
from hsstudio.files.formats import ENDINGS, FORMATS, STILL_ENDINGS, Output, format_of
from hsstudio.formulas import parse_number
from hsstudio.movie import playback
from hsstudio.movie.steps import steps_of
from hsstudio.scene.scene import Scene
from hsstudio.scene.view import SHAPES, THEME_NAMES
from solver.errors import InputError

# LaTeX's package animate counts without leading zeros.
_NUMBERED = {ending: ("-%d" if ending == ".pdf" else "-%04d") + ending for ending in STILL_ENDINGS}
_HANDOUT, _CLIPS, _POSTERS = "-handout.pdf", "-%d.mp4", "-step-%d.png"
_BY_STEPS: dict[object, str] = {
    _HANDOUT: "PDF handout, a page a step",
    _CLIPS: "MP4 clips, one a step",
    _POSTERS: "PNG pictures, one a step",
}
# The list of formats, by what a file's name ends in.
CHOICES: dict[object, str] = {
    **{each.ending: each.label for each in FORMATS if each.is_picture},
    **_BY_STEPS,
    **{_NUMBERED[ending]: f"Numbered {ending[1:].upper()} frames" for ending in STILL_ENDINGS},
    **{each.ending: each.label for each in FORMATS if not each.is_picture},
}


class ExportForm(QWidget):
    changed = pyqtSignal()  # by the user

    def __init__(self) -> None:
        super().__init__()
        self._scenes: tuple[Scene, Scene, Path] | None = None
        self._taken: dict[str, object] = {}
        self.format = Choice("Format", "What kind of file to write.", CHOICES)
        self._size = size = SizeControls(self)
        self.preset, self.across, self.down, self.unit, self.dpi = (
            size.preset,
            size.across,
            size.down,
            size.unit,
            size.dpi,
        )
        self.transparent = check_box("Transparent", "Leave the background out.", self._emit)
        self.fps = self._field("Frames a second", "30 suits slides. A GIF has at most 50.")
        self.duration = self._field("Length", "How long the movie lasts, in seconds. Empty keeps the scene's own pace.")
        self.start = self._field("From", "Where the movie starts: a time t, or with steps a second, or “step 2”.")
        self.stop = self._field("To", "Where the movie ends. “step 4” takes that step whole.")
        self.at = self._field("At", "A second of the movie, or “step 4”. Empty takes the picture in the window.")
        self.at.setPlaceholderText("now")
        self.loop = check_box("Loop for ever", "Whether the GIF starts again at its end.", self._emit)
        self.snapshots = self._field(
            "Snapshots", "Times, with commas between them, for a grid of u and F instead of the stage.", None
        )
        self.snapshots.setPlaceholderText("none, or 0, 1, 2")
        self.theme = Choice("Export theme", THEME_TIP, THEME_NAMES)
        self.type_size = self._field(
            "Type size", "In points on a page. In pixels, all is scaled alike, and 8 is usual."
        )
        self._steps_differ = False
        self.panels = PanelBoxes(self._choose_panels)
        self.path = self._field("File", "Where to write.", None)
        self.path.dead_keys.is_prose = True
        self._lay_out()
        self.format.chosen.connect(self.choose_format)
        self.preset.chosen.connect(self._suit_the_preset)
        size.changed.connect(self._show_rows)
        size.changed.connect(self.changed)
        self.theme.chosen.connect(self._emit)
        self.path.entered.connect(self._follow_ending)
        self.fps.setText("30")
        self.loop.setChecked(True)

    def show_scene(self, document: Scene, shown: Scene, stem: Path) -> None:
        """`document` is for movies, and `shown` for stills. What the user has set stays until the scene changes it."""
        if (document, shown, stem) == self._scenes:
            return
        self._scenes = document, shown, stem
        end = playback.duration(document) if document.keyframes else document.t_end
        if self._is_new("range", (bool(document.keyframes), end)):
            self.start.setText("0")
            self.stop.setText(number_text(end))
            self._range_label.setText("From" if document.keyframes else "t from")
            self._range_hint.setText("s, or “step 2”" if document.keyframes else "")
        if self._is_new("shape", document.view.shape) and document.view.shape is not None:
            self._size.show_size(SHAPES[document.view.shape])
        if self._is_new("theme", document.view.theme):
            self.theme.show_value(document.view.theme)
        if self._is_new("type size", document.view.style.type_size):
            self.type_size.setText(number_text(document.view.style.type_size))
        if self._is_new("panels", (stem, shown.view.shown_panels)):
            self.panels.show_panels(shown.view.shown_panels)
            self._panels_chosen = False
        # One choice of panels would replace those of every step.
        self._steps_differ = len({step.picture.panels for step in steps_of(document)}) > 1
        if self._is_new("stem", stem):
            self.path.setText(f"{stem}{self.format.value}")
        self._show_rows()

    def choose_format(self, ending: str) -> None:
        self.format.show_value(ending)
        if (path := Path(self.path.text())).name:
            stem = path.stem if path.suffix.lower() in ENDINGS else path.name
            stem = COUNTER.sub("", stem.removesuffix(Path(_POSTERS).stem)).removesuffix("-handout")
            self.path.setText(str(path.with_name(stem.rstrip("-_ ") + ending)))
        chosen = format_of(ending)
        if (
            chosen.output in ENCODED
            and self.preset.currentIndex() >= 0
            and self.preset.value == (SLIDE if chosen.is_gif else WEB)
        ):
            self._size.show_size(WEB if chosen.is_gif else SLIDE)
        self._show_rows()
        self.changed.emit()

    def job(self) -> Job:
        """Raises InputError if a field cannot be read."""
        if not (path := Path(self.path.text().strip()).expanduser()).name:
            raise InputError("Give the file a name.")
        assert self._scenes is not None
        document, shown, _ = self._scenes
        job = Job(shown, path.absolute(), self._size.size(), steps=self.format.value in _BY_STEPS)
        job = replace(
            job,
            dpi=number_in(self.dpi) if job.page is not None and not job.is_vector else None,
            transparent=self.transparent.isChecked() and path.suffix.lower() in STILL_ENDINGS,
        )
        if job.moves:
            duration = number_in(self.duration) if self.duration.text().strip() else None
            start, stop, fps = place_in(self.start), place_in(self.stop), number_in(self.fps)
            job = replace(job, scene=document, fps=fps, start=start, stop=stop, loop=self.loop.isChecked())
            self.duration.setPlaceholderText(f"{float(job.plan().duration):.3g}")
            job = replace(job, duration=duration)
        elif path.suffix.lower() in STILL_ENDINGS:
            job = replace(job, snapshots=tuple(parse_number(t) for t in self.snapshots.text().split(",") if t.strip()))
            if self.at.text().strip():
                if job.snapshots:
                    raise InputError("Give either a place in the movie or the times of snapshots, not both.")
                job = replace(job, scene=document, at=place_in(self.at))
        panels = self.panels.panels() if self._panels_chosen and self._size_rows[3].isVisibleTo(self) else None
        scene = job.scene.overridden(theme=self.theme.value, panels=panels)
        return replace(job, scene=scene.with_view(style=replace(scene.view.style, type_size=number_in(self.type_size))))

    def _is_new(self, name: str, value: object) -> bool:
        is_new, self._taken[name] = self._taken.get(name) != value, value
        return is_new

    def _field(self, name: str, tip: str, width: int | None = 62) -> Field:
        field = Field(name, tip, width, live=True)
        field.entered.connect(self._emit)
        return field

    def _lay_out(self) -> None:
        self._form = form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        self._size_rows = (
            self.preset,
            self._size.sides,
            boxed(theme := row(self.theme, "Text size", self.type_size, self.transparent)),
            boxed(self.panels),
        )
        theme.setStretch(0, 1)
        self._still_row, self._range_hint = boxed(row(self.at, "Snapshots", self.snapshots)), text_label(tone="muted")
        self._dpi_row = boxed(row(self.dpi, "dpi", None))
        self._time_rows = (
            boxed(row(self.start, "to", self.stop, self._range_hint, None)),
            boxed(row(self.duration, "s at", self.fps, "fps", None)),
        )
        self._range_label = text_label()
        form.addRow("Format", self.format)
        form.addRow("Size", self._size_rows[0])
        form.addRow("", self._size_rows[1])
        form.addRow("", self._dpi_row)
        form.addRow(self._range_label, self._time_rows[0])
        form.addRow("Length", self._time_rows[1])
        form.addRow("", self.loop)
        form.addRow("At", self._still_row)
        form.addRow("Theme", self._size_rows[2])
        form.addRow(self._size_rows[3])

    def _show_rows(self) -> None:
        ending = str(self.format.value)
        chosen = format_of(ending)
        is_one_moment = chosen.output in (Output.STILL, Output.CSV) and ending == chosen.ending
        shown = {
            **dict.fromkeys(self._size_rows, chosen.is_picture),
            self._size_rows[3]: chosen.is_picture and (is_one_moment or not self._steps_differ),
            self._time_rows[0]: not is_one_moment,
            self._time_rows[1]: not is_one_moment and ending not in (_HANDOUT, _POSTERS),
            self._dpi_row: chosen.is_picture and self._size.is_page and chosen.ending not in VECTOR_ENDINGS,
            self.loop: chosen.is_gif,
            self._still_row: is_one_moment and chosen.is_picture,
        }
        self.transparent.setVisible(chosen.ending in STILL_ENDINGS)
        for part, is_shown in shown.items():
            self._form.setRowVisible(part, is_shown)

    def _follow_ending(self, text: str) -> None:
        ending = Path(text).suffix.lower()
        chosen, is_numbered = self.format.value, bool(COUNTER.search(Path(text).name))
        is_kept = (chosen, ending) == (_HANDOUT, ".pdf") or ((chosen, ending) == (_POSTERS, ".png") and is_numbered)
        if ending in ENDINGS and not is_kept:
            self.format.show_value({**_NUMBERED, ".mp4": _CLIPS}.get(ending, ending) if is_numbered else ending)
            self._show_rows()

    def _suit_the_preset(self, size: object) -> None:
        """A column of a paper wants the theme for it, and a still."""
        if isinstance(size, Page):
            self.theme.show_value("paper")
            ending = str(self.format.value)
            self.choose_format(".pdf" if format_of(ending).output is Output.VIDEO else ending)

    def _choose_panels(self, name: str, shown: bool) -> None:
        self._panels_chosen = True
        self.changed.emit()

    def _emit(self, *_: object) -> None:
        self.changed.emit()
