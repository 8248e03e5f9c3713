"""The saved scenes from format 2 on open whole, and between them use every key. No one scene can have them all."""

import tomllib

import pytest
from support import ROOT, staged

from hsstudio.files import keys, sources
from hsstudio.files.toml_values import KeyTable
from hsstudio.files.writing import scene_to_text
from hsstudio.scene.names import names_in
from hsstudio.scene.panels import AXES, PANELS
from hsstudio.scene.style import COLOURS

SAVED = {path.stem: path for path in sorted(ROOT.glob("tests/files/saved/format-[2-9]*.toml"))}
DOCUMENTS = [tomllib.loads(path.read_text(encoding="utf-8")) for path in SAVED.values()]


@pytest.mark.parametrize(("path", "document"), list(zip(SAVED.values(), DOCUMENTS, strict=True)), ids=list(SAVED))
def test_it_opens_whole(path, document):
    scene = sources.load(path)
    spelled, written = scene.original.scene, tomllib.loads(scene_to_text(scene.original.scene))
    assert document["format"] == int(path.stem[7]) and spelled.remarks == ()
    assert written.pop("format") == (4 if names_in(spelled) else document["format"])
    assert written == {name: content for name, content in document.items() if name not in ("format", "breakings")}
    assert staged(scene, seconds=3)[1].std() > 10


def test_it_means_the_same():
    whole, graded, points = (sources.load(SAVED[f"format-2{end}"]).solve() for end in ("", "-accuracy", "-points"))
    assert whole.form == "one-sided" and whole.at(0).rho([0.1, 1]) == pytest.approx([0.5, 0])
    assert graded.error <= 1e-3 and points.at(2).rho(1.5) == pytest.approx(10)
    assert sources.load(SAVED["format-3-periodic"]).solve().lap == pytest.approx(9.155272)


def test_no_key_is_missing():
    def within(tables, name):
        found = [table[name] for table in tables if name in table]
        return [entry for each in found for entry in (each if isinstance(each, list) else [each])]

    views = within(DOCUMENTS, "view")
    styles = within(views, "style")
    places = [
        (keys.TOP_NAMES, DOCUMENTS),
        (keys.INITIAL.keys, within(DOCUMENTS, "initial")),
        (keys.SOLVER.keys, within(DOCUMENTS, "solver")),
        (keys.SLIDER.keys, within(within(DOCUMENTS, "sliders"), "a")),
        (keys.VIEW.keys, views),
        (keys.STYLE.keys, styles),
        (COLOURS, within(styles, "colours")),
        ((*AXES, *keys.CAMERA.keys), within([*views, *within(DOCUMENTS, "keyframes")], "camera")),
        (keys.VARIANT.keys, within(DOCUMENTS, "variants")),
        (keys.KEYFRAME.keys, within(DOCUMENTS, "keyframes")),
        (keys.NOTE.keys, within(DOCUMENTS, "notes")),
    ]
    assert [name for declared, tables in places for name in declared if not any(name in t for t in tables)] == []


def test_each_key_and_panel_says_which_format_introduced_it():
    listed = tomllib.loads((ROOT / "tests/files/formats.toml").read_text(encoding="utf-8"))
    tables = {name.lower(): table.keys for name, table in vars(keys).items() if isinstance(table, KeyTable)}
    declared = {
        (kind, name): each.since for kind, own in (tables | {"panels": PANELS}).items() for name, each in own.items()
    }
    known = {
        (kind, name): int(since) for since, kinds in listed.items() for kind in kinds for name in kinds[kind].split()
    }
    assert declared == known and max(map(int, listed)) == keys.FORMAT
