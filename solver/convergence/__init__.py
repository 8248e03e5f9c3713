"""How the errors fall with Δx.

dxs = solver.convergence.ladder()
rows = list(solver.convergence.study(solver.examples.cusp(), 0.4, 3.0, dxs))
solver.convergence.fitted_order(dxs, [row.u_error for row in rows])
"""

from solver.convergence.measures import Errors, sup_error
from solver.convergence.orders import fitted_order, ladder
from solver.convergence.studies import Study, study

__all__ = ["Errors", "Study", "fitted_order", "ladder", "study", "sup_error"]
