"""Solves a linopy model, with the keywords of its own `solve`."""

from __future__ import annotations

import dataclasses
import functools
import os
import warnings
from dataclasses import dataclass
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import linopy
import numpy as np

from . import _arrays, _highs_options
from ._acceptance import Acceptance, UseLastIterate
from ._adapters import File, log_to, solve_then_name, warn_if_fractional
from ._errors import ActipmWarning
from ._last_iterate import LastIterate
from ._linopy_files import marked_unfinished, write_basis, write_solution
from ._linopy_model import Compiled, Labels, assign, compile_model, integer_places, names
from ._linopy_start import fitted, from_warmstart_file
from ._log import Log, closed_if_refused
from ._releases import is_at_least
from ._result import Result, Status
from ._solve import StartLike

NAME = "actipm"
_CONDITIONS = {
    Status.OPTIMAL: "optimal",
    Status.INFEASIBLE: "infeasible",
    Status.UNBOUNDED: "unbounded",
    Status.TIME_LIMIT: "time_limit",
    Status.ITERATION_LIMIT: "iteration_limit",
    Status.INTERRUPTED: "user_interrupt",
    Status.NUMERICAL_FAILURE: "internal_solver_error",
}
# These keywords of linopy's say how a model reaches a solver, and ours gets it in memory.
_UNUSED = "env progress reformulate_sos set_names slice_size".split()


@dataclass
class Solved:
    """What a model keeps of its last solve. From linopy 0.8 on, it stands in for `model.solver`."""

    result: Result
    rows: Labels
    columns: Labels
    has_last_iterate: bool = False
    """Whether the model's solution is a stopped solve's last iterate."""
    solver_name = SimpleNamespace(value=NAME)
    # PyPSA refuses to copy a network that has one.
    solver_model = None

    def ending(self) -> tuple[str, str]:
        # linopy counts every limit as "ok", but that promises values.
        has_values = self.has_last_iterate or self.result.status is Status.OPTIMAL
        return "ok" if has_values else "warning", _CONDITIONS[self.result.status]

    @property
    def status(self) -> Any:
        return linopy.constants.Status.process(*self.ending())

    @property
    def report(self) -> Any:
        work = self.result.iterations
        return linopy.constants.SolverReport(
            runtime=self.result.seconds,
            barrier_iterations=work.ipm,
            simplex_iterations=work.simplex,
        )

    def close(self) -> None:
        """There is no licence to give back."""


def _slot() -> str:
    return "solver" if is_at_least("linopy", "0.8") else "solver_model"


def last_solve(model: Any) -> Solved | None:
    """None if the model is not solved, or another solver came after ours."""
    kept = getattr(model, _slot(), None)
    return kept if isinstance(kept, Solved) else None


def _store(model: Any, compiled: Compiled, result: Result, acceptance: Acceptance) -> None:
    point = acceptance.point(result)
    solved = Solved(result, compiled.rows, compiled.columns, isinstance(point, LastIterate))
    model.status, model.termination_condition = solved.ending()
    model.objective.set_value(np.nan if point is None else point.objective)
    setattr(model, _slot(), solved)
    if _slot() == "solver_model":
        model.solver_name = NAME
    if point is None or point.x is None or point.duals is None:
        linopy.model.logger.warning("Optimization failed: %r", result)
        return
    assign(model.variables, "solution", compiled.columns, point.x)
    assign(model.constraints, "dual", compiled.rows, point.duals)
    if solved.has_last_iterate:
        linopy.model.logger.warning("Optimization stopped; the values are no optimum: %r", point)
    else:
        linopy.model.logger.info(" Optimization successful: %r", result)


def solve(
    model: Any,
    *,
    relax: bool = False,
    solve_relaxation: object = False,
    start: StartLike = None,
    use_last_iterate: UseLastIterate = "feasible",
    log: Log | None = None,
    log_to_console: object = False,
    output_flag: object = True,
    log_fn: File | None = None,
    log_file: File | None = None,
    warmstart_fn: File | None = None,
    basis_fn: File | None = None,
    problem_fn: File | None = None,
    solution_fn: File | None = None,
    keep_files: bool = False,
    io_api: str | None = None,
    explicit_coordinate_names: bool = False,
    sanitize_zeros: bool = True,
    sanitize_infinities: bool = True,
    **options: Any,
) -> Result:
    """Solves, and sets the model's status, solution and duals as `model.solve()` does.

    It takes the keywords of `model.solve`, the options of `actipm.solve`, and HiGHS's names for
    them. A `start` is matched by name, or else by position. Without an optimum the result's model
    has names, so that `explain()` uses them.
    """
    if not _highs_options.switch(output_flag):
        log_to_console, log_fn, log_file = False, None, None
    console = bool(_highs_options.switch(log_to_console)) if log is None else log
    with log_to(console, log_fn or log_file) as both:
        with closed_if_refused(both):
            if io_api is not None and io_api not in linopy.solvers.IO_APIS:
                raise ValueError(
                    f"io_api is {io_api!r}, but must be one of {linopy.solvers.IO_APIS}"
                )
            if is_at_least("linopy", "0.7") and model.objective.expression.empty:
                raise ValueError(
                    "No objective has been set on the model; use `model.add_objective`"
                )
            options = _highs_options.translated(
                {k: options[k] for k in options if k not in _UNUSED}
            )
            acceptance = Acceptance(use_last_iterate, options)
            relax = relax or _arrays.switch(
                "solve_relaxation", _highs_options.switch(solve_relaxation)
            )
            compiled = compile_model(model, relax, sanitize_zeros, sanitize_infinities)
            if keep_files:
                problem_fn = Path(problem_fn or model.get_problem_file(io_api=io_api))
                solution_fn = solution_fn or model.get_solution_file()
                model.to_file(problem_fn, explicit_coordinate_names=explicit_coordinate_names)
                linopy.model.logger.info(" Keeping the files %s and %s", problem_fn, solution_fn)
            if warmstart_fn and not start:
                start = from_warmstart_file(warmstart_fn, model, compiled)
            else:
                start = fitted(start or None, model, compiled)
            model.reset_solution()
        named = functools.partial(compiled.named, model)
        result = solve_then_name(compiled.model, named, start, log=both, **options)
    _store(model, compiled, result, acceptance)
    warn_if_fractional(
        acceptance.point(result),
        integer_places(model, compiled.columns),
        lambda j: names(model.variables, compiled.columns[j : j + 1])[0],
    )
    if basis_fn and (basis := (result.last_iterate or result).basis) is not None:
        spelling = (
            compiled.coordinate_names(model)
            if explicit_coordinate_names
            else compiled.label_names()
        )
        write_basis(
            basis, spelling, marked_unfinished(basis_fn) if result.last_iterate else basis_fn
        )
    elif basis_fn and (compiled.model.Q is not None or result.status is Status.OPTIMAL):
        answer = "an interior solution" if compiled.model.Q is None else "a quadratic program"
        message = f"{answer} has no basis, so {os.fspath(basis_fn)} is not written"
        warnings.warn(message, ActipmWarning, stacklevel=2)
    if keep_files and solution_fn:
        write_solution(dataclasses.replace(result, model=named()), solution_fn)
    return result
