"""actipm for a linopy model: `actipm.linopy.solve(model)` in place of `model.solve()`."""

from __future__ import annotations

import itertools
from typing import Any

import numpy as np
from linopy import constants

import actipm
from actipm import Model, Prediction, Result, Status

from ._arrays import Reals
from ._errors import integers_refused

_CONDITIONS = {
    Status.OPTIMAL: "optimal",
    Status.INFEASIBLE: "infeasible",
    Status.UNBOUNDED: "unbounded",
    Status.TIME_LIMIT: "time_limit",
    Status.ITERATION_LIMIT: "iteration_limit",
    Status.INTERRUPTED: "user_interrupt",
    Status.NUMERICAL_FAILURE: "internal_solver_error",
}


def _compile(model: Any, relax: bool) -> tuple[Model, Any]:
    matrices = model.matrices
    for name in [] if relax else [*model.binaries, *model.integers]:
        raise ValueError(integers_refused(name, "relax=True"))
    is_linear = matrices.Q is None and matrices.indicator_A is None
    if not is_linear or len(model.variables.sos) or "S" in matrices.vtypes:
        raise ValueError(
            "actipm solves only linear programs: no quadratic terms, indicator or SOS "
            "constraints, or semi-continuous variables"
        )
    compiled = Model(
        matrices.c,
        matrices.A,
        np.where(matrices.sense == "<", -np.inf, matrices.b),
        np.where(matrices.sense == ">", np.inf, matrices.b),
        matrices.lb,
        matrices.ub,
        sense="maximize" if model.objective.sense == "max" else "minimize",
    )
    return compiled, matrices


def _label_count(container: Any) -> int:
    return max((item.range[1] for _, item in container.items()), default=0)


def _by_label(values: Reals, labels: Any, container: Any) -> Reals:
    spread = np.full(_label_count(container), np.nan)
    spread[labels] = values
    return spread


def _names(container: Any, labels: Any) -> list[str]:
    """Such as `flow[north,3]`, for each of the labels."""
    names = np.empty(_label_count(container), dtype=object)
    for name, item in container.items():
        own = item.labels
        axes = [list(map(str, own.get_index(dimension))) for dimension in own.dims]
        places = map(",".join, itertools.product(*axes))
        spelled = np.array([f"{name}[{place}]" if axes else name for place in places], dtype=object)
        flat = own.values.reshape(-1)
        names[flat[flat >= 0]] = spelled[flat >= 0]
    found: list[str] = names[labels].tolist()
    return found


def to_model(model: Any, *, relax: bool = False) -> Model:
    """The linear program, with names such as `flow[north,3]`."""
    compiled, matrices = _compile(model, relax)
    return compiled.replace(
        column_names=_names(model.variables, matrices.vlabels),
        row_names=_names(model.constraints, matrices.clabels),
    )


def solve(model: Any, *, relax: bool = False, **options: Any) -> Result:
    """Solves, and sets the model's status, solution and duals as `model.solve()` does.

    The options are those of `actipm.solve`. A `start` is matched by position.
    """
    compiled, matrices = _compile(model, relax)
    model.reset_solution()
    result = actipm.solve(compiled, **options)
    solution = constants.Solution()
    if result.x is not None and result.duals is not None:
        solution = constants.Solution(
            _by_label(result.x, matrices.vlabels, model.variables),
            _by_label(result.duals, matrices.clabels, model.constraints),
            result.objective,
        )
    # linopy counts a limit as "ok", which promises values that a stopped solve does not have.
    verdict = "ok" if result.status is Status.OPTIMAL else "warning"
    status = constants.Status.process(verdict, _CONDITIONS[result.status])
    model.assign_result(constants.Result(status, solution, solver_name="actipm"))
    return result


def predict(model: Any, *, relax: bool = False, **options: Any) -> Prediction:
    """`actipm.predict` for a model, with the names of `to_model`."""
    return actipm.predict(to_model(model, relax=relax), **options)
