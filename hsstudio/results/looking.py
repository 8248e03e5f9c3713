"""Which breaking the user is looking at, by the pin and the camera."""

import numpy as np

from hsstudio.results.ranges import coordinates
from hsstudio.results.run import Run
from hsstudio.results.timetable import Timetable
from hsstudio.scene.camera import MOST_ZOOM, Camera
from hsstudio.scene.moments import Breaking

_CLOSE = 2.0  # times closer than fitted


def breaking_in_view(timetable: Timetable, number: int, camera: Camera, pinned: float | None = None) -> Breaking:
    """Choose among the breakings with this number: the one that is pinned or zoomed into, or the leftmost.

    A range of x decides before a tracked ξ does, since an edit of the wave relabels its particles.
    """
    twins, spans = [name for name in timetable.breakings if name.number == number], dict(camera.spans)
    if len(twins) < 2:
        return Breaking(number)
    places = [timetable.event(name)[1] for name in twins]
    if pinned is not None:
        low = high = pinned
    elif camera.breaking is not None and camera.breaking in twins:
        return camera.breaking
    elif "x" in spans:
        t = timetable.distinct_times[number] if camera.track is None else camera.track[1]
        places, (low, high) = [timetable.x_at(name, t, sum(spans["x"]) / 2) for name in twins], spans["x"]
    elif camera.track is not None:
        low = high = camera.track[0]
    else:
        low, high = spans.get("xi", (places[0], places[0]))
    # While the first is in view it stays, so that a slight zoom or pan changes nothing.
    return twins[0 if low <= places[0] <= high else int(np.argmin(np.abs(np.array(places) - (low + high) / 2)))]


def tied_to_breaking(camera: Camera, run: Run, axes: str) -> Camera:
    """Turn a close zoom that tracks a particle into a zoom on a breaking, if just one breaking is in view.

    Any other camera stays as it is. `axes` is the view's choice of the ranges that a zoom is measured against.
    """
    spans = dict(camera.spans)
    if camera.track is None or camera.follow or not spans.keys() >= {"x", "u"}:
        return camera
    t, timetable = min(camera.track[1], run.t_end), run.timetable

    def is_in_view(breaking: Breaking) -> bool:
        where = coordinates(run.solution, t, timetable.event(breaking)[1])
        where["x"] += float(run.course.shift(where["x"], sum(spans["x"]) / 2))
        is_in_lap = run.milestone_named(breaking).lap == run.course.lap_at(t).number
        return is_in_lap and all(spans[axis][0] <= where[axis] <= spans[axis][1] for axis in ("x", "u"))

    zoom = np.ptp(run.fit_at(t, axes)["x"]) / np.ptp(spans["x"])
    if zoom < _CLOSE or len(in_view := list(filter(is_in_view, timetable.breakings))) != 1:
        return camera
    return Camera(breaking=in_view[0], zoom=float(f"{min(zoom, MOST_ZOOM):.3g}"))
