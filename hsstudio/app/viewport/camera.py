"""Moving the camera and the marks, by mouse or by keyboard."""

from dataclasses import replace

from hsstudio.app.session import Session
from hsstudio.scene.axes import resolvable
from hsstudio.scene.panels import PANELS
from hsstudio.scene.results.ranges import Spans
from hsstudio.scene.scene import Scene
from hsstudio.scene.view import Camera
from hsstudio.scene.wave import Span

_WIDEST = 1e4  # times the fitted range
_PIN_STEPS = 60


def zoomed(span: Span, factor: float) -> Span:
    centre = sum(span) / 2
    return resolvable((centre + (span[0] - centre) * factor, centre + (span[1] - centre) * factor))


def shifted(span: Span, by: float) -> Span:
    return resolvable((span[0] + by, span[1] + by))


def present_spans(session: Session) -> Spans:
    if session.run is None or session.fit is None:
        return {}
    return session.shot.spans(session.fit, session.run.solution, min(session.t, session.run.t_end))


def look_at(session: Session, spans: Spans, gesture: object, panning: bool = False) -> None:
    """Panning lets go of a particle that was being followed."""
    fit, now = session.fit or {}, present_spans(session)
    allowed = {
        axis: (low, high)
        for axis, (low, high) in spans.items()
        if axis in fit and high - low <= max(_WIDEST * (fit[axis][1] - fit[axis][0]), now[axis][1] - now[axis][0])
    }

    def change(scene: Scene) -> Scene:
        camera = scene.view.camera
        if panning and camera.follow:
            camera = Camera(tuple((axis, now[axis]) for axis, _ in camera.spans))
        return scene.with_view(camera=camera.with_spans(allowed))

    session.edit(change, gesture=gesture)


def zoom(session: Session, factor: float) -> None:
    if spans := present_spans(session):
        look_at(session, {axis: zoomed(spans[axis], factor) for axis in ("x", "u", "xi")}, "zoom")


def pan(session: Session, part: float) -> None:
    if spans := present_spans(session):
        moved = {axis: shifted(spans[axis], part * (spans[axis][1] - spans[axis][0])) for axis in ("x", "xi")}
        look_at(session, moved, "pan", panning=True)


def refit(session: Session) -> None:
    session.edit(lambda scene: scene.with_view(camera=Camera()))


def follow(session: Session, on: bool) -> None:
    """With nothing pinned it follows the first particle to break, and from the full view it zooms in."""
    if not (spans := present_spans(session)):
        return

    def change(scene: Scene) -> Scene:
        camera = scene.view.camera
        if not on:
            return scene.with_view(camera=Camera(tuple((axis, spans[axis]) for axis, _ in camera.spans)))
        closer = {axis: zoomed(spans[axis], 1 / 8) for axis in ("x", "u") if axis not in dict(camera.spans)}
        pinned = _first_to_break(session) if scene.view.pinned is None else scene.view.pinned
        return scene.with_view(pinned=pinned, camera=replace(camera.with_spans(closer), follow=True))

    session.edit(change)


def move_pin(session: Session, steps: int, selecting: bool = False) -> None:
    """With `selecting`, the particles that the pin passes are selected."""
    if session.run is None:
        return
    labels, view = session.run.solution.at(0).xi, session.shot.scene.view
    low, high = present_spans(session)["xi"]
    start = _first_to_break(session) if view.pinned is None else view.pinned
    xi = start if view.pinned is None else start + steps * (high - low) / _PIN_STEPS
    xi = float(min(max(xi, labels[0]), labels[-1]))
    ends = (*(view.selection or ()), start, xi)
    selection = (min(ends), max(ends)) if selecting and min(ends) < max(ends) else view.selection
    session.edit(lambda scene: scene.with_view(pinned=xi, selection=selection), gesture="pin")


def clear_marks(session: Session) -> None:
    follow(session, False)
    session.edit(lambda scene: scene.with_view(pinned=None, selection=None, enlarged=None))


def show_panel(session: Session, name: str, shown: bool, field: str = "") -> None:
    def change(scene: Scene) -> Scene:
        panels = [other for other in PANELS if (shown if other == name else other in scene.view.panels)]
        return scene.with_view(panels=tuple(panels), enlarged=None)

    if not session.edit(change, field):
        session.changed.emit()  # So that the box that was unticked is ticked again.


def enlarge_next(session: Session) -> None:
    view = session.shot.scene.view
    order = [None, *(name for name in view.panels if name != "energy")]
    following = order[(order.index(view.enlarged) + 1) % len(order)] if view.enlarged in order else None
    session.edit(lambda scene: scene.with_view(enlarged=following), gesture="enlarge")


def _first_to_break(session: Session) -> float:
    assert session.run is not None
    return session.run.milestones[0].xi if session.run.milestones else sum(session.run.fit["xi"]) / 2
