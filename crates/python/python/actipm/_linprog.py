"""SciPy's `linprog`, solved by actipm."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, cast

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike

from . import _arrays
from ._acceptance import OPTION, Acceptance
from ._adapters import crossed_if_impossible, warn_if_fractional
from ._arrays import Matrix, MatrixLike, Reals
from ._errors import integers_refused
from ._highs_options import TOLERANCES, tolerance
from ._model import Model
from ._options import Iteration, Options, SolveOptions
from ._result import Result, Status
from ._solve import solve

if TYPE_CHECKING:
    from scipy.optimize import OptimizeResult

_METHODS = "actipm highs highs-ds highs-ipm interior-point simplex".split() + ["revised simplex"]
# SciPy's names for our options.
_RENAMED = {"maxiter": "iteration_limit", "disp": "log", **TOLERANCES}
_STATUSES = {
    Status.OPTIMAL: (0, "Optimization terminated successfully."),
    Status.ITERATION_LIMIT: (1, "Iteration limit reached."),
    Status.TIME_LIMIT: (1, "Time limit reached."),
    Status.INTERRUPTED: (1, "The callback stopped the solve."),
    Status.INFEASIBLE: (2, "The problem is infeasible."),
    Status.UNBOUNDED: (3, "The problem is unbounded."),
    Status.NUMERICAL_FAILURE: (4, "No answer passed its check."),
}


def _record(**fields: object) -> OptimizeResult[Any]:
    # Importing scipy.optimize takes longer than all the rest, so the command does without.
    from scipy.optimize import OptimizeResult

    record: OptimizeResult[Any] = OptimizeResult()
    record.update(fields)
    return record


def _warn(message: str, stacklevel: int) -> None:
    from scipy.optimize import OptimizeWarning

    warnings.warn(message, OptimizeWarning, stacklevel=stacklevel + 1)


def _options(given: Mapping[str, Any]) -> dict[str, Any]:
    """As in SciPy, an option that is unknown or out of range is passed over with a warning."""
    options: dict[str, Any] = {}
    for name, value in given.items():
        own = _RENAMED.get(name, name)
        if value is None or own in ("relax", OPTION):
            continue
        try:
            ours = tolerance(name, value) if name in TOLERANCES else value
            Options(cast(SolveOptions, {own: ours}))
        except ValueError as error:
            _warn(f"the option {name}={value!r} is ignored: {error}", 3)
        else:
            is_tolerance = own.endswith("tolerance")
            options[own] = min(ours, options.get(own, ours)) if is_tolerance else ours
    return options


def _rows(kind: str, a: object, b: object, columns: int) -> tuple[Matrix, Reals]:
    matrix = _arrays.matrix(f"A_{kind}", a, columns)
    return matrix, _arrays.finite(f"b_{kind}", () if b is None else b, matrix.shape[0])


def _bounds(given: object, columns: int) -> tuple[Reals, Reals]:
    pairs = _arrays.reals("bounds", () if given is None else given)
    if pairs.size == 0:
        pairs = np.array([0.0, np.inf])
    if pairs.shape in ((2,), (1, 2), (2, 1)):
        pairs = np.tile(pairs.reshape(2), (columns, 1))
    if pairs.shape != (columns, 2):
        raise ValueError(
            f"bounds has the shape {pairs.shape}, but must have ({columns}, 2) or (2,)"
        )
    lower, upper = pairs.T
    return crossed_if_impossible(
        np.where(np.isnan(lower), -np.inf, lower), np.where(np.isnan(upper), np.inf, upper)
    )


def _converted(result: Result, inequalities: int, acceptance: Acceptance) -> OptimizeResult[Any]:
    model, (status, message) = result.model, _STATUSES[result.status]
    parts = ("ineqlin", "eqlin", "lower", "upper")
    residuals: list[Reals | None] = [None] * 4
    marginals: list[Reals | None] = [None] * 4
    point = acceptance.point(result) or result
    x, duals, costs = point.x, point.duals, point.reduced_costs
    if x is None or duals is None or costs is None or point.activities is None:
        x = None
    else:
        room = np.split(model.row_upper - point.activities, [inequalities])
        residuals = [*room, x - model.lower, model.upper - x]
        at_lower, at_upper = costs > 0, costs < 0
        if point.basis is not None:
            at_lower, at_upper = (point.basis.columns == side for side in (0, 2))
        marginals = [
            *np.split(duals, [inequalities]),
            costs * at_lower + 0.0,
            costs * at_upper + 0.0,
        ]
    return _record(
        x=x,
        fun=point.objective,
        slack=residuals[0],
        con=residuals[1],
        success=status == 0,
        status=status,
        message=message,
        nit=result.iterations.ipm,
        crossover_nit=result.iterations.pushes + result.iterations.simplex,
        basis=point.basis,
        **{
            part: _record(residual=residual, marginals=marginal)
            for part, residual, marginal in zip(parts, residuals, marginals, strict=True)
        },
    )


def linprog(
    c: ArrayLike,
    A_ub: MatrixLike | None = None,
    b_ub: ArrayLike | None = None,
    A_eq: MatrixLike | None = None,
    b_eq: ArrayLike | None = None,
    bounds: object = (0, None),
    method: str = "actipm",
    callback: Callable[[OptimizeResult[Any]], object] | None = None,
    options: Mapping[str, Any] | None = None,
    x0: ArrayLike | None = None,
    integrality: ArrayLike | None = None,
) -> OptimizeResult[Any]:
    """Minimises c·x with A_ub x ≤ b_ub, A_eq x = b_eq and the bounds, as `scipy.optimize.linprog`.

    The result is SciPy's, with the marginals, and also has the `basis`, whose rows are those of
    A_ub and then those of A_eq. Any of SciPy's methods may be named; ours is used. `options` takes
    SciPy's maxiter, disp, presolve, time_limit and tolerances, and all of `SolveOptions`. Integer
    variables are refused unless it has `relax=True`. The callback gets `nit`, `fun` and `mu`.
    At a limit, x is the last iterate if the option `use_last_iterate` accepts it.
    """
    if str(method).lower() not in _METHODS:
        raise ValueError(f"Unknown solver {method!r}: method must be one of SciPy's, or 'actipm'")
    if x0 is not None:
        _warn("x0 is not used; actipm.solve can start from an earlier result", 2)
    kinds = _arrays.reals("integrality", 0 if integrality is None else integrality).reshape(-1)
    if not (options or {}).get("relax"):
        for j in np.flatnonzero(kinds):
            raise ValueError(integers_refused(f"by integrality x[{j}]", "options={'relax': True}"))
    costs = _arrays.finite("c", c)
    if costs.size == 0:
        raise ValueError("c has no entries")
    a_ub, upper = _rows("ub", A_ub, b_ub, costs.size)
    a_eq, sides = _rows("eq", A_eq, b_eq, costs.size)
    matrix = (
        scipy.sparse.vstack([a_ub, a_eq])
        if upper.size and sides.size
        else a_ub
        if upper.size
        else a_eq
    )
    row_lower = np.append(np.full(upper.size, -np.inf), sides)
    row_bounds = crossed_if_impossible(row_lower, np.append(upper, sides))
    model = Model(costs, matrix, *row_bounds, *_bounds(bounds, costs.size))
    settings = _options(options or {})
    acceptance = Acceptance((options or {}).get(OPTION, "feasible"), settings)
    if callback is not None:

        def tell(at: Iteration) -> None:
            callback(_record(nit=at.number, fun=at.primal_objective, mu=at.mu))

        settings["callback"] = tell
    result = solve(model, **settings)
    # SciPy's kinds 1 and 3 are whole numbers, and one kind may stand for all.
    integers = np.flatnonzero(np.isin(np.resize(kinds, costs.size), (1, 3)))
    warn_if_fractional(acceptance.point(result), integers, "x[{}]".format)
    return _converted(result, upper.size, acceptance)
