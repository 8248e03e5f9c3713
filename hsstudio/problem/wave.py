"""The initial wave as the user gives it: an example, a formula or points."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

import solver
from hsstudio.formulas import Formula, parse_formula
from solver.arrays import Floats
from solver.data.initial import checked_atoms, checked_interval, checked_points
from solver.errors import InputError, named_choice

Atom = tuple[float, float, float]  # position, μ, ν
Span = tuple[float, float]

MOST_POINTS = 10**6
DEFAULT_INTERVAL = (-4.0, 4.0)
EXAMPLE_FORMULAS = {
    "multipeakon": ("1 - |x - 1|", (0.0, 2.0)),
    "cusp": ("|x|^(2/3)", (-1.0, 1.0)),
    "cosine": ("cos(pi x)", (0.0, 4.0)),
}


class Points:
    """The corners of a polyline, in order of x. A frozen value that is quick to compare at any size."""

    def __init__(self, x: ArrayLike, u: ArrayLike) -> None:
        self.rows: Floats = np.column_stack(checked_points(x, u))
        if len(self.rows) > MOST_POINTS:
            raise InputError(f"There are {len(self.rows)} points, and the limit is 10⁶.")
        self.rows.flags.writeable = False
        self._digest = hashlib.blake2b(self.rows.tobytes()).digest()

    def __len__(self) -> int:
        return len(self.rows)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Points) and self._digest == other._digest

    def __hash__(self) -> int:
        return hash(self._digest)

    def __repr__(self) -> str:
        return f"<{len(self)} points>"


@dataclass(frozen=True)
class Wave:
    """The wave at t = 0, as the user gives it.

    Exactly one of `example`, `formula` and `points`. `excess` is a formula for the density of ν_ac − μ_ac.
    `rho` is a formula for the density ρ of the two-component system, on the wave's interval.
    """

    example: str | None = None
    formula: str | None = None
    points: Points | None = None
    interval: Span | None = None
    atoms: tuple[Atom, ...] = ()
    excess: str | None = None
    rho: str | None = None

    def __post_init__(self) -> None:
        given = [name for name in ("formula", "points", "example") if getattr(self, name) is not None]
        if len(given) != 1:
            raise InputError(
                f"[initial] needs exactly one of formula, points and example, but has {' and '.join(given) or 'none'}."
            )
        if self.example is not None:
            object.__setattr__(self, "example", named_choice(self.example, EXAMPLE_FORMULAS, "example"))
        if self.formula is not None:
            object.__setattr__(self, "interval", checked_interval(self.interval or DEFAULT_INTERVAL))
        elif self.interval is not None:
            raise InputError(f"An interval goes with a formula, not with {given[0]}.")
        object.__setattr__(self, "atoms", tuple(map(tuple, checked_atoms(self.atoms).tolist())))
        self.formulas()

    def formulas(self) -> list[Formula]:
        """Return the parsed formulas of u, the excess and ρ, where they are given."""
        return [parse_formula(text) for text in (self.formula, self.excess, self.rho) if text is not None]

    def data(self, sliders: Mapping[str, float]) -> solver.InitialData:
        """Return the solver's data for these values of the sliders."""
        text, interval = self.as_formula()
        excess, rho = (None if f is None else parse_formula(f).bind(sliders, interval) for f in (self.excess, self.rho))
        if self.points is not None:
            x, u = self.points.rows.T
            return solver.from_points(x, u, atoms=self.atoms, excess=excess, rho=rho)
        if (example := self._untouched_example()) is not None:
            return example
        if self.example == "multipeakon":
            return solver.from_points([0, 1, 2], [0, 1, 0], atoms=self.atoms, excess=excess, rho=rho)
        formula = parse_formula(text)
        landmarks = formula.landmarks(interval, sliders)
        if self.rho is not None:
            landmarks = np.union1d(landmarks, parse_formula(self.rho).landmarks(interval, sliders))
        return solver.from_function(
            formula.bind(sliders, interval), interval, atoms=self.atoms, excess=excess, landmarks=landmarks, rho=rho
        )

    def as_formula(self) -> tuple[str, Span]:
        """Return the formula and its interval. For points, a flat wave on theirs."""
        if self.points is not None:
            return "0", (float(self.points.rows[0, 0]), float(self.points.rows[-1, 0]))
        if self.example is not None:
            return EXAMPLE_FORMULAS[self.example]
        assert self.formula is not None and self.interval is not None
        return self.formula, self.interval

    @property
    def ends(self) -> Span:
        """The left and the right end of the wave, however it is given."""
        return self.as_formula()[1]

    @property
    def is_polyline(self) -> bool:
        """Whether the wave is made of straight pieces, and so can be solved without a grid."""
        return self.points is not None or self.example == "multipeakon"

    def _untouched_example(self) -> solver.InitialData | None:
        """The paper's data, with its closed forms, unless atoms, an excess or ρ have changed it."""
        if self.example is None or self.excess is not None or self.rho is not None:
            return None
        if self.example == "multipeakon":
            beta = self.atoms[0][1] if self.atoms else 0.0
            return solver.examples.multipeakon(beta) if self.atoms in ((), ((0, beta, beta),)) else None
        return None if self.atoms else getattr(solver.examples, self.example)()
