"""The manual's recipe for a new format, carried out in a copy of the package."""

import re
import shutil
import subprocess
import sys

import pytest
from support import ROOT, environment, movie_frames

from hsstudio.files.formats import Format, Output

USE_IT = """
import hsstudio, hsstudio.cli as cli
assert cli.main("export ramp -o a.mov --size 64x36 --fps 3 --duration 1".split()) == 0
assert hsstudio.load("a.mov") == hsstudio.load("ramp")
from hsstudio.app.dialogs.export_form import CHOICES
print(CHOICES[".mov"])
cli.main(["export", "--help"])
"""


def test_the_manuals_recipe_gives_a_quicktime_movie_that_reopens(tmp_path):
    for folder in ("hsstudio", "solver", "resources"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    entry = re.search(r'`(Format\("\.mov".*?)`', (ROOT / "docs/architecture.md").read_text(encoding="utf-8"))[1]
    table = tmp_path / "hsstudio/files/formats.py"
    table.write_text(table.read_text(encoding="utf-8").replace("FORMATS = (", f"FORMATS = ({entry},"), encoding="utf-8")
    printed = subprocess.check_output(
        [sys.executable, "-c", USE_IT], cwd=tmp_path, env=environment(PYTHONPATH=str(tmp_path)), encoding="utf-8"
    )
    assert printed.startswith("QuickTime movie\n") and ".mov" in printed
    content = (tmp_path / "a.mov").read_bytes()
    assert content[4:12] == b"ftypqt  " and b"avc1" in content
    assert len(movie_frames(tmp_path / "a.mov")) == 3


@pytest.mark.parametrize("output", [Output.VIDEO, Output.STILL])
def test_an_entry_that_does_not_say_how_to_write_is_refused(output):
    with pytest.raises(ValueError, match="needs a"):
        Format(".new", "New", output)
