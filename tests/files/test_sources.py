"""The presets and lessons, as the window lists them."""

import subprocess
import sys
from pathlib import Path

from hsstudio.files import sources


def test_the_listed_titles_are_the_scenes_own():
    titles = sources.titles()
    assert titles["cosine"] == "Cosine wave"
    assert titles == {name: sources.load(name).title for name in sources.builtins()}


def test_opening_on_a_preset_does_not_wait_for_the_formula_parser():
    code = (
        "import sys; from hsstudio.files import sources as s; scene = s.load('cosine'); "
        "assert s.titles() and s.is_ready_made(scene) and s.has_wave_of(scene, 'cosine'); "
        "sys.exit('lark' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True, cwd=Path(__file__).parents[2])
