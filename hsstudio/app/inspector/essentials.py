"""α, Δx and t_end: the settings that are always shown."""

import math

from hsstudio.app.inspector.controls import FIELD_WIDTH, Dial, Scale, Section
from hsstudio.app.widgets.basic import Part, text_label
from hsstudio.app.widgets.formula_view import FormulaView
from hsstudio.scene.formula import parse_formula
from hsstudio.scene.remarks import doubts_about
from hsstudio.scene.scene import Scene

_ALPHA_TIP = (
    "The fraction of the gathered energy that a breaking removes: 0 keeps it all, 1 removes it all.\n"
    "You can also type a formula in x, such as 0.9 e^(-x^2)."
)


class Essentials(Section):
    def build(self) -> list[Part]:
        field = self.text_field("alpha", "α", _ALPHA_TIP, _with_alpha, FIELD_WIDTH)
        # "1.5" passes through "1" as it is typed, which must not stay when the whole is refused.
        field.finishing.connect(lambda: self.session.abandon(field))
        self.alpha = Dial(self.session, field, "alpha", "α", _with_alpha, hold_axes=True)
        self.alpha_view = FormulaView("α, typeset", 16)
        self.alpha_doubts = self.doubt_list("alpha", _with_alpha)
        self.alpha_note = text_label(tone="muted")
        self.dx = self._dial("dx", "Δx", "The spacing of the grid: the method's only approximation.")
        self.t_end = self._dial("t_end", "t_end", "The time at which the run ends.")
        self._time_scale = Scale(1, 1, True)
        return [
            *(self.alpha, self.alpha_note, self.alpha_view, self.alpha_doubts, self.message("alpha")),
            *(self.dx, self.message("dx"), self.t_end, self.message("t_end")),
        ]

    def refresh(self, scene: Scene) -> None:
        settings = scene.problem.settings
        self._show_alpha(settings.alpha)
        left, right = scene.problem.wave.as_formula()[1]
        self.dx.show_value(settings.dx, Scale((right - left) * 1e-6, (right - left) / 2, True))
        self.dx.setEnabled(settings.projection != "none")
        # The slider's range moves on only when t_end has left it, or each drag would shift it.
        if not self._time_scale.low < settings.t_end < self._time_scale.high and not self.t_end.slide.isSliderDown():
            decade = 10.0 ** round(math.log10(settings.t_end))
            self._time_scale = Scale(decade / 20, decade * 20, True)
        self.t_end.show_value(settings.t_end, self._time_scale)

    def _dial(self, key: str, symbol: str, tip: str) -> Dial:
        def setter(scene: Scene, value: float) -> Scene:
            return scene.with_settings(**{key: value})

        return Dial(self.session, self.number_field(key, symbol, tip, setter), key, symbol, setter)

    def _show_alpha(self, alpha: float | str) -> None:
        is_formula = isinstance(alpha, str)
        self.alpha.show_value(alpha, Scale(0, 1))
        if not self.alpha.slide.isSliderDown():
            self.alpha.field.setFixedWidth(170 if is_formula else FIELD_WIDTH)
        self.alpha_doubts.show_doubts(doubts_about(alpha))
        self.alpha_view.setVisible(is_formula)
        self.alpha_note.setVisible(not is_formula)
        if isinstance(alpha, str):
            self.alpha_view.show_latex(lambda: "\\alpha = " + parse_formula(alpha).latex)
        else:
            named = {0.0: "Conservative: no energy is lost.", 1.0: "Dissipative: all that gathers is lost."}
            self.alpha_note.setText(named.get(alpha, f"A breaking loses {100 * alpha:.3g}% of what gathers."))


def _with_alpha(scene: Scene, alpha: float | str) -> Scene:
    return scene.with_settings(alpha=alpha)
