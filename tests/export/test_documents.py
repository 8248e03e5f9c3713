"""The words in a PDF or an SVG can be searched, copied and read aloud."""

import shutil
import subprocess
import unicodedata
from dataclasses import replace
from itertools import pairwise
from xml.etree import ElementTree

import pytest
from pypdf import PdfReader
from support import scene_of

import hsstudio
from hsstudio.export.exporting import run_export
from hsstudio.export.job import Job
from hsstudio.export.page import Page

TITLE = "<Søren's> wave & α = 0.5"
FIRST, NOTE, SECOND = "The first flow has u_x → −∞ and ṡ < 0", "волна at t = 0.000", "Now t is 1.000"
LESSON = replace(
    scene_of(
        "points = [[0, 1], [1, 0]]",
        'projection = "none"',
        r"""
[view]
panels = ["u"]
[[keyframes]]
at = 0
caption = 'The first flow has $u_x \to -\infty$ and $\dot s < 0$'
[[keyframes]]
at = 1
t = 1
caption = 'Now $t$ is {{t}}'
[[notes]]
text = 'волна at $t = {{t}}$'
""",
    ),
    title=r"<Søren's> wave & $\alpha = {{alpha}}$",
)


def export(scene, path, **options):
    run_export(Job(scene, path, **options), lambda *_: None, lambda _: None)
    return path


def composed(lines):
    return [unicodedata.normalize("NFC", line) for line in lines]


def test_a_handout_has_a_title_and_each_page_its_words(tmp_path, qapp):
    document = PdfReader(export(LESSON, tmp_path / "a.pdf", steps=True))
    assert document.metadata.title == document.xmp_metadata.dc_title["x-default"] == TITLE
    first, second = (composed(page.extract_text().splitlines()) for page in document.pages)
    assert first == [TITLE, NOTE, FIRST] and second == [TITLE, "волна at t = 1.000", SECOND]


def test_an_svg_has_a_title_and_unseen_words_and_no_stamp_to_spell_out(tmp_path, qapp):
    root = ElementTree.parse(export(LESSON, tmp_path / "a.svg", at=0)).getroot()
    texts = root.findall(".//{*}text")
    assert root.findtext("{*}title") == TITLE and composed(text.text for text in texts) == [TITLE, NOTE, FIRST]
    assert {text.get("fill-opacity") for text in texts} == {"0"} and root.find("{*}desc") is None
    assert hsstudio.load(tmp_path / "a.svg").title == LESSON.title


def test_the_words_of_a_pdf_are_unseen_on_every_page(tmp_path, qapp):
    for page in PdfReader(export(LESSON, tmp_path / "a.pdf", steps=True, size=Page(17, 11)), strict=True).pages:
        operations = page.get_contents().operations
        assert operations[0] == ([3], b"Tr") and [operator for _, operator in operations].count(b"Tr") == 1
        assert "волна" in page.extract_text()


@pytest.mark.skipif(not shutil.which("pdftops"), reason="needs poppler")
def test_a_captioned_figure_stays_a_drawing_as_eps(tmp_path, qapp):
    scene = scene_of('formula = "1-abs(x)"\ninterval = [-1, 1]').with_view(theme="paper", caption="A tent, $u_0$")
    path = export(scene.overridden(panels=("u", "F")), tmp_path / "a.pdf", size=Page(8.5, 6))
    done = subprocess.run(["pdftops", "-eps", path, "-"], capture_output=True, check=True)
    drawing = done.stdout.partition(b"%%EndSetup")[2]
    assert not done.stderr and b"/ImageType" not in drawing and drawing.count(b" c\n") > 100
    assert b"/ca 0" not in path.read_bytes()  # Other converters go by this.


def test_a_figure_whose_theme_hides_the_title_still_has_it(tmp_path, qapp):
    scene = replace(LESSON, title="Ramp $u_0$").with_view(theme="paper")
    document = PdfReader(export(scene, tmp_path / "a.pdf", size=Page(8.5, 6), snapshots=(0, 1)))
    assert document.metadata.title == "Ramp u_0"


@pytest.mark.parametrize("view", ["selection = [-0.6467, -0.6427]", "selection = [0.5, 0.5000000001]\nt = 2"])
def test_a_stroke_of_no_length_leaves_no_broken_path_in_a_pdf(tmp_path, qapp, view):
    scene = scene_of('formula = "abs(x-2)"\ninterval = [0, 4]', rest=f"[view]\n{view}")
    (page,) = PdfReader(export(scene, tmp_path / "a.pdf", size=Page(8.5, 6))).pages
    operators = [operator for _, operator in page.get_contents().operations]
    assert {before for before, operator in pairwise(operators) if operator == b"h"} <= {b"m", b"l", b"c", b"h", b"re"}
