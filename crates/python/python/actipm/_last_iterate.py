"""Where a stopped solve, or a prediction, has come to."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ._arrays import Reals
from ._start import Basis, Start

if TYPE_CHECKING:
    from ._prediction import Prediction


@dataclass(frozen=True, eq=False, repr=False)
class LastIterate:
    """A point on the way to the optimum, which need be neither feasible nor optimal.

    Its arrays mean what those of a `Result` do.
    """

    x: Reals
    activities: Reals
    duals: Reals
    reduced_costs: Reals
    objective: float
    relative_gap: float
    primal_violation: float
    """The largest distance outside a bound or a row's side, in the model's units."""
    dual_violation: float
    """The largest dual or reduced cost of a sign that no bound allows."""
    basis: Basis | None
    """Only if the simplex method was stopped."""
    prediction: Prediction
    """The active set as it is predicted at this point."""

    @property
    def start(self) -> Start:
        """The start from which a solve goes on."""
        model = self.prediction.model
        names = model.column_names, model.row_names
        return Start(self.basis, (self.x, self.duals), *names, is_unfinished=True)

    def __repr__(self) -> str:
        return (
            f"<LastIterate: objective {self.objective:.12g}, gap {self.relative_gap:.1e}, "
            f"violations {self.primal_violation:.1e} primal and {self.dual_violation:.1e} dual>"
        )


def last_iterate_of(found: dict[str, Any], prediction: Prediction) -> LastIterate:
    # Adding zero turns −0 into 0.
    x, activities, duals, costs = (it + 0.0 for it in found["arrays"])
    objective, gap, primal, dual = (it + 0.0 for it in found["measures"])
    basis = found["basis"] and Basis(*found["basis"])
    return LastIterate(x, activities, duals, costs, objective, gap, primal, dual, basis, prediction)
