"""Makes linopy, which has no registry of solvers, know the name "actipm".

Each wrapper passes on, as it came, any call that is about another solver.
"""

from __future__ import annotations

from typing import Any

import linopy

from . import _linopy_solve
from ._analysis import Bound, Kind
from ._hooks import by_keyword, wrap
from ._linopy_solve import NAME, Solved, last_solve
from ._result import Status


def _solve(method: Any, model: Any, /, *arguments: Any, **keywords: Any) -> Any:
    given = by_keyword(method, arguments, keywords)
    elsewhere = [given.pop(name, None) for name in ("remote", "mock_solve")]
    if given.pop("solver_name", None) != NAME or any(elsewhere):
        return method(model, *arguments, **keywords)
    # linopy's solvers print their log unless they are told not to.
    _linopy_solve.solve(model, **{"log_to_console": True, **given})
    return model.status, model.termination_condition


def _conflict(solved: Solved) -> tuple[list[int], list[Bound]]:
    """The labels of its constraints, and its bounds of variables."""
    if solved.result.status is not Status.INFEASIBLE:
        raise ValueError(f"the model was not found infeasible: {solved.result!r}")
    bounds = solved.result.explain().bounds
    labels = {int(solved.rows[it.index]) for it in bounds if it.kind is Kind.ROW}
    return sorted(labels), [it for it in bounds if it.kind is Kind.COLUMN]


def _compute(method: Any, model: Any, /) -> Any:
    solved = last_solve(model)
    return method(model) if solved is None else _conflict(solved)[0]


def _format(method: Any, model: Any, /, display_max_terms: int | None = None) -> Any:
    """linopy lists only constraints, but the bounds of variables are part of the conflict."""
    if (solved := last_solve(model)) is None:
        return method(model, display_max_terms)
    labels, bounds = _conflict(solved)
    constraints = model.constraints.format_labels(labels, display_max_terms).splitlines()
    return "\n".join([*constraints, *map(str, bounds)])


def _print(method: Any, model: Any, /, display_max_terms: int | None = None) -> None:
    """As `_format`, for the releases that can only print."""
    if (solved := last_solve(model)) is None:
        method(model, display_max_terms)
        return
    labels, bounds = _conflict(solved)
    model.constraints.print_labels(labels, display_max_terms)
    for bound in bounds:
        print(bound)


def install() -> None:
    wrap(linopy.Model, "solve", _solve)
    wrap(linopy.Model, "compute_infeasibilities", _compute)
    if hasattr(linopy.Model, "format_infeasibilities"):
        wrap(linopy.Model, "format_infeasibilities", _format)
    else:
        wrap(linopy.Model, "print_infeasibilities", _print)
