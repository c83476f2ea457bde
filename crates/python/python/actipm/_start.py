"""A basis, and what one solve hands to the next."""

from __future__ import annotations

import os
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from . import _actipm, _arrays
from ._arrays import Codes, Reals
from ._model import Model, checked


class BasisStatus(IntEnum):
    """Where a column, or a row's activity, stands in a basis. The numbers are HiGHS's."""

    LOWER = 0
    BASIC = 1
    UPPER = 2
    FREE = 3


class Basis(NamedTuple):
    """One `BasisStatus` for each column, and one for each row."""

    columns: Codes
    rows: Codes


def _codes(given: object) -> Codes:
    array = _arrays.vector("basis", given)
    _arrays.refuse("basis", array, ~np.isin(array, tuple(BasisStatus)), "a BasisStatus")
    return array.astype(np.int8)


@dataclass(frozen=True, eq=False, repr=False)
class Start:
    """An earlier answer without its model: a basis, a point (x and the duals), or both.

    It is matched to a model by name, or by position where there are no names.
    """

    basis: Basis | None = None
    point: tuple[Reals, Reals] | None = None
    column_names: tuple[str, ...] | None = None
    row_names: tuple[str, ...] | None = None
    iterate: tuple[Reals, Reals] | None = None
    """A point from the way to the optimum, which starts the interior point method better."""
    is_unfinished: bool = False
    """Whether it is where a solve was stopped. The next one then goes on from there."""

    def __post_init__(self) -> None:
        vars(self)["is_unfinished"] = _arrays.switch("is_unfinished", self.is_unfinished)
        if self.basis is not None:
            columns, rows = self.basis
            vars(self)["basis"] = Basis(_codes(columns), _codes(rows))
        for field in ("point", "iterate"):
            if vars(self)[field] is not None:
                x, duals = vars(self)[field]
                vars(self)[field] = (_arrays.finite(field, x), _arrays.finite(field, duals))
        for field in ("column_names", "row_names"):
            names = vars(self)[field]
            vars(self)[field] = None if names is None else tuple(map(str, names))

    def __repr__(self) -> str:
        parts = [name for name in ("basis", "point") if vars(self)[name] is not None]
        columns, rows = self.basis or self.point or ((), ())
        held = ("unfinished, " if self.is_unfinished else "") + (" and ".join(parts) or "empty")
        return f"<Start: {held}, {len(rows)} rows, {len(columns)} columns>"

    @classmethod
    def read(cls, path: str | os.PathLike[str], model: Model) -> Start:
        """Reads a solution or basis file, of `actipm solve` or of HiGHS, to start `model` from."""
        return cls(**_actipm.read_start(path, checked(model)._native))


def start_of(
    model: Model,
    basis: Basis | None,
    point: tuple[Reals, Reals],
    iterate: tuple[Reals, Reals] | None,
) -> Start:
    """A copy of the solver's own answer. Checking it would take longer than a small re-solve."""
    start = object.__new__(Start)
    vars(start).update(
        basis=basis and Basis(basis.columns.copy(), basis.rows.copy()),
        point=(point[0].copy(), point[1].copy()),
        column_names=model.column_names,
        row_names=model.row_names,
        iterate=iterate and (iterate[0].copy(), iterate[1].copy()),
    )
    return start
