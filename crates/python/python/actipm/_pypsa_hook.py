"""What PyPSA's workflows need of a solver beyond linopy's `solve`."""

from __future__ import annotations

from typing import Any

import linopy
from pypsa.optimization.optimize import OptimizationAccessor

from ._hooks import ImportingName, by_keyword, wrap
from ._linopy_solve import NAME, last_solve


def _optimize(method: Any, accessor: Any, /, *arguments: Any, **keywords: Any) -> Any:
    """PyPSA acts on `compute_infeasibilities` only where Gurobi is installed."""
    ending = method(accessor, *arguments, **keywords)
    if by_keyword(method, arguments, keywords).get("compute_infeasibilities"):
        model = accessor._n.model
        is_ours = ending[1] == "infeasible" and last_solve(model) is not None
        if is_ours and "gurobi" not in linopy.available_solvers:
            if hasattr(model, "format_infeasibilities"):
                print(model.format_infeasibilities())
            else:
                model.print_infeasibilities()
    return ending


def _in_processes(method: Any, /, *arguments: Any, **keywords: Any) -> Any:
    if keywords.get("solver_name") == NAME:
        keywords["solver_name"] = ImportingName(NAME, "actipm.pypsa")
    return method(*arguments, **keywords)


def install() -> None:
    wrap(OptimizationAccessor, "__call__", _optimize)
    if hasattr(OptimizationAccessor, "optimize_mga_in_multiple_directions"):
        wrap(OptimizationAccessor, "optimize_mga_in_multiple_directions", _in_processes)
