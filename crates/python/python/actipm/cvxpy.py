"""actipm for CVXPY. Once this module is imported, `problem.solve(solver="ACTIPM")` works."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING, Any

from ._releases import require

require("cvxpy")

import cvxpy
import numpy as np
from cvxpy import settings
from cvxpy.reductions.solution import Solution, failure_solution
from cvxpy.reductions.solvers import defines, utilities
from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver
from numpy.typing import NDArray

import actipm
from actipm import Conflict, Model, Prediction, Result, Runaway, SolveOptions, Status

from . import _cvxpy_norms
from ._acceptance import OPTION, Acceptance, UseLastIterate
from ._adapters import (
    crossed_if_impossible,
    explained,
    iteration_count,
    solve_then_name,
    warn_if_fractional,
)
from ._cvxpy_kept import Matrices
from ._errors import integers_refused, nonlinear_refused
from ._hooks import ImportingName, wrap
from ._log import closed_if_refused

if TYPE_CHECKING:
    from typing_extensions import Unpack

NAME: str = ImportingName("ACTIPM", __name__)
"""Equal to "ACTIPM". A worker process that is sent it imports this module, and so knows it."""

_NORMS = "actipm_norms"
_STATUSES = {
    Status.OPTIMAL: settings.OPTIMAL,
    Status.INFEASIBLE: settings.INFEASIBLE,
    Status.UNBOUNDED: settings.UNBOUNDED,
}
# A key in a problem's cache, beside the solver's name.
_MATRICES = "ACTIPM matrices"


class ACTIPM(ConicSolver):
    """The solver. Options go here, or to `Problem.solve`.

    With `relax=True`, integer and boolean variables are made continuous. `warm_start=True`, which
    is CVXPY's default, starts each solve of a problem from its last optimum. The `Result` is
    `problem.solver_stats.extra_stats`. A stopped solve ends as `user_limit` with its last iterate
    if `use_last_iterate` accepts that, and otherwise raises `SolverError`.
    """

    BOUNDED_VARIABLES = True
    # So that cones reach `_model`, whose refusal says what to do. Older releases also ask for the
    # first of them if the objective has a square.
    SUPPORTED_CONSTRAINTS = [
        *ConicSolver.SUPPORTED_CONSTRAINTS,
        cvxpy.SOC,
        cvxpy.ExpCone,
        cvxpy.PSD,
    ]
    EXP_CONE_ORDER = [0, 1, 2]
    # So that integers reach `_model`, which refuses or relaxes them.
    MIP_CAPABLE = True
    MI_SUPPORTED_CONSTRAINTS = SUPPORTED_CONSTRAINTS

    def __init__(
        self,
        *,
        relax: bool = False,
        use_last_iterate: UseLastIterate = "feasible",
        **options: Unpack[SolveOptions],
    ) -> None:
        super().__init__()
        self.relax, self.use_last_iterate, self.options = relax, use_last_iterate, options

    def __eq__(self, other: object) -> bool:
        """CVXPY compiles a problem again, and forgets its optimum, for a solver that differs."""
        return isinstance(other, ACTIPM) and vars(self) == vars(other)

    def __hash__(self) -> int:
        return hash(self.relax)

    def name(self) -> str:
        return "ACTIPM"

    def supports_quad_obj(self) -> bool:
        """A quadratic objective then arrives as a matrix, and not as a cone."""
        return True

    def import_solver(self) -> None:
        """It is loaded with this module."""

    def cite(self, data: object) -> str:
        return (
            "@misc{cartis2014active, author = {Coralia Cartis and Yiming Yan}, title = {Active-set "
            "prediction for interior point methods using controlled perturbations}, year = {2014}, "
            "eprint = {1404.6770}, archivePrefix = {arXiv}}"
        )

    def apply(self, problem: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data, inverse_data = super().apply(problem)
        # One list, which `_model` fills and `invert` reads.
        data[_NORMS] = inverse_data[_NORMS] = []
        return data, inverse_data

    def solve_via_data(
        self,
        data: dict[str, Any],
        warm_start: bool,
        verbose: bool,
        solver_opts: dict[str, Any],
        solver_cache: dict[str, Any] | None = None,
    ) -> Result:
        options: dict[str, Any] = {"log": verbose, **self.options, **solver_opts}
        options.pop("use_quad_obj", None)
        cache = {} if solver_cache is None else solver_cache
        matrices = cache.setdefault(_MATRICES, Matrices())
        with closed_if_refused(options["log"]):
            acceptance = Acceptance(options.pop(OPTION, self.use_last_iterate), options)
            model = _model(data, options.pop("relax", self.relax), matrices)
        start = options.pop("start", None)
        if solver_cache is not None and warm_start and start is None:
            start = solver_cache.setdefault(self.name(), actipm.Solver())
        program = data[settings.PARAM_PROB]

        def named() -> Model:
            # A solver is not shown the problem, so it cannot tell a constraint's place in it.
            ids = {it.id: (f"constraint(id={it.id})", it) for it in program.constraints}
            return _with_names(model, program, ids)

        try:
            result = solve_then_name(model, named, start, **options)
        except actipm.NotConvexError as error:
            raise cvxpy.SolverError(str(error)) from error
        point = acceptance.point(result)
        warn_if_fractional(point, np.union1d(*_integers(program)), lambda j: _columns(program)[j])
        # CVXPY takes `user_limit` to come with values.
        if result.last_iterate is not None and point is None:
            raise cvxpy.SolverError(
                f"ACTIPM found no answer: {result!r}; "
                f'{OPTION}="always" gives its {result.last_iterate!r}'
            )
        return result

    def invert(self, result: Result, inverse_data: Any) -> Any:
        point = result.last_iterate or result
        status = _STATUSES.get(result.status) if point is result else settings.USER_LIMIT
        if status is None:
            raise cvxpy.SolverError(f"ACTIPM found no answer: {result!r}")
        attributes = {
            settings.SOLVE_TIME: result.seconds,
            settings.NUM_ITERS: iteration_count(result),
            settings.EXTRA_STATS: result,
        }
        norms = inverse_data[_NORMS]
        multipliers, duals = result.dual_ray if point.duals is None else point.duals, {}
        if multipliers is not None:
            constraints = inverse_data[self.EQ_CONSTR] + inverse_data[self.NEQ_CONSTR]
            duals = utilities.get_dual_values(
                _cvxpy_norms.dual(multipliers, norms), utilities.extract_dual_value, constraints
            )
        if point.objective is None or point.x is None:
            failure = failure_solution(status, attributes)
            failure.dual_vars = duals
            return failure
        value = point.objective + inverse_data[settings.OFFSET]
        x = _cvxpy_norms.primal(point.x, norms)
        return Solution(status, value, {inverse_data[self.VAR_ID]: x}, duals, attributes)


def _candidates(method: Any, problem: Any, /, solver: Any = None, gp: bool = False) -> Any:
    return method(problem, ACTIPM() if str(solver).upper() == NAME else solver, gp)


def _install() -> None:
    """We stay out of CVXPY's `INSTALLED_SOLVERS`, from which it picks if no solver is named."""
    defines.SOLVER_MAP_CONIC[str(NAME)] = ACTIPM()
    # Older releases take a name only from that list.
    if hasattr(cvxpy.Problem, "_find_candidate_solvers"):
        wrap(cvxpy.Problem, "_find_candidate_solvers", _candidates)
    # skfolio asks CVXPY for its solvers once, when it is imported.
    known = getattr(sys.modules.get("skfolio.optimization.convex._base"), "INSTALLED_SOLVERS", None)
    if isinstance(known, list) and NAME not in known:
        known.append(str(NAME))


_install()


def _without_cones(data: dict[str, Any], matrices: Matrices) -> Model:
    """CVXPY's form is A x ≤ b, of which the first rows are equations, and the last are cones."""
    c, b, program = data[settings.C], data[settings.B], data[settings.PARAM_PROB]
    lower, upper = (
        np.full(c.size, absent) if given is None else np.array(given, dtype=float)
        for given, absent in ((program.lower_bounds, -np.inf), (program.upper_bounds, np.inf))
    )
    booleans, _ = _integers(program)
    lower[booleans], upper[booleans] = lower[booleans].clip(min=0), upper[booleans].clip(max=1)
    row_lower = np.where(np.arange(b.size) < data[settings.DIMS].zero, b, -np.inf)
    sides = (*crossed_if_impossible(row_lower, b), *crossed_if_impossible(lower, upper))
    vectors = dict(zip(("row_lower", "row_upper", "lower", "upper"), sides, strict=True))
    return matrices.model(
        data[settings.A] if b.size else None, data.get(settings.P), c=c, **vectors
    )


def _model(data: dict[str, Any], relax: bool, matrices: Matrices) -> Model:
    program, dims = data[settings.PARAM_PROB], data[settings.DIMS]
    model, norms = _without_cones(data, matrices), []
    integers = np.concatenate(_integers(program))
    row = linear_rows = dims.zero + dims.nonneg
    for size in dims.soc:
        norm = _cvxpy_norms.squared_norm(model, range(row, row + size), linear_rows)
        if norm is None or norm.column in integers:
            break
        norms.append(norm)
        row += size
    if row < model.shape[0]:
        cone = "an exponential" if dims.exp else "a semidefinite" if dims.psd else "a second-order"
        raise cvxpy.SolverError(nonlinear_refused(f"this problem needs {cone} cone", "Clarabel"))
    for j in [] if relax else integers:
        owner = [it for it in _variables(program) if program.var_id_to_col[it.id] <= j][-1]
        raise cvxpy.SolverError(integers_refused(owner.name(), "relax=True"))
    data[_NORMS][:] = norms
    return _cvxpy_norms.as_squares(model, norms)


def _integers(program: Any) -> list[NDArray[np.intp]]:
    """The places of the boolean columns, and those of the integer ones."""
    kinds = program.x.boolean_idx, program.x.integer_idx
    return [np.array(places, dtype=np.intp).reshape(-1) for places in kinds]


def _variables(program: Any) -> list[Any]:
    """In the order of their columns."""
    return sorted(program.variables, key=lambda it: program.var_id_to_col[it.id])


def _entry_names(name: str, shape: tuple[int, ...]) -> list[str]:
    """CVXPY lays an array out with its first index running fastest."""
    places = (",".join(map(str, place[::-1])) for place in np.ndindex(shape[::-1]))
    return [f"{name}[{place}]" if place else name for place in places]


def _columns(program: Any) -> list[str]:
    return [name for it in _variables(program) for name in _entry_names(it.name(), it.shape)]


def _shape(constraint: Any) -> tuple[int, ...]:
    """That of its rows. A cone's own shape leaves some of them out."""
    return (constraint.size,) if isinstance(constraint, cvxpy.SOC) else tuple(constraint.shape)


def _with_names(model: Model, program: Any, known: dict[int, tuple[str, Any]]) -> Model:
    """`known` has constraints by their ids, each with the name to use if it has no label."""
    # Constraints have labels from CVXPY 1.8 on.
    own = {
        key: (getattr(it, "label", None) or name, _shape(it)) for key, (name, it) in known.items()
    }
    rows = [
        name
        for k, it in enumerate(program.constraints)
        for name in _entry_names(*own.get(it.id, (f"auxiliary{k}", _shape(it))))
    ]
    columns = _columns(program)
    columns += _entry_names("auxiliary", (model.shape[1] - len(columns),))
    return model.replace(column_names=columns, row_names=rows)


def _named(problem: Any, relax: bool) -> Model:
    data, _, _ = problem.get_problem_data(ACTIPM())
    known = {it.id: (f"constraint{k}", it) for k, it in enumerate(problem.constraints)}
    return _with_names(_model(data, relax, Matrices()), data[settings.PARAM_PROB], known)


def predict(problem: Any, *, relax: bool = False, **options: Any) -> Prediction:
    """`actipm.predict` for a problem.

    Columns have their variables' names. Rows have their constraints' labels, or are called
    `constraint0`, `constraint1`, … by their place in the problem; those that CVXPY adds are
    `auxiliary`. CVXPY writes each inequality as an upper side.
    """
    return actipm.predict(_named(problem, relax), **options)


def explain(problem: Any, *, relax: bool = False, **options: Any) -> Conflict | Runaway:
    """Why a problem has no optimum, with the names of `predict`."""
    return explained(_named(problem, relax), options)
