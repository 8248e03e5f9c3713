import tomllib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hsstudio.stage.text.captions import prose
from hsstudio.stage.text.markup import FontStyle, MathsRun, TextRun, read


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        (r"50\% of Hunter--Saxton --- \$5 \& 1--2", "50% of Hunter–Saxton — $5 & 1–2"),
        (r"S\o ren, Schr\"odinger, \'{e}, \c{c}, \v S, na\"\i{}", "Søren, Schrödinger, é, ç, Š, naï{}"),
        (r"``so'' \enquote{and} Fig.~1\\next\dots", "“so” “and” Fig.\u00a01\nnext…"),
        *((plain, plain) for plain in ("50% & {a, b} #1 x_0", "about ~5", "use --dx", "u'' isn't \"it\"")),
    ],
)
def test_text_commands(typed, shown):
    assert read(typed) == ([TextRun(shown, FontStyle())], [])


def test_styles_nest_and_end_with_their_group():
    tokens, _ = read(r"\textbf{a\emph{b\emph{c}}}d{\it e}f")
    assert [(text, style.bold, style.italic) for text, style in tokens] == [
        ("a", True, False),
        ("b", True, True),
        ("c", True, False),
        ("d", False, False),
        ("e", False, True),
        ("f", False, False),
    ]


@pytest.mark.parametrize(
    ("typed", "formulas"),
    [
        (r"\(a\) \[b\\c\] $$d$$", [("a", False), (r"b\\c", True), ("d", True)]),
        ("$a$$b$", [("a", False), ("b", False)]),
        (r"$\text{if $x>0$}$", [(r"\text{if $x>0$}", False)]),
        (r"\begin{equation*}a\end{equation*}", [("a", True)]),
    ],
)
def test_delimiters(typed, formulas):
    tokens, remarks = read(typed)
    assert [token[:2] for token in tokens if isinstance(token, MathsRun)] == formulas and not remarks


@pytest.mark.parametrize("command", [r"\tau", r"\nu", r"\nabla", r"\frac", r"\beta", r"\rho"])
def test_a_backslash_lost_in_double_quotes_is_named(command):
    (remark,) = read(tomllib.loads(f'caption = "${command} x$"')["caption"])[1]
    assert command in remark and "single quotes" in remark


def test_a_meant_line_break_draws_no_remark():
    assert read("The wave\nu breaks at $a +\nb$")[1] == []


@pytest.mark.parametrize(
    ("typed", "remark"), [(r"\alpha", "dollar signs"), (r"\(x", "no partner"), (r"\emph{x", "braces")]
)
def test_what_is_not_read_stays_as_typed_with_a_remark(typed, remark):
    tokens, (found,) = read(typed)
    assert tokens == [TextRun(typed, FontStyle())] and remark in found


FRAGMENTS = [
    *"${}\\ \n\t~^_x1א波\u200f\U000f0000",
    "{{t}}",
    r"\text{",
    r"\textbf",
    r"\(",
    r"\)",
    r"\not",
    r"{\bf",
    "--",
]


@given(st.lists(st.sampled_from(FRAGMENTS), max_size=12).map("".join))
def test_any_text_fits_the_room_that_it_is_given(text):
    block = prose(text, {"t": "1.5"}).fitted(30, 80, 60)
    assert block.width <= 80 + 1e-9 and block.height <= 60
