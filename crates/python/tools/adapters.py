"""The time that each modelling tool spends passing a model to a solver, and reading its answer."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

import cvxpy as cp
import linopy
import numpy as np
import pulp
import pyomo.environ as pyo
from numpy.typing import NDArray
from pyomo.contrib.solver.common.factory import SolverFactory

import actipm.cvxpy
import actipm.linopy
import actipm.pulp
import actipm.pyomo

Solver = Literal["actipm", "highs"]
Costs = NDArray[np.float64]
# Builds a model, and returns the call that solves it, which gives the solver's own seconds.
Build = Callable[[Costs, Solver], Callable[[], Any]]


@dataclass(frozen=True)
class Passing:
    tool: str
    ours: float
    highs: float


def with_cvxpy(costs: Costs, solver: Solver) -> Callable[[], Any]:
    x = cp.Variable(costs.shape, bounds=[0, None])
    rows = [cp.sum(x, axis=1) <= 2, cp.sum(x, axis=0) >= 1]
    problem = cp.Problem(cp.Minimize(cp.sum(cp.multiply(costs, x))), rows)

    def solve() -> Any:
        problem.solve(solver=actipm.cvxpy.ACTIPM() if solver == "actipm" else "HIGHS")
        return problem.solver_stats.solve_time

    return solve


def with_pulp(costs: Costs, solver: Solver) -> Callable[[], Any]:
    problem, places = pulp.LpProblem(), range(len(costs))
    x = [[problem.add_variable(f"x_{i}_{j}", 0) for j in places] for i in places]
    problem += pulp.LpAffineExpression((x[i][j], costs[i, j]) for i in places for j in places)
    for k in places:
        problem += pulp.lpSum(x[k]) <= 2
        problem += pulp.lpSum(row[k] for row in x) >= 1

    def solve() -> Any:
        problem.solve((actipm.pulp.ACTIPM if solver == "actipm" else pulp.HiGHS)(msg=False))
        return (
            problem.solverModel.seconds if solver == "actipm" else problem.solverModel.getRunTime()
        )

    return solve


def with_pyomo(costs: Costs, solver: Solver) -> Callable[[], Any]:
    model, places = pyo.ConcreteModel(), range(len(costs))
    x = model.x = pyo.Var(places, places, bounds=(0, None))
    model.supply = pyo.Constraint(places, rule=lambda _, i: sum(x[i, j] for j in places) <= 2)
    model.demand = pyo.Constraint(places, rule=lambda _, j: sum(x[i, j] for i in places) >= 1)
    model.cost = pyo.Objective(expr=sum(float(costs[place]) * x[place] for place in x))

    def solve() -> Any:
        found = SolverFactory(solver).solve(model)
        return (
            found.extra_info.result.seconds if solver == "actipm" else found.timing_info.highs_time
        )

    return solve


def with_linopy(costs: Costs, solver: Solver) -> Callable[[], Any]:
    model, places = linopy.Model(), np.arange(len(costs))
    x = model.add_variables(0, coords=[places, places], name="x")
    model.add_constraints(x.sum("dim_1") <= 2)
    model.add_constraints(x.sum("dim_0") >= 1)
    model.add_objective((x * costs).sum())

    def solve() -> Any:
        if solver == "actipm":
            return actipm.linopy.solve(model).seconds
        model.solve("highs", io_api="direct", output_flag=False)
        return model.solver_model.getRunTime()

    return solve


def measure(size: int) -> list[Passing]:
    costs = np.random.default_rng(0).uniform(1, 9, (size, size))

    def outside(build: Build, solver: Solver) -> float:
        solve, began = build(costs, solver), time.perf_counter()
        inside = float(solve())
        return time.perf_counter() - began - inside

    def least(build: Build, solver: Solver) -> float:
        return min(outside(build, solver) for _ in range(3))

    tools = {"CVXPY": with_cvxpy, "PuLP": with_pulp, "Pyomo": with_pyomo, "linopy": with_linopy}
    return [Passing(tool, least(it, "actipm"), least(it, "highs")) for tool, it in tools.items()]
