"""The manual's recipe for a panel, carried out on a copy of the package."""

import re
import shutil
import subprocess
import sys
import textwrap

import numpy as np
from support import ROOT, channels, environment, png

from hsstudio.files.embedding import read_stamp
from hsstudio.stage.theme import THEMES


def test_a_panel_is_one_entry_and_one_file(tmp_path):
    manual = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    entry, module = re.findall(r"```(?:text|py)\n(.*?)```", manual[manual.index("**A panel.**") :], re.DOTALL)[:2]
    for package in ("hsstudio", "solver", "resources"):
        shutil.copytree(ROOT / package, tmp_path / package)
    table = tmp_path / "hsstudio/scene/panels.py"
    opening = "_ENTRIES = (\n"
    table.write_text(table.read_text("utf-8").replace(opening, opening + textwrap.indent(entry, "    ")), "utf-8")
    keys = tmp_path / "hsstudio/files/keys.py"
    keys.write_text(re.sub(r"(?m)^FORMAT = \d+", "FORMAT = 4", keys.read_text("utf-8")), "utf-8")
    (tmp_path / "hsstudio/stage/panels/lost.py").write_text(module, "utf-8")
    (tmp_path / "a.toml").write_text(
        '[initial]\nexample = "multipeakon"\n[view]\npanels = ["lost"]\nt = 3\ncamera = { lost = [0, 0.6] }'
    )
    command = [sys.executable, "-m", "hsstudio", "export", "a.toml", "-o", "a.png", "--size", "960x540"]
    subprocess.run(command, cwd=tmp_path, env=environment(PYTHONPATH=str(tmp_path)), check=True)
    assert read_stamp(tmp_path / "a.png").startswith("format = 4")
    # The particles from ξ = 2.5 to 4.5 have broken, and lost energy evenly: a rising line over the right half.
    rows, columns = np.nonzero(
        np.abs(png(tmp_path / "a.png") - channels(THEMES["light"].broken)).max(axis=-1)[60:] < 20
    )
    right = columns > 480
    assert np.ptp(columns[right]) > 330 and np.corrcoef(columns[right], rows[right])[0, 1] < -0.99
