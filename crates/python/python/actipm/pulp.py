"""actipm as a solver of PuLP: `problem.solve(ACTIPM())`."""

from __future__ import annotations

from typing import Any

from ._releases import require

require("pulp")

import numpy as np
import pulp
import scipy.sparse

import actipm
from actipm import Conflict, LastIterate, Model, Prediction, Result, Runaway, Sense, Status

from ._acceptance import Acceptance
from ._adapters import crossed_if_impossible, explained, log_to, warn_if_fractional
from ._errors import SCOPE, integers_refused
from ._log import closed_if_refused

_STATUSES = {
    Status.OPTIMAL: pulp.LpStatusOptimal,
    Status.INFEASIBLE: pulp.LpStatusInfeasible,
    Status.UNBOUNDED: pulp.LpStatusUnbounded,
}


def _constraints(problem: Any) -> dict[str, Any]:
    """By name. PuLP 3.3 keeps that dictionary under another name than earlier releases."""
    found: dict[str, Any] = vars(problem).get("_constraints", vars(problem).get("constraints"))
    return found


def _model(problem: Any, relax: bool) -> Model:
    variables, constraints = problem.variables(), _constraints(problem)
    for variable in variables:
        if variable.cat == pulp.LpInteger and not relax:
            raise pulp.PulpSolverError(integers_refused(variable.name, "mip=False"))
    if problem.sos1 or problem.sos2:
        raise pulp.PulpSolverError(f"{SCOPE}, without SOS constraints")
    place = {id(variable): j for j, variable in enumerate(variables)}
    starts, columns, entries = [0], [], []
    for constraint in constraints.values():
        for variable, entry in constraint.items():
            columns.append(place[id(variable)])
            entries.append(entry)
        starts.append(len(columns))
    shape = (len(constraints), len(variables))
    sides = np.array([-row.constant for row in constraints.values()], dtype=float)
    senses = np.array([row.sense for row in constraints.values()])
    objective = pulp.LpAffineExpression() if problem.objective is None else problem.objective
    return Model(
        [objective.get(variable, 0.0) for variable in variables],
        scipy.sparse.csr_array((np.array(entries, dtype=float), columns, starts), shape=shape),
        *crossed_if_impossible(
            np.where(senses == pulp.LpConstraintLE, -np.inf, sides),
            np.where(senses == pulp.LpConstraintGE, np.inf, sides),
        ),
        *crossed_if_impossible(
            [-np.inf if it.lowBound is None else it.lowBound for it in variables],
            [np.inf if it.upBound is None else it.upBound for it in variables],
        ),
        sense=Sense.MAXIMIZE if problem.sense == pulp.LpMaximize else Sense.MINIMIZE,
        offset=objective.constant,
        column_names=[variable.name for variable in variables],
        row_names=constraints,
        name=problem.name,
    )


def _assign(problem: Any, model: Model, result: Result | LastIterate) -> None:
    """If there are no values, those of an earlier solve are cleared."""
    slacks = None
    if result.activities is not None:
        slacks = np.where(np.isfinite(model.row_upper), model.row_upper, model.row_lower)
        slacks = slacks - result.activities
    fields = [
        (problem.variables(), "varValue", result.x if result.duals is not None else None),
        (problem.variables(), "dj", result.reduced_costs),
        (_constraints(problem).values(), "pi", result.duals),
        (_constraints(problem).values(), "slack", slacks),
    ]
    for items, field, array in fields:
        values = [None] * len(items) if array is None else array.tolist()
        for item, value in zip(items, values, strict=True):
            setattr(item, field, value)


class ACTIPM(pulp.LpSolver):
    """The solver. Further keyword arguments are `SolveOptions`, and `use_last_iterate`.

    With `mip=False`, integer variables are made continuous. With `warmStart=True`, each solve
    starts from the last optimum. Duals and slacks have the signs that PuLP's default solver, CBC,
    gives them. The log is added to the file `logPath`. The `Result` is `problem.solverModel`.
    """

    name = "ACTIPM"

    def __init__(
        self,
        mip: bool = True,
        msg: bool = True,
        timeLimit: float | None = None,
        warmStart: bool = False,
        **options: Any,
    ) -> None:
        super().__init__(mip=mip, msg=msg, timeLimit=timeLimit, warmStart=warmStart, **options)
        self._solver = actipm.Solver()

    def available(self) -> bool:
        return True

    def copy(self) -> ACTIPM:
        return ACTIPM(self.mip, self.msg, self.timeLimit, **self.optionsDict)

    def actualSolve(self, problem: Any, **given: Any) -> int:
        options = {"log": self.msg, "time_limit": self.timeLimit, **self.optionsDict, **given}
        # PuLP's solvers all take these, which mean nothing without integers and files.
        for name in ("gapRel", "gapAbs", "keepFiles"):
            options.pop(name, None)
        solve = self._solver.solve if options.pop("warmStart") else actipm.solve
        with log_to(options.pop("log"), options.pop("logPath", None)) as log:
            with closed_if_refused(log):
                acceptance = Acceptance.taken_from(options)
                model = _model(problem, not self.mip)
            result = problem.solverModel = solve(model, log=log, **options)
        point = acceptance.point(result) or result
        _assign(problem, model, point)
        status: int = _STATUSES.get(result.status, pulp.LpStatusNotSolved)
        # This is PuLP's "Solution Found", for one that is not known to be optimal.
        is_found = isinstance(point, LastIterate) and acceptance.is_feasible(point)
        problem.assignStatus(status, pulp.LpSolutionIntegerFeasible if is_found else None)
        integers = [j for j, it in enumerate(problem.variables()) if it.cat == pulp.LpInteger]
        warn_if_fractional(acceptance.point(result), integers, lambda j: model.column_labels()[j])
        return status


# So that `pulp.getSolver("ACTIPM")` finds it.
pulp.apis._all_solvers.append(ACTIPM)


def predict(problem: Any, *, relax: bool = False, **options: Any) -> Prediction:
    """`actipm.predict` for a problem, by the names of its variables and constraints."""
    return actipm.predict(_model(problem, relax), **options)


def explain(problem: Any, *, relax: bool = False, **options: Any) -> Conflict | Runaway:
    """Why a problem has no optimum, by the names of its variables and constraints."""
    return explained(_model(problem, relax), options)
