"""A scheme on a fixed grid, or a user's own results, held against our solution."""

import math
from abc import abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from solver.arrays import Floats, Function
from solver.cancelling import cancellable, poll
from solver.convergence.base import AnyStudy, checked_extra, checked_grids, checked_origins
from solver.convergence.measures import Errors, MoreErrors
from solver.convergence.norms import area_between
from solver.convergence.orders import GOLDEN_SECTION, MOST_GRIDS
from solver.convergence.search import highest
from solver.convergence.yardstick import FINE_ENOUGH, Target, Yardstick
from solver.data.initial import InitialData, checked_data
from solver.errors import InputError, flag, not_negative
from solver.eulerian import State
from solver.exact.reference import Eulerian, Reference
from solver.forms import FORMS
from solver.schemes.base import Profile
from solver.schemes.rules import Rule
from solver.schemes.samples import Sampled
from solver.schemes.stepping import Stepped, checked_rule

_EVEN_TIMES = 33
_MOST_CONCENTRATIONS = 8
_ROUNDING = 1e-11
_ROUGH_CELLS = 16_384
_SAME = 0.01  # two spacings or two last times that differ by less than this share


class OtherStudy(AnyStudy):
    """A study of another method than the paper's. `doubtful` are the Δx whose errors the reference's own may affect."""

    def __init__(self, target: Target, dxs: Sequence[float], measures: tuple[str, ...]) -> None:
        replace(target, t_end=0).on_cells(8)  # A run of a few cells refuses bad data and settings.
        self._target, self._dxs, self.measures, self.t_end = target, dxs, measures, target.t_end
        self._first_remarks: tuple[str, ...] = ()  # those that are known before iterating
        self.doubtful: tuple[float, ...] = ()
        self.is_exact = target.is_exact
        self.reference = (
            "The reference is the exact solution."
            if self.is_exact
            else f"With no exact solution, the reference is refined until it changes no error by {FINE_ENOUGH:.0%}."
        )

    def __len__(self) -> int:
        return len(self._dxs)

    def run(self, check: Callable[[], None]) -> Iterator[Errors]:
        self.remarks, self.doubtful = self._first_remarks, ()
        with cancellable(check):
            yardstick = Yardstick(self._target)
        for index, dx in enumerate(self._dxs):
            with cancellable(check):
                errors, are_sure = zip(*map(yardstick.measure, self._measurings(index)), strict=True)
                last_remarks = self._last_remarks() if index == len(self) - 1 else ()
            if not all(are_sure):
                self.doubtful += (dx,)
            self.remarks = (*self._first_remarks, *last_remarks, *_remarks_on_doubt(self.doubtful))
            found = dict(zip(self.measures, np.max(errors, axis=0).tolist(), strict=True))
            row = {"energy_error": math.nan, "lagrangian_error": math.nan, **found}
            yield (MoreErrors if "F_error" in row else Errors)(dx, **row)

    @abstractmethod
    def _measurings(self, index: int) -> Iterator[Callable[[Reference], Floats]]:
        """For each run on the grid with this index, a function that gives its `measures` against a reference."""

    def _last_remarks(self) -> tuple[str, ...]:
        return ()


class SchemeStudy(OtherStudy):
    """Made by `scheme_study`. `method` names the scheme, and `misses_alpha` says if it tends to another α, `limit`."""

    def __init__(self, target: Target, rule: Rule, dxs: Floats, origin: float, origins: int, has_F: bool) -> None:
        self._rule, self._origin, self.origins = rule, origin, origins
        self.method, self.limit = rule.name, rule.limit
        super().__init__(target, dxs.tolist(), ("u_error", "energy_error", *["F_error"] * has_F))
        self.misses_alpha = callable(target.alpha) or float(target.alpha) != rule.limit
        if self.misses_alpha:
            self.remarks = self._first_remarks = (
                f"The {rule.name} scheme tends to the solution with α = {rule.limit:g}, and not to this one with "
                f"{_alpha_words(target.alpha)}. If the wave breaks by t = {target.t_end:g}, its errors do not tend to "
                f"0. Set α = {rule.limit:g} to find its order.",
            )

    def _measurings(self, index: int) -> Iterator[Callable[[Reference], Floats]]:
        dx = self._dxs[index]
        for k in range(self.origins):
            origin = self._origin + dx * (k * GOLDEN_SECTION % 1)
            yield partial(self._errors, Stepped(replace(self._rule, dx=dx), self._target.data, self.t_end, origin))

    def _errors(self, run: Stepped, reference: Reference) -> Floats:
        def u_error(t: float) -> float:
            poll()
            return reference.distance(_as_state(run.at(t)))

        sudden = reference.concentrations(self.t_end)[:_MOST_CONCENTRATIONS]
        seeds = np.append(np.linspace(0, self.t_end, _EVEN_TIMES), np.minimum(sudden, self.t_end))
        ends = np.array([0, self.t_end])
        energies = np.array([run.energy(ends), reference.energy(ends)])
        # Where neither loses any, the two differ only by how each has integrated the data.
        has_loss = np.ptp(energies, axis=1).max() > _ROUNDING * energies.max()
        errors = [highest(u_error, seeds)[1], abs(energies[0, 1] - energies[1, 1]) * has_loss]
        if "F_error" in self.measures:
            last = _as_state(run.at(self.t_end))
            exact = reference.sample(self.t_end, max(8 * len(last.y), 4096), None)
            errors.append(area_between(last.y, last.V, exact.y, exact.V))
        return np.array(errors)


class SampledStudy(OtherStudy):
    """Made by `sampled_study`. `names` are those of the solutions, in the order of the rows."""

    def __init__(self, target: Target, solutions: Mapping[str, Sampled]) -> None:
        self.names = sorted(solutions, key=lambda name: -_spacing(solutions[name]))
        self._solutions = [solutions[name] for name in self.names]
        dxs = [_spacing(each) for each in self._solutions]
        super().__init__(target, dxs, ("u_error",))
        self.remarks = self._first_remarks = tuple(_remarks_on_samples(self.names, self._solutions, target.t_end))

    def _measurings(self, index: int) -> Iterator[Callable[[Reference], Floats]]:
        profiles = _profiles(self._solutions[index], self.t_end)
        yield lambda reference: np.array([max(_gap(each, reference.at(each.t)) for each in profiles)])

    def _last_remarks(self) -> tuple[str, ...]:
        """Whether the finest solution ends much nearer to another α, or to the other form of the equation."""
        target, last = self._target, _profiles(self._solutions[-1], self.t_end)[-1]
        gaps = {}
        for form in (target.form, *(form for form in FORMS if form != target.form)):
            with suppress(InputError):  # An α(x) may have no value where the other form breaks.
                rough = replace(target, form=form).on_cells(_ROUGH_CELLS)
                for alpha in (target.alpha, 0.0, 1.0):
                    words = _alpha_words(alpha) + f" in the {form} form" * (form != target.form)
                    gaps[words] = _gap(last, rough.with_alpha(alpha).at(last.t))
        own = gaps.get(_alpha_words(target.alpha), 0.0)
        nearest = min(gaps, key=gaps.__getitem__, default="")
        if not nearest or own <= 2 * gaps[nearest] + 1e-3 * np.ptp(last.U) + _ROUNDING * np.abs(last.U).max():
            return ()
        return (
            f"At t = {last.t:g}, {self.names[-1]} is {own:.2g} from this solution with {_alpha_words(target.alpha)}, "
            f"but only {gaps[nearest]:.2g} from the one with {nearest}. So the scheme may tend to that one instead.",
        )


def scheme_study(
    method: str,
    data: InitialData,
    alpha: float | Function,
    t_end: float,
    dxs: ArrayLike,
    *,
    origin: float = 0.0,
    form: str = "symmetric",
    origins: int = 1,
    extra: Sequence[str] = (),
    periodic: bool = False,
) -> SchemeStudy:
    """Return the errors of the scheme "upwind" or "reprojection" against the solution with this α, for each Δx.

    It is used as `study` is, and takes its arguments. A scheme has no particles, so it has no `lagrangian_error`
    and no "distance". Read its `remarks` after iterating.

        study = solver.convergence.scheme_study("upwind", solver.examples.cosine(), 1, 1.3, [0.04, 0.02, 0.01])
        study.orders(study)["u_error"]
    """
    grids, shifts, measures = checked_grids(dxs), checked_origins(origins), checked_extra(extra)
    if "distance" in measures:
        raise InputError("The metric d compares particles, and a scheme on a fixed grid has none.")
    rule = checked_rule(method, data, grids.min(), t_end, form, origin, periodic)
    target = Target(data, alpha, float(t_end), form)
    return SchemeStudy(target, rule, grids, float(origin), shifts, "F_error" in measures)


def sampled_study(
    solutions: Sequence[Sampled] | Mapping[str, Sampled],
    data: InitialData,
    alpha: float | Function,
    *,
    t_end: float | None = None,
    form: str = "symmetric",
    periodic: bool = False,
) -> SampledStudy:
    """Return the errors of your own solutions, from `solver.schemes.sampled`, against the one with this α.

    It is used as `study` is, and yields the coarsest first. It measures only `u_error`: the largest at a solution's
    own points and times, up to `t_end` if that is given. Δx is the mean spacing of its points at its first time.
    Give a dict to have its keys name the solutions in the `remarks`, which you should read after iterating.
    """
    if isinstance(solutions, Mapping):
        named = dict(solutions)
    else:
        given = solutions if isinstance(solutions, Sequence) else [solutions]
        named = {f"solution {number}": each for number, each in enumerate(given, start=1)}
    if not 1 <= len(named) <= MOST_GRIDS or not all(isinstance(each, Sampled) for each in named.values()):
        raise InputError(f"A study needs 1 to {MOST_GRIDS} solutions from solver.schemes.sampled.")
    limit = math.inf if t_end is None else not_negative(t_end, "t_end")
    for name, each in named.items():
        if not _profiles(each, limit):
            raise InputError(f"The first time of {name} is t = {each.times[0]:g}, which is after the end, {limit:g}.")
        if not _spacing(each):
            raise InputError(f"All the first points of {name} have the same x, so it has no Δx.")
    last = max(_profiles(each, limit)[-1].t for each in named.values())
    return SampledStudy(Target(checked_data(data), alpha, last, form, flag(periodic, "periodic")), named)


def _as_state(profile: Profile) -> State:
    assert profile.V is not None
    return State(profile.t, profile.x + profile.V, profile.x, profile.U, profile.V, profile.V)


def _profiles(solution: Sampled, t_end: float) -> list[Profile]:
    """Those up to `t_end`, which a sum of time steps may pass by rounding."""
    return [solution.at(t) for t in solution.times[solution.times <= t_end * (1 + 1e-9)].tolist()]


def _spacing(solution: Sampled) -> float:
    x = solution.at(0).x
    return float(f"{np.ptp(x) / np.count_nonzero(np.diff(x)):.12g}") if np.ptp(x) else 0.0


def _gap(profile: Profile, exact: Eulerian) -> float:
    poll()
    return float(np.abs(profile.U - exact.u(profile.x)).max())


def _alpha_words(alpha: float | Function) -> str:
    return "α(x)" if callable(alpha) else f"α = {float(alpha):g}"


def _remarks_on_samples(names: list[str], solutions: list[Sampled], t_end: float) -> list[str]:
    remarks = [f"{name}: {remark}" for name, each in zip(names, solutions, strict=True) for remark in each.remarks]
    widest, ends = {}, {}
    for name, each in zip(names, solutions, strict=True):
        widest[name], ends[name] = np.diff(each.at(0).x).max() / _spacing(each), _profiles(each, t_end)[-1].t
    if widest[uneven := max(names, key=widest.__getitem__)] > 1 + _SAME:
        remarks.append(f"The points of {uneven} are not evenly spaced. Their mean spacing was taken as Δx.")
    if ends[early := min(names, key=ends.__getitem__)] < (1 - _SAME) * t_end:
        remarks.append(
            f"The last time of {early} is t = {ends[early]:g}, while another goes on to t = {t_end:g}. "
            "Errors up to different times give no true order."
        )
    spacings = zip(names, map(_spacing, solutions), strict=True)
    for (name, dx), (other, next_dx) in pairwise(spacings):
        if next_dx > (1 - _SAME) * dx:
            remarks.append(f"Both {name} and {other} have Δx = {dx:.3g}. Save each run on its own grid.")
            break
    return remarks


def _remarks_on_doubt(dxs: tuple[float, ...]) -> tuple[str, ...]:
    if not dxs:
        return ()
    grids = f"at Δx = {dxs[0]:.3g}" if len(dxs) == 1 else f"on {len(dxs)} grids, from Δx = {max(dxs):.3g} down"
    return (
        f"The reference could not be made much finer than the errors {grids}. "
        "They may be partly its own, so take the order as rough.",
    )
