"""The functions that `hsstudio` offers to Python programs."""

import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

import solver
from hsstudio.files import sources, table_files
from hsstudio.files.links import with_full_links
from hsstudio.files.reading import default_slider_remark, scene_from_document
from hsstudio.files.sources import save
from hsstudio.formulas import parse_formula, with_e_as_slider
from hsstudio.problem.remarks import doubts_about, formula_remarks, wave_doubts
from hsstudio.problem.wave import Wave
from hsstudio.scene.scene import Scene
from solver.arrays import Floats, Function
from solver.data.initial import Atoms, checked_interval
from solver.errors import InputError

__all__ = ["formula", "from_formula", "load", "read_table", "save"]

_DEEPEST = 8


def load(
    source: str | os.PathLike[str] | Mapping[str, Any],
    *,
    alpha: float | str | None = None,
    dx: float | None = None,
    origin: float | None = None,
    t_end: float | None = None,
    projection: str | None = None,
    sign: str | None = None,
    form: str | None = None,
    accuracy: float | None = None,
    periodic: bool | None = None,
    sliders: Mapping[str, float] | None = None,
) -> Scene:
    """Return the `Scene` of a preset's name, a scene file, a table, an export, or a dict shaped like a scene file.

    The keywords override the scene's settings, in its steps too. `alpha` is a number in [0, 1] or a formula in x.
    `form` is "symmetric" or "one-sided". `accuracy` is that of u, and it and `dx` each take the other's place.
    `sliders` gives values to letters, as in {"a": 2}.
    With `periodic` the wave's interval is one period, or a step more if evenly spaced points stop a step short.
    A table is solved as it is, unless `dx`, `accuracy`, `origin` or `sign` asks for a grid. An exported run restarts
    from its last time, or from the time after an @, as in "run.npz@1.5".

    What may have been meant otherwise gives a warning, and is kept in the scene's `remarks`.
    Raises InputError for a source that cannot be read.

        hsstudio.load("cosine", alpha=1, dx=1e-3).solve().energy([0, 1])
        hsstudio.load({"initial": {"formula": "cos x"}, "solver": {"t_end": 3}})
    """
    scene = load_quietly(
        source,
        alpha=alpha,
        dx=dx,
        origin=origin,
        t_end=t_end,
        projection=projection,
        sign=sign,
        form=form,
        accuracy=accuracy,
        periodic=periodic,
        sliders=sliders,
    )
    _warn(scene.remarks)
    return scene


def load_quietly(
    source: str | os.PathLike[str] | Mapping[str, Any], other_reading: bool = False, **overrides: Any
) -> Scene:
    """Load a scene as `load` does, but with no warnings: the caller shows its `remarks`."""
    given = {name: value for name, value in overrides.items() if value is not None}
    read = (
        with_full_links(scene_from_document(_as_toml(source)), Path())
        if isinstance(source, Mapping)
        else sources.load(source)
    )
    if other_reading:
        if read.other_reading is None:
            raise InputError("This scene has only one reading, so leave out --other-reading.")
        read = read.other_reading
    if given.keys() & {"dx", "origin", "sign"} and not isinstance(source, Mapping) and sources.is_table(source):
        given.setdefault("projection", "energy")
    scene = read.overridden(**given)
    before, after = read.problem.slider_values, scene.problem.slider_values
    if unknown := [name for name in after if name not in before]:
        raise InputError(f"α must be a number or a formula in x, but {given['alpha']!r} has the letter {unknown[0]}.")
    answered = [default_slider_remark(name) for name in before if name not in after or name in given.get("sliders", ())]
    answered += [sources.ALPHA_NOT_STORED] * ("alpha" in given) + [sources.FORM_NOT_STORED] * ("form" in given)
    remarks = [remark for remark in scene.remarks if remark not in answered]
    settings = scene.problem.settings
    if settings.accuracy is not None and settings.origin and ("origin" in given or "accuracy" not in given):
        remarks.append("A graded grid has no origin. It counts only for variants with a Δx, and in a study.")
    other = read.other_reading and read.other_reading.overridden(**given)
    return replace(scene, remarks=(*remarks, *formula_remarks(scene.problem)), other_reading=other)


def formula(text: str, sliders: Mapping[str, float] | None = None) -> Function:
    """Return a typed formula as a function of an array of x, such as `solver.solve` takes for α.

    The text may be plain, LaTeX, or spelled as in numpy, MATLAB or Mathematica. `sliders` gives a value to each
    letter other than x. A part that may have been meant otherwise gives a warning, and a mistake raises InputError.

        alpha = hsstudio.formula("a e^(-x^2)", {"a": 0.9})
    """
    parsed = parse_formula(_keeping(sliders, text))
    _warn(parsed.remarks)
    return parsed.bind(sliders or {})


def from_formula(
    text: str,
    interval: Sequence[float],
    *,
    atoms: Atoms = (),
    rho: str | None = None,
    sliders: Mapping[str, float] | None = None,
) -> solver.InitialData:
    """Return the `InitialData` for `solver.solve` whose wave is a typed formula on (left, right), and constant beyond.

    An atom is (position, energy) or (position, μ, ν). `rho` is a formula for the density of the two-component system.
    The texts, `sliders` and the warnings are those of `formula`.

        data = hsstudio.from_formula("a sin(x)", (0, 6), sliders={"a": 2})
    """
    text, rho = _keeping(sliders, text), rho and _keeping(sliders, rho)
    wave = Wave(formula=text, interval=checked_interval(interval), atoms=tuple(atoms), rho=rho)  # type: ignore[arg-type]
    _warn(doubt.remark for doubt in (*wave_doubts(wave), *doubts_about(rho)))
    return wave.data(sliders or {})


def read_table(path: str | os.PathLike[str]) -> tuple[Floats, Floats]:
    """Return the arrays x and u of a table, in order of x, such as `solver.from_points` takes.

    It reads text (CSV and the like), spreadsheets, .npy and .npz, of up to 10⁶ points. A line that is dropped or
    looks unlike the rest gives a warning. So do atoms, which only `load` keeps. A bad table raises InputError.

        data = solver.from_points(*hsstudio.read_table("wave.csv"))
    """
    table = table_files.read_table(path)
    lost = ["The table has atoms of energy, which x and u leave out. hsstudio.load keeps them."] * bool(table.atoms)
    _warn((*table.remarks, *lost))
    return table.x, table.u


def _keeping(sliders: Mapping[str, float] | None, text: str) -> str:
    """An E that is given a value is a slider, even in a formula from Mathematica."""
    return with_e_as_slider(text) if "E" in (sliders or {}) and isinstance(text, str) else text


def _as_toml(value: Any, depth: int = 0) -> Any:
    """With tuples, arrays and numpy's numbers as a TOML reader would give them. A key that is None is left out."""
    if depth > _DEEPEST:
        raise InputError("This is not a scene: it is nested too deeply, or contains itself.")
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, Mapping):
        return {name: _as_toml(part, depth + 1) for name, part in value.items() if part is not None}
    return [_as_toml(part, depth + 1) for part in value] if isinstance(value, list | tuple) else value


def _warn(remarks: Iterable[str]) -> None:
    for remark in remarks:
        warnings.warn(remark, stacklevel=3)  # at the line that called the public function
