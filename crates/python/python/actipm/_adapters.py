"""What the adapters of the modelling tools share."""

from __future__ import annotations

import dataclasses
import functools
import re
from collections.abc import Callable
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike

from . import _actipm
from ._analysis import Conflict, Kind, Runaway
from ._arrays import HUGE, Reals
from ._model import Model
from ._options import SolveOptions
from ._result import Result, Status
from ._solve import StartLike, _run, solve


def crossed_if_impossible(lower: ArrayLike, upper: ArrayLike) -> tuple[Reals, Reals]:
    """A `Model` refuses a lower bound of +∞, and an upper one of −∞, which the tools pass on.

    They become 1 ≤ x ≤ 0, which nothing satisfies either.
    """
    lower, upper = np.asarray(lower, dtype=float), np.asarray(upper, dtype=float)
    is_impossible = (lower >= HUGE) | (upper <= -HUGE)
    return np.where(is_impossible, 1.0, lower), np.where(is_impossible, 0.0, upper)


def solve_then_name(
    model: Model, named: Callable[[], Model], start: StartLike = None, **options: Any
) -> Result:
    """`solve` for a model without names, which take long to spell.

    They are taken from `named` only for a warning of rounding, or where there is no optimum.
    """
    named = functools.cache(named)

    def name(kind: str, index: int) -> str:
        return (named().row_labels() if kind == Kind.ROW else named().column_labels())[index]

    def native(*arguments: Any) -> dict[str, Any]:
        found = _actipm.solve(*arguments)
        found["warning"] = found["warning"] and re.sub(
            r"\b(row|column) [rc](\d+)",
            lambda it: f"{it[1]} {name(it[1], int(it[2]))}",
            found["warning"],
        )
        return found

    result = _run(native, model, start, cast(SolveOptions, options))
    if not result.adjustments and result.status not in (Status.INFEASIBLE, Status.UNBOUNDED):
        return result
    renamed = (dataclasses.replace(it, name=name(it.kind, it.index)) for it in result.adjustments)
    return dataclasses.replace(result, model=named(), adjustments=tuple(renamed))


def explained(model: Model, options: dict[str, Any]) -> Conflict | Runaway:
    """The time limit holds for the solve, and again for the search for a small reason."""
    return solve(model, **options).explain(options.get("time_limit"))
