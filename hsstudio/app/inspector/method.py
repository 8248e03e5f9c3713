"""The form of the equation, and the projection's settings."""

from dataclasses import replace

from PyQt6.QtWidgets import QFormLayout

from hsstudio.app.inspector.controls import Section, offer_on_line
from hsstudio.app.widgets.basic import Choice, Part, button, number_text
from hsstudio.problem.remarks import doubts_about
from hsstudio.scene.scene import Scene
from hsstudio.scene.view import VIEWS
from solver.errors import InputError
from solver.forms import EQUATIONS, FORMS
from solver.periodic.closing import only_on_line_error

PROJECTIONS: dict[object, str] = {
    "energy": "energy (the paper's)",
    "linear": "linear (plain)",
    "none": "none (points only)",
}
SIGNS: dict[object, str] = {"nearest": "nearest (the paper's)", "plus": "plus", "minus": "minus"}
PROJECTION_TIP = (
    "How the wave is put on the grid.\nenergy: keeps u and the energy on each pair of cells.\n"
    "linear: plain interpolation, under which a curved wave never breaks.\nnone: solves points exactly as they are."
)
SIGN_TIP = "Whether the first cell of each pair bends up or down. Nearest takes the side that is closer to the wave."

_FORM_TIP = "Which equation is solved." + "".join(f"\n{form}: {text}" for form, text in EQUATIONS.items())
_EXCESS_TIP = "For data with ν ≠ μ: a formula for the density of ν − μ, the energy that was lost before t = 0."
_VISIBLE_CELLS = 40


class MethodSection(Section):
    title, tip = "Method", "Which equation is solved, and how the wave is projected onto the grid."

    def build(self) -> list[Part]:
        self.form = self.choice("method", Choice("Form", _FORM_TIP, FORMS), lambda s, form: s.with_settings(form=form))
        self.projection = self.choice("method", Choice("Projection", PROJECTION_TIP, PROJECTIONS), _with_projection)
        self.sign = self.choice(
            "method", Choice("Sign rule", SIGN_TIP, SIGNS), lambda s, sign: s.with_settings(sign=sign)
        )
        tip = "The grid is origin + j·Δx."
        self.origin = self.number_field("method", "Grid origin", tip, lambda s, origin: s.with_settings(origin=origin))
        self.excess = self.text_field("method", "Excess density", _EXCESS_TIP, _with_excess)
        self.excess_doubts = self.doubt_list("method", _with_excess)
        tip = "Show the given wave against its projection, on a grid coarse enough to see."
        self.reveal = button("Show it on a coarse grid", tip, lambda: self.session.edit(_projection_shown, "method"))
        form = QFormLayout()
        for name, control in (
            ("Form", self.form),
            ("Projection", self.projection),
            ("Sign rule", self.sign),
            ("Grid origin", self.origin),
            ("ν − μ", self.excess),
        ):
            form.addRow(name, control)
        return [form, self.excess_doubts, self.reveal, self.message("method")]

    def has_doubts(self, scene: Scene) -> bool:
        return bool(doubts_about(scene.problem.wave.excess))

    def refresh(self, scene: Scene) -> None:
        settings = scene.problem.settings
        self.form.show_value(settings.form)
        self.projection.show_value(settings.projection)
        self.sign.show_value(settings.sign)
        self.sign.setEnabled(settings.projection == "energy")
        self.origin.show_value(number_text(settings.origin))
        self.origin.setEnabled(settings.projection != "none" and settings.accuracy is None)
        self.excess.show_value(scene.problem.wave.excess or "")
        offer_on_line(self.excess, scene, "an excess of ν over μ", _EXCESS_TIP)
        self.excess.setPlaceholderText("only on the line" if scene.is_periodic else "0")
        self.excess_doubts.show_doubts(doubts_about(scene.problem.wave.excess))


def _with_projection(scene: Scene, projection: str) -> Scene:
    if projection == "none" and not scene.problem.wave.is_polyline:
        raise InputError(
            "Only a wave given by points can go unprojected. Points, under Wave, turns this one into points."
        )
    if projection == "linear" and scene.is_periodic:
        raise only_on_line_error('the projection "linear"')
    return scene.with_settings(projection=projection)


def _with_excess(scene: Scene, text: str) -> Scene:
    return scene.with_wave(replace(scene.problem.wave, excess=text if text.strip() else None))


def _projection_shown(scene: Scene) -> Scene:
    shown = replace(scene, view=scene.view.with_panels_of(VIEWS["Projection"][0]))
    if scene.problem.settings.accuracy is not None:  # A graded grid shows at any accuracy.
        return shown
    settings, (left, right) = scene.problem.settings, scene.problem.wave.ends
    dx = settings.dx if settings.dx * _VISIBLE_CELLS >= right - left else float(f"{(right - left) / 13:.2g}")
    projection = "energy" if settings.projection == "none" else settings.projection
    return shown.with_settings(dx=dx, projection=projection)
