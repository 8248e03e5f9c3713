"""What the run is compared with: one menu that adds a variant, and a short row for each."""

import math
from functools import partial
from html import escape
from itertools import zip_longest
from pathlib import Path

from PyQt6.QtCore import QPoint, Qt
from PyQt6.QtWidgets import QFileDialog, QWidget

from hsstudio.app.inspector.controls import Section
from hsstudio.app.inspector.method import PROJECTION_TIP, PROJECTIONS, SIGN_TIP, SIGNS
from hsstudio.app.session import Session
from hsstudio.app.widgets.basic import (
    Choice,
    Field,
    Part,
    boxed,
    button,
    check_box,
    column,
    labelled,
    link,
    named,
    number_text,
    row,
    scaled,
    show_text,
    single_shot,
    text_label,
)
from hsstudio.app.widgets.popups import PopupMenu
from hsstudio.editor import comparing
from hsstudio.formulas import parse_number
from hsstudio.problem.problem import METHODS, MOST_VARIANTS, Variant
from hsstudio.problem.remarks import doubts_about
from hsstudio.scene.scene import Scene
from hsstudio.stage.theme import theme_of

FIELD = "variant"
EXTREMES_TIP = "Overlay the conservative (α = 0) and the dissipative (α = 1) solution on the present one."
EXACT_TIP = "Overlay the exact solution, with the present error. The paper's examples have one, as does any polyline."
_FILES = "Solutions with t, x and u (*.npz *.csv *.tsv *.txt *.dat);;All files (*)"
_READOUT_MS = 150
_TYPED = {
    "alpha": ("α", "This variant's α. Leave it empty for the scene's."),
    "dx": ("Δx", "This variant's Δx. Leave it empty for the scene's."),
    "formula": ("u =", "Another wave on the same interval. Leave it empty for the scene's."),
    "sliders": ("with", "Other values of the sliders, such as a = 1.1, b = 2."),
    "label": ("Name", "Its name on the stage, which may have $LaTeX$. Leave it empty to name what differs."),
}


def has_exact(session: Session) -> bool:
    """Return whether an exact solution is known for the session's run."""
    return session.run is not None and session.run.has_exact


def shows_exact(session: Session) -> bool:
    """Return whether the exact solution is both asked for and known."""
    return session.shot.scene.view.exact and has_exact(session)


class CompareSection(Section):
    title, tip = "Compare", "Overlay another α or wave, Burgers' equation, other schemes, or your own results."

    def build(self) -> list[Part]:
        self.add = button("Compare with…  ▾", self.tip, self._offer)
        self.rows = [VariantRow(self, number) for number in range(1, MOST_VARIANTS + 1)]
        self._readout = single_shot(self, self._show_differences)
        self.session.moved.connect(self._read_out_soon)
        return [*self.rows, self.message(FIELD), row(self.add, None)]

    def has_doubts(self, scene: Scene) -> bool:
        return any(doubts_about(each.alpha) or doubts_about(each.formula) for each in scene.problem.variants)

    def refresh(self, scene: Scene) -> None:
        for made, variant in zip_longest(self.rows, scene.problem.variants):
            made.setVisible(variant is not None)
            if variant is not None:
                made.show_variant(variant, theme_of(scene.view).variants[made.number - 1])
                made.swatch.setChecked(scene.view.shows_variant(made.number))
        self._read_out_soon()

    def _offer(self) -> None:
        session, menu, scene = self.session, PopupMenu(self), self.session.edited_scene
        has_room, is_on = len(scene.problem.variants) < MOST_VARIANTS, comparing.has_extremes(scene)
        menu.offer(
            "α = 0 and α = 1", lambda: session.edit(lambda s: comparing.with_extremes(s, not is_on), FIELD), is_on
        )
        is_exact = shows_exact(session)
        menu.offer(
            "The exact solution",
            lambda: session.edit(lambda s: s.with_view(exact=not is_exact), FIELD),
            is_exact,
            has_exact(session),
        )
        menu.addSeparator()
        for words, variant in comparing.offers(scene).items():
            menu.offer(
                words, partial(self._add, variant), is_possible=has_room and variant not in scene.problem.variants
            )
        menu.offer("A solution from a file…", self._add_file, is_possible=has_room)
        menu.popup(self.add.mapToGlobal(QPoint(0, self.add.height())))

    def _add(self, variant: Variant) -> None:
        self.session.edit(lambda scene: comparing.with_variants(scene, variant), FIELD)

    def _add_file(self) -> None:
        if name := QFileDialog.getOpenFileName(self, "Compare with a solution", "", _FILES)[0]:
            self._add(Variant(file=str(Path(name).absolute())))

    def _read_out_soon(self) -> None:
        """A difference takes every node, so it is not worked out for every frame."""
        if self.rows[0].isVisible() and not self._readout.isActive():
            self._readout.start(_READOUT_MS)

    def _show_differences(self) -> None:
        run = self.session.run
        if run is None or run.problem.variants != self.session.scene.problem.variants:
            return
        t = min(self.session.t, run.t_end)
        found = {each.number: f"{each.difference(run.solution, t):.3g}" for each in run.overlays if each.number}
        for made in self.rows:
            made.difference.setText(found.get(made.number, "–"))


class VariantRow(QWidget):
    """One line with the variant's colour, what sets it apart and its difference. The rest unfolds below that."""

    def __init__(self, section: Section, number: int) -> None:
        super().__init__()
        self.number, self._session, name = number, section.session, f"Variant {number}"
        self._variant = Variant()
        self.swatch = named(check_box("━", "", self._show), f"Show {name}", "Whether this variant is drawn.")
        self.kind = text_label()
        self.kind.setMinimumWidth(1)
        self.difference = named(
            text_label(tone="muted"), f"{name} difference", "The largest difference of u from the solution, now."
        )
        self.difference.setFixedWidth(scaled(58))
        self.difference.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.more = named(link("▸", "", self._unfold), f"More of {name}", "Show all that this variant can change.")
        self.more.setCheckable(True)
        remove = partial(self._session.edit, lambda scene: comparing.without_variant(scene, number), FIELD)
        self.remove = named(link("✕", "", remove), f"Remove {name}", "Remove this variant.")
        self.fields = {key: Field(f"{name} {key}", tip) for key, (_, tip) in _TYPED.items()}
        for key, field in self.fields.items():
            field.setPlaceholderText("what differs" if key == "label" else "same")
            field.entered.connect(partial(self._enter, key))
        self.projection, self.sign = (
            section.choice(
                FIELD,
                Choice(f"{name} {key}", tip, {each: str(each or "same") for each in (None, *options)}),
                partial(self._changed, key),
            )
            for key, tip, options in (("projection", PROJECTION_TIP, PROJECTIONS), ("sign", SIGN_TIP, SIGNS))
        )
        self._parts = {key: boxed(row(_TYPED[key][0], field)) for key, field in self.fields.items()}
        self._parts |= {
            "projection": boxed(labelled("Projection", self.projection, stretch=self.projection)),
            "sign": boxed(labelled("Sign rule", self.sign, stretch=self.sign)),
        }
        self.doubts = {key: section.doubt_list(FIELD, partial(self._changed, key)) for key in ("alpha", "formula")}
        self._line = row(self.swatch, self.kind, self.difference, self.more, self.remove, spacing=3)
        self._details = column(*self._parts.values(), spacing=3)
        self._details.setContentsMargins(scaled(16), 0, 0, 0)
        self.setLayout(column(self._line, self._details, *self.doubts.values(), spacing=3))
        self._first = ""

    def show_variant(self, variant: Variant, colour: str) -> None:
        self._variant = variant
        if (style := f"color: {colour}") != self.swatch.styleSheet():
            self.swatch.setStyleSheet(style)
        kind = Path(variant.file).name if variant.file else METHODS.get(variant.method or "", "")
        show_text(self.kind, kind)
        self.kind.setToolTip(f"<qt>{escape(variant.file or '')}" if variant.file else "")
        for key, field in self.fields.items():
            field.show_value(_text_of(getattr(variant, key)))
        for key, doubts in self.doubts.items():
            doubts.show_doubts(doubts_about(getattr(variant, key)))
        self.projection.show_value(variant.projection)
        self.sign.show_value(variant.sign)
        self._unfold()

    def _unfold(self) -> None:
        """The first thing that the variant sets stands in its line."""
        variant = self._variant
        possible = [key for key in self._parts if key in (*variant.settable, "label")]
        if not self._session.scene.problem.sliders:
            possible = [key for key in possible if key != "sliders"]
        typed = [key for key in possible if key in self.fields and key != "label"]
        usual = next((key for key in ("alpha", "dx") if key in typed), "")
        first = next(
            (key for key in typed if getattr(variant, key) not in (None, ())),
            self._first if self._first in typed else usual,
        )
        if first != self._first:
            if self._first:
                self._details.insertWidget(0, self._parts[self._first])
            if first:
                self._line.insertWidget(2, self._parts[first], 1)
            self._first = first
        self._line.setStretch(1, not first)
        self.more.setText("▾" if self.more.isChecked() else "▸")
        for key, part in self._parts.items():
            part.setVisible(key == first or (key in possible and self.more.isChecked()))

    def _show(self, is_shown: bool) -> None:
        self._session.edit(lambda scene: comparing.with_variant_shown(scene, self.number, is_shown), FIELD)

    def _changed(self, key: str, scene: Scene, value: object) -> Scene:
        return comparing.with_variant_changed(scene, self.number, **{key: value})

    def _enter(self, key: str, text: str) -> None:
        self._session.edit(lambda scene: self._changed(key, scene, _value_of(key, text.strip(), scene)), FIELD)


def _text_of(value: object) -> str:
    if isinstance(value, tuple):
        return ", ".join(f"{name} = {number_text(own)}" for name, own in value)
    return number_text(value) if isinstance(value, float) else str(value or "")


def _value_of(key: str, text: str, scene: Scene) -> object:
    if key == "sliders":
        pairs = (part.partition("=") for part in text.split(",") if part.strip())
        values = {name.strip(): parse_number(value) if equals else math.nan for name, equals, value in pairs}
        return tuple(scene.problem.checked_sliders(values).items())
    if key == "label" or not text:
        return text if key == "label" else None
    return parse_number(text) if key == "dx" else text
