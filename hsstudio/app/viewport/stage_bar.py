"""The line above the stage: the equation, the slider that unfolds x into ξ, and the named views."""

from collections.abc import Mapping

from PyQt6.QtGui import QAction, QResizeEvent
from PyQt6.QtWidgets import QWidget

from hsstudio.app.session import Session
from hsstudio.app.widgets.basic import FractionSlider, boxed, button, row, scaled, single_shot, text_label
from hsstudio.app.widgets.formula_view import FIRST_TYPESET_MS, FormulaView
from hsstudio.problem.equation import equation_of
from hsstudio.scene.view import VIEWS

_ROOMY = 1020  # pixels


class StageBar(QWidget):
    """The equation that is being solved, and a button for each named view."""

    def __init__(self, session: Session, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self._session, self._latex = session, ""
        self.name = text_label("Hunter–Saxton equation", "muted")
        self.name.setMinimumWidth(1)  # It hides in a narrow window, so it must not keep the window wide.
        self.equation = FormulaView("The equation", 16, is_inline=True)
        self.equation.setFixedHeight(scaled(28))
        self.views = {name: button(name, actions[name].toolTip(), actions[name].trigger) for name in VIEWS}
        for made in self.views.values():
            made.setCheckable(True)
            made.setProperty("tab", True)
            made.clicked.connect(self._show_views)  # A click on the one that is on would turn it off.
        tip = "Unfold the wave and its energy: draw them against the particles' labels ξ in place of x."
        self.unfolding = FractionSlider("Unfold x into ξ", tip)
        self.unfolding.setFixedWidth(scaled(76))
        self.unfolding.slid.connect(
            lambda part: session.edit(lambda scene: scene.with_view(lagrangian=part), gesture=self.unfolding)
        )
        self.unfolding.sliderReleased.connect(session.end_gesture)
        unfolding = boxed(row("Unfold  x", self.unfolding, "ξ", spacing=4))
        unfolding.setFixedWidth(unfolding.sizeHint().width())
        layout = row(self.name, self.equation, unfolding, row(*self.views.values(), spacing=0), spacing=12)
        layout.setContentsMargins(10, 2, 10, 2)
        self.setLayout(layout)
        self._typesetter = single_shot(self, self._show_equation)
        self._typesetter.start(FIRST_TYPESET_MS)
        session.changed.connect(self._show_equation)
        session.changed.connect(self._show_views)
        self._show_views()

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        self.name.setVisible(self.width() >= scaled(_ROOMY))

    def _show_equation(self) -> None:
        latex, words = equation_of(self._session.scene.problem)
        if latex != self._latex and not self._typesetter.isActive():
            self._latex = latex
            self.equation.show_latex(lambda: latex)
            self.equation.setToolTip(f"The Hunter–Saxton equation. {words} Help (F1) explains it.")

    def _show_views(self) -> None:
        state, view = self._session.state, self._session.shot.scene.view
        self.unfolding.show_value(view.lagrangian)
        self.unfolding.setEnabled(state.has_picture and bool({"u", "F"} & set(view.shown_panels)))
        for name, made in self.views.items():
            made.setChecked(view.shows_panels_as(VIEWS[name][0]))
            made.setEnabled(state.has_picture)
