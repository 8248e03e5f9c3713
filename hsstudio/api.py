"""The functions that `hsstudio` offers to Python programs."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path

import solver
from hsstudio.scene.files import sources
from hsstudio.scene.files.sources import save
from hsstudio.scene.formula import parse_formula
from hsstudio.scene.scene import Scene
from hsstudio.scene.tables import table
from hsstudio.scene.wave import Wave
from solver.arrays import Floats, Function
from solver.data.initial import Atoms, checked_interval
from solver.errors import InputError

__all__ = ["formula", "from_formula", "load", "read_table", "save"]


def load(
    source: str | os.PathLike[str],
    *,
    alpha: float | str | None = None,
    dx: float | None = None,
    origin: float | None = None,
    t_end: float | None = None,
    projection: str | None = None,
    sign: str | None = None,
) -> Scene:
    """The scene of a preset's name, a scene file, a table or an export. The keywords override it.

    A table is solved as it is, unless `dx`, `origin` or `sign` asks for a grid.
    """
    scene = sources.load(source)
    if projection is None and (dx, origin, sign) != (None, None, None) and sources.is_table(source):
        projection = "energy"
    overridden = scene.overridden(alpha=alpha, dx=dx, origin=origin, t_end=t_end, projection=projection, sign=sign)
    if unknown := [name for name in overridden.problem.slider_values if name not in scene.problem.slider_values]:
        raise InputError(f"α must be a number or a formula in x, but {alpha!r} has the letter {unknown[0]}.")
    return overridden


def formula(text: str, sliders: Mapping[str, float] | None = None) -> Function:
    """A typed formula as a function of an array of x, such as `solver.solve` takes for α."""
    return parse_formula(text).bind(sliders or {})


def from_formula(
    text: str, interval: Sequence[float], *, atoms: Atoms = (), sliders: Mapping[str, float] | None = None
) -> solver.InitialData:
    """Initial data from a typed formula. `sliders` gives a value to each letter other than x."""
    wave = Wave(formula=text, interval=checked_interval(interval), atoms=tuple(atoms))  # type: ignore[arg-type]
    return wave.data(sliders or {})


def read_table(path: str | os.PathLike[str]) -> tuple[Floats, Floats]:
    """The columns x and u of a table, in order of x, such as `solver.from_points` takes."""
    return table.read_table(Path(path))
