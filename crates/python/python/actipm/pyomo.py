"""actipm as a solver of Pyomo. Once this module is imported, `SolverFactory("actipm")` gives it."""

from __future__ import annotations

import datetime
import time
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from pyomo.common.collections import ComponentMap
from pyomo.common.config import ConfigValue
from pyomo.common.errors import InfeasibleConstraintException
from pyomo.contrib.solver.common import util
from pyomo.contrib.solver.common.base import Availability, SolverBase
from pyomo.contrib.solver.common.config import SolverConfig
from pyomo.contrib.solver.common.factory import SolverFactory
from pyomo.contrib.solver.common.results import Results, SolutionStatus, TerminationCondition
from pyomo.contrib.solver.common.solution_loader import SolutionLoader
from pyomo.core import maximize
from pyomo.core.staleflag import StaleFlagManager
from pyomo.repn.plugins.standard_form import LinearStandardFormCompiler

import actipm
from actipm import Model, NoOptimumError, Prediction, Result, Sense, Status

from ._errors import integers_refused

_CONDITIONS = {
    Status.OPTIMAL: TerminationCondition.convergenceCriteriaSatisfied,
    Status.INFEASIBLE: TerminationCondition.provenInfeasible,
    Status.UNBOUNDED: TerminationCondition.unbounded,
    Status.TIME_LIMIT: TerminationCondition.maxTimeLimit,
    Status.ITERATION_LIMIT: TerminationCondition.iterationLimit,
    Status.INTERRUPTED: TerminationCondition.interrupted,
    Status.NUMERICAL_FAILURE: TerminationCondition.error,
}


@dataclass(frozen=True)
class _Compiled:
    model: Model
    variables: list[Any]
    constraints: list[Any]
    has_objective: bool


def _compile(block: Any, relax: bool) -> _Compiled:
    form = LinearStandardFormCompiler().write(block, mixed_form=True, set_sense=None)
    if len(form.objectives) > 1:
        raise util.IncompatibleModelError(f"actipm takes one objective, not {len(form.objectives)}")
    for variable in form.columns:
        if not (relax or variable.is_continuous()):
            raise util.IncompatibleModelError(integers_refused(variable.name, "relax=True"))
    # A ranged constraint comes as two rows, one after the other, and is made one again.
    ids = np.array([id(row.constraint) for row in form.rows], dtype=np.uintp)
    _, first, place = np.unique(
        np.cumsum(ids != np.roll(ids, 1)), return_index=True, return_inverse=True
    )
    kinds, sides = np.array([row.bound_type for row in form.rows]), np.array(form.rhs, dtype=float)
    row_lower, row_upper = np.full(first.size, -np.inf), np.full(first.size, np.inf)
    row_lower[place[kinds <= 0]], row_upper[place[kinds >= 0]] = (
        sides[kinds <= 0],
        sides[kinds >= 0],
    )
    bounds = [variable.bounds for variable in form.columns]
    has_objective = bool(form.objectives)
    is_maximized = has_objective and form.objectives[0].sense == maximize
    columns = len(bounds)
    model = Model(
        form.c.toarray()[0, :columns] if has_objective else np.zeros(columns),
        form.A[first, :columns],
        row_lower,
        row_upper,
        [-np.inf if lower is None else lower for lower, _ in bounds],
        [np.inf if upper is None else upper for _, upper in bounds],
        sense=Sense.MAXIMIZE if is_maximized else Sense.MINIMIZE,
        offset=form.c_offset[0] if has_objective else 0.0,
    )
    return _Compiled(model, form.columns, [form.rows[i].constraint for i in first], has_objective)


class _Loader(SolutionLoader):
    def __init__(self, block: Any, solved: tuple[_Compiled, Result] | None) -> None:
        self._pyomo_model, self._solved = block, solved

    def get_number_of_solutions(self) -> int:
        return int(self._solved is not None)

    def _of_variables(
        self, field: str, wanted: Iterable[Any] | None, error: type[Exception]
    ) -> Any:
        if self._solved is None:
            raise error()
        compiled, result = self._solved
        found = ComponentMap(zip(compiled.variables, getattr(result, field).tolist(), strict=True))
        return (
            found
            if wanted is None
            else ComponentMap((it, found[it]) for it in wanted if it in found)
        )

    def get_vars(self, vars_to_load: Iterable[Any] | None = None) -> Any:
        return self._of_variables("x", vars_to_load, util.NoSolutionError)

    def get_reduced_costs(self, vars_to_load: Iterable[Any] | None = None) -> Any:
        return self._of_variables("reduced_costs", vars_to_load, util.NoReducedCostsError)

    def get_duals(self, cons_to_load: Iterable[Any] | None = None) -> dict[Any, float]:
        if self._solved is None or self._solved[1].duals is None:
            raise util.NoDualsError()
        found = dict(zip(self._solved[0].constraints, self._solved[1].duals.tolist(), strict=True))
        # The compiler leaves out a constraint that has no variable, or no bound.
        return found if cons_to_load is None else {it: found.get(it, 0.0) for it in cons_to_load}


def _config() -> Any:
    config = SolverConfig()
    about = "Whether to make integer variables continuous, and not to refuse them."
    config.declare("relax", ConfigValue(domain=bool, default=False, description=about))
    return config


@SolverFactory.register("actipm", doc="actipm, an interior point solver for linear programs")
class ACTIPM(SolverBase):
    """The solver. `solver_options` takes `SolveOptions`, and `relax=True` for integer variables.

    The `Result` is `results.extra_info.result`.
    """

    CONFIG = _config()

    def available(self) -> Any:
        return Availability.FullLicense

    def version(self) -> tuple[int, ...]:
        return tuple(map(int, actipm.__version__.split(".")))

    def solve(self, model: Any, **given: Any) -> Any:
        began, results = time.perf_counter(), Results()
        results.timing_info.start_timestamp = datetime.datetime.now(datetime.timezone.utc)
        config = self.config(value=given, preserve_implicit=True)

        def log(line: str) -> None:
            for stream in config.tee:
                print(line, file=stream)

        options = {"time_limit": config.time_limit, "threads": config.threads or 1}
        options |= {"log": log if config.tee else False, **config.solver_options.value()}
        StaleFlagManager.mark_all_as_stale()
        solved = None
        try:
            compiled = _compile(model, options.pop("relax", config.relax))
        except InfeasibleConstraintException:
            status = Status.INFEASIBLE
        else:
            result = results.extra_info.result = actipm.solve(compiled.model, **options)
            status = result.status
            if status is Status.OPTIMAL:
                solved, results.solution_status = (compiled, result), SolutionStatus.optimal
                if compiled.has_objective:
                    results.incumbent_objective = results.objective_bound = result.objective
        results.termination_condition = _CONDITIONS[status]
        results.solution_loader = _Loader(model, solved)
        results.solver_name, results.solver_version = self.name, self.version()
        results.solver_config = config
        results.timing_info.timer = config.timer
        if solved is None and config.raise_exception_on_nonoptimal_result:
            raise util.NoOptimalSolutionError()
        if config.load_solutions:
            if solved is None:
                raise util.NoFeasibleSolutionError()
            results.solution_loader.load_solution()
        results.timing_info.wall_time = time.perf_counter() - began
        return results


def predict(model: Any, *, relax: bool = False, **options: Any) -> Prediction:
    """`actipm.predict` for a model, by the names of its variables and constraints."""
    try:
        compiled = _compile(model, relax)
    except InfeasibleConstraintException as cause:
        raise NoOptimumError(str(cause)) from cause
    named = compiled.model.replace(
        column_names=[it.name for it in compiled.variables],
        row_names=[it.name for it in compiled.constraints],
    )
    return actipm.predict(named, **options)
