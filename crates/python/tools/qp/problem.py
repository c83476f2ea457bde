"""A problem as every solver gets it, and an answer as every solver gives it."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

import actipm

Reals = NDArray[np.float64]


@dataclass(frozen=True)
class Problem:
    """Minimise ½ xᵀQx + c·x, with row_lower ≤ A x ≤ row_upper and lower ≤ x ≤ upper.

    The objective of its file is `sign` times that, plus `offset`.
    """

    Q: scipy.sparse.csc_array[np.float64]
    c: Reals
    A: scipy.sparse.csc_array[np.float64]
    row_lower: Reals
    row_upper: Reals
    lower: Reals
    upper: Reals
    sign: float
    offset: float

    @classmethod
    def of(cls, model: actipm.Model) -> Problem:
        sign, size = -1.0 if model.sense is actipm.Sense.MAXIMIZE else 1.0, model.c.size
        Q = scipy.sparse.csc_array((size, size)) if model.Q is None else model.Q * sign
        sides = (model.row_lower, model.row_upper, model.lower, model.upper)
        return cls(Q, sign * model.c, model.A, *sides, sign, model.offset)

    @classmethod
    def read(cls, path: Path) -> Problem:
        return cls.of(actipm.read(path))

    def model(self) -> actipm.Model:
        sides = (self.row_lower, self.row_upper, self.lower, self.upper)
        return actipm.Model(self.c, self.A, *sides, Q=self.Q)


@dataclass(frozen=True)
class Point:
    """At an optimum Q x + c = Aᵀy + z, and a positive multiplier belongs to a lower bound."""

    x: Reals
    y: Reals
    z: Reals


@dataclass(frozen=True)
class Answer:
    status: str
    """optimal, infeasible, unbounded, time_limit or failed."""
    iterations: int = 0
    point: Point | None = None
    """The solver's last point, whatever its status."""
