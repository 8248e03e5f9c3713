"""Our outlines have the ink of ziamath's own drawing, no less and no more."""

from xml.etree import ElementTree

import numpy as np
import pytest
import ziamath
from PyQt6.QtCore import QRectF
from PyQt6.QtGui import QImage, QPainter
from PyQt6.QtSvg import QSvgRenderer
from support import rgb

from hsstudio.formulas import parse_formula
from hsstudio.stage.text.latex import typeset
from hsstudio.stage.text.mathml import mathml
from hsstudio.stage.text.maths_outlines import EM

SIZE = 32
TALL = r"\begin{matrix}a\\b\\c\\d\\e\end{matrix}"
WIDE = "a+b+c+d+e+f"
FENCES = ["()", "[]", (r"\{", r"\}"), "||", (r"\|", r"\|"), (r"\langle", r"\rangle"), (r"\lfloor", r"\rceil")]
OVER = "underbrace overbrace overline underline widehat widetilde overrightarrow overleftarrow sqrt boxed xrightarrow"
FORMULAS = [
    r"|u_x||\xi|",
    r"\left|\int u\right|",
    r"\underbrace{a+b}",
    r"\begin{cases}1&x<0\\2&x<1\\3&x<2\\4&x<3\end{cases}",
    r"\|u\|_\infty \le \big|x\big| \Bigg|y\Bigg| \left.\frac{a}{b}\right|_0",
    r"\sum_{k=1}^\infty \prod_j \oint \iint_D \lim_{x\to0} \frac{\partial u}{\partial x} \binom{n}{k}",
    r"\hat u \bar v \tilde w \dot x \ddot y \vec z u'' \neq \pm \mathbb R \mathcal A \mathbf{12} 10^{-3}",
    rf"\sqrt{{{TALL}}} \sqrt[3]{{x}}",
    r"\begin{vmatrix}a&b\\c&d\end{vmatrix} \begin{Vmatrix}a\\c\end{Vmatrix} \begin{pmatrix}a\\b\end{pmatrix}",
    r"\left\{x \middle| \frac{x}{2}\right\} a\phantom{b}c \overset{!}{=}",
    *(rf"\left{left} x \right{right} \left{left} {TALL} \right{right}" for left, right in FENCES),
    *(rf"\{command}{{x}} \{command}{{{WIDE}}}" for command in OVER.split()),
    *(parse_formula(text).latex for text in ("exp(-|x/2|)", "||x|-1|/|x/3|", "floor(x/2) sqrt(1/(1+x^2))")),
]


def ink(box, paint):
    image = QImage(round(box.width() * SIZE), round(box.height() * SIZE), QImage.Format.Format_RGB32)
    image.fill(0xFFFFFF)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        paint(painter, QRectF(image.rect()))
    return 255 - rgb(image)[..., 1]


def strays(these, those):
    """How many dark pixels of one picture have no ink beside them in the other."""
    near = np.max([np.roll(those, (down, across), (0, 1)) for down in (-1, 0, 1) for across in (-1, 0, 1)], axis=0)
    return np.count_nonzero((these > 128) & (near < 64))


@pytest.mark.parametrize("source", FORMULAS)
def test_no_sign_is_lost(source):
    for inline in (True, False):
        maths = typeset(source, inline)
        left, top, right, bottom = (round(side) for side in maths.box.getCoords())
        box = QRectF(left - 2, top - 2, right - left + 4, bottom - top + 4)
        drawing = ElementTree.Element("svg", viewBox=" ".join(str(EM * side) for side in box.getRect()))
        ziamath.Math(mathml(source, inline, lambda letter: True), size=EM).node.draw(0, 0, drawing)
        theirs = ink(box, QSvgRenderer(ElementTree.tostring(drawing)).render)
        x, y = -box.left() * SIZE, -box.top() * SIZE
        ours = ink(box, lambda painter, _, maths=maths, x=x, y=y: maths.paint(painter, x, y, SIZE, "black"))
        assert theirs.max() == 255 and (strays(theirs, ours), strays(ours, theirs)) == (0, 0)
