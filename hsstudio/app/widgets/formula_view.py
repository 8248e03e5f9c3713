"""A formula, typeset, so that the user sees how it was read."""

from collections.abc import Callable

from PyQt6.QtCore import QSize
from PyQt6.QtGui import QPainter, QPaintEvent
from PyQt6.QtWidgets import QSizePolicy, QWidget

from hsstudio.app.widgets.basic import named, scaled
from hsstudio.app.worker import Task
from hsstudio.stage.text.latex import Maths, typeset

FIRST_TYPESET_MS = 250  # The typesetter loads slowly, so the window's first picture goes ahead of it.

_SMALLEST = 7.0


class FormulaView(QWidget):
    """A widget that shows one typeset formula, shrunk to fit."""

    def __init__(self, name: str, size: float = 19.0, is_inline: bool = False) -> None:
        super().__init__()
        named(self, name, "How the formula was read.")
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.maths: Maths | str = ""
        self._size, self._is_inline = scaled(size), is_inline  # Inline, it is low and starts at the left.
        self._wanted: Callable[[], str] | None = None
        self._task: Task | None = None

    def show_latex(self, latex: Callable[[], str]) -> None:
        """Show the LaTeX that this function returns. It is called and typeset in the background, which can be slow."""
        self._wanted = latex
        if self._task is None:
            self._start()

    def _start(self) -> None:
        latex, self._wanted, self._task = self._wanted, None, None
        if latex is not None:
            self._task = Task(lambda task: (latex(), typeset(latex(), inline=self._is_inline)))
            self._task.succeeded.connect(self._show)
            self._task.refused.connect(self._start)
            self._task.start()

    def _show(self, result: tuple[str, Maths | str]) -> None:
        latex, self.maths = result
        self.setAccessibleDescription(latex)
        self.updateGeometry()
        self.update()
        self._start()

    def sizeHint(self) -> QSize:
        height = self.maths.box.height() if isinstance(self.maths, Maths) else 0
        return QSize(100, round(min(max(height, 1.4), 8) * self._size) + 6)

    def paintEvent(self, event: QPaintEvent | None) -> None:
        if not isinstance(maths := self.maths, Maths):
            return
        box = maths.box
        size = max(min(self._size, (self.width() - 4) / box.width(), self.height() / box.height()), _SMALLEST)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            x = 0 if self._is_inline else max(self.width() - box.width() * size, 0) / 2
            y = self.height() / 2 - box.center().y() * size
            maths.paint(painter, x, y, size, self.palette().windowText().color().name())
