"""How the errors fall with Δx.

dxs = solver.convergence.ladder()
rows = list(solver.convergence.study(solver.examples.cusp(), 0.4, 3.0, dxs))
solver.convergence.fitted_order(dxs, [row.u_error for row in rows])
"""

from solver.convergence.efficiency import Cost, costs
from solver.convergence.measures import Errors, MoreErrors, sup_error
from solver.convergence.orders import Order, fitted_order, ladder, order
from solver.convergence.others import sampled_study, scheme_study
from solver.convergence.studies import Study, study

__all__ = [
    "Cost",
    "Errors",
    "MoreErrors",
    "Order",
    "Study",
    "costs",
    "fitted_order",
    "ladder",
    "order",
    "sampled_study",
    "scheme_study",
    "study",
    "sup_error",
]
