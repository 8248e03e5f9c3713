"""Unpacks the newest archive in dist/ and uses its command line: `python3 run.py test bundle/check.py`."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from workbooks import write_workbook

from hsstudio.files import sources
from hsstudio.files.formats import ENDINGS, FORMATS

DIST = Path(__file__).parents[1] / "dist"
SUFFIX = ".exe" if sys.platform == "win32" else ""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    place = tmp_path_factory.mktemp("download") / "Søren's 波 folder"
    archives = DIST.glob("hsstudio-*.zip" if sys.platform == "win32" else "hsstudio-*.tar.xz")
    shutil.unpack_archive(max(archives, key=os.path.getmtime), place)
    return place / "HS Studio"


@pytest.fixture
def hsstudio(folder, tmp_path):
    """Runs the program with nothing on the path, and with a solver.py in the way."""
    (tmp_path / "solver.py").write_text("raise SystemExit('the wrong solver')")
    left_out = ("PYTHON", "QT_", "DISPLAY", "LANG", "LC_")
    kept = {name: value for name, value in os.environ.items() if not name.startswith(left_out)}

    def run(*words, status=0):
        command = [folder / f"hsstudio{SUFFIX}", *words]
        done = subprocess.run(command, cwd=tmp_path, env=kept | {"PATH": ""}, capture_output=True, encoding="utf-8")
        assert done.returncode == status, done.stderr
        return done

    return run


def test_it_has_every_preset_and_lesson(hsstudio):
    assert [line.split()[0] for line in hsstudio("presets").stdout.splitlines()] == list(sources.builtins())


@pytest.mark.parametrize("ending", ENDINGS)
def test_a_lesson_is_exported_without_a_remark_and_opens_again(hsstudio, tmp_path, ending):
    is_picture = next(each.is_picture for each in FORMATS if each.ending == ending)
    said = hsstudio("export", "why-waves-break", "-o", f"å α{ending}", "--size=640x360", "--duration=0.2").stderr
    assert f"Wrote å α{ending}" in said and "Qt" not in said and "qt." not in said and "Warning" not in said
    assert (tmp_path / f"å α{ending}").stat().st_size
    if is_picture:
        assert sources.load(tmp_path / f"å α{ending}").keyframes == sources.load("why-waves-break").keyframes


@pytest.mark.parametrize("lesson", [name for name, builtin in sources.builtins().items() if builtin.is_lesson])
def test_each_step_of_each_lesson_is_drawn(hsstudio, lesson):
    assert hsstudio("export", lesson, "-o", "a.pdf", "--steps").stderr.endswith("Wrote a.pdf\n")


@pytest.mark.parametrize("name", ["å.xlsx", "å.ods"])
def test_a_workbook_is_read_by_a_child(hsstudio, tmp_path, name):
    write_workbook(tmp_path / name, wave=[["x", "u"], [0, 1], [2, 0]])
    assert hsstudio("solve", name, "--t=0", "--x=1").stdout.splitlines()[1].startswith("1.0,0.5,")


def test_bad_input_is_refused(hsstudio):
    assert "Did you mean 'cosine'?" in hsstudio("solve", "cosin", "--t=0", status=2).stderr


def test_it_has_the_licences_and_no_unused_part(folder):
    texts = b"".join(file.read_bytes() for file in folder.glob("Licences/*/*"))
    for words in ("GNU GENERAL PUBLIC", "GNU LESSER GENERAL", "PYTHON SOFTWARE FOUNDATION", "Bitstream", "NumPy"):
        assert words.encode() in texts
    unused = ("*Qt*Network*", "*Qt*Pdf*", "*Qt*Qml*", "_pytest", "*qgtk*")
    assert [file for pattern in unused for file in folder.rglob(pattern)] == []
