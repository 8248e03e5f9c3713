"""u, or the energy density, as a heat map over (x, t)."""

import math
from functools import cache

import numpy as np
import pyqtgraph as pg
from PyQt6.QtCore import QRectF
from PyQt6.QtGui import QImage

from hsstudio.numerals import number
from hsstudio.problem.wave import Span
from hsstudio.results.ranges import spread_labels
from hsstudio.stage.caches import Memo
from hsstudio.stage.frame import Frame
from hsstudio.stage.layer import Layer
from hsstudio.stage.panels.spacetime import SpacetimePanel
from hsstudio.stage.text.labels import RIGHT, label
from hsstudio.stage.theme import Theme
from solver.arrays import Floats

_ROWS, _COLUMNS, _PARTICLES = 200, 480, 700
_DECADES = 4


class HeatPanel(SpacetimePanel, draws=["heat"]):
    """u."""

    colour_map = "viridis"

    def set_up(self) -> None:
        super().set_up()
        self._image: Memo[np.ndarray] = Memo()

    def ink(self, theme: Theme) -> str:
        return "#ffffff"

    def shades(self, frame: Frame, edges: Floats, y: Floats, U: Floats, V: Floats) -> Floats:
        """For one time, a value in [0, 1] between each two edges."""
        low, high = self._range(frame)
        return (np.interp((edges[1:] + edges[:-1]) / 2, y, U) - low) / (high - low)

    def key_labels(self, frame: Frame) -> tuple[str, str]:
        low, high = self._range(frame)
        digits = 2 + max(round(math.log10(max(-low, high) / (high - low))), 0)  # enough to tell the two apart
        return number(low, digits), number(high, digits)

    def draw_static(self, layer: Layer, frame: Frame) -> None:
        start, stop = np.clip(self.y_span, 0, frame.run.t_end)
        if stop > start:
            image = self._image.get(self.cache_key(frame, frame.run), lambda: self._map(frame, start, stop))
            layer.image(image, self.x_span[0], stop, self.x_span[1], start)

    def draw_key(self, layer: Layer, frame: Frame) -> None:
        """Beside the title if there is room, and else inside the top of the map. The bar gives way to its numbers."""
        low, high = (f"${text}$" for text in self.key_labels(frame))
        first, last = (label(text).width * 17 + 5 for text in (low, high))
        bar = min(max(self.area.width() - 16 - first - last, 16), 60)
        right, y, width = self.right, self.top - 14, first + bar + last
        if not self.fits_beside_title(width):
            right, y = self.right - 8, self.top + 22
            layer.rectangles([QRectF(right - width - 4, y - 19, width + 9, 26)], frame.theme.paper, 0.9)
        layer.label(low, right - width, y, 17, frame.theme.muted)
        layer.swatch(QRectF(right - last - bar, y - 12, bar, 12), self._bar())
        layer.label(high, right, y, 17, frame.theme.muted, RIGHT)

    def _bar(self) -> QImage:
        bar = self._coloured(np.linspace(0, 1, 64)[None])
        return QImage(bar.tobytes(), bar.shape[1], 1, bar.strides[0], QImage.Format.Format_RGB888).copy()

    def _range(self, frame: Frame) -> Span:
        return frame.run.fit["u"]

    def _map(self, frame: Frame, start: float, stop: float) -> np.ndarray:
        times = start + (np.arange(_ROWS) + 0.5) * (stop - start) / _ROWS
        y, U, V = self.paths_of(frame, frame.solution, spread_labels(frame.solution, _PARTICLES), times)
        edges = np.linspace(*self.x_span, _COLUMNS + 1)
        y = np.maximum.accumulate(y, axis=1)
        rows = (frame.course.unrolled(row, self.x_span).values[1:4] for row in np.stack((y, y, U, V, V), axis=1))
        return self._coloured(np.array([self.shades(frame, edges, *row) for row in rows])[::-1])

    def _coloured(self, shades: Floats) -> np.ndarray:
        return np.ascontiguousarray(_colours(self.colour_map)[(np.clip(shades, 0, 1) * 255).astype(np.intp)])


class DensityPanel(HeatPanel, draws=["density"]):
    """The mean of u_x² over each column, on a logarithmic scale, so that an atom shows as well."""

    colour_map = "inferno"

    def shades(self, frame: Frame, edges: Floats, y: Floats, U: Floats, V: Floats) -> Floats:
        density = np.diff(np.interp(edges, y, V)) / np.diff(edges)
        return (np.log10(np.maximum(density, 1e-300)) - self._faintest(frame)) / _DECADES

    def key_labels(self, frame: Frame) -> tuple[str, str]:
        return f"10^{{{self._faintest(frame)}}}", f"10^{{{self._faintest(frame) + _DECADES}}}"

    def _faintest(self, frame: Frame) -> int:
        """Two decades under the mean density."""
        (left, right), energy = frame.run.fit["x"], frame.run.fit["V"][1]
        return round(math.log10(energy / (right - left))) - _DECADES // 2


@cache
def _colours(name: str) -> np.ndarray:
    return pg.colormap.get(name).getLookupTable(nPts=256, alpha=False)
