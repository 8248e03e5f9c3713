"""Imports the `solver` that was installed beside this package, though the user may have a solver.py too."""

import sys
from importlib.machinery import PathFinder
from importlib.util import module_from_spec
from pathlib import Path

_spec = PathFinder.find_spec("solver", [str(Path(__file__).resolve().parents[1])])
if "solver" not in sys.modules and _spec is not None and _spec.loader is not None:
    sys.modules["solver"] = module_from_spec(_spec)
    _spec.loader.exec_module(sys.modules["solver"])
