"""The sweeps of a web lesson. Each gives the student a slider, which chooses among the frames of its move."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from hsstudio.movie.step_words import is_sweep
from hsstudio.movie.steps import steps_of
from hsstudio.results.timetable import Timetable
from hsstudio.scene.keyframe import EASINGS
from hsstudio.scene.picture import OF_SETTINGS, SLIDER, words_for
from hsstudio.scene.scene import Scene
from hsstudio.stage.text.spoken import spoken
from solver.arrays import Floats


@dataclass
class Sweep:
    """A step's slider. `places` and `labels` have an entry for each frame from the `first` on."""

    step: int
    names: dict[str, str]  # of the values that change, by their names as live values
    first: int
    places: list[float]  # along the slider, from 0 to 1. Larger values lie to the right.
    labels: list[str] = field(default_factory=list)

    def see(self, frame: int, values: Mapping[str, str]) -> None:
        """Take the label for this frame from its live values, if it is one of the sweep's."""
        if 0 <= frame - self.first < len(self.places):
            self.labels.append(", ".join(spoken(f"{name} = {{{{{key}}}}}", values) for key, name in self.names.items()))


def sweeps_of(scene: Scene, timetable: Timetable, seconds: Floats) -> Iterator[Sweep]:
    """Yield the sweeps of a movie whose frames are at these seconds."""
    for number, (last, step) in enumerate(pairwise(steps_of(scene)), start=2):
        if not step.move or step.keyframe.easing == "cut" or not is_sweep(step.picture, last.picture, timetable):
            continue
        old, sliders = last.picture.values(), step.picture.problem(scene.problem).slider_values
        swept = {
            key: value > old[key]
            for key, value in step.picture.differences_from(last.picture).items()
            if key in OF_SETTINGS or (key.startswith(SLIDER) and words_for(key) in sliders)
            if not isinstance(value, str) and not isinstance(old[key], str)  # An α(x) has nothing in between.
        }
        first = max(int(np.searchsorted(seconds, last.end, "right")) - 1, 0)
        along = np.clip((seconds[first : np.searchsorted(seconds, step.arrival) + 1] - step.start) / step.move, 0, 1)
        if swept and len(along) > 2:
            mixes, rises = map(EASINGS[step.keyframe.easing], along.tolist()), next(iter(swept.values()))
            names = {key.removeprefix(SLIDER): words_for(key) for key in swept}
            yield Sweep(number, names, first, [round(mix if rises else 1 - mix, 6) for mix in mixes])
