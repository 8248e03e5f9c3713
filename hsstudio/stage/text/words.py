"""Turning a caption's tokens into words of outlines, each with its direction of writing."""

import re
import unicodedata
from collections.abc import Mapping
from typing import NamedTuple

from PyQt6.QtCore import QRectF
from PyQt6.QtGui import QPainterPath, QTransform

from hsstudio.stage.text import markup
from hsstudio.stage.text.fonts import is_right_to_left, shaped
from hsstudio.stage.text.glyphs import SCRIPT_SCALE, Glyphs
from hsstudio.stage.text.labels import MATH_SCALE, label, plain
from hsstudio.stage.text.latex import typeset
from hsstudio.stage.text.lettering import cached_by_typeface
from hsstudio.stage.text.markup import FontStyle
from hsstudio.stage.text.maths import PLACEHOLDER, Maths, MathsPart, placeholder_index
from hsstudio.stage.text.paragraph import Piece, Word
from hsstudio.stage.text.plain_maths import plain_maths

_TIES = "\u00a0\u202f"  # spaces at which no line breaks
_IDEOGRAPH = "[\u2e80-\u9fff\uf900-\ufaff\uff00-\uffef\U00020000-\U0003ffff]"
# Chinese and Japanese break between any two characters, but not after an opening bracket or before punctuation.
_UNBROKEN = re.compile(f"[「『（]*{_IDEOGRAPH}[、。，．！？：；」』）ー\u3099\u309a]*|(?:(?!{_IDEOGRAPH}).)+")
_LONGEST_WORD, _CHUNK = 40, 8  # A longer word may break after every few letters.
_SLANT = 0.2
_RIGHT_TO_LEFT_MARK = "\u200f"
_PLAIN = FontStyle()


class Words(NamedTuple):
    words: tuple[Word, ...]
    is_right_to_left: bool
    has_displayed_maths: bool
    remarks: tuple[str, ...]


class _Item(NamedTuple):
    content: markup.TextRun | Piece
    gap: str  # before it: "" inside a word, "|" where a line may break, a space, or a newline
    part: int  # how many pauses come before it


def words_of(text: str, values: Mapping[str, str]) -> Words:
    """Set a text as words of outlines. `values` are the live values, with placeholders for the digits that change."""
    tokens, remarks = markup.read(text)
    collector = _Collector(values, remarks, is_right_to_left(text))
    for token in tokens:
        collector.add(token)
    base, levels = _levels(collector.items)
    groups: list[tuple[str, list[Piece]]] = []
    for item, level in zip(collector.items, levels, strict=True):
        piece = item.content if isinstance(item.content, Piece) else _text_piece(item.content, level % 2 == 1)
        if item.gap or not groups:
            groups.append((item.gap, []))
        groups[-1][1].append(piece._replace(level=level, part=item.part))
    if missing := list(dict.fromkeys("".join(piece.shape.missing for _, pieces in groups for piece in pieces))):
        names = ", ".join(f"{letter} (U+{ord(letter):04X})" for letter in missing[:5]) + ", …" * (len(missing) > 5)
        remarks.append(f"No installed font can draw {names}. Install one that can, or use other characters.")
    words = tuple(Word(tuple(pieces), gap != "|", gap == "\n") for gap, pieces in groups)
    displays = any(isinstance(token, markup.MathsRun) and token.is_displayed for token in tokens)
    return Words(words, base == "R", displays, tuple(dict.fromkeys(remarks)))


class _Collector:
    def __init__(self, values: Mapping[str, str], remarks: list[str], mixes_directions: bool) -> None:
        self.items: list[_Item] = []
        self._values, self._remarks, self._mixes_directions = values, remarks, mixes_directions
        self._gap, self._part = "", 0

    def add(self, token: markup.Token) -> None:
        if isinstance(token, markup.TextRun):
            self._add_text(token)
        elif isinstance(token, markup.MathsRun):
            self._add_formula(token)
        elif isinstance(token, markup.Pause):
            self._part += 1
        elif token.name in self._values:
            template = self._values[token.name]
            self._append(Piece(_value(template), text=re.sub("[{}]", "", template), colour=token.colour))
        else:
            self._remarks.append(f"{{{{{token.name}}}}} is not a live value, and is shown as typed.")
            self._append(markup.TextRun(f"{{{{{token.name}}}}}", _PLAIN))

    def _add_formula(self, formula: markup.MathsRun) -> None:
        def value(match: re.Match[str]) -> str:
            return "{" + self._values[match[1]].replace("×", "\\times") + "}" if match[1] in self._values else match[0]

        source = markup.LIVE.sub(value, formula.source)
        maths = typeset(source, inline=not formula.is_displayed)
        if isinstance(maths, Maths):
            self._gap = "\n" if formula.is_displayed else self._gap
            piece = Piece(maths, MATH_SCALE, takes_bold=False, text=plain_maths(source), colour=formula.colour)
            self._append(piece._replace(is_displayed=formula.is_displayed))
            self._gap = "\n" if formula.is_displayed else ""
            return
        self._remarks.append(f"{formula.typed} is shown as plain text: {maths}.")
        for index, part in enumerate(markup.LIVE.split(formula.source)):
            if index % 2 and part in self._values:
                self.add(markup.LiveValue(part))
            else:
                self._add_text(markup.TextRun(f"{{{{{part}}}}}" if index % 2 else part, _PLAIN))

    def _add_text(self, text: markup.TextRun) -> None:
        for token in re.findall(rf"(?:\S|[{_TIES}])+|\s", text.text):
            if token.isspace() and token[0] not in _TIES:
                self._gap = "\n" if "\n" in (token, self._gap) else " "
                continue
            token = "".join(
                c for c in token if unicodedata.category(c) not in ("Cc", "Cf", "Cs") or c in "\u200c\u200d"
            )
            runs = _UNBROKEN.findall(unicodedata.normalize("NFC", token))
            for index, word in enumerate(chunk for run in runs for chunk in _chunks(run)):
                self._gap = "|" if index else self._gap
                # Punctuation at a word's ends takes the direction of the sentence, which may not be the word's.
                for part in _without_punctuation(word) if self._mixes_directions else [word]:
                    self._append(text._replace(text=part))

    def _append(self, content: markup.TextRun | Piece) -> None:
        self.items.append(_Item(content, self._gap, self._part))
        self._gap = ""


def _chunks(run: str) -> list[str]:
    return [run] if len(run) <= _LONGEST_WORD else [run[k : k + _CHUNK] for k in range(0, len(run), _CHUNK)]


def _without_punctuation(word: str) -> list[str]:
    letters = [k for k, letter in enumerate(word) if unicodedata.category(letter)[0] in "LMN"] or [0, len(word)]
    return [part for part in (word[: letters[0]], word[letters[0] : letters[-1] + 1], word[letters[-1] + 1 :]) if part]


def _direction(item: _Item) -> str:
    """L or R for a word, a digit for a number, and nothing for punctuation and formulas."""
    text = item.content.text if isinstance(item.content, markup.TextRun) else ""
    if is_right_to_left(text):
        return "R"
    return "L" if any(map(str.isalpha, text)) else "0" if any(map(str.isdigit, text)) else ""


def _levels(items: list[_Item]) -> tuple[str, list[int]]:
    """The text's direction, which is its first word's, and each item's level.

    This is Unicode's bidirectional algorithm on whole words, with a formula as one neutral character.
    """
    directions = [_direction(item) for item in items]
    strong = [direction for direction in directions if direction in ("L", "R")]
    if "R" not in strong:
        return "L", [0] * len(items)
    base = before = strong[0]
    levels = []
    for index, direction in enumerate(directions):
        if direction in ("L", "R"):
            before = direction
        after = next((later for later in directions[index:] if later), base)
        resolved = before if after in (before, "0") else base
        levels.append(1 if resolved == "R" else 2 if base == "R" else 0)
    return base, levels


@cached_by_typeface(maxsize=1024)
def _text_piece(text: markup.TextRun, runs_right_to_left: bool) -> Piece:
    style = text.style
    glyphs = shaped(_RIGHT_TO_LEFT_MARK + text.text) if runs_right_to_left else plain(text.text)
    if style.italic:
        glyphs = glyphs.transformed(QTransform().shear(-_SLANT, 0))
    scale = SCRIPT_SCALE if style.rise else 1.0
    parts = [MathsPart((glyphs,), 0, -style.rise, scale)]
    if style.underlined:
        rule = QPainterPath()
        rule.addRect(0, 0.14, glyphs.width * scale, 0.05)
        parts.append(MathsPart((Glyphs(rule, 0),)))
    ink = glyphs.path.boundingRect()
    box = QRectF(0, ink.top() * scale - style.rise, glyphs.width * scale, ink.height() * scale)
    return Piece(Maths(tuple(parts), box), bold=style.bold, text=text.text, colour=style.colour)


def _value(template: str) -> Maths:
    """A live value among words, drawn as the stage's own labels are."""
    digits, parts, x = tuple(label(f"${digit}$") for digit in range(10)), [], 0.0
    for index, text in enumerate(PLACEHOLDER.split(template)):
        if text:
            parts.append(
                MathsPart(digits, x, slot=placeholder_index(text)) if index % 2 else MathsPart((label(f"${text}$"),), x)
            )
            x += parts[-1].choices[0].width
    return Maths(tuple(parts), QRectF(0, -0.8, x, 0.8))
