"""Choosing where a note's words go, if the scene does not say.

Each note gets one offset for all the time that it shows, so it cannot jump. That offset is the one which keeps it
clearest of curves, labels and other notes in a few sample frames.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np
from PyQt6.QtCore import QPointF, QRectF

from hsstudio.movie import playback
from hsstudio.movie.note_timing import second_showing_note, steps_owning
from hsstudio.movie.playback import Shot
from hsstudio.movie.steps import steps_of
from hsstudio.results.run import Run, run_for
from hsstudio.scene.note import Note, Timing
from hsstudio.stage import items
from hsstudio.stage.compositor import Depth
from hsstudio.stage.frame import Frame
from hsstudio.stage.lines import Line
from hsstudio.stage.notes import APART, NoteSpot, Site, is_automatic, rank
from hsstudio.stage.panels.base import Panel
from solver.arrays import Floats

_MOST_STEPS = 3
_ALONG_THE_RUN = (0.0, 0.3, 0.6, 1.0)
_ABOUT_A_BREAKING = (0.5, 0.95, 1.0, 1.3)  # of its time
_SPACING = 12.0  # stage units between the points that stand for a curve
_CLEARANCE = 6.0
_ON_A_NOTE, _ON_A_LABEL, _ON_A_CURVE = 400.0, 30.0, 10.0  # what each costs, against 1 for a move across the panel
_WITH_ARROW = [(right, up) for right, up in product((22, -22, 34, -34, 10, -10), (-20, 20, -34, 34, -9, 9, -48, 48))]
_WITHOUT_ARROW = [(right, -down) for right, down in product((0, -28, 28), range(0, 90, 9))]


class Sample(NamedTuple):
    """What matters of one frame. All of it is in stage units."""

    sites: dict[int, Site]  # of the notes that show, by their places in the scene
    curves: dict[str, Floats]  # rows x and y of points along them, by panel
    labels: dict[str, list[QRectF]]


Sampler = Callable[[Shot, Run, int], Sample]
"""It composes that frame, with this note showing in any case."""


class Offsets:
    def __init__(self) -> None:
        self._key: object = None
        self._samples: dict[object, Sample] = {}
        self._chosen: dict[int, NoteSpot] = {}

    def chosen(
        self, shot: Shot, run: Run, indexes: Sequence[int], canvas: object, sampler: Sampler
    ) -> dict[int, NoteSpot]:
        """For these notes. `canvas` is whatever else decides the picture, such as its size."""
        if shot.in_movie is not None:
            # While an edit is being solved, the run is not yet this movie's.
            key: object = shot.in_movie.scene, run.request.also_fit, shot.scene.view.theme, canvas
        else:
            key = shot.scene if shot.seconds is None else shot.scene.with_view(t=0.0), run.request, canvas
        if key != self._key:
            self._key, self._samples, self._chosen = key, {}, {}
        return {index: self._choice(index, shot, run, sampler) for index in indexes}

    def _choice(self, index: int, shot: Shot, run: Run, sampler: Sampler) -> NoteSpot:
        if index in self._chosen:
            return self._chosen[index]
        notes = shot.scene.notes
        note = notes[index]
        samples = [self._sample(each, index, shot, run, sampler) for each in _shots_showing(note, shot, run)]
        samples = [sample for sample in samples if index in sample.sites]
        others: list[dict[int, QRectF]] = [
            {
                other: site.box_at(
                    self._choice(other, shot, run, sampler).offset if is_automatic(notes[other]) else None
                )
                for other, site in sample.sites.items()
                if rank(notes[other], other) < rank(note, index) and notes[other].text
            }
            for sample in samples
        ]

        def cost(offset: tuple[float, float] | None) -> float:
            return sum(_cost(sample, index, offset, boxes) for sample, boxes in zip(samples, others, strict=True))

        has_arrow = any(sample.sites[index].has_arrow for sample in samples)
        # Its usual place comes first, and stays if nothing is in the way.
        offset = min([None, *(_WITH_ARROW if has_arrow else _WITHOUT_ARROW)], key=cost) if cost(None) else None
        above: dict[int, bool] = {}
        for sample, boxes in zip(samples, others, strict=True):
            middle = sample.sites[index].box_at(offset).center().y()
            above = {other: middle < box.center().y() for other, box in boxes.items()} | above
        self._chosen[index] = NoteSpot(offset, above)
        return self._chosen[index]

    def _sample(self, sample: Shot, index: int, shot: Shot, run: Run, sampler: Sampler) -> Sample:
        key: object = sample.seconds
        if key in self._samples and index not in self._samples[key].sites:
            key = sample.seconds, index
        if key not in self._samples:
            is_current = sample.in_movie is not None and run.request.also_fit == sample.also_fit
            own = run_for(sample, run) if is_current else run
            sample = replace(sample, scene=sample.scene.with_view(theme=shot.scene.view.theme))
            self._samples[key] = sampler(sample.resolved(own.timetable), own, index)
        return self._samples[key]


def sample_of(frame: Frame, panels: dict[str, Panel], sites: dict[int, Site]) -> Sample:
    """From a frame that has been composed."""
    curves, labels = {}, {}
    for name in {site.note.panel for site in sites.values()}:
        layers = [panels[name].drawn(frame, depth) for depth in Depth]
        drawn = [item for layer in layers for item in layer.all_items if item.fade > 0.3]
        lines = [_points(item.line) for item in drawn if isinstance(item, items.Curve)]
        curves[name] = np.hstack([np.empty((2, 0)), *lines])
        labels[name] = [box for layer in layers for box in layer.label_boxes]
    return Sample(sites, curves, labels)


def _shots_showing(note: Note, shot: Shot, run: Run) -> list[Shot]:
    if shot.seconds is None:  # A picture on its own
        return [shot]
    if shot.in_movie is not None or shot.scene.keyframes:
        scene = shot.scene if shot.in_movie is None else shot.in_movie.scene
        steps = steps_of(scene)
        own = [steps[place] for place in steps_owning(note, steps, run.timetable)]
        own = [step for step in own if note.panel in (*step.picture.panels, step.picture.enlarged)] or own
        # One wave, so that at most one more has to be solved.
        own = [step for step in own if step.picture.problem(scene.problem) == own[0].picture.problem(scene.problem)]
        chosen = own[:: -(-len(own) // _MOST_STEPS)]
        return [playback.resting_shot(scene, step, second_showing_note(note, step, steps)) for step in chosen]
    scene, timetable = shot.scene, run.timetable

    def time_of(when: Timing | None, otherwise: float) -> float:
        if isinstance(when, str):
            return timetable.time(when)
        return scene.t_end * when / scene.view.duration if when and isinstance(when, float) else otherwise

    first, last = time_of(note.start, 0.0), time_of(note.end, scene.t_end)
    times = [first + part * (last - first) for part in _ALONG_THE_RUN]
    if note.breaking is not None and timetable.has(note.breaking):
        times = [min(max(part * timetable.event(note.breaking)[0], first), last) for part in _ABOUT_A_BREAKING]
    return [playback.shot_at(scene, playback.plain_seconds(scene, t)) for t in dict.fromkeys(times)]


def _cost(sample: Sample, index: int, offset: tuple[float, float] | None, others: dict[int, QRectF]) -> float:
    site = sample.sites[index]
    box = site.box_at(offset).adjusted(-_CLEARANCE, -_CLEARANCE, _CLEARANCE, _CLEARANCE)
    x, y = sample.curves[site.note.panel]
    on_curves = np.count_nonzero((x > box.left()) & (x < box.right()) & (y > box.top()) & (y < box.bottom()))
    cost = (
        _ON_A_CURVE * (on_curves > 0)
        + on_curves
        + _ON_A_LABEL * sum(map(box.intersects, sample.labels[site.note.panel]))
    )
    cost += _ON_A_NOTE * sum(map(box.adjusted(-APART, 0, APART, 0).intersects, others.values()))
    if site.has_arrow:  # It must not hide what it points at, and its arrow should not cross another note.
        cost += _ON_A_NOTE * box.adjusted(-20, -20, 20, 20).contains(site.anchor)
        along = [site.anchor + (box.center() - site.anchor) * part for part in (0.2, 0.4, 0.6, 0.8)]
        cost += _ON_A_LABEL * sum(any(map(other.contains, along)) for other in others.values())
    return cost + (offset is not None) * _distance(box.center(), site.box_at(None).center()) / site.area.width()


def _distance(first: QPointF, second: QPointF) -> float:
    return (first - second).manhattanLength()


def _points(line: Line) -> Floats:
    """Evenly spaced along it, so that they are the same at any resolution."""
    is_finite = np.isfinite(line.x + line.y)
    x, y = line.x[is_finite], line.y[is_finite]
    if len(x) < 2:
        return np.empty((2, 0))
    length = np.concatenate(([0.0], np.cumsum(np.hypot(np.diff(x), np.diff(y)))))
    even = np.arange(0, length[-1], max(_SPACING, length[-1] / 5000))
    return np.array([np.interp(even, length, x), np.interp(even, length, y)])
