"""Moving the camera and the marks, by mouse or by keyboard."""

from dataclasses import replace

import numpy as np

from hsstudio.app.session import Session
from hsstudio.problem.wave import Span
from hsstudio.results.looking import breaking_in_view
from hsstudio.results.ranges import Spans, coordinates
from hsstudio.scene.axes import resolvable
from hsstudio.scene.camera import LEAST_ZOOM, MOST_ZOOM, Camera
from hsstudio.scene.panels import AXES, PANELS
from hsstudio.scene.scene import Scene
from hsstudio.scene.view import VIEWS, View
from solver.drawing.particles import particles

_WIDEST = 1e4  # times the fitted range
_PIN_STEPS = 60


def zoomed(span: Span, factor: float) -> Span:
    centre = sum(span) / 2
    return resolvable((centre + (span[0] - centre) * factor, centre + (span[1] - centre) * factor))


def shifted(span: Span, by: float) -> Span:
    return resolvable((span[0] + by, span[1] + by))


def present_spans(session: Session) -> Spans:
    """Return the range of each axis. From the middle of a move, the playhead first goes on to the step's picture."""
    session.show_picture()
    if (run := session.run) is None:
        return {}
    return session.shot.spans(session.shot.fit(run, session.fit) | session.drawing_spans, run)


def look_at(
    session: Session, spans: Spans, gesture: object, panning: bool = False, target: float | None = None
) -> None:
    """Set the camera to these ranges.

    If the particle `target` is in view and would leave it, the view moves along with it.
    Panning lets go of a pinned particle that was being followed.
    """
    fit, now = session.fit or {}, present_spans(session)
    allowed = {
        axis: (low, high)
        for axis, (low, high) in spans.items()
        if axis in fit and high - low <= max(_WIDEST * (fit[axis][1] - fit[axis][0]), now[axis][1] - now[axis][0])
    }

    def change(scene: Scene) -> Scene:
        camera = scene.view.camera
        if camera.follow and not panning:
            return scene.with_view(camera=camera.with_spans(allowed))
        if camera.breaking is not None and not panning:  # It stays on the breaking, so x and u zoom together.
            factor = next((np.ptp(now[axis]) / np.ptp(allowed[axis]) for axis in ("x", "u") if axis in allowed), 1.0)
            camera = replace(camera, zoom=float(f"{np.clip(camera.zoom * factor, LEAST_ZOOM, MOST_ZOOM):.3g}"))
            return scene.with_view(camera=camera.with_spans({k: v for k, v in allowed.items() if k not in ("x", "u")}))
        ranges = {axis: now[axis] for axis in camera.moved_axes} | allowed
        return scene.with_view(camera=Camera(tuple(ranges.items()), track=_track(session, ranges, target)))

    session.edit(change, gesture=gesture)


def set_limits(session: Session, limits: dict[str, Span | None]) -> None:
    """Set typed ranges, which do not move along with any particle. None fits that axis again."""
    now = present_spans(session)

    def change(scene: Scene) -> Scene:
        ranges = {axis: now[axis] for axis in scene.view.camera.moved_axes} | limits
        return scene.with_view(camera=Camera(tuple((axis, span) for axis, span in ranges.items() if span is not None)))

    session.edit(change)


def zoom(session: Session, factor: float) -> None:
    """Scale the ranges of x, u and ξ by this factor about their middles."""
    if spans := present_spans(session):
        look_at(
            session,
            {axis: zoomed(spans[axis], factor) for axis in ("x", "u", "xi")},
            "zoom",
            target=_central(session),
        )


def pan(session: Session, part: float) -> None:
    """Shift the ranges of x and ξ by this part of their widths."""
    if spans := present_spans(session):
        moved = {axis: shifted(spans[axis], part * (spans[axis][1] - spans[axis][0])) for axis in ("x", "xi")}
        look_at(session, moved, "pan", panning=True, target=_central(session, sum(moved["x"]) / 2))


def refit(session: Session) -> None:
    """Undo all zooming and panning."""
    session.edit(lambda scene: scene.with_view(camera=Camera()))


def zoom_holds_axes(view: View) -> bool:
    """Return whether a zoom or a pan by hand holds an axis that would otherwise follow the wave."""
    return any(AXES[axis].moves for axis, _ in view.camera.spans)


def let_axes_follow(session: Session, on: bool) -> None:
    """Make the axes follow the wave, which undoes a zoom that holds them, or fit the whole run."""

    def change(scene: Scene) -> Scene:
        camera = Camera() if on and zoom_holds_axes(scene.view) else scene.view.camera
        return scene.with_view(axes="wave" if on else "run", camera=camera)

    session.edit(change)


def follows_wave(view: View) -> bool:
    """Return whether the axes follow the wave, and no zoom holds them."""
    return view.axes == "wave" and not zoom_holds_axes(view)


def follow(session: Session, on: bool) -> None:
    """Start or stop keeping the pinned particle in the middle.

    With nothing pinned it follows the particle of the nearest breaking, and from the full view it zooms in.
    """
    if not (spans := present_spans(session)):
        return

    def change(scene: Scene) -> Scene:
        camera = scene.view.camera
        now = tuple((axis, spans[axis]) for axis in camera.moved_axes)
        if not on:
            return scene.with_view(camera=Camera(now)) if camera.follow else scene
        closer = tuple((axis, zoomed(spans[axis], 1 / 8)) for axis in ("x", "u"))
        pinned = _next_to_break(session) if scene.view.pinned is None else scene.view.pinned
        return scene.with_view(pinned=pinned, camera=Camera((*closer, *now), follow=True))

    session.edit(change)


def move_pin(session: Session, steps: int, selecting: bool = False) -> None:
    """Move the pin by this many small steps along ξ.

    With `selecting`, the particles that the pin passes are selected.
    """
    if session.run is None:
        return
    low, high = present_spans(session)["xi"]
    labels, view = session.run.solution.at(0).xi, session.shot.scene.view
    start = _next_to_break(session) if view.pinned_xi is None else view.pinned_xi
    xi = start if view.pinned is None else start + steps * (high - low) / _PIN_STEPS
    xi = float(min(max(xi, labels[0]), labels[-1]))
    ends = (*(view.selection or ()), start, xi)
    selection = (min(ends), max(ends)) if selecting and min(ends) < max(ends) else view.selection
    session.edit(lambda scene: scene.with_view(pinned=xi, selection=selection), gesture="pin")


def clear_marks(session: Session, **others: object) -> None:
    """Let go of the pin and the selection, and make the `others` of the view's changes. The view stays where it is."""
    spans = present_spans(session)

    def change(scene: Scene) -> Scene:
        camera = scene.view.camera
        if camera.follow and spans:
            camera = Camera(tuple((axis, spans[axis]) for axis in camera.moved_axes))
        return scene.with_view(camera=camera, pinned=None, selection=None, **others)

    session.edit(change)


def show_view(session: Session, name: str) -> None:
    """Show the panels of one of the named `VIEWS`."""
    session.edit(lambda scene: replace(scene, view=scene.view.with_panels_of(VIEWS[name][0])))


def show_panel(session: Session, name: str, shown: bool, field: str = "") -> None:
    """Show or hide the named panel."""

    def change(scene: Scene) -> Scene:
        panels = [other for other in PANELS if (shown if other == name else other in scene.view.panels)]
        return scene.with_view(panels=tuple(panels), enlarged=None)

    session.edit(change, field)


def enlarge_next(session: Session) -> None:
    """Enlarge the next panel, or after the last show them all again."""
    view = session.shot.scene.view
    order = [None, *(name for name in view.panels if name != "energy")]
    following = order[(order.index(view.enlarged) + 1) % len(order)] if view.enlarged in order else None
    session.edit(lambda scene: scene.with_view(enlarged=following), gesture="enlarge")


def _next_to_break(session: Session) -> float:
    """The particle of the breaking that is nearest in time. Of two at one time, it is the one that is zoomed into."""
    assert session.run is not None
    if not (timetable := session.run.timetable).times:
        return session.run.first_to_break
    return timetable.event(
        breaking_in_view(timetable, timetable.nearest_number(session.t), session.shot.scene.view.camera)
    )[1]


def _central(session: Session, x: float | None = None) -> float:
    """The particle in the middle of the view, or at that x."""
    assert session.run is not None
    run, view = session.run, session.shot.scene.view
    if x is None and view.camera.track is not None:
        return view.camera.track[0]
    values = particles(run.solution, min(session.t, run.t_end), run.survey.probes).values
    return run.course.label_at(values, sum(present_spans(session)["x"]) / 2 if x is None else x)


def _track(session: Session, ranges: Spans, xi: float | None) -> tuple[float, float] | None:
    if xi is None or (run := session.run) is None:
        return None

    def is_in_view(t: float) -> bool:
        where = coordinates(run.solution, t, xi)
        where["x"] += float(run.course.shift(where["x"], sum(ranges.get("x", (0, 0))) / 2))
        return all(low <= where[axis] <= high for axis, (low, high) in ranges.items() if axis in where)

    t = min(session.t, run.t_end)
    return (xi, t) if is_in_view(t) and not all(map(is_in_view, np.linspace(0, run.t_end, 9).tolist())) else None
