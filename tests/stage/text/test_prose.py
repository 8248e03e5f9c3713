import os
import shutil
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from PyQt6.QtCore import QRectF
from PyQt6.QtGui import QImage, QPainter
from support import ROOT, composed, rgb, staged

from hsstudio.files import sources
from hsstudio.scene.keyframe import Keyframe
from hsstudio.stage.caption_area import caption_box
from hsstudio.stage.header import header_for
from hsstudio.stage.text.captions import prose, remarks_on, scene_remarks
from hsstudio.stage.text.fonts import _MATHS, _file
from hsstudio.stage.text.labels import CENTRE, LEFT
from hsstudio.stage.text.latex import typeset

RAMP = sources.load("ramp")
CASES = r"$u_0=\begin{cases}1 & x<0\\ 1-x & 0\le x\le 1\\ 0 & \text{otherwise}\end{cases}$"
TALL = [CASES, r"$\underbrace{u_x^2}_{\text{energy}}$", r"So \[\int_0^1 \frac{a}{b}\] holds"]


def ink(paint, size=(700, 300), opacity=1.0):
    image = QImage(*size, QImage.Format.Format_RGB32)
    image.fill(0xFFFFFF)
    with QPainter(image) as painter:
        painter.setOpacity(opacity)
        paint(painter)
    return 255 - rgb(image)[..., 1]


def line(text, **values):
    return ink(lambda painter: prose(text, values).paint_line(painter, 10, 100, 40, "black"))


def extent(picture):
    rows, columns = np.nonzero(picture > 40)
    return columns.min(), rows.min(), columns.max(), rows.max()


@pytest.mark.parametrize(
    ("typed", "same"),
    [
        (r"$\mathbb R$", "$ℝ$"),
        (r"$\mathbb{1}$", "$𝟙$"),
        (r"$x\not= y$", r"$x\neq y$"),
        (r"$\text{if $x>0$}$", r"$\text{if }{x>0}$"),
        (r"\(t = 2/\pi\)", r"$t = 2/\pi$"),
        ("$t = {{t}}$", "$t = {1.25}$"),
    ],
)
def test_two_spellings_give_one_picture(typed, same):
    assert prose(typed, {"t": "1.25"}).remarks == ()
    assert line(typed, t="1.25").any() and np.array_equal(line(typed, t="1.25"), line(same))


def test_signs_take_no_space_and_relations_do():
    def width(source):
        return typeset(source).width

    minus = width(r"\text{−}") - 0.01
    for signed in ("[-1,1]", "(1,-1)", r"\{-1\}", "|-1|", r"1\cdot-1", "1=-1"):
        assert width(signed) - width(signed.replace("-", "")) == pytest.approx(minus, abs=0.02)
    assert width("|1|-1") - width("|1|1") > minus + 0.4
    assert width("1:=1") - width(r"1\text{≔}1") > 0.5
    assert width(r"\text{x=-1 <\&}") > 2
    assert width(r"\begin{matrix}1&1\end{matrix}") - width("11") == pytest.approx(1, abs=0.02)


@pytest.mark.parametrize("text", [*TALL, "Several plain words that have to be wrapped", "W" * 60])
@pytest.mark.parametrize("align", [LEFT, CENTRE])
def test_a_block_holds_all_its_ink(text, align):
    block = prose(text, {}).block(30, 400)
    left, top, right, bottom = extent(ink(lambda painter: block.paint(painter, 50, 50, "black", align)))
    assert block.size == 30 and block.width <= 400
    assert 49 <= left < 65 and 35 + block.width < right <= 51 + block.width  # A table has a margin under half an em.
    assert top >= 50 and bottom <= 50 + block.height


def test_a_block_fades_with_the_painter():
    block = prose(r"\textbf{Bold} $\sqrt{x}$", {}).block(60, 600)
    assert ink(lambda painter: block.paint(painter, 0, 0, "black"), opacity=0.5).max() == pytest.approx(128, abs=2)


@pytest.mark.parametrize("text", TALL)
def test_the_band_grows_for_tall_maths(text):
    frame = composed(RAMP.with_view(caption=text)).frame
    box = caption_box(frame, text, QRectF(0, 0, 1900, 1060))
    assert prose(text, {}).fitted(32, box.width(), box.height()).size == 32


def test_only_tall_maths_takes_more_than_two_lines_and_only_in_its_own_step():
    steps = Keyframe(0, caption=r"$u_x^2 \to \int_0^1 x$"), Keyframe(1, caption=f"${CASES}$"), Keyframe(2)
    frames = [composed(replace(RAMP, keyframes=steps), seconds=second).frame for second in range(3)]
    first, tall, last = (caption_box(each, each.view.caption, QRectF(0, 0, 1900, 1060)).height() for each in frames)
    assert first == last == 96 < tall


def test_tall_maths_in_a_title_stays_in_the_header_and_keeps_its_size():
    frame = staged(replace(RAMP, title=CASES))[0].frame
    header = header_for(frame, frame.view, QRectF(20, 14, 1800, 1000))
    title = next(piece for piece in header.pieces if CASES in piece.arguments)
    _, top, _, bottom = extent(ink(lambda painter: title.paint(painter, frame, *title.arguments)))
    assert top > 0 and bottom < header.bottom - 20
    assert bottom - top == pytest.approx(36 * 1.12 * typeset(CASES[1:-1]).box.height(), abs=3)


@pytest.mark.parametrize("title", ["wave " * 200, "w" * 1000], ids=["words", "one word"])
def test_a_very_long_title_is_wrapped_and_cut(title):
    (remark,) = scene_remarks(replace(RAMP, title=title))
    assert "cut short" in remark and remarks_on(title, RAMP) == ()
    block = prose(title, {}).as_title().fitted(22, 700, 62)
    assert len(block.lines) == 2 and block.size > 20


def test_right_to_left_words_run_right_to_left_around_maths_and_latin_words():
    def widths(text):
        return [piece.width for _, piece in prose(text, {}).line.placed]

    for typed, from_the_left in [
        ("تنكسر الموجة $t=2$ ثم", "ثم $t=2$ الموجة تنكسر"),
        ("הגל Hunter Saxton נשבר", "נשבר Hunter Saxton הגל"),
        ("The הגל נשבר wave", "The נשבר הגל wave"),
    ]:
        assert widths(typed) == [prose(word, {}).width for word in from_the_left.split()]


@pytest.mark.parametrize("text", ["a\u0378", "$E_{\\text{\u0378}}$", "$\u0378$"])
def test_a_character_that_no_font_has_is_named(text):
    (remark,) = remarks_on(text, RAMP)
    assert "U+0378" in remark


def test_changing_digits_are_not_typeset_again_and_move_nothing():
    text = r"$t = {{t}}, e^{ {{t}} }$, {{t}} then"
    first, misses = line(text, t="1.111"), typeset.cache_info().misses
    second = line(text, t="8.047")
    assert typeset.cache_info().misses == misses and not np.array_equal(first, second)
    end = extent(first)[2]
    assert np.array_equal(first[:, end - 90 :], second[:, end - 90 :])


@pytest.mark.skipif(sys.platform == "darwin", reason="There Qt always knows the system's fonts.")
def test_windows_fonts_are_found_where_qt_knows_none(tmp_path):
    """The maths font plays a Windows font, for a character that the text font lacks."""
    (tmp_path / "fonts.conf").write_text("<fontconfig/>")
    (fonts := tmp_path / "Søren 波" / "Fonts").mkdir(parents=True)
    shutil.copy(_file(*_MATHS), fonts / "YuGothR.ttc")
    script = f"""
import os
os.environ.pop("WINDIR", None), os.environ.pop("LOCALAPPDATA", None)
from hsstudio.export.offscreen import start_qt
start_qt()
from hsstudio.stage.text import fonts
print(bool(fonts.shaped("\\U0001d504").missing))
os.environ["WINDIR"] = {str(fonts.parent)!a}
found = fonts.shaped("\\U0001d505")
print(bool(found.missing), abs(found.width - fonts.outlined("\\U0001d505", maths=True).width) < 1e-3)
"""
    environment = os.environ | {"FONTCONFIG_FILE": str(tmp_path / "fonts.conf")}
    result = subprocess.run([sys.executable, "-c", script], env=environment, cwd=ROOT, capture_output=True, text=True)
    assert result.stdout.split() == ["True", "False", "True"], result.stderr
