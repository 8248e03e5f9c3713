"""Solving a variant that the paper's method does not: Burgers' equation, a scheme, or a file."""

from dataclasses import replace
from pathlib import Path
from weakref import WeakValueDictionary

from hsstudio.problem.problem import Problem, Variant
from hsstudio.problem.solving import initial_data
from solver import schemes
from solver.schemes import OtherSolution

FileStamp = tuple[int, int] | None
"""When a file was last written, and its size. It is None if the file is not there."""

# Weak, so that a large solution goes as soon as no picture needs it.
_solved: WeakValueDictionary[object, OtherSolution] = WeakValueDictionary()


def stamp_of_file(name: str) -> FileStamp:
    """Return what tells whether the file has changed."""
    try:
        status = Path(name).stat()
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_size


def solve_otherwise(problem: Problem, variant: Variant) -> OtherSolution:
    """Return the solution of a variant that has a method or a file. It is kept while it is in use."""
    if variant.file is not None:
        key: object = variant.file, stamp_of_file(variant.file)
    else:
        own = problem.varied(variant)
        own = replace(own, settings=replace(own.settings, alpha=0.0))  # A drag of α must not run a scheme again.
        key = variant.method, own
    if (solution := _solved.get(key)) is None:
        solution = _solved[key] = _by_method(own, variant.method) if variant.file is None else _read(variant.file)
    return solution


def _read(name: str) -> OtherSolution:
    from hsstudio.tables.solutions import read_solution

    return read_solution(name)


def _by_method(problem: Problem, method: str | None) -> OtherSolution:
    data, settings = initial_data(problem), problem.settings
    if method == "burgers":
        return schemes.burgers(data, periodic=problem.is_periodic)
    scheme = schemes.upwind if method == "upwind" else schemes.reprojection
    return scheme(
        data, settings.dx, settings.t_end, form=settings.form, origin=settings.origin, periodic=problem.is_periodic
    )
