"""The bounds that hold an optimum in its place."""

from __future__ import annotations

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from ._analysis import Bound, Kind, Side, bounds_of
from ._arrays import Codes
from ._model import Model
from ._start import Basis, BasisStatus


class BoundStatus(IntEnum):
    """Which bound a column, or a row's activity, is held at. An inactive one has no multiplier."""

    LOWER = -1
    INACTIVE = 0
    UPPER = 1


class ActiveSet(NamedTuple):
    """One `BoundStatus` for each column, and one for each row."""

    columns: Codes
    rows: Codes


def of_basis(basis: Basis) -> ActiveSet:
    return ActiveSet(
        *((it == BasisStatus.UPPER).astype(np.int8) - (it == BasisStatus.LOWER) for it in basis)
    )


def named_bounds(model: Model, active_set: ActiveSet) -> tuple[Bound, ...]:
    members: list[tuple[str, int, str]] = [
        (kind, k, Side.LOWER if codes[k] == BoundStatus.LOWER else Side.UPPER)
        for kind, codes in zip(Kind, active_set, strict=True)
        for k in np.flatnonzero(codes).tolist()
    ]
    return bounds_of(model, members)
