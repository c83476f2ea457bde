"""actipm for qpsolvers. Once this module is imported, `solver="actipm"` works there."""

from __future__ import annotations

import importlib
import time
from typing import TYPE_CHECKING, Any

from ._releases import require

require("qpsolvers")

import numpy as np
import qpsolvers

from . import _arrays
from ._acceptance import Acceptance, UseLastIterate
from ._options import SolveOptions
from ._solve import solve_once
from ._solve_qp import NAME, posed

if TYPE_CHECKING:
    from numpy.typing import ArrayLike
    from typing_extensions import Unpack

__all__: list[str] = []


def _solve_problem(
    problem: Any,
    initvals: ArrayLike | None = None,
    verbose: bool = False,
    use_last_iterate: UseLastIterate = "never",
    **options: Unpack[SolveOptions],
) -> Any:
    began = time.perf_counter()
    P, q, G, h, A, b, lb, ub = problem.unpack()
    model, start = posed(P, q, G, h, A, b, lb, ub, initvals)
    options = {"log": _arrays.switch("verbose", verbose), **options}
    acceptance = Acceptance(use_last_iterate, options)
    solution = qpsolvers.Solution(problem)
    solution.build_time = time.perf_counter() - began
    result = solve_once(model, start, options, call="solve_problem")
    point = acceptance.point(result)
    solution.solve_time, solution.extras = result.seconds, {"result": result}
    solution.found = point is not None
    if point is None or point.duals is None or point.reduced_costs is None:
        return solution
    solution.x, solution.obj = point.x, point.objective
    # Its multipliers have the other sign: P x + q + Gᵀz + Aᵀy + z_box = 0.
    solution.z, solution.y = np.split(0.0 - point.duals, [0 if h is None else np.size(h)])
    solution.z_box = np.empty(0) if lb is None and ub is None else 0.0 - point.reduced_costs
    return solution


def _install() -> None:
    # Releases differ in where they define this table, but all read it here.
    importlib.import_module("qpsolvers.solve_problem").solve_function[NAME] = _solve_problem
    for names in (qpsolvers.available_solvers, qpsolvers.dense_solvers, qpsolvers.sparse_solvers):
        if NAME not in names:
            names.append(NAME)


_install()
