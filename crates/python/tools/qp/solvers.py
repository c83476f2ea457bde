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
import daqp  # type: ignore[import-not-found]
import highspy
import numpy as np
import osqp  # type: ignore[import-untyped]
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
# At its default of 10⁻³, OSQP's answers would not count as right.
OSQP_SETTINGS = {"eps_abs": 1e-6, "eps_rel": 1e-6, "max_iter": 10**6, "verbose": False}
# DAQP takes dense matrices, and gets none of more entries than this. It has a code for an equation.
DAQP_ENTRIES, DAQP_EQUATION = 4_000_000, 5


def _upper_triangle(problem: Problem) -> Any:
    return scipy.sparse.csc_matrix(scipy.sparse.triu(problem.Q))


def _actipm(problem: Problem, options: actipm.SolveOptions) -> Run:
    def answer(result: actipm.Result) -> Answer:
        is_known = result.status in ("optimal", "infeasible", "unbounded")
        x, y, z = result.x, result.duals, result.reduced_costs
        point = None if x is None or y is None or z is None else Point(x, y, z)
        return Answer(str(result.status) if is_known else "failed", result.iterations.ipm, point)

    return lambda: partial(answer, actipm.solve(problem.model(), **options))


def _kinds_of_rows(problem: Problem) -> tuple[Any, Any]:
    """Which rows are equations, and which others have a side."""
    is_equation = problem.row_lower == problem.row_upper
    has_side = np.isfinite(problem.row_lower) | np.isfinite(problem.row_upper)
    return is_equation, has_side & ~is_equation


def piqp_data(problem: Problem, is_dense: bool) -> tuple[Any, ...]:
    A, (is_equation, is_range) = problem.A.tocsr(), _kinds_of_rows(problem)
    P, E, G = (
        it.toarray(order="F") if is_dense else scipy.sparse.csc_matrix(it)
        for it in (_upper_triangle(problem), A[is_equation], A[is_range])
    )
    sides = (problem.row_lower[is_range], problem.row_upper[is_range], problem.lower, problem.upper)
    return P, problem.c, E, problem.row_upper[is_equation], G, *sides


def _piqp(problem: Problem, settings: dict[str, float]) -> Run:
    (rows, columns), (is_equation, is_range) = problem.A.shape, _kinds_of_rows(problem)
    is_dense = problem.Q.nnz + problem.A.nnz >= DENSE * columns * (columns + rows)
    data = piqp_data(problem, is_dense)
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


def daqp_data(problem: Problem) -> tuple[Any, ...]:
    """The columns' bounds come before the rows' sides."""
    lower = np.append(problem.lower, problem.row_lower)
    upper = np.append(problem.upper, problem.row_upper)
    senses = np.where(lower == upper, DAQP_EQUATION, 0).astype(np.intc)
    H, A = (it.toarray(order="C") for it in (problem.Q, problem.A))
    return H, problem.c.copy(), A, upper, lower, senses


def _daqp(problem: Problem) -> Run:
    rows, columns = problem.A.shape
    if columns * (columns + rows) > DAQP_ENTRIES:
        return lambda: partial(Answer, "failed")
    data = daqp_data(problem)

    def answer(x: Any, _: float, flag: int, info: dict[str, Any]) -> Answer:
        point = Point(np.array(x), -info["lam"][columns:], -info["lam"][:columns])
        status = {1: "optimal", -1: "infeasible", -3: "unbounded"}.get(flag, "failed")
        return Answer(status, info["iterations"], point)

    return lambda: partial(answer, *daqp.solve(*data[:-1], data[-1].copy()))


def osqp_data(problem: Problem) -> tuple[tuple[Any, ...], Any]:
    """It has no bounds, so each becomes a row. Also which columns, and then rows, its rows are."""
    both = scipy.sparse.vstack([scipy.sparse.identity(problem.c.size), problem.A], format="csr")
    lower = np.append(problem.lower, problem.row_lower)
    upper = np.append(problem.upper, problem.row_upper)
    places = np.flatnonzero(np.isfinite(lower) | np.isfinite(upper))
    A = scipy.sparse.csc_matrix(both.tocsr()[places])
    return (_upper_triangle(problem), problem.c.copy(), A, lower[places], upper[places]), places


def _osqp(problem: Problem) -> Run:
    (rows, columns), (data, places) = problem.A.shape, osqp_data(problem)
    statuses = {
        "solved": "optimal",
        "primal infeasible": "infeasible",
        "dual infeasible": "unbounded",
    }

    def answer(found: Any) -> Answer:
        multipliers = np.zeros(columns + rows)
        multipliers[places] = -np.array(found.y, dtype=float)
        point = Point(np.array(found.x, dtype=float), multipliers[columns:], multipliers[:columns])
        return Answer(statuses.get(found.info.status, "failed"), found.info.iter, point)

    def run() -> Callable[[], Answer]:
        solver = osqp.OSQP(algebra="builtin")
        solver.setup(*data, **OSQP_SETTINGS)
        return partial(answer, solver.solve(raise_error=False))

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
    "daqp": _daqp,
    "osqp": _osqp,
}
# These suit few of the large problems, so they run only until they cannot be the fastest peer.
CUT_SHORT = ("daqp", "osqp")


@cache
def version(solver: str) -> str:
    """A peer's release; for actipm a digest of the build, which changes between releases."""
    package = solver.split("-")[0]
    if package == "actipm":
        return hashlib.sha256(Path(actipm._actipm.__file__).read_bytes()).hexdigest()[:12]
    return importlib.metadata.version("highspy-extras" if package == "hipo" else package)
