"""Tables in NumPy's .npy and .npz files, among them the product's own export of a run. Nothing is ever unpickled."""

import io
import math
import zipfile
from collections.abc import Mapping
from contextlib import suppress
from typing import IO, Any

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from hsstudio.scene.files.decoding import MAX_BYTES
from hsstudio.scene.files.reading import scene_from_text
from hsstudio.scene.scene import Scene
from hsstudio.scene.tables.layout import known_names
from hsstudio.scene.tables.states import table_of_nodes
from hsstudio.scene.tables.table import MAX_ROWS, Table, is_in_order, table_of_points, too_many_rows
from solver.arrays import Floats
from solver.errors import InputError

RESTART_REMARK = "The wave is that at"  # how the remark on an exported run begins

_LONGEST_HEADER = 2**16  # bytes
_MOST_VALUES = 2 * MAX_ROWS
_RUN_MEMBERS = {f"{name}.npy" for name in "tyUVH"}


def read_npy(file: IO[bytes]) -> Table:
    return _table_of_array(_read_array(file))


def read_npz(archive: zipfile.ZipFile, t: float | None) -> Table:
    """Arrays named x and u, any two arrays, one array of two columns, or the time t of an exported run."""
    if is_run(archive):
        return _table_of_run(archive, t)
    names = [name.removesuffix(".npy") for name in archive.namelist() if name.endswith(".npy")]
    if len(names) == 1:
        return _table_of_array(_member(archive, names[0]))
    chosen, remarks = _x_and_u(names)
    return _table_of_columns({name: _member(archive, name) for name in chosen}).remarking(*remarks)


def is_run(archive: zipfile.ZipFile) -> bool:
    return set(archive.namelist()) >= _RUN_MEMBERS


def _table_of_run(archive: zipfile.ZipFile, t: float | None) -> Table:
    times, scene = _real(_member(archive, "t"), "t").ravel(), _scene_of_run(archive)
    is_periodic = scene is not None and scene.problem.settings.periodic
    row = len(times) - 1 if t is None else int(np.abs(times - t).argmin())
    if t is not None and scene is not None and not math.isclose(times[row], t, rel_tol=1e-12):
        state = scene.solve().at(t)
        nodes = [state.y, state.U, state.V, state.H]
        taken = f"t = {t:.10g} of the run, which is not stored and was computed from the file's scene"
    else:
        nodes = [
            _real(_member(archive, name, None if name == "H" and not is_periodic else row), name) for name in "yUVH"
        ]
        taken = f"t = {times[row]:.10g}, the {'last' if t is None else 'nearest'} of the run's {len(times)} times"
    if any(values.shape != (nodes[0].size,) for values in nodes) or (table := table_of_nodes(*nodes)) is None:
        raise InputError("Its arrays y, U, V and H are not the nodes of a solution.")
    hint = " For another time, add it to the file's name, as in run.npz@1.5." * (t is None)
    if scene is not None and scene.problem.wave.rho is not None:
        table = table.remarking("The run had a density ρ, which a restart cannot carry. The wave goes on without it.")
    if is_periodic:
        table = table.remarking("On a circle, a restart may drift from the run by a shift in x and a constant in u.")
    return table._replace(run=scene).remarking(f"{RESTART_REMARK} {taken}. The clock starts again at 0.{hint}")


def _scene_of_run(archive: zipfile.ZipFile) -> Scene | None:
    return scene_from_text(str(_member(archive, "scene"))) if "scene.npy" in archive.namelist() else None


def _x_and_u(names: list[str]) -> tuple[list[str], list[str]]:
    """Which two of the names are x and u, and a remark if that is a guess."""
    folded = {name.casefold(): name for name in sorted(names)}
    x, u = (folded.get(name or "") for name in known_names(list(folded)))
    if x and u:
        return [x, u], []
    if len(names) != 2:
        raise InputError(f"It does not say which are x and u among {', '.join(names[:12])}. Name them x and u.")
    chosen = names[::-1] if names[1] == x or names[0] == u else names
    return chosen, [f"{chosen[0]} was read as x, and {chosen[1]} as u."]


def _table_of_array(array: NDArray[Any]) -> Table:
    if array.dtype.names:
        chosen, remarks = _x_and_u(list(array.dtype.names))
        return _table_of_columns({name: array[name] for name in chosen}).remarking(*remarks)
    if array.ndim != 2 or 2 not in array.shape:
        raise InputError(f"The array has the shape {array.shape}. It needs two columns or two rows, x and u.")
    x, u = array.T if array.shape[1] == 2 else array
    table = _table_of_columns({"x": x, "u": u})
    if array.shape == (2, 2):
        return table.remarking("Each row of the 2 × 2 array was read as a point (x, u).")
    if is_in_order(u) and not is_in_order(x):
        return table.remarking("The first of the two was read as x, though only the second is in order.")
    return table


def _table_of_columns(columns: Mapping[str, NDArray[Any]]) -> Table:
    x, u = (_real(values, name).squeeze() for name, values in columns.items())
    if x.ndim != 1 or x.shape != u.shape:
        raise InputError(f"x and u must be two lists of one length, but have the shapes {x.shape} and {u.shape}.")
    if len(x) > MAX_ROWS:
        raise too_many_rows()
    return table_of_points(x, u, range(len(x)), "index")


def _real(values: NDArray[Any], name: str) -> Floats:
    if values.dtype.kind not in "iuf":
        raise InputError(f"{name} must hold real numbers, not {values.dtype.name}.")
    if not values.size:
        raise InputError(f"{name} is empty.")
    with np.errstate(over="ignore"):
        floats = values.astype(np.float64)
    for index in np.flatnonzero(~np.isfinite(floats))[:1]:
        raise InputError(f"{name}[{index}] is {floats.flat[index]}, which is not finite.")
    return floats


def _member(archive: zipfile.ZipFile, name: str, row: int | None = None) -> NDArray[Any]:
    with archive.open(f"{name}.npy") as file:
        return _read_array(file, row)


def _read_array(file: IO[bytes], row: int | None = None) -> NDArray[Any]:
    """The array or one row of it. Its header is checked first, so that a huge array is never loaded."""
    formats: Any = npy  # Older versions of numpy have no types for this module.
    head = io.BytesIO(file.read(_LONGEST_HEADER))  # numpy would read as long a header as the file claims.
    read_header = formats.read_array_header_1_0 if formats.read_magic(head) == (1, 0) else formats.read_array_header_2_0
    shape, is_fortran, dtype = read_header(head)
    if dtype.hasobject:
        raise InputError("It holds pickled Python objects, which are never loaded. Save arrays of plain numbers.")
    if row is not None and (len(shape) != 2 or row >= shape[0]):
        raise InputError("Its arrays y, U and V do not have one row for each time.")
    if math.prod(shape if row is None else shape[1:]) > _MOST_VALUES:
        raise InputError(f"An array of the shape {shape} is too large: the limit is {MAX_ROWS:,} points.")
    is_row_alone = row is not None and not is_fortran
    shape = shape[1:] if is_row_alone else shape
    if not 0 <= (size := math.prod(shape) * dtype.itemsize) <= MAX_BYTES:
        raise InputError(f"An array is too large: the limit is {MAX_BYTES // 10**6} MB.")
    file.seek(head.tell() + (row * size if row and is_row_alone else 0))
    with suppress(ValueError):
        array = np.frombuffer(file.read(size), dtype).reshape(shape, order="F" if is_fortran else "C")
        return array if row is None or is_row_alone else array[row]
    raise InputError("The file is cut short.")
