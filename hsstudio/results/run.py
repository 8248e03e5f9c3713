"""A solved scene, with all the O(N) work done that drawing it needs. The worker thread makes these."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Protocol
from weakref import WeakKeyDictionary

import numpy as np

import solver
from hsstudio.problem.problem import Problem
from hsstudio.problem.solving import Grid, is_exact_known, solve_problem
from hsstudio.results.other_methods import FileStamp, solve_otherwise, stamp_of_file
from hsstudio.results.overlays import EXACT, ExactOverlay, OtherOverlay, Overlay, SolvedOverlay
from hsstudio.results.ranges import Spans, corners_at, fitted_spans, following_spans, spread_labels, union, within_reach
from hsstudio.results.stretches import Stretch, stretch_about
from hsstudio.results.timetable import Timetable
from hsstudio.results.variant_names import Name, described
from hsstudio.scene.axes import padded
from hsstudio.scene.moments import Breaking
from solver.arrays import Floats, Indices
from solver.drawing.course import Course, Lap
from solver.drawing.density import times_to_break
from solver.drawing.milestones import Kind, Milestone
from solver.drawing.outline import V
from solver.drawing.particles import course_of, prepare
from solver.errors import InputError


@dataclass(frozen=True, eq=False)
class Survey:
    """What is found once for a grid and is the same for every α: its milestones, and particles to sample and draw."""

    milestones: list[Milestone]  # of the first lap, at their times for α = 0
    probes: Floats  # particles that span the wave well enough to fit the axes
    landmarks: Indices  # fewer nodes that span it, for axes that follow the wave; the extremes of u are among them
    beads: Floats  # the particles that are drawn on the wave
    first_to_break: float  # a particle; if none ever breaks, the one where most happens
    stretches: dict[object, Stretch] = field(default_factory=dict)  # those that have been asked for
    fronts: dict[float, Floats] = field(default_factory=dict)  # likewise
    lossless_fit: dict[float, Spans] = field(default_factory=dict)  # for the last t_end


@dataclass(frozen=True)
class Request:
    """What a run is made from. Equal requests can share one run."""

    problem: Problem
    exact: bool
    also_fit: tuple[Problem, ...]  # the problems of the movie's steps, so that the axes hold still through the movie
    stamps: tuple[FileStamp, ...] = field(init=False)  # of the variants' files, so that a change on disk is solved anew

    def __post_init__(self) -> None:
        files = (variant.file for variant in self.problem.variants if variant.file is not None)
        object.__setattr__(self, "stamps", tuple(map(stamp_of_file, files)))


class NeedsRun(Protocol):
    """Whatever is drawn from a run, such as a frame of a movie."""

    @property
    def request(self) -> Request: ...


@dataclass(frozen=True, eq=False)
class Run:
    """A solved problem: its solutions, its marked breakings, and the axis ranges that hold it."""

    request: Request
    solution: solver.Solution
    grid: Grid
    name: Name  # of the solution, to tell it from its variants
    overlays: tuple[Overlay, ...]
    failures: dict[int, str]  # why a variant is not among them, by its number
    notable: tuple[Milestone, ...]  # the marked breakings of the first lap, perhaps after t_end
    fit: Spans

    @cached_property
    def course(self) -> Course:
        """The solution as a picture sees it, on the line or on a circle."""
        return course_of(self.solution)

    @cached_property
    def milestones(self) -> tuple[Milestone, ...]:
        """The marked breakings up to t_end. On a circle they cover as many whole laps as make a short list."""
        laps = self.course.laps_between(0.0, self.t_end, max(_MOST_MARKS // max(len(self.notable), 1), 1))
        return tuple(mark for lap in laps for mark in self.marks_in(lap))

    def milestones_at(self, t: float) -> list[Milestone]:
        """Return the marked breakings of the lap that holds t, however late that is."""
        lap = self.course.lap_at(t)
        return [mark for mark in self.marks_in(lap) if mark.t < lap.stop - 1e-9 * lap.length(self.t_end)]

    def marks_in(self, lap: Lap) -> list[Milestone]:
        """Return the marked breakings of this lap up to t_end, with any atoms that gather as it ends."""
        marks = (mark._replace(t=lap.time(mark.t), lap=lap.number) if lap.number else mark for mark in self.notable)
        return [mark for mark in marks if mark.t <= self.t_end * (1 + 1e-9)]

    @property
    def first_breaking(self) -> float:
        """The time of the first marked breaking, which may be after t_end, or ∞ if there is none."""
        return _first_time(self.notable)

    @cached_property
    def solved_overlays(self) -> list[SolvedOverlay]:
        """The overlays that have cells."""
        return [overlay for overlay in self.overlays if isinstance(overlay, SolvedOverlay)]

    @cached_property
    def exact(self) -> ExactOverlay | None:
        """The overlay that an error can be measured against."""
        return next((overlay for overlay in self.overlays if isinstance(overlay, ExactOverlay)), None)

    def tau_source(self, of: "SolvedOverlay | None" = None) -> solver.Solution:
        """Return the solution to read τ and slopes from, for the run's own or for an overlay.

        On the line that is the conservative one, so that what is drawn from it stays valid when α changes.
        """
        return (of or self).solution if self.problem.is_periodic else (of or self).grid.conservative

    @property
    def problem(self) -> Problem:
        """The problem that was solved."""
        return self.request.problem

    @property
    def t_end(self) -> float:
        """The last time of the run."""
        return self.problem.settings.t_end

    @cached_property
    def has_exact(self) -> bool:
        """Whether an exact solution is known."""
        return not self.problem.is_periodic and is_exact_known(
            self.solution.data, self.solution.alpha, self.solution.form
        )

    @cached_property
    def dx_range(self) -> tuple[float, float]:
        """The least and the largest Δx of a graded grid."""
        halves = np.diff(self.solution.grid) / 2
        return float(halves.min()), float(halves.max())

    @property
    def survey(self) -> Survey:
        """The survey of the solution's grid."""
        return _survey(self.grid)

    @property
    def first_to_break(self) -> float:
        """The particle that breaks first, or the one where most happens if none breaks."""
        return self.survey.first_to_break

    @cached_property
    def timetable(self) -> Timetable:
        """The times and the particles of the marked breakings, by name."""
        times = tuple(min(mark.t, self.t_end) for mark in self.milestones)
        timetable = Timetable(times, tuple(mark.xi for mark in self.milestones), self.t_end)
        if len(timetable.distinct_times) == len(times):
            return timetable
        # Breakings at one time are told apart by where their particles are.
        instants = np.union1d(times, np.linspace(0, self.t_end, 17))
        x = self.course.paths(np.array(timetable.particles), instants)[0]
        return replace(timetable, paths=(instants, x), period=self.solution.period)

    def milestone_named(self, breaking: Breaking) -> Milestone:
        """Return the marked breaking with this name, which the timetable must have."""
        return self.milestones[self.timetable.breakings[breaking]]

    def milestone_of(self, xi: float) -> Milestone | None:
        """Return the marked breaking of this very particle in the first lap, perhaps after t_end."""
        return next((mark for mark in self.notable if mark.xi == xi), None)

    def fit_at(
        self, t: float, axes: str, fit: Spans | None = None, shown: Callable[[int], float] = lambda k: 1
    ) -> Spans:
        """Return the axis ranges at time t before any zoom.

        `fit` stands in for those of the whole run, and `shown` gives the opacity of each overlay by its number.
        """
        if axes == "run":
            return fit or self.fit
        nodes = self.survey.landmarks
        own = corners_at(self.solution, nodes, t)
        others = [
            (
                corners_at(each.solution, nodes, t)
                if isinstance(each, SolvedOverlay)
                else within_reach(each.reach(t), self.fit),
                weight,
            )
            for each in self.overlays
            if (weight := shown(each.number))
        ]
        return following_spans(fit or self.fit, self.solution, nodes, own, others)

    def stretch_about(self, xi: float, is_onset: bool = False) -> Stretch:
        """Return the particles that break together with the particle ξ. The answer is cached."""
        known, key = self.survey.stretches, (xi, self.t_end, is_onset)
        if (stretch := known.get(key)) is None:
            if len(known) > _MOST_STRETCHES:
                known.clear()
            stretch = stretch_about(self.grid.conservative, xi, self.t_end, is_onset)
            mark = self.milestone_of(xi)
            known[key] = stretch = stretch.narrowed() if mark is not None and mark.kind is Kind.LONE else stretch
        return stretch

    @cached_property
    def fates(self) -> tuple[bool, bool, bool]:
        """Whether at some time of the run a particle never breaks, one will break, and one has broken."""
        tau = self.solution.tau
        will = np.isfinite(tau)
        return (
            not (self.course.is_periodic and will.all()),
            bool((will & (tau > 0)).any()),
            bool((tau <= self.t_end).any()),
        )

    def front_of(self, xi: float) -> Floats:
        """Return some particles of the marked breaking of the particle ξ, without its nearly flat ends."""
        if xi not in (known := self.survey.fronts):
            labels = np.linspace(*(((mark := self.milestone_of(xi)) and mark.labels) or (xi, xi)), 257)
            energy = self.course.particles(0.0, labels).values[V]
            first, last = np.interp(energy[0] + np.ptp(energy) * np.array([0.01, 0.99]), energy, labels)
            known[xi] = np.linspace(min(first, xi), max(last, xi), 33)
        return known[xi]

    @property
    def remarks(self) -> list[str]:
        """The solver's remarks on the solution and the variants, each once."""
        others = (each.solution for each in self.overlays if isinstance(each, SolvedOverlay | OtherOverlay))
        remarks = [*self.solution.remarks, *(remark for solution in others for remark in solution.remarks)]
        remarks += [f"Variant {number} is not drawn. {why}" for number, why in self.failures.items()]
        if self.request.exact and self.exact is None:
            remarks.append(_NO_EXACT_ON_CIRCLE if self.problem.is_periodic else _NO_EXACT)
        return list(dict.fromkeys(remarks))


_NO_EXACT = "No exact solution is known. The paper's examples with a constant α have one, as do points."
_NO_EXACT_ON_CIRCLE = 'No exact solution is drawn on a circle. A variant with the projection "none" is one for points.'
_MOST_MARKS = 48
_MOST_WIDENING = 2.5
_BEADS = 41
_MOST_STRETCHES = 1000
_surveys: WeakKeyDictionary[Grid, Survey] = WeakKeyDictionary()


def solve_request(request: Request) -> Run:
    """Solve the problem, and do all the work for drawing it that grows with the number of cells."""
    problem, t_end = request.problem, request.problem.settings.t_end
    grid, main = solve_problem(problem)
    name, *names = described(problem)
    overlays, failures = _overlays(problem, names)
    for solution in (main, *(each.solution for each in overlays if isinstance(each, SolvedOverlay))):
        prepare(solution)
    wants_exact = request.exact and not problem.is_periodic
    if wants_exact and (exact := solver.exact.of(main.data, main.alpha, t_end=t_end, form=main.form)):
        overlays.append(ExactOverlay(Name("exact"), EXACT, exact))
    fit = (
        union(_fit_of(each, request.stamps) for each in request.also_fit)
        if request.also_fit
        else _fit(grid, main, overlays, t_end)
    )
    notable = tuple(course_of(main).timed(_survey(grid).milestones))
    run = Run(request, main, grid, name, tuple(overlays), failures, notable, fit)
    for mark in run.milestones:  # Here, so that the window's thread need not find them.
        run.stretch_about(mark.xi, is_onset=True)
    return run


def run_for(shot: NeedsRun, previous: Run | None = None) -> Run:
    """Return the run that the shot is drawn from. It is solved unless the `previous` one will do."""
    request = shot.request
    return previous if previous is not None and previous.request == request else solve_request(request)


def _overlays(problem: Problem, names: list[Name]) -> tuple[list[Overlay], dict[int, str]]:
    """A file that cannot be read, or a scheme that cannot take the wave, leaves the rest to be drawn."""
    overlays: list[Overlay] = []
    failures, (left, right) = {}, problem.wave.ends
    for number, (variant, name) in enumerate(zip(problem.variants, names, strict=True), start=1):
        if variant.has_cells:
            has_same_wave = variant.formula is None and not variant.sliders
            overlays.append(SolvedOverlay(name, number, *solve_problem(problem.varied(variant)), has_same_wave))
            continue
        try:
            solution = solve_otherwise(problem, variant)
        except InputError as error:
            failures[number] = str(error)
        else:
            period = right - left if problem.is_periodic else None
            overlays.append(OtherOverlay(name, number, solution, problem.settings.t_end, period))
            overlays[-1].reach(0.0)  # Here, so that the window's thread need not find it.
    return overlays, failures


def _first_time(marks: Iterable[Milestone]) -> float:
    return min((mark.t for mark in marks), default=np.inf)


def _survey(grid: Grid) -> Survey:
    if (survey := _surveys.get(grid)) is None:
        start = grid.conservative.at(0)
        extremes = np.array([np.argmin(start.U), np.argmax(start.U)])
        probes = np.sort(np.append(spread_labels(grid.conservative, 192), start.xi[extremes]))
        landmarks = np.unique(np.append(np.searchsorted(start.xi[:-1], probes[::6]), extremes))
        marks = course_of(grid.conservative).notable()
        first = marks[0].xi if marks else _busiest_particle(grid.conservative)
        survey = _surveys[grid] = Survey(marks, probes, landmarks, spread_labels(grid.conservative, _BEADS), first)
    return survey


def _busiest_particle(solution: solver.Solution) -> float:
    """Where nothing breaks: the steepest fall if a density holds it up, and else the middle of the energy."""
    start, times = solution.at(0), times_to_break(solution)
    if times is not None and times.min() < np.inf:
        is_steepest = times <= times.min() * (1 + 1e-6)
        first = int(np.argmax(is_steepest))
        stop = first + int(np.argmin(np.append(is_steepest[first:], False)))
        return float(start.xi[first] + start.xi[stop]) / 2
    if not start.H[-1]:
        return float(start.xi[0] + start.xi[-1]) / 2
    return float(np.interp(start.H[-1] / 2, start.H, start.xi))


def _fit(grid: Grid, main: solver.Solution, overlays: list[Overlay], t_end: float) -> Spans:
    """Fit the axes to the solutions, and to α = 0 too if that widens them little, so that α does not move them."""

    def fitted(grid: Grid, solution: solver.Solution) -> Spans:
        return fitted_spans(solution, _survey(grid).probes, t_end, _first_time(_survey(grid).milestones))

    own = union(
        [
            fitted(grid, main),
            *(fitted(each.grid, each.solution) for each in overlays if isinstance(each, SolvedOverlay)),
        ]
    )
    lossless = _survey(grid).lossless_fit
    if (fit := lossless.get(t_end)) is None:
        lossless.clear()
        fit = lossless[t_end] = fitted(grid, grid.conservative)
    roomy = union((own, fit))
    own = roomy if all(np.ptp(roomy[axis]) <= _MOST_WIDENING * np.ptp(own[axis]) for axis in ("x", "u")) else own
    reaches = (within_reach(each.reach(t), own) for each in overlays for t in np.linspace(0, t_end, 9).tolist())
    others = [
        own | {"x": padded(x[0], x[1], 0.05), "u": padded(u[0], u[1], 0.08)}
        for x, u in (each for each in reaches if each is not None)
    ]
    return union([own, *others]) | ({"x": own["x"]} if course_of(main).is_periodic else {})


@lru_cache(maxsize=512)
def _fit_of(problem: Problem, stamps: tuple[FileStamp, ...]) -> Spans:
    try:
        return _fit(*solve_problem(problem), _overlays(problem, described(problem)[1:])[0], problem.settings.t_end)
    except InputError as error:
        raise InputError(f"A step cannot be solved. {error}") from None
