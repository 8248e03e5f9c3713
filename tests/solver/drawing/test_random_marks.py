"""The marks of random waves with straight parts, curves, kinks and atoms, against the wave's own derivative."""

import numpy as np
import pytest

import solver
from solver.drawing.milestones import Kind
from solver.drawing.outline import Y
from solver.drawing.particles import course_of, particle

ALPHA, DX, SAMPLES = 0.5, 5e-4, 20_000


class RandomWave:
    """On each piece u_x = a + b sin(w x + p), with b = 0 on a straight one."""

    def __init__(self, seed, periodic):
        random = np.random.default_rng(seed)
        count = random.integers(2, 7)
        self.ends = np.cumsum(random.uniform(0.5, 1.5, count + 1)) - 3
        self.a, self.w, self.p = random.uniform([[-2], [2], [0]], [[0.7], [9], [7]], (3, count))
        self.b = random.uniform(0.2, 1.5, count) * (random.random(count) < 0.6)
        for k in range(1, count):
            if random.random() < 0.4 and (self.b[k] or self.b[k - 1]):  # no kink
                self.a[k] += self.slope(self.ends[k], k - 1) - self.slope(self.ends[k], k)
        if periodic:
            self.a -= np.ptp(self.u(self.ends[[0, -1]])) * np.sign(self.u(self.ends[-1])) / np.ptp(self.ends)
        places = [*random.uniform(*self.ends[[0, -1]], 2), random.choice(self.ends[1:-1])]
        self.atoms = [(x, random.uniform(0.1, 1)) for x in places if random.random() < 0.35]
        landmarks = self.ends if seed % 2 else ()
        self.data = solver.from_function(self.u, self.ends[[0, -1]], atoms=self.atoms, landmarks=landmarks)

        # Short parts that hold no kink and no atom.
        edges = np.union1d(np.linspace(*self.ends[[0, -1]], SAMPLES), [*self.ends, *(x for x, _ in self.atoms)])
        self.x, self.width = (edges[1:] + edges[:-1]) / 2, np.diff(edges)
        self.piece = np.searchsorted(self.ends, self.x) - 1
        self.side = np.searchsorted(sorted(x for x, _ in self.atoms), self.x)
        self.steepness = -self.slope(self.x, self.piece)
        self.energy = self.steepness**2 * self.width
        self.falling = self.energy[self.steepness > 0].sum()

    def slope(self, x, k):
        return self.a[k] + self.b[k] * np.sin(self.w[k] * x + self.p[k])

    def u(self, x):
        def rise(x):
            return self.a * x - self.b / self.w * np.cos(self.w * x + self.p)

        within = np.clip(np.asarray(x)[..., None], self.ends[:-1], self.ends[1:])
        return (rise(within) - rise(self.ends[:-1])).sum(axis=-1)

    def broken_about(self, k, level):
        """The row of parts about part k that are steeper than the level."""
        gaps = np.flatnonzero((self.steepness <= level) | (self.side != self.side[k]))
        return slice(gaps[gaps < k].max(initial=-1) + 1, gaps[gaps > k].min(initial=len(self.x)))

    def plain_fronts(self):
        """The steepest part of each curve that breaks on its own for a while, with a fair share of the energy."""
        padded = np.pad(self.steepness, 1)
        is_peak = (self.steepness > np.maximum(padded[:-2], padded[2:])) | (np.diff(self.side, prepend=0) > 0)
        is_peak |= np.diff(self.side, append=self.side[-1]) > 0
        for k in np.flatnonzero(is_peak & (self.steepness > 0) & (self.b[self.piece] > 0)):
            row = self.broken_about(k, 0.85 * self.steepness[k])
            curved = self.energy[row] @ (self.b[self.piece[row]] > 0)
            is_top = self.steepness[row].max() == self.steepness[k]
            # It does not merely go on from a straight part with its own slope.
            if is_top and curved > 0.015 * self.falling and self.b[self.piece[row]].all():
                yield k

    def plain_collapses(self):
        for piece, side in set(zip(self.piece, self.side, strict=True)):
            own = (self.piece == piece) & (self.side == side)
            if not self.b[piece] and self.a[piece] < 0 and self.energy[own].sum() > 0.015 * self.falling:
                yield np.flatnonzero(own)

    def place(self, k, t):
        """From y_tt = V/2 − V_∞/4, in which each part pulls with its energy, less α of it once it has broken."""
        since = np.maximum(t - 2 / np.maximum(self.steepness, 1e-9), 0)
        pull = np.sign(self.x[k] - self.x) @ (self.energy * (t**2 - ALPHA * since**2))
        pull += sum(np.sign(self.x[k] - x) * mass * t**2 for x, mass in self.atoms)
        return self.x[k] + self.u(self.x[k]) * t + pull / 8


def check_the_line(wave):
    solution = solver.solve(wave.data, ALPHA, DX)
    course = course_of(solution)
    marks = course.notable()
    for mark in marks:
        own = np.flatnonzero((wave.x > mark.fall.left) & (wave.x < mark.fall.right))
        k = max(own[np.argsort(abs(wave.x[own] - mark.fall.x))[:3]], key=wave.steepness.__getitem__)  # past any kink
        assert 2 / mark.t == pytest.approx(wave.steepness[k], abs=4e-3)
        straight = wave.energy[own] @ (wave.piece[own] == wave.piece[k]) * (wave.b[wave.piece[k]] == 0)
        assert straight > 0 if mark.kind is Kind.COLLAPSE else straight < 0.0101 * wave.falling
        assert wave.steepness[own[abs(own - k) < 50]].max() < 2 / mark.t + 4e-3
        # The projection moves an atom by up to a pair, and errors of the energy push for the whole time.
        assert particle(solution, mark.t, mark.xi).values[Y] == pytest.approx(
            wave.place(k, mark.t), abs=10 * DX * (1 + mark.t) ** 2
        )
        for t in mark.t * (1 + 1e-6), 1.5 * mark.t, 1e3:
            lost = ALPHA * wave.energy[own] @ (wave.steepness[own] * t > 2)
            assert course.lost_by(mark, t) == pytest.approx(lost, abs=0.01 * wave.falling)
    starts = np.array([mark.fall.x for mark in marks])
    for k in wave.plain_fronts():
        assert abs(starts - wave.x[k]).min() < 2e-3
    for own in wave.plain_collapses():
        assert marks[np.argmin(abs(starts - wave.x[own].mean()))].kind is Kind.COLLAPSE
        assert abs(starts - wave.x[own].mean()).min() < 2e-3
    if wave.falling:
        assert 2 / min(mark.t for mark in marks) == pytest.approx(wave.steepness.max(), abs=4e-3)
    check_the_losses(wave, periodic=False)


def check_the_losses(wave, periodic):
    solution = solver.solve(wave.data, ALPHA, 0.05, periodic=periodic)
    course = course_of(solution)
    marks = course.timed(course_of(solution.with_alpha(0)).notable())
    for t in [*(mark.t for mark in marks), solution.lap or 1e3]:
        lost = solution.energy(0) - solution.energy(t)
        assert sum(course.lost_by(mark, t) for mark in marks) <= lost + 1e-9 * solution.energy(0)


def check_the_circle(wave):
    marks = course_of(solver.solve(wave.data, 0.0, DX, periodic=True)).notable()
    length = np.ptp(wave.ends)
    rate = np.sqrt((wave.energy.sum() + sum(mass for _, mass in wave.atoms)) / length)
    for k in [*wave.plain_fronts(), *(own[len(own) // 2] for own in wave.plain_collapses())]:
        row = wave.broken_about(k, 0.85 * wave.steepness[k])
        if row.start and row.stop < len(wave.x):  # Across the seam it may be part of another.
            mark = min(marks, key=lambda mark: abs(mark.fall.x - wave.x[k]))
            assert mark.fall.x == pytest.approx(wave.x[k], abs=2e-3)
            assert mark.t == pytest.approx(2 / rate * np.arctan2(rate, wave.steepness[k]), rel=4e-3)
    check_the_losses(wave, periodic=True)


@pytest.mark.parametrize(("check", "periodic"), [(check_the_line, False), (check_the_circle, True)])
def test_every_front_has_a_true_mark_and_nothing_is_lost_twice(check, periodic, thorough):
    for seed in range(300 if thorough else 16):
        try:
            check(RandomWave(seed, periodic))
        except AssertionError as error:
            raise AssertionError(f"seed {seed}") from error
