"""Each adapter passes a last iterate on if it is feasible, or if it is asked to."""

from pathlib import Path

import cvxpy as cp
import linopy
import numpy as np
import pandas as pd
import pulp
import pyomo.environ as pyo
import pytest
import xarray as xr
from pyomo.contrib.solver.common.results import SolutionStatus

import actipm
import actipm.cvxpy
import actipm.linopy
import actipm.pulp
import actipm.pyomo

# Minimise C x with A x = B and x ≥ 0.
RNG = np.random.default_rng(1)
A, C = RNG.normal(size=(30, 60)), RNG.random(60)
B = A @ RNG.random(60) ** 8
# The second iterate violates a row by about 0.1, which only the loose tolerance allows.
STRICT = {"iteration_limit": 2}
LOOSE = {**STRICT, "feasibility_tolerance": 1e-2}


def by_cvxpy(**options):
    x = cp.Variable(60, nonneg=True)
    problem = cp.Problem(cp.Minimize(C @ x), [A @ x == B])
    try:
        problem.solve(solver=actipm.cvxpy.ACTIPM(), **options)
    except cp.SolverError as error:
        assert "iteration_limit" in str(error)
        return None
    assert problem.status == "user_limit"
    return x.value


def linopy_model():
    model = linopy.Model()
    x = model.add_variables(0, coords=[pd.RangeIndex(60, name="j")], name="x")
    rows = (x * xr.DataArray(A, dims=["i", "j"])).sum("j")
    model.add_constraints(rows == xr.DataArray(B, dims="i"))
    model.add_objective((x * xr.DataArray(C, dims="j")).sum())
    return model


def by_linopy(**options):
    model = linopy_model()
    status, condition = model.solve("actipm", **options)
    assert condition == "iteration_limit"
    return model.solution["x"].to_numpy() if status == "ok" else None


def by_pulp(**options):
    problem, x = pulp.LpProblem(), [pulp.LpVariable(f"x{j}", 0) for j in range(60)]
    problem += pulp.lpDot(C.tolist(), x)
    for row, side in zip(A.tolist(), B.tolist(), strict=True):
        problem += pulp.lpDot(row, x) == side
    assert problem.solve(actipm.pulp.ACTIPM(**options)) == pulp.LpStatusNotSolved
    if x[0].varValue is None:
        return None
    is_found = problem.sol_status == pulp.LpSolutionIntegerFeasible
    assert is_found == (options == LOOSE)
    return np.array([it.varValue for it in x])


def by_pyomo(**options):
    model = pyo.ConcreteModel()
    model.x = pyo.Var(range(60), bounds=(0, None))
    model.cost = pyo.Objective(expr=sum(C[j] * model.x[j] for j in range(60)))
    model.rows = pyo.Constraint(
        range(30), rule=lambda it, i: sum(A[i, j] * it.x[j] for j in range(60)) == B[i]
    )
    results = actipm.pyomo.ACTIPM().solve(
        model,
        solver_options=options,
        load_solutions=False,
        raise_exception_on_nonoptimal_result=False,
    )
    if results.solution_status is SolutionStatus.noSolution:
        return None
    is_feasible = results.solution_status is SolutionStatus.feasible
    assert is_feasible == (options == LOOSE) and results.objective_bound is None
    results.solution_loader.load_vars()
    return np.array([it.value for it in model.x.values()])


def by_linprog(**options):
    found = actipm.linprog(C, A_eq=A, b_eq=B, options=options)
    assert found.status == 1 and not found.success
    return found.x


def by_solve_qp(use_last_iterate="feasible", **options):
    options["use_last_iterate"] = use_last_iterate
    return actipm.solve_qp(np.zeros((60, 60)), C, A=A, b=B, lb=0, **options)


@pytest.mark.parametrize("solve", [by_cvxpy, by_linopy, by_pulp, by_pyomo, by_linprog, by_solve_qp])
def test_a_last_iterate_is_passed_on_if_it_is_feasible_or_asked_for(solve):
    assert solve(**STRICT) is None
    assert abs(A @ solve(**STRICT, use_last_iterate="always") - B).max() > 1e-6
    assert abs(A @ solve(**LOOSE) - B).max() <= 1
    assert solve(**LOOSE, use_last_iterate="never") is None
    with pytest.raises(ValueError, match="use_last_iterate is True"):
        solve(use_last_iterate=True)


def test_solve_qp_has_no_status_so_by_default_gives_only_an_optimum():
    assert actipm.solve_qp(np.zeros((60, 60)), C, A=A, b=B, lb=0, **LOOSE) is None


def test_linopy_goes_on_from_a_stop_whose_file_replaces_no_finished_one():
    model, files = (
        linopy_model(),
        {"keep_files": True, "problem_fn": "m.lp", "solution_fn": "s.csv"},
    )
    whole = actipm.linopy.solve(model, iteration_limit=100, **files)
    finished = Path("s.csv").read_text()
    stopped = actipm.linopy.solve(model, **STRICT, **files)
    assert Path("s.csv").read_text() == finished
    named = actipm.linopy.result(model, named=True).last_iterate
    assert named.prediction.to_pandas().index[0] == "x[0]"
    for start in (stopped, named, "s.unfinished.csv"):
        sequel = actipm.linopy.solve(model, start=start)
        assert sequel.objective == pytest.approx(whole.objective)
        assert sequel.start_use == "point" and sequel.iterations.ipm < whole.iterations.ipm
