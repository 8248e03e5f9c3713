import subprocess
import sys

import pytest
from support import ROOT, environment

from hsstudio.stage.text.labels import MATH_SCALE, label
from hsstudio.stage.text.latex import typeset

FIRST_PICTURE = """
import sys
import hsstudio
from hsstudio.export.offscreen import start_qt
start_qt()
from support import staged
staged(hsstudio.load("cosine"), (320, 180))
print("ziamath" in sys.modules)
"""


@pytest.mark.parametrize(
    ("symbol", "latex"), [("u", "u"), ("h", "h"), ("F", "F"), ("α", r"\alpha"), ("ξ", r"\xi"), ("∞", r"\infty")]
)
def test_a_symbol_has_the_same_shape_in_a_label_as_in_a_formula(symbol, latex):
    own = label(f"${symbol}$").scaled(1 / MATH_SCALE).path.boundingRect()
    other = typeset(latex).parts[-1].choices[0].path.boundingRect()
    assert (own.width(), own.top(), own.bottom()) == pytest.approx(
        (other.width(), other.top(), other.bottom()), abs=2e-3
    )


def test_the_first_picture_does_not_wait_for_the_typesetter():
    tests = ROOT / "tests"
    done = subprocess.run([sys.executable, "-c", FIRST_PICTURE], cwd=tests, env=environment(), capture_output=True)
    assert done.stdout.strip() == b"False", done.stderr
