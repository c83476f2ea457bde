"""Each solver, in the form that suits it.

A function here puts the problem into that form, and returns the call that is timed.
"""

from __future__ import annotations

import hashlib
import importlib.metadata
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any

import clarabel  # type: ignore[import-untyped]
import highspy
import numpy as np
import piqp  # type: ignore[import-untyped]
import scipy.sparse

import actipm

from .problem import Answer, Point, Problem

# The timed call. It returns another, which reads the answer.
Run = Callable[[], Callable[[], Answer]]

# PIQP's dense solver gets a problem whose matrices are at least so full.
DENSE = 1 / 3
# qpbenchmark's "high accuracy": PIQP's own tests are then the absolute ones of `check`.
TIGHT_PIQP = {"eps_abs": 1e-9, "eps_rel": 0, "eps_duality_gap_abs": 1e-9, "eps_duality_gap_rel": 0}
# Clarabel's and HiPO's tests are relative, so they get a margin. HiGHS takes nothing lower.
TIGHT_CLARABEL = {"tol_feas": 1e-12, "tol_gap_abs": 1e-10, "tol_gap_rel": 1e-13}
TIGHT_HIPO = {
    "primal_feasibility_tolerance": 1e-10,
    "dual_feasibility_tolerance": 1e-10,
    "ipm_optimality_tolerance": 1e-12,
}


def _upper_triangle(problem: Problem) -> Any:
    return scipy.sparse.csc_matrix(scipy.sparse.triu(problem.Q))


def _actipm(problem: Problem, options: actipm.SolveOptions) -> Run:
    def answer(result: actipm.Result) -> Answer:
        is_known = result.status in ("optimal", "infeasible", "unbounded")
        x, y, z = result.x, result.duals, result.reduced_costs
        point = None if x is None or y is None or z is None else Point(x, y, z)
        return Answer(str(result.status) if is_known else "failed", result.iterations.ipm, point)

    def run() -> Callable[[], Answer]:
        sides = (problem.row_lower, problem.row_upper, problem.lower, problem.upper)
        model = actipm.Model(problem.c, problem.A, *sides, Q=problem.Q)
        return partial(answer, actipm.solve(model, **options))

    return run


def _piqp(problem: Problem, settings: dict[str, float]) -> Run:
    (rows, columns), A = problem.A.shape, problem.A.tocsr()
    is_dense = problem.Q.nnz + A.nnz >= DENSE * columns * (columns + rows)
    is_equation = problem.row_lower == problem.row_upper
    is_range = ~is_equation & (np.isfinite(problem.row_lower) | np.isfinite(problem.row_upper))
    P, E, G = (
        it.toarray(order="F") if is_dense else scipy.sparse.csc_matrix(it)
        for it in (_upper_triangle(problem), A[is_equation], A[is_range])
    )
    sides = (problem.row_lower[is_range], problem.row_upper[is_range], problem.lower, problem.upper)
    data = (P, problem.c, E, problem.row_upper[is_equation], G, *sides)
    statuses = {
        piqp.PIQP_SOLVED: "optimal",
        piqp.PIQP_PRIMAL_INFEASIBLE: "infeasible",
        piqp.PIQP_DUAL_INFEASIBLE: "unbounded",
    }

    def answer(solver: Any) -> Answer:
        found, y = solver.result, np.zeros(rows)
        y[is_equation], y[is_range] = -found.y, found.z_l - found.z_u
        point = Point(found.x.copy(), y, found.z_bl - found.z_bu)
        return Answer(statuses.get(found.info.status, "failed"), found.info.iter, point)

    def run() -> Callable[[], Answer]:
        solver = piqp.DenseSolver() if is_dense else piqp.SparseSolver()
        for name, value in (settings | {"num_threads": 1}).items():
            setattr(solver.settings, name, value)
        solver.setup(*data)
        solver.solve()
        return partial(answer, solver)

    return run


def _clarabel(problem: Problem, settings: dict[str, float]) -> Run:
    """It has no bounds, so each becomes a row: equations first, then upper and lower sides."""
    rows, columns = problem.A.shape
    both = scipy.sparse.vstack([problem.A, scipy.sparse.identity(columns)], format="csr")
    lower = np.append(problem.row_lower, problem.lower)
    upper = np.append(problem.row_upper, problem.upper)
    is_equation = lower == upper
    kinds = (is_equation, np.isfinite(upper) & ~is_equation, np.isfinite(lower) & ~is_equation)
    places = np.concatenate([np.flatnonzero(it) for it in kinds])
    counts = [int(it.sum()) for it in kinds]
    signs = np.repeat([1.0, 1.0, -1.0], counts)
    A = scipy.sparse.csc_matrix(scipy.sparse.diags(signs) @ both.tocsr()[places])
    b = np.where(signs > 0, upper[places], -lower[places])
    cones = [clarabel.ZeroConeT(counts[0]), clarabel.NonnegativeConeT(counts[1] + counts[2])]
    P, chosen = _upper_triangle(problem), clarabel.DefaultSettings()
    for name, value in (settings | {"verbose": False, "max_threads": 1}).items():
        setattr(chosen, name, value)
    statuses = {
        "Solved": "optimal",
        "PrimalInfeasible": "infeasible",
        "DualInfeasible": "unbounded",
    }

    def answer(found: Any) -> Answer:
        multipliers = np.zeros(rows + columns)
        np.add.at(multipliers, places, -signs * found.z)
        point = Point(np.array(found.x), multipliers[:rows], multipliers[rows:])
        status = statuses.get(str(found.status).removeprefix("Almost"), "failed")
        return Answer(status, found.iterations, point)

    return lambda: partial(
        answer, clarabel.DefaultSolver(P, problem.c, A, b, cones, chosen).solve()
    )


def _hipo(problem: Problem, settings: dict[str, float]) -> Run:
    model, Q = highspy.HighsModel(), _upper_triangle(problem).T.tocsc()
    lp, hessian = model.lp_, model.hessian_
    lp.num_row_, lp.num_col_ = problem.A.shape
    lp.col_cost_, lp.col_lower_, lp.col_upper_ = problem.c, problem.lower, problem.upper
    lp.row_lower_, lp.row_upper_, hessian.dim_ = problem.row_lower, problem.row_upper, lp.num_col_
    for held, matrix in ((lp.a_matrix_, problem.A), (hessian, Q)):
        held.start_, held.index_, held.value_ = matrix.indptr, matrix.indices, matrix.data
    options = {"output_flag": False, "threads": 1, "solver": "hipo", "small_matrix_value": 1e-12}
    statuses = {
        highspy.HighsModelStatus.kOptimal: "optimal",
        highspy.HighsModelStatus.kInfeasible: "infeasible",
        highspy.HighsModelStatus.kUnbounded: "unbounded",
    }

    def answer(highs: Any) -> Answer:
        found, iterations = highs.getSolution(), max(highs.getInfo().ipm_iteration_count, 0)
        vectors = map(np.array, (found.col_value, found.row_dual, found.col_dual))
        point = Point(*vectors) if found.value_valid and found.dual_valid else None
        return Answer(statuses.get(highs.getModelStatus(), "failed"), iterations, point)

    def run() -> Callable[[], Answer]:
        highs = highspy.Highs()
        for name, value in (options | settings).items():
            # A refused option would leave another solver to run in HiPO's name.
            if highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
                raise RuntimeError(f"HiGHS refuses {name} = {value}")
        highs.passModel(model)
        highs.run()
        return partial(answer, highs)

    return run


SOLVERS: dict[str, Callable[[Problem], Run]] = {
    "actipm": partial(_actipm, options={}),
    "actipm-no-prediction": partial(_actipm, options={"prediction": False}),
    "piqp": partial(_piqp, settings={}),
    "clarabel": partial(_clarabel, settings={}),
    "hipo": partial(_hipo, settings={}),
    "piqp-tight": partial(_piqp, settings=TIGHT_PIQP),
    "clarabel-tight": partial(_clarabel, settings=TIGHT_CLARABEL),
    "hipo-tight": partial(_hipo, settings=TIGHT_HIPO),
}


@cache
def version(solver: str) -> str:
    """A peer's release; for actipm a digest of the build, which changes between releases."""
    package = solver.split("-")[0]
    if package == "actipm":
        return hashlib.sha256(Path(actipm._actipm.__file__).read_bytes()).hexdigest()[:12]
    return importlib.metadata.version("highspy-extras" if package == "hipo" else package)
