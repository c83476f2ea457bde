"""What the adapters of the modelling tools share."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._analysis import Conflict, Runaway
from ._arrays import HUGE, Reals
from ._model import Model
from ._solve import solve


def crossed_if_impossible(lower: ArrayLike, upper: ArrayLike) -> tuple[Reals, Reals]:
    """A `Model` refuses a lower bound of +∞, and an upper one of −∞, which the tools pass on.

    They become 1 ≤ x ≤ 0, which nothing satisfies either.
    """
    lower, upper = np.asarray(lower, dtype=float), np.asarray(upper, dtype=float)
    is_impossible = (lower >= HUGE) | (upper <= -HUGE)
    return np.where(is_impossible, 1.0, lower), np.where(is_impossible, 0.0, upper)


def explained(model: Model, options: dict[str, Any]) -> Conflict | Runaway:
    """The time limit holds for the solve, and again for the search for a small reason."""
    return solve(model, **options).explain(options.get("time_limit"))
