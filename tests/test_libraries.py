"""The parts of libraries that we use though they are not exported. Check these to raise a cap.

For openpyxl's parser of sheets, run tests/tables/test_workbooks.py.
"""

from importlib.resources import files

import numpy as np
import pyqtgraph as pg
import ziamath
from PyQt6.QtCore import QLineF, QPointF
from pyqtgraph.functions import arrayToQPolygonF
from pyqtgraph.Qt.internals import PrimitiveArray
from ziamath.nodes.nodetools import subglyph
from ziamath.tex import tex2mml
from ziamath.zmath import denamespace, loadedfonts


def test_pyqtgraph_fills_qt_shapes_from_arrays():
    assert list(arrayToQPolygonF(np.array([0.0, 1.0]), np.array([2.0, 3.0]))) == [QPointF(0, 2), QPointF(1, 3)]
    lines = PrimitiveArray(QLineF, 4)
    lines.resize(1)
    lines.ndarray()[:] = 0, 1, 2, 3
    assert list(lines.instances()) == [QLineF(0, 1, 2, 3)] and lines.drawargs()


def test_a_view_box_keeps_the_wheels_factor_in_its_state():
    assert pg.ViewBox().state["wheelScaleFactor"] < 0 and pg.AxisItem("left").tickSpacing(0, 10, 400)[0][0] in (1, 2, 5)


def test_ziamath_lays_a_formula_out_as_a_tree_of_placed_glyphs():
    def leaves(node, parent=None):
        assert not node.nodes or len(node.nodexy) >= len(node.nodes)
        return [leaf for child in node.nodes for leaf in leaves(child, node)] if node.nodes else [(node, parent)]

    root = ziamath.Math(tex2mml("1^{2}"), size=100).node
    (base, parent), (power, _) = leaves(root)
    assert (base.char, power.char, parent.mtag) == ("1", "2", "mn") and power.size < base.size and root.bbox.xmax > 0
    assert subglyph(parent.font.findglyph("2", power.style.mathvariant), parent.font).index == power.glyph.index
    assert "default" in loadedfonts and callable(denamespace)


def test_the_fonts_lie_where_we_read_them():
    assert (files("ziafont") / "fonts/DejaVuSans.ttf").is_file()
    assert (files("ziamath") / "fonts/STIXTwoMath-Regular.ttf").is_file()
