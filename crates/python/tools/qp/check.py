"""How good a point is, from x and the multipliers alone."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from .problem import Point, Problem, Reals

# An accurate point has its residuals and its gap within this.
ACCURATE = 1e-9


@dataclass(frozen=True)
class Measures:
    """The absolute ones are those of qpbenchmark."""

    objective: float = math.nan
    primal: float = math.inf
    dual: float = math.inf
    gap: float = math.inf
    relative_primal: float = math.inf
    relative_dual: float = math.inf
    relative_gap: float = math.inf
    loose_bounds: int = 0
    """The bounds that have a multiplier, and are not met."""

    @property
    def absolute(self) -> float:
        return max(self.primal, self.dual, self.gap)

    @property
    def relative(self) -> float:
        return max(self.relative_primal, self.relative_dual, self.relative_gap)

    @property
    def is_exact(self) -> bool:
        return self.relative <= ACCURATE and self.loose_bounds == 0


def _largest(*vectors: Reals) -> float:
    return max(float(np.abs(it).max(initial=0.0)) for it in vectors)


def _with_sides(multipliers: Reals, lower: Reals, upper: Reals) -> tuple[Reals, Reals]:
    """The multipliers, and the bound of each. One whose bound is infinite becomes zero."""
    sides = np.where(multipliers > 0, lower, upper)
    is_finite = np.isfinite(sides)
    return np.where(is_finite, multipliers, 0.0), np.where(is_finite, sides, 0.0)


def measure(problem: Problem, point: Point | None) -> Measures:
    if point is None or not all(np.isfinite(it).all() for it in (point.x, point.y, point.z)):
        return Measures()
    x, c, A = point.x, problem.c, problem.A
    y, row_sides = _with_sides(point.y, problem.row_lower, problem.row_upper)
    z, column_sides = _with_sides(point.z, problem.lower, problem.upper)
    Ax, Qx, Aty = (np.asarray(it) for it in (A @ x, problem.Q @ x, A.T @ y))
    excesses = (
        problem.row_lower - Ax,
        Ax - problem.row_upper,
        problem.lower - x,
        x - problem.upper,
    )
    primal = _largest(*(np.maximum(it, 0.0) for it in excesses))
    dual = _largest(Qx + c - Aty - z)
    gap = abs(float(x @ Qx + c @ x - row_sides @ y - column_sides @ z))
    objective = float(x @ Qx / 2 + c @ x)
    # A sum cannot meet its side to the last bit, as a column can.
    is_row_loose = np.abs(Ax - row_sides) > ACCURATE * np.maximum(abs(A) @ np.abs(x), 1.0)
    return Measures(
        problem.sign * objective + problem.offset,
        primal,
        dual,
        gap,
        primal / max(1.0, _largest(Ax, x)),
        dual / max(1.0, _largest(Qx, c, Aty, z)),
        gap / max(1.0, abs(objective)),
        int(((y != 0) & is_row_loose).sum() + ((z != 0) & (x != column_sides)).sum()),
    )
