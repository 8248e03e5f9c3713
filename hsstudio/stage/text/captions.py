"""Users' titles and captions: words, $LaTeX$ and live values, wrapped into lines."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from PyQt6.QtCore import QRectF
from PyQt6.QtGui import QPainter

from hsstudio.scene.scene import Scene
from hsstudio.stage.text.glyphs import Glyphs
from hsstudio.stage.text.labels import MATH_SCALE, label, plain
from hsstudio.stage.text.latex import Maths, typeset

LIVE_VALUES = ("t", "alpha", "dx", "energy", "dissipated", "t_end", "cells")

_MATHS = re.compile(r"(?<!\\)\$((?:\\.|[^$\\])+)\$")
_LIVE = re.compile(r"\{\{\s*([^\W\d]\w*)\s*\}\}")
_LEADING = 1.3


class Piece(NamedTuple):
    shape: Glyphs | Maths
    scale: float

    @property
    def width(self) -> float:
        return self.shape.width * self.scale


Word = tuple[Piece, ...]  # No line breaks inside one. An empty word forces a break.


class Prose(NamedTuple):
    words: tuple[Word, ...]
    remarks: tuple[str, ...]

    @property
    def width(self) -> float:
        """On one line, at size 1."""
        return _line_width([word for word in self.words if word])

    def paint_line(self, painter: QPainter, x: float, y: float, size: float, ink: str, bold: bool = False) -> None:
        _paint_line(painter, [word for word in self.words if word], x, y, size, ink, bold)

    def paint_block(self, painter: QPainter, box: QRectF, size: float, ink: str) -> None:
        """Centred in the box, in smaller type if it would not fit."""
        while True:
            lines = _wrapped(self.words, box.width() / size)
            widest = max(map(_line_width, lines))
            if size < 4 or (len(lines) * _LEADING * size <= box.height() and widest * size <= box.width()):
                break
            size *= 0.93
        # Lines of about equal length, and no lone word on the last.
        while len(even := _wrapped(self.words, widest * 0.97)) == len(lines) > 1:
            if (narrower := max(map(_line_width, even))) >= widest:
                break
            lines, widest = even, narrower
        y = box.center().y() + (0.35 - (len(lines) - 1) * _LEADING / 2) * size
        for line in lines:
            _paint_line(painter, line, box.center().x() - _line_width(line) * size / 2, y, size, ink, False)
            y += _LEADING * size


def prose(text: str, values: Mapping[str, str]) -> Prose:
    """`values` replace names in double braces, such as {{t}}. They are numbers as `labels.number` writes them."""
    return _prose(text, tuple((name, values[name]) for name in _LIVE.findall(text) if name in values))


def remarks_on(text: str, scene: Scene) -> tuple[str, ...]:
    """What in the text cannot be shown as it was meant."""
    return prose(text, dict.fromkeys((*LIVE_VALUES, "α", *scene.problem.slider_values), "0")).remarks


def scene_remarks(scene: Scene) -> list[str]:
    texts = dict.fromkeys((scene.title, scene.view.caption, *(keyframe.caption for keyframe in scene.keyframes)))
    return list(dict.fromkeys(remark for text in texts for remark in remarks_on(text, scene)))


@lru_cache(maxsize=64)
def _prose(text: str, live: tuple[tuple[str, str], ...]) -> Prose:
    values = dict(live)
    remarks = [
        f"{{{{{name}}}}} is not a live value, and is shown as typed."
        for name in _LIVE.findall(_MATHS.sub("", text))
        if name not in values
    ]
    words: list[list[Piece]] = [[]]
    for index, part in enumerate(_MATHS.split(text)):
        if index % 2 == 0:
            if re.search(r"(?<!\\)\$", part):
                remarks.append("A $ has no partner, and is shown as typed. Write \\$ for a dollar sign.")
            _add_text(words, part.replace("\\$", "$"), values)
        elif isinstance(maths := typeset(_with_values(part, values)), Maths):
            words[-1].append(Piece(maths, MATH_SCALE))
        else:
            remarks.append(f"${part}$ is shown as plain text: {maths}.")
            _add_text(words, part, values)
    while words and not words[-1]:
        words.pop()
    return Prose(tuple(map(tuple, words)), tuple(remarks))


def _with_values(source: str, values: Mapping[str, str]) -> str:
    def value(match: re.Match[str]) -> str:
        return "{" + values[match[1]].replace("×", "\\times") + "}" if match[1] in values else match[0]

    return _LIVE.sub(value, source)


def _add_text(words: list[list[Piece]], text: str, values: Mapping[str, str]) -> None:
    for index, part in enumerate(_LIVE.split(text)):
        if index % 2:
            words[-1].append(Piece(label(f"${values[part]}$") if part in values else plain(f"{{{{{part}}}}}"), 1))
            continue
        for token in re.findall(r"\s|\S+", part):
            if not token.isspace():
                words[-1].append(Piece(plain("".join(filter(str.isprintable, token))), 1))
            elif words[-1]:
                words.extend([[], []] if token == "\n" else [[]])


def _wrapped(words: tuple[Word, ...], width: float) -> list[list[Word]]:
    lines: list[list[Word]] = [[]]
    for word in words:
        if lines[-1] and (not word or _line_width([*lines[-1], word]) > width):
            lines.append([])
        if word:
            lines[-1].append(word)
    return lines


def _line_width(line: list[Word]) -> float:
    return sum(piece.width for word in line for piece in word) + plain(" ").width * max(len(line) - 1, 0)


def _paint_line(painter: QPainter, line: list[Word], x: float, y: float, size: float, ink: str, bold: bool) -> None:
    for word in line:
        for piece in word:
            piece.shape.paint(painter, x, y, size * piece.scale, ink, bold)
            x += piece.width * size
        x += plain(" ").width * size
