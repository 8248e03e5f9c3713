"""What users do today: the stage's panels and curves, scripted in matplotlib."""

from collections.abc import Iterator
from pathlib import Path

import imageio_ffmpeg
import matplotlib
import numpy as np
from matplotlib.animation import FFMpegWriter, FuncAnimation
from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from benchmarks.common import SIZE
from hsstudio import Scene
from hsstudio.export.plan import plan_video
from hsstudio.export.video import codec_arguments
from hsstudio.movie.playback import scene_shot
from hsstudio.results.magnifier import magnified
from hsstudio.results.run import run_for
from hsstudio.stage.theme import THEMES

_GRAPHS = {"u": "yU", "F": "yV", "y": "xy", "U": "xU", "V": "xV", "H": "xH", "closeup": "yU", "slope": "xs"}
"""The values along each axis, where x stands for ξ and s for the angle of the slope."""


class Peer:
    def __init__(self, scene: Scene) -> None:
        run, theme = run_for(scene_shot(scene)), THEMES["light"]
        self.run, self.solution = run, run.solution
        self.figure = Figure(figsize=(SIZE[0] / 100, SIZE[1] / 100), dpi=100)
        self.canvas = FigureCanvasAgg(self.figure)
        rows = [
            ["u"] * 10 + ["closeup"] * 7 + ["F"] * 7,
            [n for n in ("slope", "y", "U", "V", "H", "tau") for _ in range(4)],
            ["e"] * 24,
        ]
        axes = self.figure.subplot_mosaic(rows, height_ratios=[5, 3, 1], gridspec_kw={"wspace": 2, "hspace": 0.45})
        self.figure.subplots_adjust(0.04, 0.04, 0.98, 0.9)
        for name, plot in axes.items():
            if name != "e":
                across = "x" if name in ("u", "F", "closeup") else "xi"
                plot.set(xlim=run.fit[across], ylim=run.fit.get(name, (-1.7, 1.7)), title=name, xlabel=across)
                plot.grid(color=theme.grid)
        start, times = self.solution.at(0), np.linspace(0, scene.t_end, 33)
        axes["u"].plot(start.y, start.U, ":", color=theme.rule)
        axes["e"].plot(times, self.solution.energy(times))
        self.closeup = axes["closeup"]
        self.beads = [axes[name].plot([], [], "o", color=theme.fates[1])[0] for name in ("u", "closeup")]
        self.curves = {n: [axes[n].plot([], [], color=c, lw=2.6)[0] for c in theme.fates] for n in (*_GRAPHS, "tau")}
        self.gap = axes["F"].fill([0], [0], color=theme.broken, alpha=0.13, lw=0)[0]
        self.lossless = axes["F"].plot([], [], "--", color=theme.rule)[0]
        self.now = axes["tau"].axhline(0, color=theme.ink)
        self.playhead = axes["e"].axvline(0, color=theme.ink)
        self.clock = self.figure.text(0.04, 0.95, "", size=20)

    def update(self, t: float) -> list[Artist]:
        state, tau = self.solution.at(t), np.append(self.solution.tau, np.inf)
        values = {"x": state.xi, "y": state.y, "U": state.U, "V": state.V, "H": state.H, "t": np.minimum(tau, 9)}
        values["s"] = np.append(np.arctan2(np.diff(state.U), np.diff(state.y)), 0)
        fate = np.isfinite(tau).astype(int) + (tau <= t)
        for name, (across, up) in {**_GRAPHS, "tau": "xt"}.items():
            for own, curve in enumerate(self.curves[name]):
                curve.set_data(values[across], np.where(fate == own, values[up], np.nan))
        self.gap.set_xy(np.column_stack((np.append(state.y, state.y[::-1]), np.append(state.V, state.H[::-1]))))
        self.lossless.set_data(state.y, state.H)
        self.now.set_ydata([t, t])
        lens = magnified(self.run, t, None, 1.2)
        self.closeup.set(xlim=lens.x_span, ylim=lens.u_span)
        for beads in self.beads:
            beads.set_data(state.y[:: len(tau) // 40], state.U[:: len(tau) // 40])
        self.playhead.set_xdata([t, t])
        self.clock.set_text(f"t = {t:.3f}")
        curves = [curve for group in self.curves.values() for curve in group]
        return [
            self.gap,
            self.lossless,
            *curves,
            *self.beads,
            self.now,
            self.closeup.xaxis,
            self.closeup.yaxis,
            self.playhead,
            self.clock,
        ]

    def redraw(self, t: float) -> None:
        self.update(t)
        self.canvas.draw()

    def save_animation(self, path: Path, times: np.ndarray) -> None:
        matplotlib.rcParams["animation.ffmpeg_path"] = imageio_ffmpeg.get_ffmpeg_exe()
        arguments = codec_arguments(plan_video(".mp4", SIZE, 30, len(times) / 30))
        writer = FFMpegWriter(fps=30, codec="libx264", extra_args=arguments)
        FuncAnimation(self.figure, self.update, times).save(path, writer)

    def blitted(self, times: np.ndarray) -> Iterator[np.ndarray]:
        """The product's encoder reads a frame while the next is drawn, so each gets a buffer of its own."""
        for artist in self.update(0):
            artist.set_animated(True)
        self.canvas.draw()
        background = self.canvas.copy_from_bbox(self.figure.bbox)
        buffers = np.empty((3, SIZE[1], SIZE[0], 4), dtype=np.uint8)
        for number, t in enumerate(times):
            self.canvas.restore_region(background)
            for artist in self.update(t):
                self.figure.draw_artist(artist)
            buffers[number % 3] = self.canvas.buffer_rgba()
            yield buffers[number % 3]
