"""What the run is compared with: the exact solution, and variants of the scene."""

from dataclasses import replace
from typing import Any

from PyQt6.QtWidgets import QWidget

from hsstudio.app.inspector.controls import Section
from hsstudio.app.inspector.method import PROJECTION_TIP, SIGN_TIP
from hsstudio.app.session import Session
from hsstudio.app.widgets.basic import (
    Choice,
    Field,
    Part,
    button,
    check_box,
    column,
    named,
    number_text,
    row,
    text_label,
)
from hsstudio.formulas import parse_number
from hsstudio.problem.problem import MOST_VARIANTS, Variant
from hsstudio.problem.remarks import doubts_about
from hsstudio.scene.scene import Scene
from hsstudio.stage.theme import theme_of
from solver.projection import PROJECTIONS, SIGNS

EXTREMES = (Variant(alpha=0.0), Variant(alpha=1.0))
EXTREMES_TIP = "Overlay the conservative (α = 0) and the dissipative (α = 1) solution on the present one."
EXACT_TIP = "Overlay the exact solution, with the present error. The paper's examples have one, as does any polyline."


def with_extremes(scene: Scene, shown: bool) -> Scene:
    """Return the scene with α = 0 and α = 1 as its variants, or with none."""
    return scene.with_problem(variants=EXTREMES if shown else ())


def has_exact(session: Session) -> bool:
    """Return whether an exact solution is known for the session's run."""
    return session.run is not None and session.run.has_exact


def shows_exact(session: Session) -> bool:
    """Return whether the exact solution is both asked for and known."""
    return session.shot.scene.view.exact and has_exact(session)


class CompareSection(Section):
    title, tip = "Compare", "Overlay the exact solution, or other values of α and Δx."

    def build(self) -> list[Part]:
        edit = self.session.edit
        self.extremes = check_box(
            "With α = 0 and α = 1", EXTREMES_TIP, lambda on: edit(lambda s: with_extremes(s, on), "variant")
        )
        self.exact = check_box(
            "With the exact solution", EXACT_TIP, lambda on: edit(lambda s: s.with_view(exact=on), "variant")
        )
        self.rows = [VariantRow(self, index) for index in range(MOST_VARIANTS)]
        self.add = button(
            "Add variant",
            "Overlay a run with another α, Δx, projection or sign rule.",
            lambda: edit(_with_one_more, "variant"),
        )
        return [self.extremes, self.exact, *self.rows, self.message("variant"), row(self.add, None)]

    def show_exact(self) -> None:
        self.exact.setChecked(shows_exact(self.session))
        self.exact.setEnabled(has_exact(self.session))
        self.exact.setText("With the exact solution" if has_exact(self.session) else "No exact solution is known")

    def has_doubts(self, scene: Scene) -> bool:
        return any(doubts_about(variant.alpha) for variant in scene.problem.variants)

    def refresh(self, scene: Scene) -> None:
        variants = scene.problem.variants
        self.show_exact()
        self.extremes.setChecked(variants == EXTREMES)
        self.add.setEnabled(len(variants) < MOST_VARIANTS)
        for index, made in enumerate(self.rows):
            made.setVisible(index < len(variants))
            if index < len(variants):
                made.show_variant(variants[index], theme_of(scene.view).variants[index])


class VariantRow(QWidget):
    def __init__(self, section: Section, index: int) -> None:
        super().__init__()
        self._index = index
        name, edit = f"Variant {index + 1}", section.session.edit
        self.swatch = text_label("━")
        self.alpha = Field(f"{name} α", "This variant's α. Leave it empty for the scene's.")
        self.alpha.entered.connect(lambda text: edit(lambda s: self._changed(s, alpha=text.strip() or None), "variant"))
        self.dx = Field(f"{name} Δx", "This variant's Δx. Leave it empty for the scene's.")
        self.dx.entered.connect(
            lambda text: edit(lambda s: self._changed(s, dx=parse_number(text) if text.strip() else None), "variant")
        )
        for field in (self.alpha, self.dx):
            field.setPlaceholderText("same")
        projections = Choice(f"{name} projection", PROJECTION_TIP, _or_same("projection", PROJECTIONS))
        self.projection = section.choice("variant", projections, lambda s, value: self._changed(s, projection=value))
        signs = Choice(f"{name} sign rule", SIGN_TIP, _or_same("sign", SIGNS))
        self.sign = section.choice("variant", signs, lambda s, value: self._changed(s, sign=value))
        self.remove = named(
            button("✕", "", lambda: edit(self._removed, "variant")), f"Remove {name}", "Remove this variant."
        )
        self.doubts = section.doubt_list("variant", lambda s, text: self._changed(s, alpha=text))
        choices = row(self.projection, self.sign)
        choices.setStretch(0, 4)
        choices.setStretch(1, 3)
        self.setLayout(
            column(row(self.swatch, "α", self.alpha, "Δx", self.dx, self.remove), self.doubts, choices, spacing=3)
        )

    def show_variant(self, variant: Variant, colour: str) -> None:
        if (style := f"color: {colour}") != self.swatch.styleSheet():
            self.swatch.setStyleSheet(style)
        for field, value in ((self.alpha, variant.alpha), (self.dx, variant.dx)):
            field.show_value(number_text(value) if isinstance(value, float) else str(value or ""))
        self.doubts.show_doubts(doubts_about(variant.alpha))
        self.projection.show_value(variant.projection)
        self.sign.show_value(variant.sign)

    def _changed(self, scene: Scene, **changes: Any) -> Scene:
        variants = (replace(v, **changes) if k == self._index else v for k, v in enumerate(scene.problem.variants))
        return scene.with_problem(variants=tuple(variants))

    def _removed(self, scene: Scene) -> Scene:
        return scene.with_problem(variants=tuple(v for k, v in enumerate(scene.problem.variants) if k != self._index))


def _or_same(setting: str, options: tuple[str, ...]) -> dict[str | None, str]:
    return {option: option or f"same {setting}" for option in (None, *options)}


def _with_one_more(scene: Scene) -> Scene:
    """Add a variant with an α that is not there yet, so that something new appears."""
    problem = scene.problem
    taken = {problem.settings.alpha, *(variant.alpha for variant in problem.variants)}
    alpha = next(value for value in (0.0, 1.0, 0.25, 0.75, 0.5, 0.9) if value not in taken)
    return scene.with_problem(variants=(*problem.variants, Variant(alpha=alpha)))
