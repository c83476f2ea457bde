"""The answer of a solve."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _actipm
from ._active_set import ActiveSet, named_bounds, of_basis
from ._analysis import (
    Adjustment,
    Bound,
    Conflict,
    Kind,
    Ranging,
    Runaway,
    Shortfall,
    adjustments_of,
    bounds_of,
    shortfall_of,
)
from ._arrays import Reals, Word
from ._last_iterate import LastIterate
from ._model import Model
from ._options import Watch
from ._prediction import prediction_of
from ._start import Basis, BasisStatus, Start, start_of

if TYPE_CHECKING:
    import pandas as pd


class Status(Word):
    """How a solve ended. The first three are checked on the original model."""

    OPTIMAL = "optimal"
    INFEASIBLE = "infeasible"
    UNBOUNDED = "unbounded"
    TIME_LIMIT = "time_limit"
    ITERATION_LIMIT = "iteration_limit"
    INTERRUPTED = "interrupted"
    NUMERICAL_FAILURE = "numerical_failure"


class StartUse(Word):
    """What became of a start."""

    BASIS = "basis"
    POINT = "point"
    GIVEN_UP = "given_up"
    ACTIVE_SET = "active_set"


@dataclass(frozen=True)
class Iterations:
    """The work done: interior point iterations, the crossover's pushes, and simplex iterations."""

    ipm: int
    pushes: int
    simplex: int
    active_set: int = 0
    """For a quadratic program, the factorisations that went into finding the exact active set."""
    working_set: int = 0
    """The rounds on a working set of the rows, or of the columns."""


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """The answer of a solve. What it does not have is None."""

    model: Model
    status: Status
    iterations: Iterations
    seconds: float
    objective: float | None = None
    x: Reals | None = None
    """The optimum; for an unbounded model, a feasible point."""
    activities: Reals | None = None
    """A x."""
    duals: Reals | None = None
    """The rate at which the objective changes with each row's active side."""
    reduced_costs: Reals | None = None
    """c + Q x − Aᵀ duals."""
    basis: Basis | None = None
    dual_ray: Reals | None = None
    """Multipliers of the rows that prove infeasibility, unless two bounds simply cross."""
    primal_ray: Reals | None = None
    """A direction from x that stays feasible, and improves for ever."""
    start_use: StartUse | None = None
    message: str | None = None
    """The cause of a numerical failure."""
    _iterate: tuple[Reals, Reals] | None = None
    adjustments: tuple[Adjustment, ...] = ()
    """What was relaxed because of rounding in the model's data."""
    _active_set: ActiveSet | None = None
    last_iterate: LastIterate | None = None
    """Where a solve that was stopped had come to, unless that was before its first iterate."""
    shortfall: Shortfall | None = None
    """Where, and by how much, an infeasible model misses."""

    @property
    def is_vertex(self) -> bool:
        """Whether it is an optimum with a basis, which only a linear program has."""
        return self.basis is not None

    @property
    def is_exact(self) -> bool:
        """Whether each bound is either met, or has a multiplier of exactly zero."""
        return self.is_vertex or self._active_set is not None

    @property
    def active_set(self) -> ActiveSet | None:
        """The bounds at which an exact optimum is held. At a vertex they are the nonbasic ones."""
        return self._active_set if self.basis is None else of_basis(self.basis)

    def active_bounds(self) -> tuple[Bound, ...]:
        """The active set, by name."""
        if (active_set := self.active_set) is None:
            raise ValueError(f"only an exact optimum has an active set, not {self!r}")
        return named_bounds(self.model, active_set)

    @property
    def start(self) -> Start | None:
        """The optimum, or else the last iterate, as a start for another solve."""
        if self.x is None or self.duals is None:
            return None if self.last_iterate is None else self.last_iterate.start
        return start_of(self.model, self.basis, (self.x, self.duals), self._iterate)

    def __repr__(self) -> str:
        parts, is_linear = [str(self.status)], self.model.Q is None
        if self.objective is not None:
            if not self.is_exact:
                parts[0] += f" (interior, not {'a vertex' if is_linear else 'exact'})"
            parts.append(f"objective {self.objective:.12g}")
        if self.last_iterate is not None:
            parts.append(f"last iterate {self.last_iterate.objective:.12g}")
        if self.message:
            parts.append(self.message)
        work = self.iterations
        finish = f"{work.simplex} simplex" if is_linear else f"{work.active_set} active-set"
        parts += [f"{work.ipm} IPM and {finish} iterations", f"{self.seconds:.3g} s"]
        return f"<Result: {', '.join(parts)}>"

    def ranging(self, time_limit: float | None = None) -> Ranging:
        """How far each cost and each right-hand side may move while the basis stays optimal."""
        if self.model.Q is not None:
            raise ValueError("ranging needs a basis, which a quadratic program does not have")
        if self.basis is None:
            raise ValueError(f"ranging needs an optimal basis, which {self!r} lacks")
        ends = _actipm.ranging(self.model._native, self.basis, Watch(time_limit))
        return Ranging(self.model, *(np.column_stack(pair) + 0.0 for pair in ends))

    def explain(self, time_limit: float | None = None) -> Conflict | Runaway:
        """Why there is no optimum. At the time limit it is the smallest reason found so far."""
        if self.status not in (Status.INFEASIBLE, Status.UNBOUNDED):
            raise ValueError(f"only an infeasible or unbounded model is explained, not {self!r}")
        ray = None if self.x is None or self.primal_ray is None else (self.x, self.primal_ray)
        native = self.model._native
        members, is_irreducible = _actipm.explain(native, self.dual_ray, ray, Watch(time_limit))
        bounds = bounds_of(self.model, members)
        return Conflict(bounds, is_irreducible) if ray is None else Runaway(bounds)

    def to_pandas(self, kind: Kind | str = Kind.COLUMN) -> pd.DataFrame:
        """The columns, or with "row" the rows, by name, with the fields of a solution file."""
        import pandas as pd

        model, is_column = self.model, Kind(kind) is Kind.COLUMN
        words = np.array([status.name.lower() for status in BasisStatus])
        sides, active = np.array(["lower", "inactive", "upper"]), self._active_set
        table: dict[str, Any] = {
            "value": self.x if is_column else self.activities,
            "dual": self.reduced_costs if is_column else self.duals,
            "basis": self.basis and words[self.basis.columns if is_column else self.basis.rows],
            "active_set": active and sides[1 + (active.columns if is_column else active.rows)],
            "lower": model.lower if is_column else model.row_lower,
            "upper": model.upper if is_column else model.row_upper,
            "ray": self.primal_ray if is_column else self.dual_ray,
        }
        index = pd.Index(model.column_labels() if is_column else model.row_labels(), name="name")
        return pd.DataFrame({key: it for key, it in table.items() if it is not None}, index)


def of_native(model: Model, found: dict[str, Any], seconds: float) -> Result:
    point, primal_ray = found.get("primal_ray", (None, None))
    # Adding zero turns −0 into 0.
    optimum = [array + 0.0 for array in found["optimum"] or ()]
    x, activities, duals, reduced_costs = optimum or (point, None, None, None)
    last_iterate = None
    if "last_iterate" in found:
        stopped = {**found["last_iterate"], "iterations": found["iterations"][0]}
        last_iterate = prediction_of(model, stopped, seconds, is_partial=True).last_iterate
    return Result(
        model,
        Status(found["status"]),
        Iterations(*found["iterations"]),
        seconds,
        found["objective"],
        x,
        activities,
        duals,
        reduced_costs,
        basis=found["basis"] and Basis(*found["basis"]),
        dual_ray=found.get("dual_ray"),
        primal_ray=primal_ray,
        start_use=found["start"] and StartUse(found["start"]),
        message=found["message"],
        _iterate=found["iterate"],
        adjustments=adjustments_of(model, found["adjustments"]),
        _active_set=found["active_set"] and ActiveSet(*found["active_set"]),
        last_iterate=last_iterate,
        shortfall=shortfall_of(model, *found["shortfall"]) if "shortfall" in found else None,
    )
