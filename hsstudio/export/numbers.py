"""A solution's numbers as CSV and NPZ: every node, at full precision."""

import zipfile
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

from hsstudio.files import atomic
from solver import Solution, State
from solver.arrays import Floats
from solver.schemes import Profile

Progress = Callable[[int, int], None]  # called with the steps done and their total

RHO_NOT_IN_NODES = "The nodes do not hold ρ, so a restart from them goes on without it. `solve --x` prints ρ."

_ROWS_AT_ONCE = 20_000


def node_csv(state: State) -> Iterator[str]:
    """Yield the CSV text of every node's ξ, y, U, V and H, in pieces."""
    return _csv({"xi": state.xi, "y": state.y, "U": state.U, "V": state.V, "H": state.H})


def point_csv(state: State, x: Floats, has_rho: bool) -> Iterator[str]:
    """Yield the CSV text of u, F, G and any ρ at these x, in pieces."""
    return _csv(
        {"x": x, "u": state.u(x), "F": state.F(x), "G": state.G(x)} | ({"rho": state.rho(x)} if has_rho else {})
    )


def profile_csv(profile: Profile, x: Floats | None) -> Iterator[str]:
    """Yield the CSV text of another method's u and any F, at these x or else at its own nodes."""
    x, u, F = (profile.x, profile.U, profile.V) if x is None else (x, profile.u(x), profile.F(x))
    return _csv({"x": x, "u": u} | ({} if F is None else {"F": F}))


def csv_size(solution: Solution) -> int:
    """About how many bytes `write_csv` writes: five numbers a node, each of up to 17 digits and some signs."""
    return 5 * 19 * (len(solution.tau) + 1)


def npz_size(solution: Solution, times: int) -> int:
    """About how many bytes `write_npz` writes: some arrays for each time, and three that do not change."""
    return 8 * (len(_changing(solution)) * times + 3) * (len(solution.tau) + 1)


def write_csv(path: Path, state: State) -> None:
    with atomic.replacing(path, rescue=True) as draft, draft.open("w", encoding="utf-8", newline="\n") as file:
        file.writelines(node_csv(state))


def write_npz(path: Path, solution: Solution, times: Floats, scene_text: str, progress: Progress) -> None:
    """y, U and V, and on a circle H, have the shape (times, nodes), and are streamed a row at a time."""
    start, events, changing = solution.at(0), solution.breakings(times[-1]), _changing(solution)
    whole = {
        "t": times,
        "xi": start.xi,
        **({} if "H" in changing else {"H": start.H}),
        "tau": solution.tau,
        "energy": solution.energy(times),
        **{f"breaking_{name}": getattr(events, name) for name in ("t", "x", "energy", "dissipated")},
        "scene": np.array(scene_text),
    }
    header = {"descr": "<f8", "fortran_order": False, "shape": (len(times), len(start.xi))}
    with atomic.replacing(path, rescue=True) as draft, zipfile.ZipFile(draft, "w") as archive:
        for name, values in whole.items():
            with archive.open(f"{name}.npy", "w", force_zip64=True) as file:
                np.save(file, values)
        for done, name in enumerate(changing):
            with archive.open(f"{name}.npy", "w", force_zip64=True) as file:
                np.lib.format.write_array_header_1_0(file, header)  # type: ignore[no-untyped-call,unused-ignore]
                for row, t in enumerate(times, start=1):
                    file.write(getattr(solution.at(t), name).astype("<f8").tobytes())
                    progress(done * len(times) + row, len(changing) * len(times))


def _changing(solution: Solution) -> str:
    """The names of the arrays of a `State` that change in time."""
    return "yUVH" if solution.period is not None else "yUV"


def _csv(columns: dict[str, Floats]) -> Iterator[str]:
    yield ",".join(columns) + "\n"
    for start in range(0, len(next(iter(columns.values()))), _ROWS_AT_ONCE):
        rows = np.column_stack([column[start : start + _ROWS_AT_ONCE] for column in columns.values()])
        yield "".join(",".join(map(repr, row)) + "\n" for row in rows.tolist())
