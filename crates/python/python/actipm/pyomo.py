"""actipm as a solver of Pyomo. Once this module is imported, `SolverFactory("actipm")` gives it."""

from __future__ import annotations

import datetime
import time
from collections.abc import Iterable
from typing import Any

from ._releases import require

require("pyomo")

from pyomo.common.collections import ComponentMap
from pyomo.common.config import ConfigValue
from pyomo.common.timing import HierarchicalTimer
from pyomo.contrib.solver.common import solution_loader, util
from pyomo.contrib.solver.common.base import Availability, SolverBase
from pyomo.contrib.solver.common.config import BranchAndBoundConfig
from pyomo.contrib.solver.common.factory import SolverFactory
from pyomo.contrib.solver.common.results import Results, SolutionStatus, TerminationCondition
from pyomo.core.staleflag import StaleFlagManager

import actipm
from actipm import Conflict, LastIterate, Prediction, Result, Runaway, Status

from ._acceptance import Acceptance
from ._adapters import explained, iteration_count, solve_then_name
from ._log import closed_if_refused
from ._pyomo_model import Compiled, compile_model

# Pyomo 6.10.1 renamed this class, and made it load the suffixes too.
_SolutionLoader: Any = (
    getattr(solution_loader, "SolutionLoader", None) or solution_loader.SolutionLoaderBase
)
_CONDITIONS = {
    Status.OPTIMAL: TerminationCondition.convergenceCriteriaSatisfied,
    Status.INFEASIBLE: TerminationCondition.provenInfeasible,
    Status.UNBOUNDED: TerminationCondition.unbounded,
    Status.TIME_LIMIT: TerminationCondition.maxTimeLimit,
    Status.ITERATION_LIMIT: TerminationCondition.iterationLimit,
    Status.INTERRUPTED: TerminationCondition.interrupted,
    Status.NUMERICAL_FAILURE: TerminationCondition.error,
}


class _Loader(_SolutionLoader):
    def __init__(self, block: Any, solved: tuple[Compiled, Result | LastIterate] | None) -> None:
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

    def get_primals(self, vars_to_load: Iterable[Any] | None = None) -> Any:
        """The name of `get_vars` before Pyomo 6.10.1."""
        return self.get_vars(vars_to_load)

    def get_reduced_costs(self, vars_to_load: Iterable[Any] | None = None) -> Any:
        return self._of_variables("reduced_costs", vars_to_load, util.NoReducedCostsError)

    def get_duals(self, cons_to_load: Iterable[Any] | None = None) -> dict[Any, float]:
        if self._solved is None or self._solved[1].duals is None:
            raise util.NoDualsError()
        found = dict(zip(self._solved[0].constraints, self._solved[1].duals.tolist(), strict=True))
        return found if cons_to_load is None else {it: found[it] for it in cons_to_load}


def _config() -> Any:
    # This kind also takes the gaps, which a script written for HiGHS may set.
    config = BranchAndBoundConfig()
    about = "Whether to make integer variables continuous, and not to refuse them."
    config.declare("relax", ConfigValue(domain=bool, default=False, description=about))
    return config


@SolverFactory.register("actipm", doc="actipm, an interior point solver for LPs and convex QPs")
class ACTIPM(SolverBase):
    """The solver. `solver_options` takes `SolveOptions`, and `relax=True` for integer variables.

    It also takes `use_last_iterate`. The `Result` is `results.extra_info.result`.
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

        lines = []

        def log(line: str) -> None:
            lines.append(f"{line}\n")
            for stream in config.tee:
                print(line, file=stream)

        threads = 1 if config.threads is None else config.threads
        options = {"time_limit": config.time_limit, "threads": threads}
        options |= {"log": log, **config.solver_options.value()}
        timer = results.timing_info.timer = config.timer or HierarchicalTimer()
        StaleFlagManager.mark_all_as_stale()
        timer.start("compile")
        with closed_if_refused(options["log"]):
            acceptance = Acceptance.taken_from(options)
            compiled = compile_model(model, options.pop("relax", config.relax))
        timer.stop("compile")
        timer.start("optimize")
        result = solve_then_name(compiled.model, compiled.named, **options)
        results.extra_info.result = result
        timer.stop("optimize")
        # Pyomo 6.9 has this field.
        if "iteration_count" in results:
            results.iteration_count = iteration_count(result)
        point = acceptance.point(result)
        solved = None if point is None else (compiled, point)
        if isinstance(point, LastIterate):
            is_feasible = acceptance.is_feasible(point)
            results.solution_status = (
                SolutionStatus.feasible if is_feasible else SolutionStatus.infeasible
            )
        elif point is not None:
            results.solution_status = SolutionStatus.optimal
        if point is not None and compiled.has_objective:
            results.incumbent_objective, results.objective_bound = point.objective, result.objective
        results.termination_condition = _CONDITIONS[result.status]
        results.solution_loader = _Loader(model, solved)
        results.solver_name, results.solver_version = self.name, self.version()
        results.solver_config, results.solver_log = config, "".join(lines)
        if result.status is not Status.OPTIMAL and config.raise_exception_on_nonoptimal_result:
            raise util.NoOptimalSolutionError()
        if config.load_solutions:
            if solved is None:
                raise util.NoFeasibleSolutionError()
            loader = results.solution_loader
            getattr(loader, "load_solution", loader.load_vars)()
        results.timing_info.wall_time = time.perf_counter() - began
        return results


def predict(model: Any, *, relax: bool = False, **options: Any) -> Prediction:
    """`actipm.predict` for a model, by the names of its variables and constraints."""
    return actipm.predict(compile_model(model, relax).named(), **options)


def explain(model: Any, *, relax: bool = False, **options: Any) -> Conflict | Runaway:
    """Why a model has no optimum, by the names of its variables and constraints."""
    return explained(compile_model(model, relax).named(), options)
