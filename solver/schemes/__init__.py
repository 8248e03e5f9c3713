"""Other solutions to hold beside ours: two schemes on a fixed grid, Burgers' equation, and your own results.

data = solver.examples.cosine()
solver.schemes.upwind(data, dx=0.01, t_end=1.3).at(1.0).u([0.0, 0.5])
solver.schemes.burgers(data).at(1.0).u([0.0, 0.5])
"""

from solver.schemes.base import OtherSolution, Profile
from solver.schemes.hopf_lax import burgers
from solver.schemes.samples import sampled
from solver.schemes.stepping import reprojection, upwind

__all__ = ["OtherSolution", "Profile", "burgers", "reprojection", "sampled", "upwind"]
