"""α-dissipative solutions of the Hunter–Saxton equation, by the method of Christiansen, Grunert, Nordli and
Solem (arXiv:2303.08763).

    solution = solver.solve(solver.examples.cusp(), alpha=0.4, dx=1e-3)
    solution.at(1.5).u([0.0, 0.5])

The names in `__all__` are public. Other modules and names may change.
"""

from solver import checks, convergence, exact, examples, schemes
from solver.data.initial import InitialData, from_function, from_points
from solver.errors import InputError
from solver.eulerian import State
from solver.interface import Breakings, Solution
from solver.metric import distance
from solver.solution import solve

__all__ = [
    "Breakings",
    "InitialData",
    "InputError",
    "Solution",
    "State",
    "checks",
    "convergence",
    "distance",
    "exact",
    "examples",
    "from_function",
    "from_points",
    "schemes",
    "solve",
]
