"""Sizes in cm, mm, in and pt."""

import re
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image

import hsstudio
from hsstudio.cli import main
from hsstudio.export.page import parse_size, size_text
from solver.errors import InputError


def export(path, options):
    return main(["export", "ramp", "-o", str(path), *options.split()])


def media_box(path):
    return [float(word) for word in re.search(rb"/MediaBox \[(.*?)\]", path.read_bytes())[1].split()]


@pytest.mark.parametrize("text", ["2.54x5.08cm", "25.4 x 50.8 mm", "1X2IN", "72×144pt", "2.54cmx2in"])
def test_each_unit(text):
    assert parse_size(text).points == pytest.approx((72, 144))
    assert parse_size(size_text(parse_size(text))).points == pytest.approx((72, 144))


@pytest.mark.parametrize("text", ["8.5x6", "8.5cmx6", "8x6km", "8cm", "0x6cm", "900x6cm", "800pxx6cm", "-8x6cm"])
def test_a_bad_size_is_refused(text):
    with pytest.raises(InputError):
        parse_size(text)


@pytest.mark.parametrize("more", ["--panels u", "--snapshots 0,1"])
def test_each_format_has_exactly_the_size(tmp_path, more):
    for name in ("a.pdf", "a.svg", "a.png"):
        assert export(tmp_path / name, f"--size 8.5x3.52cm --dpi 254 {more}") == 0
        assert hsstudio.load(tmp_path / name).title == hsstudio.load("ramp").title
    assert media_box(tmp_path / "a.pdf") == pytest.approx([0, 0, 8.5 / 2.54 * 72, 3.52 / 2.54 * 72], abs=1e-3)
    content = (tmp_path / "a.pdf").read_bytes()
    assert content[int(content.split(b"startxref")[-1].split()[0]) :].startswith(b"xref")
    root = ElementTree.parse(tmp_path / "a.svg").getroot()
    assert (root.get("width"), root.get("height")) == ("85mm", "35.2mm")
    with Image.open(tmp_path / "a.png") as image:
        assert image.size == (850, 352) and image.info["dpi"] == pytest.approx((254, 254))


def test_numbered_pages_have_no_leading_zeros(tmp_path, capsys):
    assert export(tmp_path / "f-%d.pdf", "--size 3x2in --theme paper --fps 11 --duration 1") == 0
    assert {path.name for path in tmp_path.iterdir()} == {f"f-{k}.pdf" for k in range(11)}
    assert media_box(tmp_path / "f-10.pdf") == [0, 0, 216, 144]
    assert capsys.readouterr().err.count("leaves out") == 1


def test_a_transparent_still_over_white_is_the_opaque_one(tmp_path):
    export(tmp_path / "a.png", "--size 8x6cm --dpi 100 --panels u --transparent")
    export(tmp_path / "b.png", "--size 8x6cm --dpi 100 --panels u")
    with Image.open(tmp_path / "a.png") as clear, Image.open(tmp_path / "b.png") as opaque:
        assert np.median(np.asarray(clear)[..., 3]) == 0
        flat = Image.alpha_composite(Image.new("RGBA", clear.size, "white"), clear).convert("RGB")
        assert np.abs(np.asarray(flat).astype(int) - np.asarray(opaque)).max() <= 4


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("a.mp4", "--transparent", "transparent"),
        ("a.png", "--size 1x1m", "8.5x6cm"),
        ("a.png", "--dpi 0", "dpi"),
        ("a.png", "--size 100x70cm", "another dpi"),
    ],
)
def test_refusals(tmp_path, capsys, name, options, words):
    assert export(tmp_path / name, options) == 2 and words in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == []


def test_a_study_is_drawn_on_a_page_of_its_size(tmp_path):
    path = tmp_path / "errors.pdf"
    assert main(["converge", "cusp", "--dx", "0.1,0.05", "--size", "3x5in", "--theme", "paper", "-o", str(path)]) == 0
    assert media_box(path) == [0, 0, 216, 360] and hsstudio.load(path).view.theme == "paper"
