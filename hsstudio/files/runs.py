"""Restarting from a run that was exported as .npz."""

import math
import zipfile

import numpy as np

from hsstudio.files.reading import scene_as_spelled
from hsstudio.scene.scene import Scene
from hsstudio.tables.arrays import array_in, real_numbers
from hsstudio.tables.states import table_of_nodes
from hsstudio.tables.table import Table
from solver.errors import InputError

RESTART_REMARK = "The wave is that at"  # how the remark on an exported run begins


_RUN_MEMBERS = {f"{name}.npy" for name in "tyUVH"}


def is_run(archive: zipfile.ZipFile) -> bool:
    """Return whether the archive is an exported run."""
    return set(archive.namelist()) >= _RUN_MEMBERS


def table_of_run(archive: zipfile.ZipFile, t: float | None) -> Table:
    """Return the wave at the time t of an exported run, or at its last time."""
    times, scene = real_numbers(array_in(archive, "t"), "t").ravel(), _scene_of_run(archive)
    is_periodic = scene is not None and scene.is_periodic
    row = len(times) - 1 if t is None else int(np.abs(times - t).argmin())
    if t is not None and scene is not None and not math.isclose(times[row], t, rel_tol=1e-12):
        state = scene.solve().at(t)
        nodes = [state.y, state.U, state.V, state.H]
        taken = f"t = {t:.10g} of the run, which is not stored and was computed from the file's scene"
    else:
        nodes = [
            real_numbers(array_in(archive, name, None if name == "H" and not is_periodic else row), name)
            for name in "yUVH"
        ]
        taken = f"t = {times[row]:.10g}, the {'last' if t is None else 'nearest'} of the run's {len(times)} times"
    if any(values.shape != (nodes[0].size,) for values in nodes) or (table := table_of_nodes(*nodes)) is None:
        raise InputError("Its arrays y, U, V and H are not the nodes of a solution.")
    hint = " For another time, add it to the file's name, as in run.npz@1.5." * (t is None)
    if scene is not None and scene.problem.wave.rho is not None:
        table = table.remarking("The run had a density ρ, which a restart cannot carry. The wave goes on without it.")
    if is_periodic:
        table = table.remarking("On a circle, a restart may drift from the run by a shift in x and a constant in u.")
    return table._replace(run=None if scene is None else scene.problem).remarking(
        f"{RESTART_REMARK} {taken}. The clock starts again at 0.{hint}"
    )


def _scene_of_run(archive: zipfile.ZipFile) -> Scene | None:
    return scene_as_spelled(str(array_in(archive, "scene"))) if "scene.npy" in archive.namelist() else None
