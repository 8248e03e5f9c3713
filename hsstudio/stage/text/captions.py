"""Users' titles and captions: words, LaTeX and live values, ready to be measured and painted."""

import re
from collections.abc import Mapping
from itertools import count
from typing import NamedTuple

from PyQt6.QtCore import QRectF
from PyQt6.QtGui import QPainter

from hsstudio.movie.reading import remarks_on_haste
from hsstudio.problem.equation import equation_of, wave_latex
from hsstudio.problem.problem import Problem
from hsstudio.scene.moments import live_value_of
from hsstudio.scene.scene import Scene
from hsstudio.stage.text.labels import CENTRE
from hsstudio.stage.text.lettering import cached_by_typeface
from hsstudio.stage.text.markup import LIVE, expanded, is_worded
from hsstudio.stage.text.maths import PLACEHOLDER, placeholder
from hsstudio.stage.text.paragraph import Block, TextLine, Word, balanced_lines, one_line, wrapped
from hsstudio.stage.text.paragraphs import without_lists
from hsstudio.stage.text.words import words_of

LIVE_VALUES = ("t", "alpha", "dx", "energy", "dissipated", "t_end", "cells")

_LONGEST_TITLE = 58.0  # in ems: about 110 letters, which two readable lines hold
_MANTISSA = re.compile(r"-?[\d.]+(?![\d.^])")
_SHRINK = 0.93


class Prose(NamedTuple):
    """Text that has been read and typeset. `remarks` say what cannot be shown as it was meant."""

    words: tuple[Word, ...]
    is_right_to_left: bool
    has_displayed_maths: bool
    remarks: tuple[str, ...]
    digits: str  # of its live values

    @property
    def line(self) -> TextLine:
        """The whole text on one line, at size 1."""
        return one_line(self.words)

    @property
    def width(self) -> float:
        """The width of the whole text on one line, at size 1."""
        return self.line.width

    def block(self, size: float, max_width: float) -> Block:
        """Return the text wrapped at this type size, or smaller if a single word or formula is wider than `max_width`.

        >>> note = prose("Breaks at $t = 2$", {}).block(24, 300)
        >>> note.paint(painter, x - note.width / 2, y - note.height, "black", CENTRE)
        """
        block = Block(balanced_lines(self.words, max_width / size), size, self.digits, self.is_right_to_left)
        return block._replace(size=size * max(max_width, 0) / block.width) if block.width > max(max_width, 0) else block

    def fitted(self, size: float, max_width: float, max_height: float) -> Block:
        """Wrap the text as `block` does, in smaller type if it would be too high."""
        while (block := self.block(size, max_width)).height > max_height and size > 1:
            size *= _SHRINK
        return block

    def as_title(self) -> "Prose":
        """Return the text cut short with an ellipsis and a remark, if it is too long to be read above the panels."""
        if self.width <= _LONGEST_TITLE or len(self.words) == 1:
            return self
        kept = wrapped(self.words, _LONGEST_TITLE, obey_breaks=False)[0]
        remark = "The title is too long to be read, and is cut short. A caption has room for more."
        return self._replace(words=(*kept, _ellipsis(self.is_right_to_left)), remarks=(*self.remarks, remark))

    def paint_line(self, painter: QPainter, x: float, y: float, size: float, ink: str, bold: bool = False) -> None:
        """Paint the text on one line, whose baseline starts at (x, y)."""
        self.line.paint(painter, x, y, size, ink, bold, self.digits)

    def paint_block(self, painter: QPainter, box: QRectF, size: float, ink: str) -> None:
        """Paint the text centred in the box, in smaller type if it would not fit."""
        block = self.fitted(size, box.width(), box.height())
        block.paint(painter, box.center().x() - block.width / 2, box.center().y() - block.height / 2, ink, CENTRE)


def prose(text: str, values: Mapping[str, str]) -> Prose:
    """Read and typeset a user's text.

    `values` replace names in double braces, such as {{t}}. They are numbers as `numerals.number` writes them.
    It is cheap to call on every frame: the text is typeset again only when a value's number of digits changes.
    """
    text, templates, digits, indexes = expanded(text, values), [], "", count()
    for name in dict.fromkeys(LIVE.findall(text)):
        if (value := values.get(name)) is not None:
            mantissa = match[0] if (match := _MANTISSA.match(value)) else ""
            digits += "".join(filter(str.isdigit, mantissa))
            template = "".join(placeholder(next(indexes)) if letter.isdigit() else letter for letter in mantissa)
            templates.append((name, template + value[len(mantissa) :]))
    return _prose(text, tuple(templates))._replace(digits=digits)


def sample_values(scene: Scene, *texts: str) -> dict[str, str]:
    """Return stand-ins for the scene's live values, to measure or check these texts without a frame."""
    of_breakings = (name for text in texts for name in LIVE.findall(text) if live_value_of(name))
    differences = (f"difference{k + 1}" for k in range(len(scene.problem.variants)))
    numbers = dict.fromkeys((*LIVE_VALUES, "α", *differences, *scene.problem.slider_values, *of_breakings), "0.000")
    return numbers | formulas_of(scene.problem) | {"story": ""} if any(map(is_worded, texts)) else numbers


def with_sample_numbers(text: str, scene: Scene) -> Prose:
    """Return the text with stand-ins for its numbers, so that its size is the same in every frame."""
    return prose(text, sample_values(scene, text))


def formulas_of(problem: Problem) -> dict[str, str]:
    """Return the live values that are formulas."""
    return {"equation": equation_of(problem)[0], "wave": wave_latex(problem)}


def remarks_on(text: str, scene: Scene) -> tuple[str, ...]:
    """Return remarks on what in the text cannot be shown as it was meant."""
    result = with_sample_numbers(without_lists(text), scene)
    return (result.as_title() if text in (scene.title, scene.view.title) else result).remarks


def scene_remarks(scene: Scene) -> list[str]:
    """Return the remarks on the scene's words, and on the time that its steps give to read them."""
    return list(dict.fromkeys(remark for text in scene.texts for remark in remarks_on(text, scene))) + remarks_on_haste(
        scene
    )


@cached_by_typeface(maxsize=256)
def _prose(text: str, templates: tuple[tuple[str, str], ...]) -> Prose:
    return Prose(*words_of(PLACEHOLDER.sub("\ufffd", text), dict(templates)), digits="")


@cached_by_typeface(maxsize=2)
def _ellipsis(is_right_to_left: bool) -> Word:
    (piece,) = words_of("…", {}).words[0].pieces
    return Word((piece._replace(level=int(is_right_to_left)),), follows_space=False)
