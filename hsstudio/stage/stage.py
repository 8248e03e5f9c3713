"""The stage: one shot of a solved scene. The window, the presenter and every export show this."""

from dataclasses import replace

from PyQt6.QtCore import QPointF, QRectF
from PyQt6.QtGui import QPainter
from PyQt6.QtWidgets import QWidget

from hsstudio.movie.playback import Shot
from hsstudio.results.ranges import Spans
from hsstudio.results.run import Run
from hsstudio.scene.panels import LABELS, PANELS
from hsstudio.scene.view import View
from hsstudio.stage.canvas import Canvas, Size
from hsstudio.stage.caption_area import caption_box, is_caption_cramped, paint_caption
from hsstudio.stage.compositor import Compositor, Depth, Part, paint_parts
from hsstudio.stage.frame import Frame
from hsstudio.stage.header import Header, header_for
from hsstudio.stage.layout import Placement, arranged, has_room
from hsstudio.stage.note_offsets import Offsets, Sample, sample_of
from hsstudio.stage.notes import PlacedNote, is_automatic, paint_note, placed_notes, remarks_on_notes, showing, sites_of
from hsstudio.stage.panels import PANEL_CLASSES
from hsstudio.stage.panels.base import Panel
from hsstudio.stage.panels.closeup import CloseupPanel
from hsstudio.stage.panels.text import TextPanel
from hsstudio.stage.pieces import FADING, crossfaded
from hsstudio.stage.text.labels import CENTRE, write
from hsstudio.stage.text.lettering import lettering
from hsstudio.stage.theme import theme_of


class Stage(Canvas):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.panels: dict[str, Panel] = {}  # those that are shown
        self.frame: Frame | None = None  # the last one composed
        self.spans: Spans = {}
        self.hovered: float | None = None  # a particle's ξ
        self.placeholder = "Solving…"
        self.least_opacity = 0.0  # of the parts of a text that a pause still holds back
        self._content: tuple[Shot, Run, Spans, Spans] | None = None
        self._made: dict[str, Panel] = {}
        self.header = Header(0.0)
        self.caption_box = QRectF()
        self.page = QRectF()  # all but the border and the caption
        self.placement = Placement([], QRectF(), [])
        self.notes: list[PlacedNote] = []
        self.edited_note: int | None = None  # It shows whatever its timing says.
        self.is_gliding = False  # whether the panels are on their way to other places
        self._fades: dict[str, float] = {}  # the opacity of each panel that is coming or going
        self._layout_key: object = None
        self._composed_for: object = None  # what the frame depends on, besides the content
        self._room_remarks: list[str] = []
        self._compositor, self._offsets = Compositor(), Offsets()

    def present(self, shot: Shot, run: Run, fit: Spans | None = None, fixed: Spans | None = None) -> None:
        """`fit` stands in for the run's own ranges, to hold the axes still during a drag, and `fixed` for any."""
        self._content = shot.resolved(run.timetable), run, fit or run.fit, fixed or {}
        self._composed_for = None
        self.set_theme(theme_of(shot.scene.view))
        self.viewport().update()

    @property
    def content(self) -> object:
        """Equal for two moments of a movie that give the same picture."""
        if self._content is None:
            return None
        shot, run, *ranges = self._content
        words = shot.note_opacities(run.timetable), shot.pauses_passed, shot.place and shot.place.step.scene_index
        return shot.scene, shot.origin, shot.origin and shot.mix, shot.glide, run, ranges, words

    def clear(self, placeholder: str) -> None:
        self._content, self.frame, self.panels, self._layout_key = None, None, {}, None
        self.notes, self.remarks = [], []
        self.placeholder = placeholder
        self.viewport().update()

    def paint_picture(self, painter: QPainter, size: Size) -> None:
        with lettering(self.theme):
            self._paint(painter, size, may_cache=False)

    def paint_pixels(self, painter: QPainter, size: Size) -> None:
        with lettering(self.theme):
            self._paint(painter, size, may_cache=True)

    def compose(self, size: Size) -> Frame | None:
        """Lay the panels out for this size and set their ranges."""
        if self._content is None:
            return None
        if (key := (size, self.page_size, self.theme, self.hovered, self.edited_note)) == self._composed_for:
            return self.frame
        shot, run, fit, fixed = self._content
        opacities = showing(shot, run, self.edited_note)

        def sampler(other: Shot, its_run: Run, index: int) -> Sample:
            frame = self._with_panels(Frame(other, its_run, self.theme, 1.0, its_run.fit, fixed, None, {}), size)
            return sample_of(
                frame, self.panels, sites_of(frame, self.panels, self.page, showing(other, its_run, index))
            )

        with lettering(self.theme):
            automatic = [index for index in opacities if is_automatic(shot.scene.notes[index])]
            canvas = self.bounds(size), self.theme
            choices = self._offsets.chosen(shot, run, automatic, canvas, sampler) if automatic else {}
            frame = Frame(shot, run, self.theme, 1 / self.pixels_per_unit(size), fit, fixed, self.hovered, {})
            frame.least_opacity = self.least_opacity
            self.frame, self.spans = self._with_panels(frame, size), frame.spans
            self.notes = placed_notes(sites_of(frame, self.panels, self.page, opacities), choices)
            frame.note_boxes = [placed.box for placed in self.notes if placed.note.text]
            self.remarks = self._room_remarks = self._remarks_on_room(frame)
        self._composed_for = key
        return frame

    def prepare(self, size: Size) -> Frame | None:
        """Compose the frame and work out its curves. That is quicker all at once than in turns with painting."""
        if (frame := self.compose(size)) is not None:
            with lettering(self.theme):
                for panel in self.panels.values():
                    panel.drawn(frame, Depth.LIVE)
        return frame

    def in_units(self, position: QPointF) -> QPointF:
        """A position in the widget, in stage units."""
        return position * (self.devicePixelRatioF() / self.pixels_per_unit(self.screen_size()))

    def panel_at(self, point: QPointF) -> str | None:
        return next((name for name, panel in self.panels.items() if panel.cell.contains(point)), None)

    def make_panel(self, name: str) -> Panel:
        return PANEL_CLASSES[name](self.scene(), PANELS[name])

    def _with_panels(self, frame: Frame, size: Size) -> Frame:
        self._lay_out(frame, size)
        frame.plots = self.panels
        for panel in self.panels.values():
            panel.set_ranges(frame)
            frame.graphs += panel.graphs()
        return frame

    def _remarks_on_room(self, frame: Frame) -> list[str]:
        view, shown, medium, remarks = frame.view, self.placement.cells, self.theme.medium, []
        start, remedy = medium.at_type_size.format(self.theme.type_size), medium.remedy
        if left_out := [name for name in view.shown_panels if name not in shown]:
            remarks.append(
                f"{start} has room for {len(shown)} of the {len(view.shown_panels)} panels, and leaves out "
                f"{', '.join(left_out)}. Choose which to show, or {remedy}."
            )
        elif self.placement.is_fallback:
            remarks.append(f"{start} has no room for the scene's layout, so the panels are laid out automatically.")
        if isinstance(text := self.panels.get("text"), TextPanel) and text.is_shrunk and not self.is_gliding:
            remarks.append("The text does not fit its panel, and is set smaller. Shorten it, or give it more room.")
        if self.header.is_left_out:
            remarks.append(f"{start} has no room for the header and the legend, and leaves them out.")
        if not has_room(self.placement, medium):
            remarks.append(f"{start} is too small for even one panel. Choose {remedy}.")
        if is_caption_cramped(frame, self.caption_box) or any(n.words.size < medium.smallest_size for n in self.notes):
            remarks.append(f"{start} has no room for a caption or a note, which is set in smaller type.")
        return remarks

    def _lay_out(self, frame: Frame, size: Size) -> None:
        shot, view, medium = frame.shot, frame.view, self.theme.medium
        left, top, right, bottom = medium.border
        whole = self.bounds(size).adjusted(left, top, -right, -bottom)
        self.caption_box, self.header, box = _divided(frame, view, frame.worded(shot.step_caption), whole)
        before, along = shot.glide or (view, 1.0)
        earlier_box = box
        if shot.glide is not None:
            _, header, earlier_box = _divided(frame, before, frame.worded(before.caption, is_earlier=True), whole)
            self.header = replace(self.header, pieces=crossfaded(header.pieces, self.header.pieces, along))
        self.is_gliding = earlier_box != box or not before.shows_panels_as(view)
        glide = self.is_gliding and (before.shown_panels, before.shown_layout, earlier_box, along)
        key = size, self.page_size, self.theme, view.shown_panels, view.shown_layout, box, glide
        if key == self._layout_key:
            return
        self._layout_key = key
        self.page, self.placement = QRectF(whole.topLeft(), box.bottomRight()), arranged(view, box, medium)
        cells = self.placement.cells
        earlier = arranged(before, earlier_box, medium).cells if self.is_gliding else cells
        # Those that leave are gone before the others have moved far, and new ones come once there is room.
        self._fades = dict.fromkeys(earlier.keys() - cells, 1 - along / FADING)
        self._fades |= dict.fromkeys(cells.keys() - earlier, 1 - (1 - along) / FADING)
        names = [name for name in PANELS if name in cells | earlier and self._fades.get(name, 1) > 0]
        self._made |= {name: self.make_panel(name) for name in names if name not in self._made}
        self.panels = {name: self._made[name] for name in names}
        for name, panel in self._made.items():
            panel.set_visible(name in self.panels)
        over_labels = [name for name in cells if PANELS[name].x_axis is LABELS]
        for name, panel in self.panels.items():
            panel.x_words = "particle" if [name] == over_labels[:1] else ""  # ξ is named where it first appears.
            panel.theme = self.theme
            panel.glide(earlier.get(name) or cells[name], cells.get(name) or earlier[name], along)

    def _paint(self, painter: QPainter, size: Size, may_cache: bool) -> None:
        if (frame := self.prepare(size)) is None:
            self._paint_placeholder(painter, size)
            return
        parts: dict[str, Part] = {"header": self.header}
        parts |= {name: panel for name, panel in self.panels.items() if name not in self._fades}
        if may_cache and not self.is_gliding:
            self._compositor.paint(painter, self, size, frame, parts, self._layout_key)
        else:
            for depth in Depth:
                paint_parts(painter, self, size, frame, depth, list(parts.values()), depth is Depth.GROUND)
        painter.save()
        self.enter_units(painter, size)
        for name in sorted(self._fades.keys() & self.panels):
            painter.setOpacity(self._fades[name])
            for depth in Depth:
                self.panels[name].paint_layer(painter, frame, depth)
        if isinstance(closeup := self.panels.get("closeup"), CloseupPanel) and "u" in self.panels:
            painter.setOpacity(self._fades.get("u", 1) * self._fades.get("closeup", 1) * self.panels["u"].foldedness)
            closeup.paint_outline_in(painter, self.panels["u"])
        for placed in self.notes:
            painter.setOpacity(self._fades.get(placed.note.panel, 1))
            paint_note(painter, frame, placed)
        painter.setOpacity(1)
        if not self.is_gliding:
            self.remarks = self._room_remarks + remarks_on_notes(self.notes, self.panels)
        paint_caption(painter, frame, self.caption_box)
        painter.restore()

    def _paint_placeholder(self, painter: QPainter, size: Size) -> None:
        painter.save()
        self.enter_units(painter, size)
        self.paint_paper(painter, size)
        centre = self.bounds(size).center()
        write(painter, self.placeholder, centre.x(), centre.y(), 30, self.theme.muted, CENTRE)
        painter.restore()


def _divided(frame: Frame, view: View, caption: str, whole: QRectF) -> tuple[QRectF, Header, QRectF]:
    """Return the caption's band, the header, and the box that they leave for the view's panels."""
    band = caption_box(frame, caption, whole)
    header = header_for(frame, view, whole.adjusted(0, 0, 0, -band.height()))
    return band, header, QRectF(QPointF(whole.left(), header.bottom), QPointF(whole.right(), band.top()))
