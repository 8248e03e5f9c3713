"""Tables in NumPy's .npy and .npz files. Nothing is ever unpickled."""

import io
import math
import zipfile
from collections.abc import Mapping
from contextlib import suppress
from typing import IO, Any

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from hsstudio.tables.decoding import MAX_BYTES
from hsstudio.tables.layout import known_names
from hsstudio.tables.table import MAX_ROWS, Table, is_in_order, table_of_points, too_many_rows
from solver.arrays import Floats
from solver.errors import InputError

_LONGEST_HEADER = 2**16  # bytes
_MOST_VALUES = 2 * MAX_ROWS


def read_npy(file: IO[bytes]) -> Table:
    return _table_of_array(_read_array(file))


def read_npz(archive: zipfile.ZipFile) -> Table:
    """Arrays named x and u, any two arrays, or one array of two columns."""
    names = [name.removesuffix(".npy") for name in archive.namelist() if name.endswith(".npy")]
    if len(names) == 1:
        return _table_of_array(array_in(archive, names[0]))
    chosen, remarks = _x_and_u(names)
    return _table_of_columns({name: array_in(archive, name) for name in chosen}).remarking(*remarks)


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
    x, u = (real_numbers(values, name).squeeze() for name, values in columns.items())
    if x.ndim != 1 or x.shape != u.shape:
        raise InputError(f"x and u must be two lists of one length, but have the shapes {x.shape} and {u.shape}.")
    if len(x) > MAX_ROWS:
        raise too_many_rows()
    return table_of_points(x, u, range(len(x)), "index")


def real_numbers(values: NDArray[Any], name: str) -> Floats:
    """Return the values as floats. Raises InputError unless there are some, and all are finite."""
    if values.dtype.kind not in "iuf":
        raise InputError(f"{name} must hold real numbers, not {values.dtype.name}.")
    if not values.size:
        raise InputError(f"{name} is empty.")
    with np.errstate(over="ignore"):
        floats = values.astype(np.float64)
    for index in np.flatnonzero(~np.isfinite(floats))[:1]:
        raise InputError(f"{name}[{index}] is {floats.flat[index]}, which is not finite.")
    return floats


def array_in(archive: zipfile.ZipFile, name: str, row: int | None = None, most: int = _MOST_VALUES) -> NDArray[Any]:
    """Return the named array of an .npz, or one row of it. It may have `most` values."""
    with archive.open(f"{name}.npy") as file:
        return _read_array(file, row, most)


def _read_array(file: IO[bytes], row: int | None = None, most: int = _MOST_VALUES) -> NDArray[Any]:
    """The array or one row of it. Its header is checked first, so that a huge array is never loaded."""
    formats: Any = npy  # Older versions of numpy have no types for this module.
    head = io.BytesIO(file.read(_LONGEST_HEADER))  # numpy would read as long a header as the file claims.
    read_header = formats.read_array_header_1_0 if formats.read_magic(head) == (1, 0) else formats.read_array_header_2_0
    shape, is_fortran, dtype = read_header(head)
    if dtype.hasobject:
        raise InputError("It holds pickled Python objects, which are never loaded. Save arrays of plain numbers.")
    if row is not None and (len(shape) != 2 or row >= shape[0]):
        raise InputError("Its arrays y, U and V do not have one row for each time.")
    if math.prod(shape if row is None else shape[1:]) > most:
        raise InputError(f"An array of the shape {shape} is too large: the limit is {most:,} values.")
    is_row_alone = row is not None and not is_fortran
    shape = shape[1:] if is_row_alone else shape
    if not 0 <= (size := math.prod(shape) * dtype.itemsize) <= MAX_BYTES:
        raise InputError(f"An array is too large: the limit is {MAX_BYTES // 10**6} MB.")
    file.seek(head.tell() + (row * size if row and is_row_alone else 0))
    with suppress(ValueError):
        array = np.frombuffer(file.read(size), dtype).reshape(shape, order="F" if is_fortran else "C")
        return array if row is None or is_row_alone else array[row]
    raise InputError("The file is cut short.")
