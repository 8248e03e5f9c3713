"""The initial wave: a formula or points, the drawing tools, the atoms and ρ."""

from dataclasses import replace
from functools import partial

import numpy as np
from PyQt6.QtCore import pyqtSignal

from hsstudio.app.inspector.controls import Section, offer_on_line
from hsstudio.app.inspector.number_table import NumberGrid
from hsstudio.app.inspector.sliders import Sliders
from hsstudio.app.viewport import tools
from hsstudio.app.widgets.basic import (
    Part,
    boxed,
    button,
    check_box,
    column,
    named,
    number_text,
    row,
    scaled,
    show_text,
    single_shot,
    text_label,
)
from hsstudio.app.widgets.formula_view import FIRST_TYPESET_MS, FormulaView
from hsstudio.app.widgets.text_box import TextBox
from hsstudio.editor import wave_edits
from hsstudio.editor.period import multiple_of_pi
from hsstudio.files import sources
from hsstudio.formulas import parse_formula
from hsstudio.problem.closing import closed_wave
from hsstudio.problem.remarks import doubts_about, wave_doubts
from hsstudio.problem.wave import Span, Wave
from hsstudio.scene.scene import Scene
from solver.arrays import Floats

_FORMULA_TIP = (
    "The initial wave, as you would write it: 2sin(3πx), |x|^(2/3), e^(-x²), {x<0: 0, x}.\n"
    "LaTeX, numpy, MATLAB and Mathematica can be pasted. Any other letter becomes a slider."
)
_RHO_TIP = (
    "The density of the two-component system, as a formula on the wave's interval. It may jump.\n"
    "Where ρ ≠ 0 the wave never breaks."
)
_PERIODIC_TIP = (
    "Put the wave on a circle: its interval is one period, and u must agree at the two ends.\n"
    "It then breaks again and again. α(x), ρ, ν − μ and an accuracy are solved only on the line."
)
_END_WIDTH = 62
_TOOLS = {
    tools.CornerTool: ("Points", "Add, drag and delete corner points in the wave's panel."),
    tools.SketchTool: ("Sketch", "Draw the wave freehand in its panel."),
    tools.AtomTool: ("Atoms", "Place energy that sits in single points."),
}


class WaveSection(Section):
    title, tip = "Wave", "The wave at t = 0: type it, draw it or paste it."
    tool_chosen = pyqtSignal(object)
    flat_line_wanted = pyqtSignal()

    def build(self) -> list[Part]:
        box = TextBox("Formula", _FORMULA_TIP, lines=1, is_formula=True)
        self.formula = self.text_box("formula", box, lambda scene, text: _typed(scene, text=text))
        self.formula.setPlaceholderText("type to replace the points")
        self.doubts = self.doubt_list("formula", lambda scene, text: _typed(scene, text=text))
        self.typeset = FormulaView("Formula, typeset")
        tip = "The formula holds between these two ends. Beyond them u is constant, or on a circle repeats."
        self.left = self.number_field(
            "formula", "Left end", tip, lambda s, x: _typed(s, interval=(x, s.problem.wave.ends[1]))
        )
        self.right = self.number_field(
            "formula", "Right end", tip, lambda s, x: _typed(s, interval=(s.problem.wave.ends[0], x))
        )
        self.left.setFixedWidth(scaled(_END_WIDTH))
        self.right.setFixedWidth(scaled(_END_WIDTH))
        self.periodic = check_box("periodic", _PERIODIC_TIP, self._switch)
        self.period_remark = text_label(tone="remark", wrap=True)
        self._closed: tuple[Wave | None, str] = None, ""  # the wave that the switch last made, and its remark
        self._ends = boxed(row("x from", self.left, "to", self.right))
        self._formula_parts = boxed(column(self.typeset, self.doubts))
        self.rho = self.text_field("rho", "Density ρ", _RHO_TIP, wave_edits.with_rho)
        self.rho.setPlaceholderText("none; try 0.3")
        self.rho.editingFinished.connect(self._offer_rho)
        self.rho_typeset = FormulaView("ρ, typeset")
        self.rho_doubts = self.doubt_list("rho", wave_edits.with_rho)
        self._rho_parts = boxed(column(row("ρ =", self.rho), self.message("rho"), self.rho_typeset, self.rho_doubts))
        self.add_rho = named(button("+ρ", "", self._start_rho), "Add a density", _RHO_TIP)
        self.add_rho.setFixedWidth(scaled(40))
        self.tools = {tool: button(*words, partial(self._choose, tool)) for tool, words in _TOOLS.items()}
        for made in self.tools.values():
            made.setCheckable(True)
        tip = "Replace the wave by a flat line, and start to draw on that."
        self.flat = button("Blank", tip, self.flat_line_wanted.emit)
        self.points = NumberGrid(self.session, "point", ("x", "u"), wave_edits.with_corners, _point_after)
        self.atoms = NumberGrid(self.session, "atom", ("at x", "energy μ", "ν"), _with_atoms, self._new_atom)
        self._typesetter = single_shot(self, self._typeset)
        self._typesetter.setInterval(FIRST_TYPESET_MS)
        self.sliders = Sliders(self)
        self._wave: Wave | None = None
        return [
            row(
                text_label("Draw"), self.flat, *self.tools.values(), None, spacing=4
            ),  # First, so that nothing moves them.
            *(row("u =", self.formula, self.add_rho), self.message("formula"), self._formula_parts),
            *(row(self._ends, self.periodic, None), self.message("periodic"), self.period_remark, self._rho_parts),
            *(self.sliders, self.message("slider")),
            self.message(tools.FIELD),
            *(self.points, self.message("point"), self.atoms, self.message("atom")),
        ]

    def has_doubts(self, scene: Scene) -> bool:
        return bool(wave_doubts(scene.problem.wave) or doubts_about(scene.problem.wave.rho))

    def refresh(self, scene: Scene) -> None:
        self.sliders.show_sliders(scene.problem)
        self.periodic.setChecked(scene.is_periodic)
        closed, remark = self._closed
        show_text(self.period_remark, remark if scene.is_periodic and scene.problem.wave == closed else "")
        offer_on_line(self.add_rho, scene, "a density ρ", _RHO_TIP)
        offer_on_line(self.rho, scene, "a density ρ", _RHO_TIP)
        if (wave := scene.problem.wave) == self._wave:
            return
        self._wave = wave
        text, (left, right) = wave.as_formula()
        self.formula.show_value(text if wave.points is None else "")
        self.doubts.show_doubts(wave_doubts(wave))
        self.left.show_value(_end_text(left))
        self.right.show_value(_end_text(right))
        self._formula_parts.setVisible(wave.points is None)
        self._ends.setVisible(wave.points is None)
        self.points.setVisible(wave.points is not None)
        self.points.show_rows(wave_edits.corners(scene))
        self.atoms.show_rows(np.array(wave.atoms).reshape(-1, 3))
        self.rho.show_value(wave.rho or "")
        self.rho_doubts.show_doubts(doubts_about(wave.rho))
        self.rho_typeset.setVisible(wave.rho is not None)
        self._offer_rho()
        self._typesetter.start()

    def show_tool(self, chosen: type[tools.Tool] | None) -> None:
        for tool, made in self.tools.items():
            made.setChecked(tool is chosen)

    def _choose(self, tool: type[tools.Tool]) -> None:
        self.tool_chosen.emit(tool if self.tools[tool].isChecked() else None)

    def _switch(self, is_periodic: bool) -> None:
        if is_periodic:
            self._closed = closed_wave(self.session.edited_scene.problem.wave)
        if not self.session.edit(lambda scene: wave_edits.with_periodic(scene, is_periodic), "periodic"):
            self.periodic.setChecked(not is_periodic)

    def _start_rho(self) -> None:
        self._rho_parts.show()
        self.rho.setFocus()
        self.add_rho.hide()

    def _offer_rho(self) -> None:
        """The field takes room only while it is in use."""
        is_used = bool(self.rho.text().strip()) or self.rho.hasFocus()
        self._rho_parts.setVisible(is_used)
        self.add_rho.setVisible(not is_used)

    def _typeset(self) -> None:
        self._typesetter.setInterval(0)
        wave = self.session.shot.scene.problem.wave
        if wave.points is None:
            self.typeset.show_latex(lambda: "u_0 = " + parse_formula(wave.as_formula()[0]).latex)
        if (rho := wave.rho) is not None:
            self.rho_typeset.show_latex(lambda: "\\rho_0 = " + parse_formula(rho).latex)

    def _new_atom(self, rows: Floats, after: int) -> tuple[float, ...]:
        left, right = self.session.shot.scene.problem.wave.ends
        return (rows[after, 0] + (right - left) / 4 if len(rows) else (left + right) / 2), 0.5, 0.5


def _end_text(value: float) -> str:
    """Write an end of the interval, as 2π or -π/2 where that is exact."""
    if (fraction := multiple_of_pi(value)) is None:
        return number_text(value)
    factor = {1: "", -1: "-"}.get(fraction.numerator, str(fraction.numerator))
    return f"{factor}π" + f"/{fraction.denominator}" * (fraction.denominator > 1)


def _typed(scene: Scene, text: str | None = None, interval: Span | None = None) -> Scene:
    wave = scene.problem.wave
    old_text, old_interval = wave.as_formula()
    formula = old_text if text is None else text
    typed = replace(wave, example=None, points=None, formula=formula, interval=interval or old_interval)
    return (scene if text is None else sources.without_stock_title(scene)).with_wave(typed).with_view(selection=None)


def _point_after(rows: Floats, index: int) -> tuple[float, ...]:
    if index + 1 < len(rows):
        return tuple((rows[index] + rows[index + 1]) / 2)
    return 2 * rows[index, 0] - rows[index - 1, 0], rows[index, 1]


def _with_atoms(scene: Scene, rows: Floats) -> Scene:
    """Where ν was equal to μ, it goes along with a new μ."""
    old = scene.problem.wave.atoms
    atoms = [(x, mu, nu) for x, mu, nu in rows.tolist()]
    if len(atoms) == len(old):
        atoms = [
            (x, mu, mu if nu == before[2] == before[1] else nu) for (x, mu, nu), before in zip(atoms, old, strict=True)
        ]
    return wave_edits.with_atoms(scene, atoms)
