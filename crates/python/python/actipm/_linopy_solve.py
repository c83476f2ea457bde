"""Solves a linopy model, with the keywords of its own `solve`."""

from __future__ import annotations

import contextlib
import dataclasses
import os
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from types import SimpleNamespace
from typing import Any, TypeAlias

import linopy
import numpy as np

from . import _highs_options, _solve
from ._errors import ActipmWarning
from ._linopy_model import Compiled, Labels, assign, compile_model
from ._options import Log
from ._releases import is_at_least
from ._result import Result, Status
from ._start import Basis

NAME = "actipm"
_File: TypeAlias = str | os.PathLike[str] | None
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
_UNUSED = "env explicit_coordinate_names progress reformulate_sos set_names slice_size".split()


@dataclass(frozen=True)
class Solved:
    """What a model keeps of its last solve. From linopy 0.8 on, it stands in for `model.solver`."""

    result: Result
    rows: Labels
    solver_name = SimpleNamespace(value=NAME)
    # PyPSA refuses to copy a network that has one.
    solver_model = None

    def close(self) -> None:
        """There is no licence to give back."""


def _slot() -> str:
    return "solver" if is_at_least("linopy", "0.8") else "solver_model"


def last_solve(model: Any) -> Solved | None:
    """None if the model is not solved, or another solver came after ours."""
    kept = getattr(model, _slot(), None)
    return kept if isinstance(kept, Solved) else None


@contextlib.contextmanager
def _log(console: Log, path: _File) -> Iterator[Log]:
    if not path:
        yield console
        return
    # Appended to, as by HiGHS, so that it holds every window of a rolling horizon.
    with open(path, "a", encoding="utf-8") as file:

        def log(line: str) -> None:
            print(line, file=file, flush=True)
            if callable(console):
                console(line)
            elif console:
                print(line, flush=True)

        yield log


def _write_basis(basis: Basis, path: Path) -> None:
    """In the first version of HiGHS's format, which has no names."""
    lines = ["HiGHS v1", "Valid"]
    for title, codes in zip(("Columns", "Rows"), basis, strict=True):
        lines += [f"# {title} {codes.size}", " ".join(map(str, codes.tolist()))]
    draft = path.with_name(f".{path.name}.{os.getpid()}")
    draft.write_text("\n".join(lines) + "\n", encoding="utf-8")
    draft.replace(path)


def _store(model: Any, compiled: Compiled, result: Result) -> None:
    # linopy counts a limit as "ok", which promises values that a stopped solve does not have.
    model.status = "ok" if result.status is Status.OPTIMAL else "warning"
    model.termination_condition = _CONDITIONS[result.status]
    model.objective.set_value(np.nan if result.objective is None else result.objective)
    setattr(model, _slot(), Solved(result, compiled.rows))
    if _slot() == "solver_model":
        model.solver_name = NAME
    if result.x is not None and result.duals is not None:
        assign(model.variables, "solution", compiled.columns, result.x)
        assign(model.constraints, "dual", compiled.rows, result.duals)
        linopy.model.logger.info(" Optimization successful: %r", result)
    else:
        linopy.model.logger.warning("Optimization failed: %r", result)


def solve(
    model: Any,
    *,
    relax: bool = False,
    start: _solve.StartLike = None,
    log: Log | None = None,
    log_to_console: object = False,
    output_flag: object = True,
    log_fn: _File = None,
    log_file: _File = None,
    warmstart_fn: _File = None,
    basis_fn: _File = None,
    problem_fn: _File = None,
    solution_fn: _File = None,
    keep_files: bool = False,
    io_api: str | None = None,
    sanitize_zeros: bool = True,
    sanitize_infinities: bool = True,
    **options: Any,
) -> Result:
    """Solves, and sets the model's status, solution and duals as `model.solve()` does.

    It takes the keywords of `model.solve`, the options of `actipm.solve`, and HiGHS's names for
    them. A `start` is matched by position. Without an optimum the result's model has names, so
    that `explain()` uses them.
    """
    if io_api is not None and io_api not in linopy.solvers.IO_APIS:
        raise ValueError(f"io_api is {io_api!r}, but must be one of {linopy.solvers.IO_APIS}")
    if is_at_least("linopy", "0.7") and model.objective.expression.empty:
        raise ValueError("No objective has been set on the model; use `model.add_objective`")
    options = _highs_options.translated({k: options[k] for k in options if k not in _UNUSED})
    compiled = compile_model(model, relax, sanitize_zeros, sanitize_infinities)
    if keep_files and problem_fn:
        model.to_file(Path(problem_fn))
    if keep_files and solution_fn:
        warnings.warn("actipm writes no solution_fn", ActipmWarning, stacklevel=2)
    if not _highs_options.switch(output_flag):
        log_to_console, log_fn, log_file = False, None, None
    console = bool(_highs_options.switch(log_to_console)) if log is None else log
    model.reset_solution()
    with _log(console, log_fn or log_file) as both:
        result = _solve.solve(compiled.model, start=start or warmstart_fn, log=both, **options)
    if result.status in (Status.INFEASIBLE, Status.UNBOUNDED):
        result = dataclasses.replace(result, model=compiled.named(model))
    if basis_fn and result.basis is not None:
        _write_basis(result.basis, Path(basis_fn))
    _store(model, compiled, result)
    return result
