"""Writes a storyboard for any scene: overview, slow motion into the first breaking, a hold, the aftermath."""

import re
from dataclasses import replace

import numpy as np

from hsstudio.scene.axes import resolvable
from hsstudio.scene.keyframe import Keyframe
from hsstudio.scene.movie.playback import keyframe_of
from hsstudio.scene.results.run import Run
from hsstudio.scene.scene import Scene
from hsstudio.scene.view import DEFAULT_PANELS, Camera
from hsstudio.scene.wave import Span
from solver.drawing.milestones import Milestone
from solver.drawing.outline import XI, U, V, Y, particle

_CLIP_PANELS = ("u", "F", "characteristics", "energy")
_AFTERMATH = "At $t = {{t}}$ the energy is {{energy}}; {{dissipated}} has been dissipated."


def directed(scene: Scene, run: Run) -> Scene:
    start = replace(keyframe_of(scene, 0.0), t=0.0, camera=Camera(), pinned=None, hold=2.0)
    if start.panels == DEFAULT_PANELS:  # Nobody chose these, and with a caption they are too many for a clip.
        start = replace(start, panels=_CLIP_PANELS)
    notable = [mark for mark in run.milestones if mark.share >= 0.01] or run.milestones
    if not notable:
        opening = replace(start, caption="This wave does not break by the end, so it keeps its energy of {{energy}}.")
        end = replace(opening, at=10.5, t=run.t_end, easing="linear", hold=2.0)
        return replace(scene, keyframes=(opening, end))
    return replace(scene, keyframes=_through_breaking(start, _worth_watching(notable[0], run), run))


def _through_breaking(start: Keyframe, mark: Milestone, run: Run) -> tuple[Keyframe, ...]:
    tau = min(mark.t, run.t_end)
    near = 0.6 * tau
    after = min(1.35 * tau, (tau + run.t_end) / 2)
    close = replace(start, pinned=mark.xi, camera=_close_up(run, mark, near, 3.0), hold=0.0)
    closest = replace(close, camera=_close_up(run, mark, 0.75 * tau, 1.5))
    if run.solution.alpha == 0:
        fate = "With $\\alpha = 0$ nothing is lost: all the energy spreads out again."
    elif run.solution.alpha == 1:
        fate = "With $\\alpha = 1$ all the energy that gathers is removed."
    else:
        fate = "The fraction $\\alpha$ of the energy that gathers is removed. The rest spreads out again."
    steepens = "The marked particle sits on a falling slope, which grows steeper and steeper."
    shown_tau = re.sub(r"e\+?(-?)0*(\d+)", r"\\times 10^{\1\2}", f"{tau:.4g}")
    breaks = f"As $t \\to {shown_tau}$ the wave breaks here: $u_x \\to -\\infty$, while $u$ stays continuous."
    pinned = replace(start, pinned=mark.xi, hold=0.0)
    return (
        replace(start, caption="Where the wave falls, faster particles catch up with slower ones.", hold=2.8),
        replace(pinned, at=5.5, t=0.7 * near, easing="speed-up", caption=steepens),
        replace(close, at=8.5, t=near, easing="linear", caption=steepens),
        replace(closest, at=13.0, t=tau, easing="slow-down", hold=3.0, caption=breaks),
        replace(closest, at=21.0, t=after, easing="speed-up", caption=fate),
        replace(pinned, at=23.5, t=after + (run.t_end - after) / 4, caption=_AFTERMATH),
        replace(pinned, at=27.5, t=run.t_end, hold=2.5, caption=_AFTERMATH),
    )


def _worth_watching(mark: Milestone, run: Run) -> Milestone:
    """A cusp starts to break at once. Then watch a particle that breaks when a fair part of the energy has."""
    start, tau = run.solution.at(0), run.solution.tau
    breaking = np.flatnonzero((tau > 0) & (tau <= run.t_end * (1 + 1e-9)))
    breaking = breaking[np.argsort(tau[breaking], kind="stable")]
    gathered = np.cumsum(start.V[breaking + 1] - start.V[breaking])
    cell = breaking[np.searchsorted(gathered, gathered[-1] / 2)]
    if mark.t > tau[cell] / 3:
        return mark
    return Milestone(float(tau[cell]), float(start.xi[cell] + start.xi[cell + 1]) / 2, mark.share)


def _close_up(run: Run, mark: Milestone, t: float, lateness: float) -> Camera:
    """Frames, at time t, the stretch around the particle that breaks by `lateness` times its own τ."""
    labels, tau = run.solution.at(0).xi, run.solution.tau
    cell = min(int(np.searchsorted(labels, mark.xi, side="right")) - 1, len(tau) - 1)
    others = np.flatnonzero((tau > lateness * mark.t) | (tau == 0))
    first, last = others[others < cell].max(initial=-1) + 1, others[others > cell].min(initial=len(tau))
    centre, *ends = (particle(run.solution, t, xi).values for xi in (mark.xi, labels[first], labels[last]))
    reach = np.abs(np.array(ends) - centre).max(axis=0)

    def around(axis: str, middle: float, half: float) -> tuple[str, Span]:
        low, high = run.fit[axis]
        half = float(np.clip(half, (high - low) / 5000, (high - low) / 2))
        return axis, resolvable((middle - half, middle + half))

    # The particle's path crosses the picture in about this time.
    passage = min(3 * reach[Y] / abs(centre[U]), mark.t) if centre[U] else mark.t
    spans = (
        around("x", centre[Y], 2.5 * reach[Y]),
        around("u", centre[U], 1.8 * reach[U]),
        around("F", centre[V], 2 * reach[V]),
        around("xi", centre[XI], 2.5 * reach[XI]),
        around("t", t, passage),
    )
    return Camera(spans, follow=True)
