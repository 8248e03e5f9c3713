"""Help: the equation, the panels, the keys and the citation."""

from collections.abc import Iterable
from html import escape

from PyQt6.QtWidgets import QDialog, QTabWidget, QTextBrowser, QWidget

from hsstudio import __version__
from hsstudio.app.session import Session
from hsstudio.app.viewport.presenter_overlay import KEYS
from hsstudio.app.widgets.basic import boxed, column, named, text_label
from hsstudio.app.widgets.formula_view import FormulaView
from hsstudio.problem.equation import equation_of
from hsstudio.scene.panels import PANELS

_IDEA = """
<p>This is the Hunter–Saxton equation, a model for waves of orientation in a liquid crystal.
Each point of the wave travels at the speed <i>u</i>. Where the wave falls, faster points catch up with slower ones
and the slope becomes infinite in a finite time: the wave <b>breaks</b>. It stays continuous, but the energy
∫<i>u</i><sub><i>x</i></sub>² d<i>x</i> of that stretch gathers in a single point.</p>
<p>The equation does not say what happens next. <b>α is that choice</b>: the fraction of the gathered energy that is
removed. With α = 0 all of it spreads out again (conservative), and with α = 1 none does (dissipative).
Until the first breaking, α makes no difference.</p>
<p><b>Try it.</b> Choose the preset <i>Collapsing ramp</i>, press End, and drag α.</p>
<p>The panels over <i>x</i> stand still and watch places (Eulerian). Those over ξ ride along with the points of the
wave, called particles (Lagrangian). A particle's label ξ is its place at <i>t</i> = 0 plus the energy to its left.
Point at any curve to see one particle in all of them.</p>
"""
_MOUSE = (
    ("Point", "mark one particle in every panel"),
    ("Click", "in Explore, pin that particle or let go of it; on a note, select it"),
    ("Double-click", "enlarge a panel, or go back; on an axis, type its limits; on a note, edit it"),
    ("Right-click", "add a note, and more"),
    ("Drag a title, or a gap", "move a panel, or resize it"),
    ("Wheel", "zoom; over an axis, only along it"),
    ("Drag", "pan; in a ξ panel, select particles"),
    ("Shift-drag, right-drag", "pan in any panel"),
)
_CITATION = f"""
<p><b>HS Studio {__version__}</b> computes with the method of</p>
<p>Christiansen, Grunert, Nordli and Solem, <i>A convergent numerical algorithm for α-dissipative solutions of the
Hunter–Saxton equation</i>, arXiv:2303.08763.</p>
<p>α that depends on position follows Christiansen and Grunert, arXiv:2404.11174.</p>
<p>The two-component system is that of Grunert and Nordli, arXiv:1610.05673.</p>
<p>On a circle, α = 0 is the flow of Lenells, whom the first paper cites. There α &gt; 0 is our own extension, and we
know of no published theory for it.</p>
<p>It is built on PyQt6 (GPL 3 or commercial), pyqtgraph and numpy, and writes movies with FFmpeg (GPL).</p>
"""


class HelpDialog(QDialog):
    def __init__(self, parent: QWidget, session: Session, keys: Iterable[tuple[str, str]]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Help")
        self._session = session
        self.equation = FormulaView("The Hunter–Saxton equation", 23)
        self.equation.setToolTip("The equation that the open scene solves.")
        self.which = text_label(tone="muted", wrap=True)
        self._show_equation()
        session.changed.connect(self._show_equation)
        panels = "".join(
            f"<p><b>{escape(entry.plain_title)}</b><br>{escape(entry.explanation)}</p>" for entry in PANELS.values()
        )
        controls = _table("Mouse", _MOUSE) + _table("Keys", keys) + _table("While presenting", KEYS)
        self.tabs = named(QTabWidget(), "Help topics", "")
        self.tabs.addTab(boxed(column(self.equation, self.which, _page("The equation", _IDEA)), 8), "The equation")
        for title, text in (("Panels", panels), ("Keys", controls), ("Citation", _CITATION)):
            self.tabs.addTab(boxed(column(_page(title, text)), 8), title)
        self.setLayout(column(boxed(column(self.tabs), 10)))
        self.resize(660, 520)

    def _show_equation(self) -> None:
        latex, words = equation_of(self._session.scene.problem)
        if words != self.which.text():
            self.which.setText(words)
            self.equation.show_latex(lambda: latex)


def _page(name: str, text: str) -> QTextBrowser:
    page = named(QTextBrowser(), name, "")
    page.setHtml(text)
    return page


def _table(title: str, rows: Iterable[tuple[str, str]]) -> str:
    body = "".join(
        f"<tr><td width=190><b>{escape(keys)}</b></td><td>{escape(meaning)}</td></tr>" for keys, meaning in rows
    )
    return f"<h3>{title}</h3><table cellpadding=2>{body}</table>"
