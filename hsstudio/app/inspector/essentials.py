"""α, Δx or the accuracy, and t_end: the settings that are always shown."""

import math

from hsstudio.app.inspector.controls import FIELD_WIDTH, Scale, Section, SliderField, dx_scale, offer_on_line
from hsstudio.app.widgets.basic import Choice, Part, link, named, row, scaled, show_text, text_label
from hsstudio.app.widgets.formula_view import FormulaView
from hsstudio.formulas import parse_formula
from hsstudio.problem.remarks import doubts_about
from hsstudio.problem.solving import one_lap
from hsstudio.problem.wave import Wave
from hsstudio.scene.axes import round_number
from hsstudio.scene.scene import Scene
from solver import InputError, Solution
from solver.grading.graded import rounded_up
from solver.periodic.closing import only_on_line_error

_ALPHA_TIP = (
    "The fraction of the gathered energy that a breaking removes: 0 keeps it all, 1 removes it all.\n"
    "You can also type a formula in x, such as 0.9 e^(-x^2)."
)
_GRID_TIP = "Give the grid's spacing Δx, or the accuracy that u is to have, and get a grid that is graded for it."
_DX_TIP = "The spacing of the grid: the method's only approximation."
_ACCURACY_TIP = "The most that u may be off, at any x and any time up to t_end."
_LAP_TIP = "In a lap every particle breaks once, and the wave returns with 1 − α of its height."
_FIRST_ACCURACY = 1e-4  # of the wave's height


class Essentials(Section):
    def build(self) -> list[Part]:
        field = self.text_field("alpha", "α", _ALPHA_TIP, _with_alpha, FIELD_WIDTH)
        # "1.5" passes through "1" as it is typed, which must not stay when the whole is refused.
        field.finishing.connect(lambda: self.session.abandon(field))
        self.alpha = SliderField(self.session, field, "alpha", "α", _with_alpha, hold_axes=True)
        self.alpha_view = FormulaView("α, typeset", 16)
        self.alpha_doubts = self.doubt_list("alpha", _with_alpha)
        self.alpha_note = text_label(tone="muted")
        # The choice is the dial's label, so it takes no room of its own.
        self.grid = self.choice(
            "dx", Choice("Δx or accuracy", _GRID_TIP, {False: "Δx", True: "accuracy"}), self._graded
        )
        self.dx = SliderField(
            self.session, self.number_field("dx", "Δx", _DX_TIP, _with_fineness), "dx", self.grid, _with_fineness
        )
        self._last_dx: dict[Wave, float] = {}
        self.error = text_label(tone="muted", wrap=True)
        self.t_end = self._dial("t_end", "t_end", "The time at which the run ends.")
        self.one_lap = link("Make t_end one lap", _LAP_TIP, lambda: self.session.edit(_with_one_lap, "t_end"))
        self._time_scale = Scale(1, 1, True)
        return [
            *(self.alpha, self.alpha_note, self.alpha_view, self.alpha_doubts, self.message("alpha")),
            *(self.dx, self.error, self.message("dx"), self.t_end, row(None, self.one_lap), self.message("t_end")),
        ]

    def refresh(self, scene: Scene) -> None:
        settings = scene.problem.settings
        self._show_alpha(settings.alpha)
        self._show_grid(scene)
        self.one_lap.setVisible(scene.is_periodic)
        # The slider's range moves on only when t_end has left it, or each drag would shift it.
        if not self._time_scale.low < settings.t_end < self._time_scale.high and not self.t_end.slide.isSliderDown():
            decade = 10.0 ** round(math.log10(settings.t_end))
            self._time_scale = Scale(decade / 20, decade * 20, True)
        self.t_end.show_value(settings.t_end, self._time_scale)

    def show_error(self) -> None:
        """What the accuracy has cost, and what it has reached."""
        show_text(self.error, "" if self.session.run is None else _about_error(self.session.run.solution))

    def _show_grid(self, scene: Scene) -> None:
        settings = scene.problem.settings
        is_graded = settings.accuracy is not None
        self.grid.show_value(is_graded)
        offer_on_line(self.grid, scene, "an accuracy in place of Δx", _GRID_TIP)
        self.grid.setFixedWidth(self.grid.fontMetrics().horizontalAdvance(self.grid.currentText()) + 36)
        name, tip = ("Accuracy", _ACCURACY_TIP) if is_graded else ("Δx", _DX_TIP)
        named(self.dx.field, name, tip)
        named(self.dx.slide, f"{name} slider", tip)
        if settings.accuracy is None:
            self.dx.show_value(settings.dx, dx_scale(scene))
        else:
            height = self._wave_height()
            self.dx.show_value(settings.accuracy, Scale(height * 1e-7, height / 10, True))
        self.dx.setEnabled(settings.projection != "none")
        self.show_error()

    def _wave_height(self) -> float:
        """The wave's height, to the nearest power of ten."""
        low, high = (0.0, 1.0) if self.session.run is None else self.session.run.fit["u0"]
        return 10.0 ** round(math.log10(high - low))

    def _graded(self, scene: Scene, is_graded: bool) -> Scene:
        """Δx comes back as it was for this wave, or else with about as many cells as the graded grid has."""
        settings, wave, run = scene.problem.settings, scene.problem.wave, self.session.run
        if is_graded == (settings.accuracy is not None):
            return scene
        if not is_graded:
            (left, right), cells = wave.ends, 1000 if run is None else len(run.solution.tau)
            return scene.with_settings(dx=self._last_dx.get(wave) or round_number((right - left) / cells))
        if self.session.scene.has_step_setting("dx"):
            raise InputError(
                "Steps set Δx, so an accuracy cannot take its place. In Movie, give all steps one Δx first."
            )
        self._last_dx = {wave: settings.dx}
        return scene.with_settings(accuracy=float(f"{_FIRST_ACCURACY * self._wave_height():.1g}"))

    def _dial(self, key: str, symbol: str, tip: str) -> SliderField:
        def setter(scene: Scene, value: float) -> Scene:
            return scene.with_settings(**{key: value})

        return SliderField(self.session, self.number_field(key, symbol, tip, setter), key, symbol, setter)

    def _show_alpha(self, alpha: float | str) -> None:
        is_formula = isinstance(alpha, str)
        self.alpha.show_value(alpha, Scale(0, 1))
        if not self.alpha.slide.isSliderDown():
            self.alpha.field.setFixedWidth(scaled(170 if is_formula else FIELD_WIDTH))
        self.alpha_doubts.show_doubts(doubts_about(alpha))
        self.alpha_view.setVisible(is_formula)
        self.alpha_note.setVisible(not is_formula)
        if isinstance(alpha, str):
            self.alpha_view.show_latex(lambda: "\\alpha = " + parse_formula(alpha).latex)
        else:
            named = {0.0: "Conservative: no energy is lost.", 1.0: "Dissipative: all that gathers is lost."}
            self.alpha_note.setText(named.get(alpha, f"A breaking loses {100 * alpha:.3g}% of what gathers."))


def _with_alpha(scene: Scene, alpha: float | str) -> Scene:
    changed = scene.with_settings(alpha=alpha)
    settings = changed.problem.settings
    if scene.is_periodic and isinstance(settings.alpha, str) and parse_formula(settings.alpha).uses_x:
        raise only_on_line_error("an α that depends on x")
    return changed


def _with_one_lap(scene: Scene) -> Scene:
    return scene.with_settings(t_end=one_lap(scene.problem))


def _with_fineness(scene: Scene, value: float) -> Scene:
    """A new Δx or a new accuracy, whichever the scene has."""
    return scene.with_settings(**{"dx" if scene.problem.settings.accuracy is None else "accuracy": value})


def _about_error(solution: Solution) -> str:
    if solution.error is None:
        return ""
    if solution.error_is_bound:
        return f"{len(solution.tau):,} cells. Error ≤ {rounded_up(solution.error):.1e}, a bound."
    return f"{len(solution.tau):,} cells. Error ≈ {solution.error:.1e}, an estimate."
