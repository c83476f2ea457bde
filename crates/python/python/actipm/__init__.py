"""Predict the active set of a linear or convex quadratic program, and solve it exactly.

>>> import actipm
>>> model = actipm.Model([3, 2], [[1, 1], [1, 3]], row_upper=[4, 9], sense="maximize")
>>> actipm.predict(model).rows.active
array([ True, False])
>>> actipm.solve(model).x
array([4., 0.])

The modules `actipm.cvxpy`, `actipm.pulp`, `actipm.pyomo`, `actipm.linopy`, `actipm.pypsa` and
`actipm.qpsolvers` plug it into those tools. Each is loaded, with its tool, on first use.
"""

import importlib
from types import ModuleType
from typing import TYPE_CHECKING

from ._actipm import VERSION as _VERSION
from ._active_set import ActiveSet, BoundStatus
from ._analysis import Adjustment, Bound, Conflict, Kind, Ranging, Runaway, Shortfall, Side
from ._errors import ActipmWarning, NoOptimumError, NotConvexError
from ._iterates import Iterate, Iterates, iterates
from ._last_iterate import LastIterate
from ._linprog import linprog
from ._model import Model, Sense, generate, read
from ._options import Iteration, SolveOptions
from ._prediction import Activity, Prediction, Sides, predict
from ._ratios import Ratios, ratios
from ._result import Iterations, Result, StartUse, Status
from ._rule import PredictOptions, RuleOptions
from ._solve import Solver, solve
from ._solve_qp import solve_qp
from ._start import Basis, BasisStatus, Start

__version__ = _VERSION
__all__ = [
    "ActipmWarning",
    "ActiveSet",
    "Activity",
    "Adjustment",
    "Basis",
    "BasisStatus",
    "Bound",
    "BoundStatus",
    "Conflict",
    "Iterate",
    "Iterates",
    "Iteration",
    "Iterations",
    "Kind",
    "LastIterate",
    "Model",
    "NoOptimumError",
    "NotConvexError",
    "PredictOptions",
    "Prediction",
    "Ranging",
    "Ratios",
    "Result",
    "RuleOptions",
    "Runaway",
    "Sense",
    "Shortfall",
    "Side",
    "Sides",
    "SolveOptions",
    "Solver",
    "Start",
    "StartUse",
    "Status",
    "generate",
    "iterates",
    "linprog",
    "predict",
    "ratios",
    "read",
    "solve",
    "solve_qp",
]

# Pickles then name the package, and outlive a move between its private modules.
for _name in __all__:
    globals()[_name].__module__ = __name__

if not TYPE_CHECKING:

    def __getattr__(name: str) -> ModuleType:
        if name in ("cvxpy", "linopy", "pulp", "pyomo", "pypsa", "qpsolvers"):
            return importlib.import_module(f".{name}", __name__)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
