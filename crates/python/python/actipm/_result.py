"""The answer of a solve."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _actipm
from ._analysis import Adjustment, Conflict, Kind, Ranging, Runaway, adjustments_of, bounds_of
from ._arrays import Reals, Word
from ._model import Model
from ._options import Watch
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


@dataclass(frozen=True)
class Iterations:
    """The work done: interior point iterations, the crossover's pushes, and simplex iterations."""

    ipm: int
    pushes: int
    simplex: int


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
    """c − Aᵀ duals."""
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
    """What the model had to give because of rounding in its data."""

    @property
    def is_vertex(self) -> bool:
        """Whether it is an optimum with a basis."""
        return self.basis is not None

    @property
    def start(self) -> Start | None:
        """The optimum, as a start for another solve."""
        if self.x is None or self.duals is None:
            return None
        return start_of(self.model, self.basis, (self.x, self.duals), self._iterate)

    def __repr__(self) -> str:
        parts = [str(self.status)]
        if self.objective is not None:
            parts[0] += "" if self.is_vertex else " (interior, not a vertex)"
            parts.append(f"objective {self.objective:.12g}")
        if self.message:
            parts.append(self.message)
        work = self.iterations
        parts += [f"{work.ipm} IPM and {work.simplex} simplex iterations", f"{self.seconds:.3g} s"]
        return f"<Result: {', '.join(parts)}>"

    def ranging(self, time_limit: float | None = None) -> Ranging:
        """How far each cost and each side may move while the basis stays optimal."""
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
        table: dict[str, Any] = {
            "value": self.x if is_column else self.activities,
            "dual": self.reduced_costs if is_column else self.duals,
            "basis": self.basis and words[self.basis.columns if is_column else self.basis.rows],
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
    )
