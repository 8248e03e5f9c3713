"""A scene: all that the user authors, as one frozen value."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any, NamedTuple

import solver
from hsstudio.problem.closing import closed_wave
from hsstudio.problem.problem import Problem
from hsstudio.problem.solving import solve_problem
from hsstudio.problem.wave import Wave
from hsstudio.scene.keyframe import Keyframe
from hsstudio.scene.limits import checked_text
from hsstudio.scene.note import MOST_NOTES, Note
from hsstudio.scene.picture import OF_SETTINGS, SHOWN, SLIDER, WORDS, Picture, Values
from hsstudio.scene.view import View
from solver.errors import InputError

MOST_KEYFRAMES = 500


class Original(NamedTuple):
    """The text of a scene file, and the scene just as it spells it. Saving changes only what differs from that."""

    text: str
    scene: "Scene"
    line_end: str = "\n"  # in the file. The text has \n in any case.


@dataclass(frozen=True)
class Scene:
    """A wave, the settings to solve it with, and how to show it. Get one from `hsstudio.load`; it cannot be changed.

    title, description  its words
    t_end               the last time that is shown
    remarks             sentences on how its source was read; usually none. They are not compared or saved.
    solve()             its `solver.Solution`

    In a notebook it shows as a picture, and `hsstudio.render` writes it to a file.
    Other members may change between versions.

        hsstudio.load("cusp").solve().at(1.5).u(0.5)
    """

    problem: Problem
    title: str = ""
    description: str = ""
    view: View = View()  # noqa: RUF009 (frozen)
    keyframes: tuple[Keyframe, ...] = ()
    notes: tuple[Note, ...] = ()
    remarks: tuple[str, ...] = field(default=(), compare=False, repr=False)
    original: Original | None = field(default=None, compare=False, repr=False)
    other_reading: "Scene | None" = field(default=None, compare=False, repr=False)  # of its names of breakings

    def __post_init__(self) -> None:
        checked_text(self.title, "The title")
        checked_text(self.description, "The description")
        if len(self.keyframes) > MOST_KEYFRAMES:
            raise InputError(f"There are {len(self.keyframes)} steps, and the limit is {MOST_KEYFRAMES}.")
        if len(self.notes) > MOST_NOTES:
            raise InputError(f"There are {len(self.notes)} notes, and the limit is {MOST_NOTES}.")
        # The tuple stays the same one if it can, since a movie's steps are cached by it.
        if not isinstance(self.keyframes, tuple) or any(a.at > b.at for a, b in pairwise(self.keyframes)):
            object.__setattr__(self, "keyframes", tuple(sorted(self.keyframes, key=lambda keyframe: keyframe.at)))

    @property
    def t_end(self) -> float:
        """The last time that the window and the exports show."""
        return self.problem.settings.t_end

    @property
    def is_periodic(self) -> bool:
        """Whether the wave is on a circle, and not on the line."""
        return self.problem.is_periodic

    def solve(self) -> solver.Solution:
        """Return the `solver.Solution` that the window shows for this scene. Raises InputError if there is none."""
        return solve_problem(self.problem)[1]

    @property
    def picture(self) -> Picture:
        """The picture of the scene's own view and settings, which its first step inherits."""
        view, settings = self.view, self.problem.settings
        values = {key: getattr(view, key) for key in SHOWN} | {key: getattr(settings, key) for key in OF_SETTINGS}
        if view.camera.breaking is not None:  # Its track is found anew for each run.
            values["camera"] = replace(view.camera, track=None)
        return Picture(**values, t=min(view.t, self.t_end), sliders=tuple(self.problem.slider_values.items()))

    def showing(self, picture: Picture) -> "Scene":
        """Return the scene with this picture. A time or a pin that is only named is left for `Shot.resolved`."""
        shown = {key: getattr(picture, key) for key in SHOWN}
        view = replace(self.view, t=0.0 if isinstance(picture.t, str) else picture.t, **shown)
        return replace(self, problem=picture.problem(self.problem), view=view)

    def has_step_setting(self, key: str) -> bool:
        """Return whether some step sets this value itself."""
        return any(key in keyframe.changes for keyframe in self.keyframes)

    def with_settings(self, **changes: Any) -> "Scene":
        """Return the scene with these fields of its `Settings` changed."""
        return replace(self, problem=replace(self.problem, settings=self.problem.settings.changed(**changes)))

    def with_problem(self, **changes: Any) -> "Scene":
        """Return the scene with these fields of its `Problem` changed."""
        return replace(self, problem=replace(self.problem, **changes))

    def with_wave(self, wave: Wave) -> "Scene":
        """Return the scene with another wave."""
        return replace(self, problem=self.problem.with_wave(wave))

    def with_view(self, **changes: Any) -> "Scene":
        """Return the scene with these fields of its `View` changed."""
        return replace(self, view=self.view.changed(**changes))

    def on_circle(self) -> "Scene":
        """Return the scene made periodic. Evenly spaced points may get one more, and a remark names the period."""
        if self.is_periodic:
            return self
        wave, remark = closed_wave(self.problem.wave)
        scene = self.with_wave(wave) if wave is not self.problem.wave else self
        return replace(scene.with_settings(periodic=True), remarks=(*self.remarks, *filter(None, [remark])))

    def overridden(self, **changes: Any) -> "Scene":
        """Change settings, `sliders`, `theme` or `panels` throughout, in the keyframes too. None changes nothing."""
        given = {name: value for name, value in changes.items() if value is not None}
        sliders = self.problem.checked_sliders(given.pop("sliders", {}))
        inherited = {*given, *(SLIDER + name for name in sliders)}
        if "accuracy" in given:
            if "dx" in given:
                raise InputError("An accuracy takes the place of Δx, so give only one of them.")
            if self.problem.settings.projection == "none":
                given.setdefault("projection", "energy")
            inherited.add("dx")
        in_view: dict[str, Any] = {name: given.pop(name) for name in ("theme", "panels") if name in given}
        if "panels" in in_view:
            in_view |= {"enlarged": None, "layout": None}
        scene = self.on_circle() if self.with_settings(**given).is_periodic else self
        scene = scene.with_settings(**given).with_view(**in_view)
        scene = replace(scene, problem=scene.problem.with_slider_values(sliders))
        return replace(scene, keyframes=tuple(keyframe.without({*inherited, *in_view}) for keyframe in self.keyframes))

    @property
    def texts(self) -> list[str]:
        """Each text on the stage that can hold live values, once."""
        steps = (text for each in self.keyframes for text in (each.caption, *map(each.changes.get, WORDS)))
        own = self.title, self.view.caption, *(getattr(self.view, key) for key in WORDS)
        return list(filter(None, dict.fromkeys((*own, *steps, *(note.text for note in self.notes)))))

    def with_texts(self, change: Callable[[str], str]) -> "Scene":
        """Return the scene with each text that can hold live values changed, the speaker's notes too."""

        def worded(values: Values) -> Values:
            return {key: change(values[key]) for key in WORDS if values.get(key)}

        keyframes = tuple(
            replace(
                each,
                changes=each.changes | worded(each.changes),
                caption=change(each.caption),
                speaker=change(each.speaker),
            )
            for each in self.keyframes
        )
        notes = tuple(replace(note, text=change(note.text)) for note in self.notes)
        scene = replace(self, title=change(self.title), keyframes=keyframes, notes=notes)
        return scene.with_view(caption=change(self.view.caption), **worded(vars(self.view)))
