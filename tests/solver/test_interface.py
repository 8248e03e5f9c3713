import ast
import inspect
import re
from pathlib import Path

import pytest

import solver

ROOT = Path(solver.__file__).parent
USERS = [*ROOT.rglob("*.py"), *(ROOT.parent / "hsstudio/scene/results").glob("*.py")]
NAMED_TUPLE = {"_replace", "_asdict", "_fields", "_make"}

DATA = {"u", "rho", "F_ac", "F", "G", "interval", "atoms"}
SOLUTION = solver.solve(solver.examples.multipeakon(), 0.5, 0.5)
PERIODIC = solver.solve(solver.examples.multipeakon(), 0.5, 0.5, periodic=True)
STUDY = solver.convergence.study(solver.examples.multipeakon(), 0.5, 1, [0.5])
ABOUT_THE_RUN = {"g", "form", "grid", "accuracy", "error", "error_is_bound", "period", "lap"}
MEMBERS = [
    (solver.examples.cusp(), DATA),
    (solver.from_function(abs, (0, 1)), DATA),
    (solver.from_points([0, 1], [0, 1]), DATA | {"x", "values", "slope"}),
    (SOLUTION, {"at", "tau", "energy", "breakings", "with_alpha", "data", "alpha", "remarks"} | ABOUT_THE_RUN),
    (PERIODIC, {"at", "tau", "energy", "breakings", "with_alpha", "data", "alpha", "remarks"} | ABOUT_THE_RUN),
    (PERIODIC.at(1), {"t", "xi", "y", "U", "V", "H", "u", "F", "G", "rho", "period"}),
    (SOLUTION.at(1), {"t", "xi", "y", "U", "V", "H", "u", "F", "G", "rho"}),
    (SOLUTION.breakings(), {"t", "x", "energy", "dissipated"}),
    (solver.exact.cusp(0.5), {"at", "energy", "lagrangian", "sample"}),
    (
        STUDY,
        {"run", "reference", "is_exact", "origins", "extra", "floor_for", "orders", "measures", "remarks", "t_end"},
    ),
    (solver.convergence.Errors(1, 0, 0, 0), {"dx", "u_error", "energy_error", "lagrangian_error"}),
    (solver.checks.Check("", 0, 0), {"name", "measured", "bound", "holds"}),
]


def foreign_private_names(source):
    """Private names that are imported, or used on another object without being defined in this module."""
    nodes = list(ast.walk(ast.parse(source)))
    attributes = [node for node in nodes if isinstance(node, ast.Attribute)]
    on_self = [node for node in attributes if getattr(node.value, "id", "") == "self"]
    own = {node.name for node in nodes if isinstance(node, ast.FunctionDef)}
    own |= {node.attr for node in on_self if isinstance(node.ctx, ast.Store)}
    own |= {getattr(node.target, "id", "") for node in nodes if isinstance(node, ast.AnnAssign)}
    used = {node.attr for node in attributes if node not in on_self} - own - NAMED_TUPLE
    used |= {name.name for node in nodes if isinstance(node, ast.ImportFrom) for name in node.names}
    return {name for name in used if re.match("_[^_]", name)}


def test_no_module_uses_the_private_members_of_another():
    assert foreign_private_names("from a import _b\nsolution._cells") == {"_b", "_cells"}
    found = {path.name: foreign_private_names(path.read_text(encoding="utf-8")) for path in USERS}
    assert {name: used for name, used in found.items() if used} == {}


@pytest.mark.parametrize("module", [solver, solver.checks, solver.convergence, solver.exact, solver.examples])
def test_every_public_name_has_a_docstring(module):
    for name in module.__all__:
        text = getattr(module, name).__doc__ or ""
        assert len(text) > 20, name
        assert not text.startswith(f"{name}("), name  # what a dataclass makes up


@pytest.mark.parametrize(("thing", "names"), MEMBERS)
def test_the_public_members_are_these_and_each_is_explained(thing, names):
    assert {name for name in dir(thing) if not name.startswith("_")} == names
    about_class = "\n".join(kind.__doc__ or "" for kind in type(thing).__mro__)
    for name in names:
        if hasattr(type(thing), name):
            assert inspect.getdoc(getattr(type(thing), name)), name
        else:
            assert re.search(rf"`{name}`|^ *{name}  ", about_class, re.MULTILINE), name
