"""What to export, checked before any work is done. No Qt."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from hsstudio.export.clicks import Click, clicks_between
from hsstudio.export.page import DEFAULT_DPI, Page, PictureSize, size_text
from hsstudio.export.plan import MAX_SIDE, MIN_SIDE, VideoPlan, plan_video
from hsstudio.files import atomic
from hsstudio.files.formats import STILL_ENDINGS, Format, Output, format_of
from hsstudio.movie import playback
from hsstudio.movie.playback import Shot
from hsstudio.movie.steps import steps_of
from hsstudio.movie.stops import second_of
from hsstudio.results.run import Run
from hsstudio.scene.note import StepMark
from hsstudio.scene.scene import Scene
from solver.arrays import Floats
from solver.errors import InputError, not_negative

# Where a frame's number goes in a name: %d, %4d or %04d, but not the "%d" of "50%damped".
COUNTER = re.compile(r"%(?:0(\d\d?)d|([1-9]?)d(?![a-zA-Z]))")
MOST_SNAPSHOTS = 8
VECTOR_ENDINGS = (".pdf", ".svg")
ENCODED = (Output.VIDEO, Output.CLIPS, Output.DECK, Output.SLIDES)
"""The outputs that hold video."""
NUMBERED = (Output.FRAMES, Output.CLIPS, Output.POSTERS)
"""The outputs that are several files."""
MOVIES = (*ENCODED, Output.FRAMES, Output.POSTERS, Output.HANDOUT, Output.SUBTITLES)
"""The outputs that go through the scene's movie."""


@dataclass(frozen=True)
class Job:
    """One export: a scene, a file and the options.

    `start` and `stop` are values of t in plain playback, and seconds or steps of the movie with keyframes.
    A still shows the time `t`, or the place `at` in the movie, or else the scene's own view. `size` is in pixels,
    or a `Page`, which has `dpi` pixels to the inch.
    """

    scene: Scene
    path: Path
    size: PictureSize = (1920, 1080)
    fps: float = 30.0
    duration: float | None = None
    start: float | StepMark | None = None
    stop: float | StepMark | None = None
    t: float | None = None
    at: float | StepMark | None = None
    snapshots: tuple[float, ...] = ()
    loop: bool = True
    steps: bool = False  # a page, a clip or a picture for each click
    dpi: float | None = None
    transparent: bool = False
    carries_large_scene: bool = True  # If not, the file can be opened again only if its scene is small.

    @property
    def page(self) -> Page | None:
        """The size on paper, or None if the size is in pixels."""
        return self.size if isinstance(self.size, Page) else None

    @property
    def is_vector(self) -> bool:
        """Whether the file is a PDF or an SVG."""
        return self.path.suffix.lower() in VECTOR_ENDINGS

    @property
    def pixels(self) -> tuple[int, int]:
        """The width and the height in pixels. A vector drawing has none, and follows its curves this finely."""
        if not isinstance(self.size, Page):
            return self.size
        if self.is_vector:
            return self.size.pixels(min(DEFAULT_DPI, 72 * MAX_SIDE / max(self.size.points)))
        return self.size.pixels(self.dpi or DEFAULT_DPI)

    @property
    def format(self) -> Format:
        """The entry of the table of formats that the path ends in."""
        return format_of(self.path)

    @property
    def kind(self) -> Output:
        """What will be written. For a still's format, that depends on the name and the snapshots too."""
        ending = self.path.suffix.lower()
        if self.snapshots and ending not in STILL_ENDINGS:
            raise InputError(f"A grid of snapshots must end in one of {', '.join(STILL_ENDINGS)}, not {ending!r}.")
        if self.steps:
            return self._kind_by_steps()
        if self.snapshots:
            return Output.SNAPSHOTS
        is_numbered = self.format.output is Output.STILL and COUNTER.search(self.path.name)
        return Output.FRAMES if is_numbered else self.format.output

    @property
    def moves(self) -> bool:
        """Whether the export runs through time, rather than showing one moment or a few."""
        return self.kind in (*MOVIES, Output.NPZ)

    @property
    def recorded_dpi(self) -> float | None:
        """The resolution to record in a PNG, or None."""
        return self.dpi or (None if self.page is None else DEFAULT_DPI)

    def check(self) -> list[str]:
        """Refuse what cannot be done, and return remarks on what will be done otherwise than asked."""
        remarks = self.check_settings()
        atomic.check_writable(self.first_file())
        return remarks

    def remarks_on_older_files(self, run: Run) -> list[str]:
        """Return a remark if numbered files of a longer export will be left after the last of these."""
        if self.kind not in NUMBERED:
            return []
        is_frames = self.kind is Output.FRAMES
        beyond = self.numbered_file(self.plan().count if is_frames else self.clicks(run)[-1].number + 1)
        remark = f"Older {'frames' if is_frames else 'files'} from {beyond.name} on are still in that folder."
        return [remark] * beyond.exists()

    def check_settings(self) -> list[str]:
        """Do what `check` does, without touching the disk."""
        if len(self.snapshots) > MOST_SNAPSHOTS:
            raise InputError(f"A grid has at most {MOST_SNAPSHOTS} snapshots, not {len(self.snapshots)}.")
        for t in self.snapshots:
            not_negative(t, "The time of a snapshot")
        self._still()
        remarks = self._check_picture()
        plan = self.plan()
        remarks += plan.remarks if self.kind in ENCODED else []
        if self.kind not in NUMBERED and (counter := COUNTER.search(self.path.name)):
            remarks.append(
                f"This is one file, with {counter[0]} in its name. "
                f"Only frames of the stage are numbered, as {', '.join(STILL_ENDINGS)}, and the clips of --steps."
            )
        if self.moves and (self.t is not None or self.at is not None):
            remarks.append("The time of a still does not apply to a movie. Use --from and --to.")
        if not self.moves and self.t is not None and self.t > self.scene.t_end:
            remarks.append(f"t_end was raised to {self.t:g}, so that the axes hold the picture.")
        times = (step.picture.t for step in steps_of(self.scene))
        if self.kind is Output.NPZ and self.scene.keyframes:
            remarks.append("The numbers run from t = 0 to t_end, and take no notice of the steps.")
        elif self.moves and any(isinstance(when, float) and when > self.scene.t_end for when in times):
            remarks.append(f"Some steps lie beyond t_end = {self.scene.t_end:g}, and the movie stops there.")
        return remarks

    def plan(self) -> VideoPlan:
        """Return the size, rate and number of frames that the format allows."""
        first, last = self.seconds_range()
        ending = self.format.ending if self.format.output is Output.VIDEO else ".mp4"
        return plan_video(ending, self.pixels, self.fps, last - first if self.duration is None else self.duration)

    def seconds(self) -> Floats:
        """Return each frame's second of the scene's movie. The first is at its start, and the last at its very end."""
        return np.linspace(*self.seconds_range(), self.plan().count)

    def times(self) -> Floats:
        """Return the values of t for the numbers of the whole run, which take no notice of keyframes."""
        ends = (0.0, self.scene.t_end) if self.scene.keyframes else self._range()
        return np.linspace(*ends, self.plan().count)

    def numbered_file(self, number: int) -> Path:
        """Return the path of one of the numbered files."""
        name = COUNTER.sub(lambda match: str(number).zfill(int(match[1] or match[2] or 0)), self.path.name)
        return self.path.with_name(name)

    def first_file(self) -> Path:
        """Return the path of the file, or of the first of the numbered files."""
        if self.kind not in NUMBERED:
            return self.path
        return self.numbered_file(0 if self.kind is Output.FRAMES else self.clicks(None)[0].number)

    def first_stop(self) -> float:
        """Return the second from which stops count. A part that starts with a step leaves out the stop before it."""
        if isinstance(self.start, StepMark) and self.start.within is None:
            return min(steps_of(self.scene)[self.start.number - 1].arrival, self.seconds_range()[1])
        return self.seconds_range()[0]

    def clicks(self, run: Run | None) -> list[Click]:
        """Return the way to each stop. Without steps, the run is needed for the stops at its breakings."""
        first, last = self.seconds_range()
        return clicks_between(self.scene, run, first, self.first_stop(), last)

    def first_shot(self) -> Shot:
        """Return the first frame to export, or the only one."""
        if self.kind in MOVIES:
            return playback.shot_at(self.scene, self.seconds_range()[0])
        plain = replace(self.scene, keyframes=())
        if self.kind is Output.SNAPSHOTS:
            return Shot(plain.with_view(exact=True).with_settings(t_end=max(plain.t_end, *self.snapshots)))
        return Shot(plain) if self.kind is Output.NPZ else self._still()

    def _kind_by_steps(self) -> Output:
        if self.snapshots:
            raise InputError("A grid of snapshots has no steps, so ask for only one of the two.")
        output, ending = self.format.output, self.format.ending
        if ending == ".pdf":
            return Output.HANDOUT
        if output is Output.SLIDES:
            return output
        if output not in (Output.VIDEO, Output.STILL):
            raise InputError(
                f"A {ending} file is not divided into steps. End the name in .pdf for a page for each, "
                "or name it like clip-%d.mp4 for a clip for each."
            )
        if not COUNTER.search(self.path.name):
            raise InputError(
                f"Each step gets a file of its own, so put %d where its number goes, as in {self.path.stem}-%d{ending}."
            )
        return Output.CLIPS if output is Output.VIDEO else Output.POSTERS

    def _check_picture(self) -> list[str]:
        if self.dpi is not None and not 10 <= self.dpi <= 10_000:
            raise InputError(f"The resolution must be 10 to 10000 dpi, not {self.dpi:g}.")
        if self.transparent and self.path.suffix.lower() not in STILL_ENDINGS:
            raise InputError(f"Only {', '.join(STILL_ENDINGS)} can have a transparent background.")
        if self.page is not None and not MIN_SIDE <= min(self.pixels) <= max(self.pixels) <= MAX_SIDE:
            raise InputError(
                f"At {self.dpi or DEFAULT_DPI:g} dpi, a page of {self.page} has {size_text(self.pixels)} pixels. "
                f"Each side must have {MIN_SIDE} to {MAX_SIDE}, so choose another dpi."
            )
        if self.dpi is not None and self.is_vector:
            return ["A vector drawing has no pixels, so the dpi does not apply."]
        if self.dpi is not None and self.page is None:
            return ["The size is in pixels, so the dpi changes no pixel. For type in points, give a size like 8.5x6cm."]
        return []

    def _still(self) -> Shot:
        scene = self.scene
        if self.t is not None and self.at is not None:
            raise InputError("Give either the time t of the still or its second in the movie, not both.")
        if (at := second_of(scene, self.at)) is not None:
            if not_negative(at, "The second of the movie") > playback.duration(scene):
                raise InputError(f"The movie lasts {playback.duration(scene):g} s, so it has no second {at:g}.")
            return playback.shot_at(scene, at)
        if self.t is not None:
            scene = scene.with_view(t=self.t, second=None).with_settings(t_end=max(scene.t_end, self.t))
        return playback.scene_shot(scene)

    def _range(self) -> tuple[float, float]:
        end = playback.duration(self.scene) if self.scene.keyframes else self.scene.t_end
        start, stop = second_of(self.scene, self.start, -1), second_of(self.scene, self.stop, 1)
        first, last = start or 0.0, end if stop is None else stop
        if not 0 <= first < last <= end * (1 + 1e-9):
            unit = "the movie's seconds" if self.scene.keyframes else "t"
            raise InputError(f"The range of {unit} must rise within 0 to {end:g}, but is {first:g} to {last:g}.")
        return first, min(last, end)

    def seconds_range(self) -> tuple[float, float]:
        """Return the first and the last second of the movie to export."""
        first, last = self._range()
        if self.scene.keyframes:
            return first, last
        return playback.plain_seconds(self.scene, first), playback.plain_seconds(self.scene, last)
