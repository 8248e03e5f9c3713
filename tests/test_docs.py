"""The manual's examples run, and what it names exists."""

import contextlib
import re
import shlex
import subprocess
import sys

import pytest
from support import ROOT, environment, staged

import hsstudio
import solver
from hsstudio.cli import main
from hsstudio.files import keys, sources
from hsstudio.files.reading import scene_from_text
from hsstudio.files.toml_values import KeyTable
from hsstudio.scene.panels import PANELS
from hsstudio.stage.text.captions import LIVE_VALUES, scene_remarks

PAGES = {path.name: path.read_text(encoding="utf-8") for path in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")))}


def examples(language):
    found = re.findall(rf"```{language}\n(.*?)```", "".join(PAGES.values()), re.DOTALL)
    assert found
    return found


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("line", "".join(examples("sh")).splitlines())
def test_commands(line):
    assert main(shlex.split(line)[1:]) == 0


@pytest.mark.parametrize("code", examples("python"), ids=lambda code: code.split()[1])
def test_python(code):
    assert "assert" in code
    exec(code, {})


@pytest.mark.parametrize("text", examples("toml"), ids=len)
def test_scenes(text):
    scene = scene_from_text(text)
    assert scene_remarks(scene) == [] and staged(scene, seconds=3)[1].std() > 10


def anchors(page):
    """Those that GitHub gives to the headings."""
    headings = re.findall(r"^#+ (.*)", PAGES[page], re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_links_lead_somewhere():
    for name, text in PAGES.items():
        folder = ROOT if name == "README.md" else ROOT / "docs"
        for target, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", text):
            path = folder / (target or name)
            assert path.exists(), (name, target)
            assert not anchor or anchor in anchors(path.name), (name, target, anchor)


def options_of(command, capsys):
    with contextlib.suppress(SystemExit):
        main([*command.split(), "--help"])
    return set(re.findall(r"--[a-z-]+", capsys.readouterr().out))


@pytest.mark.parametrize("command", ["", "present", "presets", "solve", "export", "converge", "check", "reproduce"])
def test_the_reference_names_every_option(command, capsys):
    options = options_of(command, capsys)
    assert options and options <= set(re.findall(r"--[a-z-]+", PAGES["commands.md"]))
    assert f"`hsstudio {command}" in PAGES["commands.md"]


def names_in_rows(page, heading):
    """Those in the first column of the tables under this heading, up to the next heading."""
    section = PAGES[page].split(f"\n## {heading}\n")[1].split("\n#")[0]
    return set(re.findall(r"`([\w-]+)", " ".join(re.findall(r"^\|(.*?)\|", section, re.MULTILINE))))


@pytest.mark.parametrize("table", [keys.INITIAL, keys.SOLVER, keys.VIEW, keys.KEYFRAME, keys.NOTE])
def test_each_key_has_a_row_in_its_own_section(table):
    assert names_in_rows("scenes.md", f"`{table.place}`") == set(table.keys)


def test_each_option_of_export_has_a_row(capsys):
    own = options_of("export", capsys) - options_of("check", capsys) - {"--output"}
    assert names_in_rows("commands.md", "Export") >= own


def test_the_reference_names_everything():
    tables = [table for table in vars(keys).values() if isinstance(table, KeyTable)]
    lessons = [name for name, builtin in sources.builtins().items() if builtin.is_lesson]
    expected = {
        "tour.md": PANELS,
        "teaching.md": lessons,
        "captions.md": LIVE_VALUES,
        "scenes.md": {name for table in tables if table is not keys.STYLE for name in table.keys},
        "figures.md": keys.STYLE.keys,
        "python.md": {*solver.__all__, *hsstudio.__all__} - {"__version__"},
    }
    for page, names in expected.items():
        assert [name for name in names if not re.search(rf"[`.{{]{name}\b", PAGES[page])] == []


def test_the_script_draws_every_picture(tmp_path):
    subprocess.run([sys.executable, ROOT / "docs/make_pictures.py", tmp_path], env=environment(), check=True)
    assert {path.name for path in tmp_path.iterdir()} == {path.name for path in ROOT.glob("docs/pictures/*")}
