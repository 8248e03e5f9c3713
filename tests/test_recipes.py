"""The manual's recipes for a panel, a step's value and an overlay, each carried out on a copy of the package."""

import re
import shutil
import subprocess
import sys
import textwrap

import numpy as np
import pytest
from support import ROOT, channels, environment, png

from hsstudio.files.embedding import read_stamp
from hsstudio.stage.theme import THEMES

LIGHT = THEMES["light"]


def recipe(title):
    manual = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    return re.findall(r"```(?:text|py)\n(.*?)```", manual.split(f"**{title}.**")[1].split("\n**")[0], re.DOTALL)


def insert(path, code, before):
    """Puts the code in front of the first line that starts with that text, as far indented."""
    text = path.read_text("utf-8")
    line = re.search(rf"(?m)^( *){re.escape(before)}", text)
    path.write_text(text[: line.start()] + textwrap.indent(code, line[1]) + text[line.start() :], "utf-8")


@pytest.fixture
def copy(tmp_path):
    for package in ("hsstudio", "solver", "resources"):
        shutil.copytree(ROOT / package, tmp_path / package)
    keys = tmp_path / "hsstudio/files/keys.py"
    keys.write_text(re.sub(r"(?m)^FORMAT = \d+", "FORMAT = 5", keys.read_text("utf-8")), "utf-8")
    return tmp_path / "hsstudio"


def pixels_in(colour, copy, scene, *options):
    """The rows and the columns of that colour under the header, in a picture of the multipeakon."""
    folder = copy.parent
    (folder / "a.toml").write_text(f'[initial]\nexample = "multipeakon"\n{scene}')
    command = [sys.executable, "-m", "hsstudio", "export", "a.toml", "-o", "a.png", "--size", "960x540", *options]
    subprocess.run(command, cwd=folder, env=environment(PYTHONPATH=str(folder)), check=True)
    return np.nonzero(np.abs(png(folder / "a.png") - channels(colour)).max(axis=-1)[70:] < 20)


def test_a_panel_is_one_entry_and_one_file(copy):
    entry, module = recipe("A panel")
    insert(copy / "scene/panels.py", entry, before="PanelEntry(")
    (copy / "stage/panels/lost.py").write_text(module, "utf-8")
    rows, columns = pixels_in(LIGHT.broken, copy, '[view]\npanels = ["lost"]\nt = 3\ncamera = { lost = [0, 0.6] }')
    assert read_stamp(copy.parent / "a.png").startswith("format = 5")
    # The particles from ξ = 2.5 to 4.5 have broken, and lost energy evenly: a rising line over the right half.
    right = columns > 480
    assert np.ptp(columns[right]) > 330 and np.corrcoef(columns[right], rows[right])[0, 1] < -0.99


def test_a_steps_value_is_one_entry_a_control_and_its_drawing(copy):
    entry, control, drawing = recipe("A value that a step can change")
    insert(copy / "scene/picture.py", entry, before="panels: ")
    insert(copy / "app/commands/menus.py", control, before='switch("trails"')
    insert(copy / "stage/panels/wave.py", drawing, before="super().draw_live")
    steps = '[view]\npanels = ["u"]\n[[keyframes]]\nat = 0\nzero_line = true\n[[keyframes]]\nat = 1\nt = 1'
    rows, columns = pixels_in(LIGHT.highlight, copy, steps, "--at", "1")  # The second step inherits it.
    assert np.ptp(rows) < 4 and np.ptp(columns) > 800
    assert "zero_line = true" in (stamp := read_stamp(copy.parent / "a.png")) and stamp.startswith("format = 5")


def test_an_overlay_needs_only_u(copy):
    made, listed = recipe("An overlay")
    insert(copy / "results/overlays.py", made, before="def rows_of_state")
    insert(
        copy / "results/run.py", "from hsstudio.results.overlays import DriftOverlay, Name\n" + listed, "wants_exact = "
    )
    view = '[view]\nlayout = ["u", "V"]\nt = 1\ncamera = { x = [0, 4], u = [0.1, 1.1] }'
    rows, columns = pixels_in(LIGHT.variants[3], copy, view)
    assert rows.max() < 230  # It is not in the lower panel.
    assert columns[rows.argmin()] == pytest.approx(492, abs=12)  # The crest has gone from x = 1 to the middle, x = 2.
